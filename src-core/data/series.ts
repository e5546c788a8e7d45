/** Small facts about a list of numbers, in which NaN marks a missing one. */

export function finiteValues(values: Float64Array): Float64Array {
  return values.every(Number.isFinite) ? values : values.filter(Number.isFinite);
}

/** The least and the greatest; [Infinity, −Infinity] if there are none. */
export function boundsOf(values: Iterable<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

const QUANTILE_SAMPLES = 20_000;

/** The value that this fraction lies below; of a long list, estimated from evenly spread entries. */
export function quantileOf(values: Float64Array, fraction: number): number {
  const count = Math.min(values.length, QUANTILE_SAMPLES);
  const spread = Float64Array.from(
    { length: count },
    (_, k) => values[Math.floor((k * values.length) / count)],
  );
  const sorted = finiteValues(spread).sort();
  return sorted.length > 0 ? sorted[Math.round(fraction * (sorted.length - 1))] : NaN;
}

/** 1, 2, …, count. */
export function counting(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, index) => index + 1);
}

export function productOf(sizes: readonly number[]): number {
  return sizes.reduce((product, size) => product * size, 1);
}
