import * as z from 'zod';
import { fitFiguresSchema } from '../../src-core/fit/result-schema.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { datasetSchema, idSchema, itemSummarySchema, LONGEST_SOURCE } from './records.ts';

export const TOO_MUCH_DATA = 'The data are too many to keep in a fit. Crop or bin them first.';
export const fitSourceSchema = z.string().max(LONGEST_SOURCE, TOO_MUCH_DATA);

export const fitResultSchema: z.ZodType<FitResult> = fitFiguresSchema
  .extend({ datasets: z.array(datasetSchema) })
  .refine(({ datasets, targets }) => datasets.length === 3 * targets.length);

/** An attempt is one result of a fit, with the exact source that gave it. */
export const attemptSummarySchema = itemSummarySchema.extend({
  fitId: idSchema,
  endedAt: z.int().min(0).max(8.64e15),
});
export const attemptSchema = z.object({ source: z.string(), result: fitResultSchema });
export type Attempt = z.infer<typeof attemptSchema>;

export const fitPreviewSchema = z.object({
  /** Of the whole fit on one core, roughly. */
  seconds: z.number(),
  /** The unit of each parameter. */
  units: z.record(z.string(), z.string()),
  start: fitResultSchema.optional(),
});
export type FitPreview = z.infer<typeof fitPreviewSchema>;

export const fitJobSchema = z.object({
  fitId: idSchema,
  name: z.string(),
  stage: z.string(),
  /** Grows whenever there are newer values to show. */
  revision: z.int(),
});
export type FitJob = z.infer<typeof fitJobSchema>;
