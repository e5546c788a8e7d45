/** Checks a fit's result that comes from a file. Its datasets are checked as those of any result. */
import * as z from 'zod';
import { FLAGS, STATUSES } from './result.ts';

const figure = z.custom<number>((value) => typeof value === 'number');
const optionalFigure = figure.nullable();

export const minimumSchema = z.object({
  start: z.int().min(1),
  cost: z.number().nullable(),
  values: z.record(z.string(), z.number()),
});

/** All that continuing needs. */
export const earlierSchema = z.object({
  parameters: z.record(z.string(), z.object({ value: z.number() })),
  minima: z.array(minimumSchema).optional(),
  fingerprint: z.string().optional(),
});

const parameterSchema = z.object({
  value: z.number(),
  standardError: optionalFigure,
  unit: z.string(),
  role: z.enum(['varied', 'fixed', 'tied']),
  start: z.number(),
  interval: z.tuple([optionalFigure, optionalFigure]).optional(),
  flags: z.array(z.enum(FLAGS)),
});

const targetSchema = z.object({
  name: z.string(),
  dataset: z.string(),
  scale: figure,
  offset: figure,
  phase: figure.optional(),
  count: z.int(),
  rms: figure,
  reducedChiSquared: figure,
  hasErrors: z.boolean(),
  settings: z.record(z.string(), z.union([z.string(), figure])),
  errorEstimate: figure,
});

export const fitFiguresSchema = z.object({
  status: z.enum(STATUSES),
  parameters: z.record(z.string(), parameterSchema),
  correlations: z.object({ names: z.array(z.string()), values: z.array(z.array(optionalFigure)) }),
  reducedChiSquared: figure,
  degreesOfFreedom: z.int(),
  targets: z.array(targetSchema).min(1),
  minima: z.array(minimumSchema),
  warnings: z.array(z.string()),
  evaluations: z.int(),
  seconds: z.number(),
  citations: z.array(z.string()),
  fingerprint: z.string(),
  engineVersion: z.string(),
});
