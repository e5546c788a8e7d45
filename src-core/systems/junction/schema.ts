import * as z from 'zod';
import { advanced, described, grid, real, type ResolvedOf } from '../../data/values.ts';
import { temperatureSchema } from '../common-schema.ts';

const placement = {
  chemicalPotential: described(
    real('energy').default(0),
    'Chemical potential',
    'μ without any bias. The band moves with it.',
  ),
  biasShare: advanced(
    described(
      real('number').optional(),
      'Share of the bias',
      'μ rises by this times the bias: ½ for the first lead and −½ for the second, if absent.',
    ),
  ),
};

const coupling = described(
  real('energy', 'positive'),
  'Coupling',
  'Γ at the middle of the band: the rate at which the level empties into this lead.',
);

const leadSchema = z.discriminatedUnion('kind', [
  described(
    z.strictObject({
      kind: z.literal('lorentzian'),
      coupling,
      halfWidth: described(real('energy', 'positive'), 'Half width', 'W.'),
      ...placement,
    }),
    'Lorentzian',
    'Γ(ω) = Γ W²/((ω − μ)² + W²).',
  ),
  described(
    z.strictObject({
      kind: z.literal('semi-elliptic'),
      coupling,
      halfWidth: described(
        real('energy', 'positive'),
        'Half width',
        'W: twice the hopping of a tight-binding chain.',
      ),
      ...placement,
    }),
    'Semi-elliptic',
    'Γ(ω) = Γ √(1 − (ω − μ)²/W²).',
  ),
  described(
    z.strictObject({
      kind: z.literal('tabulated'),
      energies: described(grid('energy'), 'Energies', 'Ascending, and counted from μ.'),
      values: described(z.array(real('energy', 'nonNegative')).min(2), 'Values', 'Γ at each.'),
      ...placement,
    }),
    'Table',
    'Γ(ω) is linear between the points, and zero outside.',
  ),
]);

export const junctionSchema = described(
  z.strictObject({
    kind: z.literal('junction'),
    energy: described(real('energy'), 'Level', 'ε, the energy of one electron on the molecule.'),
    repulsion: described(real('energy').default(0), 'Repulsion', 'U, added when both spins are there.'),
    spins: advanced(described(z.literal([1, 2]).default(2), 'Spins', '1 for a level without spin.')),
    temperature: temperatureSchema,
    leads: described(z.array(leadSchema).min(1).max(8), 'Leads', 'Each spin has its own copy of each.'),
  }),
  'Junction',
  'An Anderson impurity between metal leads.',
);

export type Junction = ResolvedOf<typeof junctionSchema>;
export type LeadDefinition = Junction['leads'][number];
