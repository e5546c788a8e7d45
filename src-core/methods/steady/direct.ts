/** One steady state by elimination, whether or not it is the only one. */
import { InputError } from '../../data/input-error.ts';
import { addScaled, multiplyInto, norm, product, scaleInto } from '../../numerics/algebra.ts';
import { complex, phaseFactor } from '../../numerics/complex.ts';
import { factorLu, type Lu, SingularMatrixError, solveLu } from '../../numerics/lu.ts';
import { adjointOf, copyOf, type Matrix, matrixFrom } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { leftNullSpace } from '../../numerics/null-space.ts';
import { denseOf, forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import { type Anchored, requireSolvable } from './equations.ts';

export const NOT_UNIQUE =
  'The steady state is not unique. This is the long-time mean that the initial state leads to.';

/** Relaxation this much slower than the fastest motion cannot be told from none. */
const LARGEST_GROWTH = 1e13;
const NOISE = 3e-14;

export interface Factored {
  readonly lu: Lu;
  readonly state: Matrix;
  /** Rows J with J L = 0 beside the traces. Present only where the steady state is not unique. */
  readonly conserved?: Matrix;
}

/** Nothing if the matrix is singular. */
export function regularLu(scope: Scope, matrix: Matrix): Lu | undefined {
  try {
    return factorLu(scope, matrix);
  } catch (error) {
    if (error instanceof SingularMatrixError) return undefined;
    throw error;
  }
}

export function isWellPosed(scope: Scope, lu: Lu, scale: number): boolean {
  const probe = matrixFrom(scope, lu.rowOrder.length, 1, (row) => phaseFactor(row * row));
  return scale * norm(solveLu(scope, lu, probe)) <= LARGEST_GROWTH * norm(probe);
}

/** A + Σ amount × slope, as a dense matrix. */
export function shifted(
  scope: Scope,
  { matrix }: Anchored,
  shifts: readonly (readonly [SparseMatrix, number])[] = [],
): Matrix {
  requireSolvable(matrix.rows);
  const dense = denseOf(scope, matrix);
  const { data, stride } = dense;
  for (const [slope, amount] of shifts) {
    forEachEntry(slope, (row, column, re, im) => {
      data[2 * (row * stride + column)] += amount * re;
      data[2 * (row * stride + column) + 1] += amount * im;
    });
  }
  return dense;
}

/**
 * Solves matrix y = b, overwriting the matrix. Where it is singular, each quantity J y that the motion conserves keeps
 * the value that it has at the start: (A − s J†J) y = b − s J†J start.
 */
export function factorSteady(scope: Scope, { right, start, scale }: Anchored, matrix: Matrix): Factored {
  const lu = regularLu(scope, matrix);
  if (lu && isWellPosed(scope, lu, scale)) return { lu, state: solveLu(scope, lu, right) };
  const conserved = leftNullSpace(scope, matrix, NOISE * scale);
  const weights = adjointOf(scope, conserved);
  const fixed = copyOf(scope, right);
  if (conserved.rows > 0) {
    scaleInto(weights, weights, complex(-scale));
    multiplyInto(matrix, weights, conserved, true);
    addScaled(fixed, product(scope, weights, product(scope, conserved, start)), complex(1));
  }
  const completed = regularLu(scope, matrix);
  if (!completed) throw new InputError(['system'], 'does not come to rest. Give it relaxation.');
  return {
    lu: completed,
    state: solveLu(scope, completed, fixed),
    ...(conserved.rows > 0 && { conserved }),
  };
}
