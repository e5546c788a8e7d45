/** Our own results and readings, as JSON or as the description inside an NPZ. */
import * as z from 'zod';
import { SIGNAL_QUANTITIES } from '../../data/measurement.ts';
import { type Contents, refuse, refuseCutOff } from './contents.ts';

const numbers = z.custom<Float64Array | (number | null)[]>(
  (value) =>
    value instanceof Float64Array ||
    (Array.isArray(value) && value.every((entry) => entry === null || typeof entry === 'number')),
  'must be a list of numbers',
);
const values = numbers.transform((list) => new Float64Array(list.map((entry) => entry ?? NaN)));
const named = { name: z.string(), label: z.string().optional(), unit: z.string().default('') };

const resultSchema = z.object({
  datasets: z.array(
    z.object({
      ...named,
      quantity: z.enum(SIGNAL_QUANTITIES).optional(),
      axes: z.array(z.object({ ...named, values, entries: z.array(z.string()).optional() })).max(16),
      re: values,
      im: values.optional(),
      standardError: values.optional(),
      weights: values.optional(),
      isChirpCorrected: z.boolean().optional(),
    }),
  ),
});

export function resultContents(value: unknown, format: string): Contents {
  const outcome = resultSchema.safeParse(value);
  if (outcome.success) return { format, drafts: outcome.data.datasets };
  const [{ path, message }] = outcome.error.issues;
  return refuse(`This is not a result of Rephase: at ${path.join('.') || 'the top'}, ${message}.`);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return refuseCutOff('it starts as JSON, but is not valid JSON');
  }
}
