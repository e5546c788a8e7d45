import * as z from 'zod';
import { described } from '../../data/values.ts';
import { commonFields, linearFields } from '../common-schema.ts';

export const redfieldSchema = described(
  z.strictObject({
    kind: z.literal('redfield'),
    secular: described(
      z.boolean().default(true),
      'Secular',
      'Keeps only terms that join equal frequencies, so that populations stay positive.',
    ),
    lambShift: described(
      z.boolean().default(false),
      'Lamb shift',
      'Lets the baths move the lines, by about the reorganization energy.',
    ),
    ...linearFields,
    ...commonFields,
  }),
  'Redfield',
  'Second order in the coupling to the baths, without memory: for baths that are weak and fast.',
);

export type RedfieldMethod = z.output<typeof redfieldSchema>;
