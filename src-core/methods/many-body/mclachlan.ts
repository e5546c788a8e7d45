/** McLachlan's principle moves the parameters of an ansatz as M x = V says. M is real, symmetric and nearly always singular. */
import { product } from '../../numerics/algebra.ts';
import { hermitianEigen } from '../../numerics/hermitian-eigen.ts';
import { dot } from '../../numerics/ket.ts';
import { adjointOf, zeros } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { DivergenceError } from '../divergence.ts';

/**
 * What stands for 1/σ of an eigenvalue σ of M (Santos, Song and Savona 2024, Eqs. 56 to 60), with λ the size:
 * `shift` 1/(σ + λ); `series` that and its next term, λ/(σ + λ)²; `smooth` 1/σ(1 + (λ/σ)⁶); `cutoff` 1/σ above λ and 0 below.
 */
export interface Regularizer {
  readonly kind: 'shift' | 'series' | 'smooth' | 'cutoff';
  readonly size: number;
}

const INVERSES: Readonly<Record<Regularizer['kind'], (value: number, size: number) => number>> = {
  shift: (value, size) => 1 / (value + size),
  series: (value, size) => 1 / (value + size) + size / (value + size) ** 2,
  smooth: (value, size) => (value > 0 ? 1 / (value * (1 + (size / value) ** 6)) : 0),
  cutoff: (value, size) => (value > size ? 1 / value : 0),
};

/** The lower triangle L with L Lᵀ = M + shift; nothing unless that is safely positive. */
function choleskyOf(matrix: Float64Array, count: number, shift: number): Float64Array | undefined {
  const lower = new Float64Array(matrix.length);
  for (let row = 0; row < count; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * count + column];
      for (let a = row * count, b = column * count, end = b + column; b < end; a++, b++)
        rest -= lower[a] * lower[b];
      if (column < row) lower[row * count + column] = rest / lower[column * (count + 1)];
      else if (rest > -shift / 2) lower[row * (count + 1)] = Math.sqrt(rest + shift);
      else return undefined;
    }
  }
  return lower;
}

function substitute(lower: Float64Array, target: Float64Array): Float64Array {
  const count = target.length;
  const x = target.slice();
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < row; column++) x[row] -= lower[row * count + column] * x[column];
    x[row] /= lower[row * (count + 1)];
  }
  for (let row = count - 1; row >= 0; row--) {
    x[row] /= lower[row * (count + 1)];
    for (let column = 0; column < row; column++) x[column] -= lower[row * count + column] * x[row];
  }
  return x;
}

/** Noise can make an eigenvalue negative; it then counts as 0. */
function solveByEigenvalues(
  matrix: Float64Array,
  target: Float64Array,
  { kind, size }: Regularizer,
): Float64Array {
  const count = target.length;
  return withScope((scope) => {
    const dense = zeros(scope, count, count);
    matrix.forEach((value, at) => (dense.data[2 * at] = value));
    const { values, vectors } = hermitianEigen(scope, dense);
    const x = new Float64Array(count);
    values.forEach((value, column) => {
      const vector = target.map((_, row) => vectors.data[2 * (row * count + column)]);
      const share = dot(vector, target) * INVERSES[kind](Math.max(0, value), size);
      for (let row = 0; row < count; row++) x[row] += share * vector[row];
    });
    return x;
  });
}

export function solveRegularised(
  matrix: Float64Array,
  target: Float64Array,
  regularizer: Regularizer,
): Float64Array {
  if (!Number.isFinite(dot(matrix, matrix) + dot(target, target)))
    throw new DivergenceError('Give the method a shorter "step", or more "regularization".');
  const { kind, size } = regularizer;
  const lower = kind === 'shift' || kind === 'series' ? choleskyOf(matrix, target.length, size) : undefined;
  if (!lower) return solveByEigenvalues(matrix, target, regularizer);
  const x = substitute(lower, target);
  return kind === 'shift' ? x : substitute(lower, x).map((next, at) => x[at] + size * next);
}

/** The dot products of `count` real vectors, whose entry k of vector v lies at v × `across` + k × `along`. */
function gramOf(values: Float64Array, count: number, across: number, along: number): Float64Array {
  const length = values.length / count;
  return withScope((scope) => {
    // Two real entries make one complex one, and the real part of the complex product is the dot product.
    const packed = zeros(scope, count, Math.ceil(length / 2));
    const { data, columns } = packed;
    for (let vector = 0; vector < count; vector++)
      for (let entry = 0; entry < length; entry++)
        data[2 * vector * columns + entry] = values[vector * across + entry * along];
    const products = product(scope, packed, adjointOf(scope, packed)).data;
    const gram = new Float64Array(count * count);
    for (let at = 0; at < gram.length; at++) gram[at] = products[2 * at];
    return gram;
  });
}

/** The x for which Σ x_k tangent_k comes nearest to `target`. The tangents lie one after another, each as long as the target. */
export function fitTangents(
  tangents: Float64Array,
  target: Float64Array,
  regularizer: Regularizer,
): Float64Array {
  const { length } = target;
  const count = tangents.length / length;
  const projected = (vector: Float64Array) =>
    new Float64Array(count).map((_, at) => dot(vector, tangents.subarray(at * length, (at + 1) * length)));
  // JᵀJ and JJᵀ share their eigenvalues, so the smaller serves.
  return count <= length
    ? solveRegularised(gramOf(tangents, count, length, 1), projected(target), regularizer)
    : projected(solveRegularised(gramOf(tangents, length, 1, length), target, regularizer));
}
