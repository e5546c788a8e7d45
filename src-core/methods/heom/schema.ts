import * as z from 'zod';
import { advanced, described } from '../../data/values.ts';
import { expansionFields } from '../../systems/baths/expansion-schema.ts';
import { commonFields, linearFields } from '../common-schema.ts';

export const MAX_DEPTH = 200;

export const heomSchema = described(
  z.strictObject({
    kind: z.literal('heom'),
    depth: described(
      z.int().min(0).max(MAX_DEPTH).optional(),
      'Depth',
      'The most quanta in all bath terms together; automatic if absent.',
    ),
    weightedDepth: advanced(
      described(
        z.boolean().optional(),
        'Weighted depth',
        'A quantum of a weak, fast term takes two or three levels. It is on when the depth is automatic.',
      ),
    ),
    ...expansionFields,
    terminator: advanced(
      described(
        z.boolean().default(true),
        'Terminator',
        'What the bath terms leave out acts as white noise.',
      ),
    ),
    ...linearFields,
    ...commonFields,
  }),
  'HEOM',
  'The hierarchical equations of motion: exact, at a cost that grows quickly with the number of sites.',
);

export type HeomMethod = z.output<typeof heomSchema>;
