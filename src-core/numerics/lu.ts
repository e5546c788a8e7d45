/** Gaussian elimination with partial pivoting, blocked by recursion (Toledo, SIAM J. Matrix Anal. 18, 1065, 1997). */
import { copyInto, requireFiniteSquare, scaleInto, subtractProduct } from './algebra.ts';
import { reciprocal } from './complex.ts';
import { copyOf, type Matrix, requireShape, uninitialized, zeros } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';
import { solveUnitLower, solveUpper, splitPoint } from './triangular.ts';

/** Row r of L·U is row rowOrder[r] of the matrix. */
export interface Lu {
  /** U on and above the diagonal, and L, whose diagonal is 1, below it. */
  readonly factors: Matrix;
  readonly rowOrder: Int32Array;
}

export class SingularMatrixError extends Error {
  override readonly name = 'SingularMatrixError';

  constructor(column: number) {
    super(`The matrix is singular to working precision: column ${column + 1} depends on those before it.`);
  }
}

/** |Re| + |Im| of the element with the given index: within √2 of the modulus, and cheaper. */
function sizeAt(data: Float64Array, index: number): number {
  return Math.abs(data[2 * index]) + Math.abs(data[2 * index + 1]);
}

function pivotRow({ data, rows, stride }: Matrix, column: number): number {
  let best = column;
  for (let row = column + 1; row < rows; row++) {
    if (sizeAt(data, row * stride + column) > sizeAt(data, best * stride + column)) best = row;
  }
  return best;
}

/** A pivot within the rounding error of the sum Σⱼ L[k, j]·U[j, k] that formed it is zero for all we know. */
function requireSignificantPivot({ data, rows, stride }: Matrix, k: number): void {
  let cancelled = 0;
  for (let j = 0; j < k; j++) cancelled += sizeAt(data, k * stride + j) * sizeAt(data, j * stride + k);
  const noise = Math.max(Math.sqrt(rows) * Number.EPSILON * cancelled, 1 / Number.MAX_VALUE);
  if (!(sizeAt(data, k * stride + k) > noise)) throw new SingularMatrixError(k);
}

function eliminateColumn({ factors, rowOrder }: Lu, spareRow: Matrix, column: number): void {
  const pivot = pivotRow(factors, column);
  if (pivot !== column) {
    copyInto(spareRow, factors.rowRange(pivot, 1));
    copyInto(factors.rowRange(pivot, 1), factors.rowRange(column, 1));
    copyInto(factors.rowRange(column, 1), spareRow);
    [rowOrder[column], rowOrder[pivot]] = [rowOrder[pivot], rowOrder[column]];
  }
  requireSignificantPivot(factors, column);
  const below = factors.block(column + 1, factors.rows - column - 1, column, 1);
  scaleInto(below, below, reciprocal(factors.get(column, column)));
}

function eliminateColumns(lu: Lu, spareRow: Matrix, first: number, count: number): void {
  if (count === 1) return eliminateColumn(lu, spareRow, first);
  const head = splitPoint(count);
  const tail = count - head;
  const middle = first + head;
  const rowsBelow = lu.factors.rows - middle;
  eliminateColumns(lu, spareRow, first, head);
  const upperRight = lu.factors.block(first, head, middle, tail);
  solveUnitLower(lu.factors.block(first, head, first, head), upperRight);
  subtractProduct(
    lu.factors.block(middle, rowsBelow, middle, tail),
    lu.factors.block(middle, rowsBelow, first, head),
    upperRight,
  );
  eliminateColumns(lu, spareRow, middle, tail);
}

/**
 * Throws `SingularMatrixError` when a pivot is lost in rounding. That is no estimate of the condition number:
 * a nearly singular matrix may pass.
 */
export function factorLu(scope: Scope, a: Matrix): Lu {
  requireFiniteSquare('factorLu', a);
  const lu = { factors: copyOf(scope, a), rowOrder: new Int32Array(a.rows).map((_, row) => row) };
  if (a.rows > 0) withScope((work) => eliminateColumns(lu, uninitialized(work, 1, a.rows), 0, a.rows));
  return lu;
}

/** The solution x of A·x = b, for any number of columns. */
export function solveLu(scope: Scope, { factors, rowOrder }: Lu, b: Matrix): Matrix {
  requireShape('solveLu', b, factors.rows, b.columns);
  const x = uninitialized(scope, b.rows, b.columns);
  rowOrder.forEach((source, row) => copyInto(x.rowRange(row, 1), b.rowRange(source, 1)));
  solveUnitLower(factors, x);
  solveUpper(factors, x);
  return x;
}

export function inverseOf(scope: Scope, a: Matrix): Matrix {
  return withScope((work) => {
    const { factors, rowOrder } = factorLu(work, a);
    const inverse = zeros(scope, a.rows, a.rows);
    rowOrder.forEach((source, row) => inverse.set(row, source, 1, 0));
    solveUnitLower(factors, inverse);
    solveUpper(factors, inverse);
    return inverse;
  });
}
