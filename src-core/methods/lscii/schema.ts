import * as z from 'zod';
import { advanced, described } from '../../data/values.ts';
import { commonFields } from '../common-schema.ts';

export const lsciiSchema = described(
  z.strictObject({
    kind: z.literal('lscii'),
    trajectories: described(
      z.int().min(2).max(10_000_000).optional(),
      'Trajectories',
      'Automatic if absent.',
    ),
    modes: advanced(
      described(
        z.int().min(1).max(10_000).optional(),
        'Bath modes',
        'The oscillators that stand for each bath; automatic if absent.',
      ),
    ),
    ...commonFields,
  }),
  'Linearized semiclassical',
  'Classical trajectories of the mapped states and the baths (LSCII). It is best at short times, as a source for a GQME.',
);

export type LsciiMethod = z.output<typeof lsciiSchema>;
