import * as z from 'zod';
import { operator } from '../../data/operator-text.ts';
import { complexNumber, described, type ResolvedOf, squareMatrix } from '../../data/values.ts';
import { levelBathsSchema } from '../baths/schema.ts';
import { initialStateSchema, jumpsSchema, temperatureSchema } from '../common-schema.ts';

const component = operator('dipole').optional();

export const levelsSchema = z.strictObject({
  kind: z.literal('levels'),
  count: described(
    z.int().min(1).max(5000).optional(),
    'Levels',
    'How many there are; automatic if a matrix shows it.',
  ),
  hamiltonian: described(
    z
      .array(
        z.strictObject({
          operator: operator('energy'),
          coefficient: described(
            complexNumber('energy').optional(),
            'Coefficient',
            'It multiplies the operator; 1 if absent.',
          ),
        }),
      )
      .default([]),
    'Hamiltonian',
    'Terms that are summed.',
  ),
  dipole: described(
    z.strictObject({ x: component, y: component, z: component }).optional(),
    'Dipole',
    'Each component: the Hermitian operator, or only the part that excites.',
  ),
  manifolds: described(
    z.array(z.int().min(0).max(1000)).optional(),
    'Manifolds',
    'The number of excitations of each level; worked out from the dipole if absent.',
  ),
  initial: described(initialStateSchema.optional(), 'Initial state', 'Before the pulses; thermal if absent.'),
  temperature: temperatureSchema,
  baths: levelBathsSchema,
  jumps: jumpsSchema,
  decayRates: described(
    squareMatrix('rate').optional(),
    'Decay rates',
    'Element (a, b) of ρ decays at entry (a, b).',
  ),
  dissipator: described(
    squareMatrix('rate').optional(),
    'Dissipator',
    'Added to the Liouvillian. It acts on ρ flattened row by row.',
  ),
  liouvillian: described(
    squareMatrix('rate').optional(),
    'Liouvillian',
    'The whole of dρ/dt, in place of the Hamiltonian. It acts on ρ flattened row by row.',
  ),
});

export type Levels = ResolvedOf<typeof levelsSchema>;
