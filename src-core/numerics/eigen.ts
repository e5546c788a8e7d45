/**
 * The complex non-Hermitian eigenproblem A = V·Λ·V⁻¹. With a permutation P, a diagonal scaling D, the Schur form
 * T = U·D⁻¹·Pᵀ·A·P·D·Uᴴ and its triangular eigenvectors Y, V = P·D·Uᴴ·Y and V⁻¹ = Y⁻¹·U·D⁻¹·Pᵀ.
 */
import {
  addScaled,
  binaryUnit,
  copyInto,
  norm,
  product,
  requireFiniteSquare,
  scaleInto,
  scaleRowsInto,
} from './algebra.ts';
import { balance, irreducibleBlocks } from './balance.ts';
import { complex, phaseFactor } from './complex.ts';
import { adjointOf, type Matrix, matrixFrom, uninitialized, zeros } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';
import { Random } from './random.ts';
import { reduceToSchur, transformAroundBlock } from './schur.ts';
import { addScaledSlices } from './slices.ts';
import { multiplyByUpper, triangularEigenvectors } from './triangular-eigen.ts';
import { solveUpper } from './triangular.ts';

export interface GeneralEigen {
  /** n × 1, in no particular order. */
  readonly values: Matrix;
  /** V, with columns of norm 1. */
  readonly vectors: Matrix;
  /** V⁻¹. Not finite where `condition` is Infinity. */
  readonly inverse: Matrix;
  /**
   * The largest norm of a row of V⁻¹: 1 for a normal matrix. Rounding errors grow by about this factor in the
   * eigenbasis. Rounding splits a defective eigenvalue, so such a matrix may report as little as 1e7.
   */
  readonly condition: number;
  /** ‖A·V − V·Λ‖/‖A‖ in the Frobenius norm, estimated with random probes. */
  readonly residual: number;
}

type Decomposition = Pick<GeneralEigen, 'values' | 'vectors' | 'inverse'>;

const PROBES = 4;
/** Undoing a scaling can magnify errors; above this residual the problem is solved again without one. */
const LARGEST_BALANCED_RESIDUAL = 1e-13;

/** Pᵀ·a·P/unit, whose index k is index order[k] of a. */
function permuted(scope: Scope, a: Matrix, order: readonly number[], unit: number): Matrix {
  const result = uninitialized(scope, a.rows, a.rows);
  const target = result.data;
  const source = a.data;
  for (let row = 0; row < a.rows; row++) {
    for (let column = 0; column < a.rows; column++) {
      const index = 2 * (order[row] * a.stride + order[column]);
      target[2 * (row * a.rows + column)] = source[index] / unit;
      target[2 * (row * a.rows + column) + 1] = source[index + 1] / unit;
    }
  }
  return result;
}

/** Overwrites the block upper triangular t with its Schur form, and returns the block diagonal U. */
function reduceBlocks(scope: Scope, t: Matrix, blocks: readonly number[][]): Matrix {
  const unitary = zeros(scope, t.rows, t.rows);
  let first = 0;
  for (const { length } of blocks) {
    if (length === 1) unitary.set(first, first, 1, 0);
    else {
      withScope((work) => {
        const change = reduceToSchur(work, t.block(first, length, first, length));
        transformAroundBlock(t, first, change);
        copyInto(unitary.block(first, length, first, length), change);
      });
    }
    first += length;
  }
  return unitary;
}

/** Scales the columns of `vectors` to norm 1, and those of y alike. */
function normalizeColumns(work: Scope, vectors: Matrix, y: Matrix): void {
  const factors = matrixFrom(work, 1, y.columns, (_, column) =>
    complex(1 / norm(vectors.columnRange(column, 1))),
  );
  addScaledSlices(vectors, vectors, factors, 1, false);
  addScaledSlices(y, y, factors, 1, false);
}

/** Fills `out`, and returns whether the matrix was scaled on the way. */
function decompose(work: Scope, out: Decomposition, a: Matrix, mayBalance: boolean): boolean {
  const unit = binaryUnit(norm(a));
  const blocks = irreducibleBlocks(a);
  const order = blocks.flat();
  const t = permuted(work, a, order, unit);
  const scales = mayBalance ? balance(t) : new Float64Array(a.rows).fill(1);
  const balancedUnit = binaryUnit(norm(t));
  scaleInto(t, t, complex(1 / balancedUnit));
  const unitary = reduceBlocks(work, t, blocks);
  const y = triangularEigenvectors(work, t);
  for (let index = 0; index < a.rows; index++) {
    scaleInto(out.values.rowRange(index, 1), t.block(index, 1, index, 1), complex(unit * balancedUnit));
  }

  const schurVectors = adjointOf(work, unitary);
  // T has served, and its memory now holds P·D·Uᴴ.
  order.forEach((original, index) => {
    scaleInto(t.rowRange(original, 1), schurVectors.rowRange(index, 1), complex(scales[index]));
    scaleInto(
      out.inverse.columnRange(original, 1),
      unitary.columnRange(index, 1),
      complex(1 / scales[index]),
    );
  });
  multiplyByUpper(out.vectors, t, y);
  normalizeColumns(work, out.vectors, y);
  solveUpper(y, out.inverse);
  return scales.some((scale) => scale !== 1);
}

/** For a vector x of random phases, the mean of ‖R·x‖² is ‖R‖². */
function estimateResidual(work: Scope, a: Matrix, { values, vectors }: Decomposition): number {
  const random = new Random(0);
  const probes = matrixFrom(work, a.rows, PROBES, () => phaseFactor(2 * Math.PI * random.uniform()));
  const difference = product(work, a, product(work, vectors, probes));
  scaleRowsInto(probes, probes, values);
  addScaled(difference, product(work, vectors, probes), complex(-1));
  const error = norm(difference) / Math.sqrt(PROBES);
  if (Number.isNaN(error)) return Infinity;
  return error === 0 ? 0 : error / norm(a);
}

function conditionOf(inverse: Matrix): number {
  let largest = 1;
  for (let row = 0; row < inverse.rows; row++) largest = Math.max(largest, norm(inverse.rowRange(row, 1)));
  return Number.isNaN(largest) ? Infinity : largest;
}

/** Throws only if A is not square or not finite: check `condition` and `residual` before trusting the basis. */
export function generalEigen(scope: Scope, a: Matrix): GeneralEigen {
  requireFiniteSquare('generalEigen', a);
  const out = {
    values: uninitialized(scope, a.rows, 1),
    vectors: uninitialized(scope, a.rows, a.rows),
    inverse: uninitialized(scope, a.rows, a.rows),
  };
  const wasBalanced = withScope((work) => decompose(work, out, a, true));
  let residual = withScope((work) => estimateResidual(work, a, out));
  if (wasBalanced && residual > LARGEST_BALANCED_RESIDUAL) {
    withScope((work) => decompose(work, out, a, false));
    residual = withScope((work) => estimateResidual(work, a, out));
  }
  return { ...out, condition: conditionOf(out.inverse), residual };
}
