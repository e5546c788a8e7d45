/** Triangular systems, solved in place by halving, so that nearly all the work is in matrix products. */
import { scaleInto, subtractProduct } from './algebra.ts';
import { reciprocal } from './complex.ts';
import type { Matrix } from './matrix.ts';

/** An even split point, since product tiles are two rows high. */
export function splitPoint(size: number): number {
  return size < 4 ? 1 : 2 * Math.round(size / 4);
}

/** x ← L⁻¹·x, where L is `lower` below the diagonal and 1 on it. */
export function solveUnitLower(lower: Matrix, x: Matrix): void {
  if (x.rows <= 1) return;
  const head = splitPoint(x.rows);
  const tail = x.rows - head;
  solveUnitLower(lower.block(0, head, 0, head), x.rowRange(0, head));
  subtractProduct(x.rowRange(head, tail), lower.block(head, tail, 0, head), x.rowRange(0, head));
  solveUnitLower(lower.block(head, tail, head, tail), x.rowRange(head, tail));
}

/** x ← U⁻¹·x, where U is `upper` on and above the diagonal. */
export function solveUpper(upper: Matrix, x: Matrix): void {
  if (x.rows <= 1) {
    if (x.rows === 1) scaleInto(x, x, reciprocal(upper.get(0, 0)));
    return;
  }
  const head = splitPoint(x.rows);
  const tail = x.rows - head;
  solveUpper(upper.block(head, tail, head, tail), x.rowRange(head, tail));
  subtractProduct(x.rowRange(0, head), upper.block(0, head, head, tail), x.rowRange(head, tail));
  solveUpper(upper.block(0, head, 0, head), x.rowRange(0, head));
}
