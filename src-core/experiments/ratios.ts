/** Sums and ratios of signals. Experiments form ratios once the disorder has been averaged. */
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

/** The integral over the last axis by the trapezoidal rule, in whatever order it lies; or the value at its only point. */
export function overLastAxis({ axes, re }: Pick<Dataset, 'axes' | 're'>): Pick<Dataset, 'axes' | 're'> {
  const { values } = axes.at(-1)!;
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const weights = new Float64Array(values.length).fill(values.length === 1 ? 1 : 0);
  order.slice(1).forEach((upper, rank) => {
    const half = (values[upper] - values[order[rank]]) / 2;
    weights[upper] += half;
    weights[order[rank]] += half;
  });
  const sums = new Float64Array(re.length / values.length).map((_, row) =>
    weights.reduce((sum, weight, column) => sum + weight * re[row * values.length + column], 0),
  );
  return { axes: axes.slice(0, -1), re: sums };
}
