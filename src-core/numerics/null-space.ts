import { scaleInto, subtractProduct } from './algebra.ts';
import { reciprocal } from './complex.ts';
import { copyOf, identity, type Matrix, matrixFrom } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';

function largestElement({ data, columns, stride }: Matrix, rows: Iterable<number>) {
  let best = { row: -1, column: -1, size: 0 };
  for (const row of rows) {
    for (let column = 0, at = 2 * row * stride; column < columns; column++, at += 2) {
      const size = Math.abs(data[at]) + Math.abs(data[at + 1]);
      if (size > best.size) best = { row, column, size };
    }
  }
  return best;
}

/** Rows y that span y·a = 0, by elimination with complete pivoting. Pivots up to `noise` count as zero. */
export function leftNullSpace(scope: Scope, a: Matrix, noise: number): Matrix {
  return withScope((work) => {
    const [reduced, combinations] = [copyOf(work, a), identity(work, a.rows)];
    const left = new Set(Array.from({ length: a.rows }, (_, row) => row));
    for (
      let pivot = largestElement(reduced, left);
      pivot.size > noise;
      pivot = largestElement(reduced, left)
    ) {
      const { row, column } = pivot;
      left.delete(row);
      withScope((step) => {
        const multiples = copyOf(step, reduced.columnRange(column, 1));
        scaleInto(multiples, multiples, reciprocal(reduced.get(row, column)));
        subtractProduct(reduced, multiples, copyOf(step, reduced.rowRange(row, 1)));
        subtractProduct(combinations, multiples, copyOf(step, combinations.rowRange(row, 1)));
      });
    }
    const rows = [...left];
    return matrixFrom(scope, rows.length, a.rows, (row, column) => combinations.get(rows[row], column));
  });
}
