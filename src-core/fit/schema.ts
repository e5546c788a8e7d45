import * as z from 'zod';
import { PARTS } from '../data/analysis/parts.ts';
import { SIGNAL_QUANTITIES } from '../data/measurement.ts';
import { described, real } from '../data/values.ts';
import { readOptionsSchema } from '../formats/read/options.ts';
import { stepsSchema } from '../preparation/schema.ts';
import { parseWith } from '../study/parse.ts';
import { formatSchema, parametersSchema } from '../study/schema.ts';

const FIT_FORMAT = 1;
const MOST_TARGETS = 64;
export const MOST_VARIED = 200;
const SEARCH_KINDS = ['local', 'multistart', 'evolution'] as const;

/** A missing value is NaN, or null in JSON. */
const numbers = z.union([
  z.custom<Float64Array>((value) => value instanceof Float64Array, 'must be a list of numbers.'),
  z.array(z.number().nullable()).transform((values) => Float64Array.from(values, (value) => value ?? NaN)),
]);

const axisSchema = z.object({
  name: z.string(),
  label: z.string().optional(),
  unit: z.string(),
  values: numbers,
  entries: z.array(z.string()).readonly().optional(),
});

/** A dataset of a reading or of a result will do. */
const dataSchema = z.object({
  label: z.string().default('Signal'),
  unit: z.string().default(''),
  quantity: z.enum(SIGNAL_QUANTITIES).default('signal'),
  axes: z.array(axisSchema).max(8).readonly(),
  re: numbers,
  im: numbers.optional(),
  standardError: numbers.optional(),
  weights: numbers.optional(),
  isChirpCorrected: z.boolean().optional(),
});

/** How a study's dataset is compared with the data. */
export const comparisonFields = {
  dataset: described(z.string().optional(), 'Dataset', 'Of the study; its first if absent.'),
  part: described(z.enum(PARTS).optional(), 'Part', 'Of complex values. If absent, whatever the data have.'),
  scale: described(real('number').optional(), 'Scale', 'Multiplies the model. Solved for if absent.'),
  offset: described(real('number').optional(), 'Offset', 'Is added to the model. Solved for if absent.'),
  baselineDegree: described(
    z.int().min(0).max(5).default(0),
    'Baseline degree',
    'Of a polynomial along the spectral axis, which is solved for.',
  ),
  phase: described(
    real('number').optional(),
    'Phase',
    'Multiplies the model by exp(i phase). "auto" solves for it.',
  ),
  timeZero: described(real('time').optional(), 'Time zero', 'The measured delay that is the study’s zero.'),
  responseFwhm: described(
    real('time', 'positive').optional(),
    'Response FWHM',
    'Of a Gaussian instrument response along the delay.',
  ),
  noise: described(
    z.number().positive().optional(),
    'Noise',
    'The standard error of every value. If absent, those of the data, or else estimated from the residuals.',
  ),
};

const targetSchema = z.strictObject({
  name: z.string().optional(),
  study: z.union([z.string(), z.looseObject({})]),
  file: z.string().optional(),
  read: readOptionsSchema.optional(),
  data: dataSchema.optional(),
  steps: stepsSchema.default([]),
  ...comparisonFields,
  phase: z.union([z.literal('auto'), comparisonFields.phase.unwrap()]).optional(),
});

const searchSchema = z.strictObject({
  kind: described(
    z.enum(SEARCH_KINDS).default('local'),
    'Search',
    'Descend from the given values, from many within the bounds, or evolve a population first.',
  ),
  starts: described(
    z.int().min(1).max(10_000).optional(),
    'Starts',
    '16 for multistart, and one population for evolution, if absent.',
  ),
  population: described(
    z.int().min(5).max(10_000).optional(),
    'Population',
    'Eight for each parameter if absent.',
  ),
  generations: described(z.int().min(1).max(100_000).default(100), 'Generations', 'At most.'),
  iterations: described(z.int().min(1).max(100_000).default(100), 'Iterations', 'Of one descent, at most.'),
  seed: described(z.int().min(0).default(1), 'Seed', 'The same seed gives the same starts.'),
});

const fitSchema = z.strictObject({
  format: formatSchema(FIT_FORMAT, 'fit'),
  name: z.string().optional(),
  description: z.string().optional(),
  parameters: parametersSchema,
  targets: z.array(targetSchema).min(1).max(MOST_TARGETS),
  search: searchSchema.prefault({}),
  profile: described(
    z.union([z.boolean(), z.array(z.string())]).default(false),
    'Profile intervals',
    'For all varied parameters, or for those named.',
  ),
});

/** A fit as users write it. */
export type Fit = z.input<typeof fitSchema>;
export type ParsedFit = z.output<typeof fitSchema>;
export type ParsedTarget = ParsedFit['targets'][number];

export function parseFit(input: unknown): ParsedFit {
  return parseWith(fitSchema, input, 'A fit');
}
