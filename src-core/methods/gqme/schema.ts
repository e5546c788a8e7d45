import * as z from 'zod';
import { advanced, described, ordinal } from '../../data/values.ts';
import { commonFields } from '../common-schema.ts';

/** `source` is the schema of the methods that can supply the short run. */
export function gqmeSchemaOver<Source extends z.ZodType>(source: Source) {
  return described(
    z.strictObject({
      kind: z.literal('gqme'),
      source: described(
        source,
        'Source of the kernel',
        'The method whose short run gives the memory kernel.',
      ),
      subset: described(
        z.union([z.enum(['all', 'populations']), z.array(z.tuple([ordinal, ordinal])).min(1)]).default('all'),
        'Subset',
        'The elements of the density matrix that are propagated, each by its two sites. Fewer need fewer runs, but a longer memory.',
      ),
      memoryTime: described(
        z.number().positive().optional(),
        'Memory time',
        'How long the kernel is followed, in fs or the natural unit of time; automatic if absent.',
      ),
      step: advanced(
        described(
          z.number().positive().optional(),
          'Time step',
          'In fs or the natural unit of time; automatic if absent.',
        ),
      ),
      basis: advanced(
        described(
          z.array(z.array(z.number())).optional(),
          'Basis',
          'A symmetric matrix over the sites, whose eigenstates the subset counts in their place.',
        ),
      ),
      ...commonFields,
    }),
    'Memory kernel (GQME)',
    'Takes a short run of another method far beyond its end: long dynamics, or a narrow absorption line.',
  );
}
