import * as z from 'zod';
import { operator } from '../../data/operator-text.ts';
import { described, type ResolvedOf } from '../../data/values.ts';
import { levelBathsSchema } from '../baths/schema.ts';
import { jumpsSchema, temperatureSchema } from '../common-schema.ts';

export const MOST_SPINS = 18;

const side = z.int().min(1).max(MOST_SPINS);

const latticeSchema = z.strictObject({
  columns: described(side, 'Columns', 'Sites are numbered along each row in turn.'),
  rows: described(side.default(1), 'Rows', 'One row is a chain.'),
  periodic: described(
    z.boolean().default(false),
    'Periodic',
    'Joins opposite edges. A side of two sites has its bond once.',
  ),
  triangular: described(z.boolean().default(false), 'Triangular', 'Adds one diagonal to each square.'),
  bond: described(
    operator('energy').optional(),
    'Each bond',
    'Written for sites 1 and 2, such as "Jx X1 X2 + Jz Z1 Z2".',
  ),
  site: described(operator('energy').optional(), 'Each site', 'Written for site 1, such as "h X1".'),
  jumps: described(jumpsSchema, 'Jumps of each site', 'Written for site 1, such as "sm1".'),
});

export const spinsSchema = described(
  z.strictObject({
    kind: z.literal('spins'),
    count: described(
      z.int().min(0).max(MOST_SPINS).optional(),
      'Spins',
      'Automatic if absent: one for each site of the lattice.',
    ),
    hamiltonian: described(
      operator('energy').optional(),
      'Hamiltonian',
      'Made of X1, Y1, Z1, sp1, sm1 and n1 for spins, and b1, bd1 for modes.',
    ),
    jumps: jumpsSchema,
    lattice: described(latticeSchema.optional(), 'Lattice', 'Repeats terms over sites and bonds.'),
    modes: described(
      z
        .array(z.strictObject({ levels: described(z.int().min(2).max(1000), 'Levels', 'Fock states kept.') }))
        .default([]),
      'Bosonic modes',
      'Their energies and couplings are terms of the Hamiltonian.',
    ),
    preparation: described(
      operator('energy').optional(),
      'Before a quench',
      'The Hamiltonian whose lowest state is the initial state "ground"; that of the system if absent.',
    ),
    temperature: temperatureSchema,
    baths: levelBathsSchema,
  }),
  'Spins',
  'Spins ½ and bosonic modes with any Hamiltonian, and no dipole.',
);

export type Spins = ResolvedOf<typeof spinsSchema>;
export type Lattice = NonNullable<Spins['lattice']>;
