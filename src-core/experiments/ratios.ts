/** Ratios of signals, which experiments form once the disorder has been averaged. */
import type { Dataset } from '../data/result.ts';

/** A ratio is left out where its denominator is below this share of the spectrum that it is in, or of the whole. */
const FAINT_IN_SPECTRUM = 0.01;
const FAINT_IN_WHOLE = 1e-6;
const SPECTRAL_AXES = ['frequency', 'excitation', 'detection'];

/** Σ weight × values. */
export function weightedSum(...terms: readonly (readonly [number, Float64Array])[]): Float64Array {
  return terms[0][1].map((_, at) => terms.reduce((sum, [weight, values]) => sum + weight * values[at], 0));
}

function largestOf(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

/** NaN marks the values that are left out. */
export function ratioOf(
  title: Pick<Dataset, 'name' | 'label'>,
  numerator: Float64Array,
  { axes, re: denominator }: Pick<Dataset, 'axes' | 're'>,
): Dataset {
  const spectral = axes.filter(({ name }) => SPECTRAL_AXES.includes(name));
  const size = spectral.reduce((count, { values }) => count * values.length, 1);
  const least = FAINT_IN_WHOLE * largestOf(denominator);
  const re = new Float64Array(denominator.length);
  for (let start = 0; start < re.length; start += size) {
    const floor = Math.max(least, FAINT_IN_SPECTRUM * largestOf(denominator.subarray(start, start + size)));
    for (let at = start; at < start + size; at++)
      re[at] = Math.abs(denominator[at]) > floor ? numerator[at] / denominator[at] : NaN;
  }
  return { ...title, unit: '', axes, re };
}
