/** A = Q·D·T·Dᴴ·Qᴴ, with Householder reflections Q, phases D and a real tridiagonal T, which is then diagonalised. */
import { addScaled, binaryUnit, fillZero, norm, requireFiniteSquare, scaleInto } from './algebra.ts';
import { type Complex, complex, isZero, magnitude, ONE, phaseOf, times } from './complex.ts';
import { applyReflectors, makeReflector } from './householder.ts';
import { kernels } from './kernels/load.ts';
import { adjointOf, type Matrix, uninitialized } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';
import { diagonalizeTridiagonal, type Tridiagonal } from './tridiagonal-eigen.ts';

export interface HermitianEigen {
  /** Ascending. */
  readonly values: Float64Array;
  /** Orthonormal columns, real if the matrix is. */
  readonly vectors: Matrix;
}

/** ‖A − Aᴴ‖/‖A‖ beyond which the difference is a mistake and not rounding. */
const LARGEST_ASYMMETRY = 1e-8;

/** (A + Aᴴ)/(2·unit). */
function scaledHermitianPart(scope: Scope, a: Matrix, unit: number): Matrix {
  const part = adjointOf(scope, a);
  scaleInto(part, part, complex(0.5 / unit));
  addScaled(part, a, complex(-0.5 / unit));
  if (norm(part) > LARGEST_ASYMMETRY)
    throw new RangeError('The matrix given to hermitianEigen is not Hermitian.');
  addScaled(part, a, complex(1 / unit));
  return part;
}

/** b ← P·b·P = b − u·wᴴ − w·uᴴ, where w = b·u − (uᴴ·b·u/2)·u. u and the workspace w are rows. */
function reflectBothSides(b: Matrix, u: Matrix, w: Matrix): void {
  fillZero(w);
  kernels().addHermitianProduct(w.address, b.address, b.step, u.address, b.rows);
  let expectation = 0;
  for (let index = 0; index < 2 * u.columns; index++) expectation += u.data[index] * w.data[index];
  addScaled(w, u, complex(-expectation / 2));
  kernels().subtractHermitianPair(b.address, b.step, u.address, w.address, b.rows);
}

/** Finds T and the diagonal of D, and leaves the reflections in `a`, as `householder.ts` stores them. */
function tridiagonalize(work: Scope, a: Matrix): Tridiagonal & { phases: Complex[] } {
  const size = a.rows;
  const diagonal = new Float64Array(size);
  const coupling = new Float64Array(size);
  const phases = [ONE];
  const spare = uninitialized(work, 1, size);
  for (let k = 0; k < size; k++) {
    diagonal[k] = a.get(k, k).re;
    fillZero(a.block(k, 1, 0, k + 1));
    const rest = size - k - 1;
    if (rest === 0) break;
    // Only the upper triangle is kept up to date, so the column to reduce is the conjugate of row k.
    const u = a.block(k, 1, k + 1, rest);
    for (let index = 0; index < rest; index++) u.data[2 * index + 1] *= -1;
    const subdiagonal = makeReflector(u);
    coupling[k] = magnitude(subdiagonal);
    phases.push(phaseOf(times(phases[k], subdiagonal)));
    if (!isZero(u.get(0, 0)))
      reflectBothSides(a.block(k + 1, rest, k + 1, rest), u, spare.columnRange(0, rest));
  }
  return { diagonal, coupling, phases };
}

/** A·V = V·diag(values). Throws if A is not Hermitian up to rounding, or not finite. */
export function hermitianEigen(scope: Scope, a: Matrix): HermitianEigen {
  const unit = binaryUnit(requireFiniteSquare('hermitianEigen', a));
  const size = a.rows;
  const vectors = uninitialized(scope, size, size);
  return withScope((work) => {
    const reflectors = scaledHermitianPart(work, a, unit);
    const tridiagonal = tridiagonalize(work, reflectors);
    const basis = diagonalizeTridiagonal(work, tridiagonal);
    const { diagonal, phases } = tridiagonal;
    const order = [...diagonal.keys()].sort((left, right) => diagonal[left] - diagonal[right]);
    const { data } = vectors;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const component = basis.component(order[column], row);
        data[2 * (row * size + column)] = phases[row].re * component;
        data[2 * (row * size + column) + 1] = phases[row].im * component;
      }
    }
    applyReflectors(reflectors, vectors);
    return { values: Float64Array.from(order, (index) => diagonal[index] * unit), vectors };
  });
}
