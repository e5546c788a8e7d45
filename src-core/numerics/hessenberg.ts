import { adjointInto, copyInto, fillZero, multiplyInto, subtractProduct } from './algebra.ts';
import { isZero } from './complex.ts';
import { makeReflector, unitaryOf } from './householder.ts';
import { type Matrix, uninitialized, zeros } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';

/** The length of a row without its trailing zeros, but at least 1. */
function supportOf({ data, columns }: Matrix): number {
  let length = columns;
  while (length > 1 && data[2 * length - 2] === 0 && data[2 * length - 1] === 0) length--;
  return length;
}

/** a ← P·a·P for the reflection whose vector, the row u, starts at index `first`; earlier columns are done. */
function reflectBothSides(a: Matrix, u: Matrix, first: number, spare: Matrix): void {
  const length = u.columns;
  const column = u.reshaped(length, 1);
  const dual = spare.block(0, 1, 0, length);
  adjointInto(dual, column);

  const rows = a.block(first, length, first, a.columns - first);
  const rowWeights = spare.block(1, 1, 0, rows.columns);
  multiplyInto(rowWeights, dual, rows);
  subtractProduct(rows, column, rowWeights);

  const columns = a.columnRange(first, length);
  const columnWeights = spare.rowRange(1, 1).reshaped(a.rows, 1);
  multiplyInto(columnWeights, columns, column);
  subtractProduct(columns, columnWeights, dual);
}

/**
 * Overwrites a, of norm near 1 or less, with H = Qᴴ·a·Q, which is zero below its first subdiagonal, and returns
 * the unitary Q, whose first column is (1, 0, …) (Golub and Van Loan, Matrix Computations, section 7.4).
 */
export function reduceToHessenberg(scope: Scope, a: Matrix): Matrix {
  const size = a.rows;
  return withScope((work) => {
    const reflectors = zeros(work, size, size);
    const spare = uninitialized(work, 2, size);
    for (let first = 1; first + 1 < size; first++) {
      const column = a.block(first, size - first, first - 1, 1);
      const row = reflectors.block(first - 1, 1, first, size - first);
      copyInto(row.reshaped(size - first, 1), column);
      const u = row.columnRange(0, supportOf(row));
      const subdiagonal = makeReflector(u);
      fillZero(column);
      column.set(0, 0, subdiagonal.re, subdiagonal.im);
      if (!isZero(u.get(0, 0))) reflectBothSides(a, u, first, spare);
    }
    return unitaryOf(scope, reflectors);
  });
}
