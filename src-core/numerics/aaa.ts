/**
 * Rational approximation of real functions with one denominator, by the AAA algorithm: r = Σ wⱼ fⱼ/(x − zⱼ) over
 * Σ wⱼ/(x − zⱼ), with each new support point zⱼ where the error is largest. Source: Nakatsukasa, Sète and Trefethen 2018.
 */
import { type Complex, complex, minus, ZERO } from './complex.ts';
import { generalEigen } from './eigen.ts';
import { nearestNullVector } from './least-squares.ts';
import { matrixFrom } from './matrix.ts';
import { withScope } from './memory.ts';

export interface SampledFunction {
  readonly values: Float64Array;
  /** Multiplies the error at each point. */
  readonly weights: Float64Array;
}

export interface RationalFit {
  readonly poles: readonly Complex[];
  /** The largest weighted error. */
  readonly error: number;
}

/** The zeros of 1 + Σ residues[k]/(x − poles[k]), which are the eigenvalues of diag(poles) − 1·residuesᵀ. */
export function zerosOfFractions(poles: readonly Complex[], residues: readonly Complex[]): Complex[] {
  if (poles.length === 0 || !residues.every(({ re, im }) => Number.isFinite(re + im))) return [];
  return withScope((scope) => {
    const matrix = matrixFrom(scope, poles.length, poles.length, (row, column) =>
      minus(row === column ? poles[row] : ZERO, residues[column]),
    );
    const { values } = generalEigen(scope, matrix);
    return poles.map((_, index) => values.get(index, 0));
  });
}

function polesOf([first, ...others]: readonly number[], weights: Float64Array): Complex[] {
  const total = weights.reduce((a, b) => a + b);
  return zerosOfFractions(
    others.map((point) => complex(point)),
    others.map((point, index) => complex((weights[index + 1] * (point - first)) / total)),
  );
}

/** Fits with 0, 1, 2, ... poles, for as long as the points suffice. The points must be distinct. */
export function* rationalFits(
  points: Float64Array,
  functions: readonly SampledFunction[],
): Generator<RationalFit> {
  const support: number[] = [];
  const loewnerColumn = (own: number) => {
    const column = new Float64Array(functions.length * points.length);
    functions.forEach(({ values, weights }, part) => {
      points.forEach((point, at) => {
        column[part * points.length + at] =
          (weights[at] * (values[at] - values[own])) / (point - points[own]);
      });
      for (const at of support) column[part * points.length + at] = 0;
    });
    return column;
  };
  const errorAt = (at: number, barycentric: Float64Array) => {
    if (support.includes(at)) return 0;
    const fractions = support.map((own, index) => barycentric[index] / (points[at] - points[own]));
    const denominator = fractions.reduce((a, b) => a + b, 0) || 1;
    const errors = functions.map(({ values, weights }) => {
      const numerator = fractions.reduce(
        (sum, fraction, index) => sum + fraction * values[support[index]],
        0,
      );
      return weights[at] * Math.abs(values[at] - numerator / denominator);
    });
    return Math.max(...errors);
  };

  let errors = points.map((_, at) => errorAt(at, new Float64Array(0)));
  while (2 * support.length + 2 < points.length) {
    support.push(errors.reduce((worst, error, at) => (error > errors[worst] ? at : worst), 0));
    const barycentric = nearestNullVector(support.map(loewnerColumn));
    errors = points.map((_, at) => errorAt(at, barycentric));
    const error = errors.reduce((a, b) => Math.max(a, b));
    const supportPoints = support.map((at) => points[at]);
    yield { error, poles: polesOf(supportPoints, barycentric) };
    if (!(error > 0)) return;
  }
}
