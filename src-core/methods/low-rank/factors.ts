/**
 * A density matrix as ρ = C C†, with few columns in C. A matrix ρ′ that is known only by Y = ρ′Q, on a basis Q near its range, is
 * brought back to that form as Y (Q†Y)⁻¹ Y† (Nyström). For a short step this is the projection of Gravina and Savona 2023,
 * Eq. 6; but it stays positive, and vanishing weights do not make it stiff.
 */
import { addScaled, multiplyInto, norm, product } from '../../numerics/algebra.ts';
import { complex, ONE } from '../../numerics/complex.ts';
import { hermitianEigen, type HermitianEigen } from '../../numerics/hermitian-eigen.ts';
import { adjointOf, copyOf, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';

/** ρ = Σ weight |column⟩⟨column|, with orthonormal columns and the heaviest first. */
export interface Spectrum {
  readonly columns: Matrix;
  readonly weights: readonly number[];
}

/** Directions with less than this share of the largest weight are rounding error. */
const ROUNDING = 1e-14;

/** a†b. */
export function gram(scope: Scope, a: Matrix, b: Matrix): Matrix {
  const result = uninitialized(scope, a.columns, b.columns);
  withScope((work) => multiplyInto(result, adjointOf(work, a), b));
  return result;
}

/** In place. */
export function scaleColumns(matrix: Matrix, factors: readonly number[]): Matrix {
  const { data, rows, columns, stride } = matrix;
  for (let row = 0; row < rows; row++) {
    for (let column = 0, at = 2 * row * stride; column < columns; column++, at += 2) {
      data[at] *= factors[column];
      data[at + 1] *= factors[column];
    }
  }
  return matrix;
}

export function factorOf(scope: Scope, { columns, weights }: Spectrum): Matrix {
  return scaleColumns(copyOf(scope, columns), weights.map(Math.sqrt));
}

/** Of the Hermitian part of a matrix. */
function eigenOf(scope: Scope, matrix: Matrix): HermitianEigen {
  const doubled = adjointOf(scope, matrix);
  addScaled(doubled, matrix, ONE);
  const { values, vectors } = hermitianEigen(scope, doubled);
  return { values: values.map((value) => value / 2), vectors };
}

/** The eigenvectors of a positive matrix, each over the root of its eigenvalue, and the largest first. */
function whitening(scope: Scope, matrix: Matrix): { vectors: Matrix; values: number[] } {
  const { values, vectors } = eigenOf(scope, matrix);
  const kept = [...values].reverse().filter((value) => value > ROUNDING * values.at(-1)!);
  const result = uninitialized(scope, matrix.rows, kept.length);
  kept.forEach((value, column) => {
    for (let row = 0; row < matrix.rows; row++) {
      const [from, to] = [2 * ((row + 1) * matrix.rows - 1 - column), 2 * (row * kept.length + column)];
      result.data[to] = vectors.data[from] / Math.sqrt(value);
      result.data[to + 1] = vectors.data[from + 1] / Math.sqrt(value);
    }
  });
  return { vectors: result, values: kept };
}

/** The factor of Y (Q†Y)⁻¹ Y†, from the image Y and the core Q†Y. */
export function nystromFactor(scope: Scope, image: Matrix, core: Matrix): Matrix {
  return product(scope, image, whitening(scope, core).vectors);
}

export function spectrumOf(scope: Scope, factor: Matrix): Spectrum {
  const { vectors, values } = whitening(scope, gram(scope, factor, factor));
  return { columns: product(scope, factor, vectors), weights: values };
}

/** ‖ρ_a − ρ_b‖, from ρ_b's parts within and outside the range of ρ_a, so that nothing large cancels. */
export function distanceBetween(a: Spectrum, b: Spectrum): number {
  return withScope((scope) => {
    const outside = factorOf(scope, b);
    const inside = gram(scope, a.columns, outside);
    addScaled(outside, product(scope, a.columns, inside), complex(-1));
    const within = product(scope, inside, adjointOf(scope, inside));
    a.weights.forEach((weight, place) => (within.data[2 * place * (within.columns + 1)] -= weight));
    const across = product(scope, outside, adjointOf(scope, inside));
    return Math.hypot(norm(within), Math.SQRT2 * norm(across), norm(gram(scope, outside, outside)));
  });
}
