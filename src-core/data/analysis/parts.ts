import type { Dataset } from '../result.ts';

export const PARTS = ['real', 'imaginary', 'absolute'] as const;
export type Part = (typeof PARTS)[number];

const SUFFIXES: Record<Part, string> = { real: 'Re', imaginary: 'Im', absolute: 'Abs' };

export function labelOfPart({ label, im }: Dataset, part: Part): string {
  return im ? `${label}, ${SUFFIXES[part]}` : label;
}

function magnitudes(re: Float64Array, im: Float64Array): Float64Array {
  const values = new Float64Array(re.length);
  for (let index = 0; index < re.length; index++)
    values[index] = Math.sqrt(re[index] * re[index] + im[index] * im[index]);
  return values;
}

/** One part of complex data, as real data. Real data stay as they are. */
export function partOf(dataset: Dataset, part: Part): Dataset {
  const { re, im } = dataset;
  if (!im) return dataset;
  const values = part === 'absolute' ? magnitudes(re, im) : { real: re, imaginary: im }[part];
  return { ...dataset, label: labelOfPart(dataset, part), re: values, im: undefined };
}
