/** Standard errors from s² (JᵀJ)⁻¹, and which parameters the data leave open. */
import { hermitianEigen } from '../../numerics/hermitian-eigen.ts';
import { zeros } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import type { Objective } from './objective.ts';
import { type Descent, hasEffect } from './trust-region.ts';

export interface Covariance {
  /** Over the directions that the data determine. Zero for a parameter without effect. */
  readonly matrix: readonly Float64Array[];
  /** The other directions, as changes of the parameters. Each is of unit length in `scales`. */
  readonly openDirections: readonly Float64Array[];
  readonly scales: Float64Array;
}

/** Of JᵀJ with a unit diagonal. Smaller eigenvalues are within the error of central differences. */
const SINGULAR = 1e-8;
/** A quantity that has more than this share of its gradient along an open direction is open too. */
const OPEN_SHARE = 0.01;

function eigenpairsOf(rows: readonly Float64Array[]): { value: number; vector: Float64Array }[] {
  return withScope((scope) => {
    const matrix = zeros(scope, rows.length, rows.length);
    rows.forEach((row, first) => row.forEach((value, second) => matrix.set(first, second, value, 0)));
    const { values, vectors } = hermitianEigen(scope, matrix);
    return Array.from(values, (value, column) => ({
      value,
      vector: Float64Array.from(rows, (_, row) => vectors.get(row, column).re),
    }));
  });
}

export function covarianceOf(objective: Objective, { trial, linearised }: Descent): Covariance {
  const { curvature } = linearised;
  const acts = curvature.map((_, index) => hasEffect(objective, trial, linearised, index));
  const scales = Float64Array.from(curvature, (row, index) => (acts[index] ? Math.sqrt(row[index]) : 1));
  const normalised = curvature.map((row, first) =>
    row.map((value, second) => (acts[first] && acts[second] ? value / (scales[first] * scales[second]) : 0)),
  );
  const pairs = eigenpairsOf(normalised).map(({ value, vector }) => ({
    value,
    direction: vector.map((entry, index) => entry / scales[index]),
  }));
  const determined = pairs.filter(({ value }) => value > SINGULAR);
  const entry = (first: number, second: number) =>
    determined.reduce((sum, { value, direction }) => sum + (direction[first] * direction[second]) / value, 0);
  return {
    scales,
    matrix: curvature.map((row, first) => row.map((_, second) => trial.level * entry(first, second))),
    openDirections: pairs.filter(({ value }) => value <= SINGULAR).map(({ direction }) => direction),
  };
}

/** Of a quantity with this gradient. Nothing if the data do not determine it at all. */
export function standardErrorOf({ matrix, openDirections, scales }: Covariance, gradient: Float64Array) {
  const along = (direction: Float64Array) =>
    direction.reduce((sum, own, index) => sum + own * gradient[index], 0);
  const length = Math.hypot(...gradient.map((own, index) => own / scales[index]));
  if (Math.hypot(...openDirections.map(along)) > OPEN_SHARE * length) return undefined;
  return Math.sqrt(Math.max(0, along(Float64Array.from(matrix, along))));
}
