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

export const manyBodySchemas = [under(HEADING, lowRankSchema)] as const;
