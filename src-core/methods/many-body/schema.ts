/** The methods for many spins. */
import * as z from 'zod';
import { advanced, described } from '../../data/values.ts';
import { commonFields } from '../common-schema.ts';

/** Lists a method under a heading of its own, and keeps it out of the comparison that the window proposes. */
export function under<Schema extends z.ZodType>(heading: string, schema: Schema): Schema {
  return schema.meta({ ...schema.meta(), heading });
}

const HEADING = 'Many spins';

export const stepField = advanced(
  described(
    z.number().positive().optional(),
    'Time step',
    "In the study's unit of time; automatic if absent.",
  ),
);

const lowRankSchema = described(
  z.strictObject({
    kind: z.literal('low-rank'),
    rank: described(
      z.int().min(1).max(4096).optional(),
      'Rank',
      'The states that the density matrix is made of. If absent it grows and shrinks with the entropy.',
    ),
    maxRank: described(
      z.int().min(1).max(4096).optional(),
      'Highest rank',
      'Where an automatic rank stops growing; what fits in memory if absent.',
    ),
    ...commonFields,
  }),
  'Low rank',
  'Lindblad dynamics of systems too large for a density matrix, while they stay fairly pure.',
);

const density = z.number().positive().max(16);

const neuralSchema = described(
  z.strictObject({
    kind: z.literal('neural'),
    hiddenDensity: described(
      density.default(2),
      'Hidden units per spin',
      'More are more accurate, and dearer.',
    ),
    mixingDensity: advanced(
      described(density.optional(), 'Mixing units per spin', 'As many as hidden ones if absent.'),
    ),
    sampling: described(
      z.enum(['auto', 'exact', 'metropolis']).default('auto'),
      'Sampling',
      'auto sums exactly up to five spins.',
    ),
    configurations: described(
      z.int().min(10).max(1_000_000).default(2000),
      'Configurations',
      'That Metropolis sampling draws for each step.',
    ),
    iterations: described(
      z.int().min(32).max(1_000_000).optional(),
      'Iterations',
      'Twenty lifetimes of the slowest jump if absent.',
    ),
    step: stepField,
    regularization: advanced(
      described(
        z.number().positive().optional(),
        'Regularization',
        'The share by which the diagonal of the covariance matrix is raised. If absent, 0.001 for exact sums and 0.01 for sampled ones.',
      ),
    ),
    ...commonFields,
  }),
  'Neural network',
  'Steady states by variational Monte Carlo, to a few percent.',
);

export const manyBodySchemas = [under(HEADING, lowRankSchema), under(HEADING, neuralSchema)] as const;
