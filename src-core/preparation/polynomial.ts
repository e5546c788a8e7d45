import { boundsOf } from '../data/series.ts';
import { leastSquares } from '../numerics/least-squares.ts';

/** The polynomial that minimises Σ (w (p(x) − y))². The caller ensures more distinct x than the degree. */
export function fitPolynomial(
  xs: Float64Array,
  ys: Float64Array,
  degree: number,
  weights?: Float64Array,
): (x: number) => number {
  const [low, high] = boundsOf(xs);
  const scaled = (x: number) => (2 * x - low - high) / (high - low || 1);
  const weighted = (value: number, index: number) => value * (weights?.[index] ?? 1);
  const columns = Array.from({ length: degree + 1 }, (_, power) =>
    xs.map((x, k) => weighted(scaled(x) ** power, k)),
  );
  const coefficients = leastSquares(columns, ys.map(weighted));
  return (x) => coefficients.reduceRight((sum, coefficient) => sum * scaled(x) + coefficient, 0);
}
