/** GMRES, for A x = b where A can only be applied. Source: Saad and Schultz 1986. */
import { adjointInto, copyInto, multiplyInto, norm, product, scaleInto, subtractProduct } from './algebra.ts';
import {
  type Complex,
  complex,
  conjugate,
  magnitude,
  minus,
  plus,
  reciprocal,
  scaled,
  times,
  ZERO,
} from './complex.ts';
import { adjointOf, type Matrix, matrixFrom, uninitialized } from './matrix.ts';
import { withScope } from './memory.ts';

/** Takes from a row what the earlier rows span, twice over, and returns how much of each it held. */
export function orthogonalise(row: Matrix, earlier: Matrix): Complex[] {
  let overlaps: Complex[] = [];
  for (let pass = 0; pass < 2; pass++) {
    withScope((scope) => {
      const found = uninitialized(scope, 1, earlier.rows);
      adjointInto(found, product(scope, earlier, adjointOf(scope, row)));
      subtractProduct(row, found, earlier);
      overlaps = Array.from({ length: earlier.rows }, (_, index) =>
        plus(overlaps[index] ?? ZERO, found.get(0, index)),
      );
    });
  }
  return overlaps;
}

/** The least-squares problem of the Hessenberg matrix, kept triangular by Givens rotations. */
class Projection {
  private readonly columns: Complex[][] = [];
  private readonly rotations: (readonly [Complex, Complex])[] = [];
  private readonly right: Complex[];

  constructor(size: number) {
    this.right = [complex(size)];
  }

  get residual(): number {
    return magnitude(this.right.at(-1)!);
  }

  /** False if the column adds nothing, as in a singular problem. */
  add(column: Complex[]): boolean {
    const rotate = (values: Complex[], row: number) => {
      const [[cosine, sine], upper, lower] = [this.rotations[row], values[row], values[row + 1] ?? ZERO];
      values[row] = plus(times(conjugate(cosine), upper), times(conjugate(sine), lower));
      values[row + 1] = minus(times(cosine, lower), times(sine, upper));
    };
    const last = this.columns.length;
    for (let row = 0; row < last; row++) rotate(column, row);
    const size = Math.hypot(magnitude(column[last]), magnitude(column[last + 1]));
    if (!(size > 0)) return false;
    this.rotations.push([scaled(column[last], 1 / size), scaled(column[last + 1], 1 / size)]);
    rotate(column, last);
    rotate(this.right, last);
    this.columns.push(column);
    return true;
  }

  solution(): Complex[] {
    const values = this.right.slice(0, -1);
    for (let column = values.length - 1; column >= 0; column--) {
      values[column] = times(values[column], reciprocal(this.columns[column][column]));
      for (let row = 0; row < column; row++)
        values[row] = minus(values[row], times(this.columns[column][row], values[column]));
    }
    return values;
  }
}

/**
 * One cycle of at most `steps` applications. It adds to x, a contiguous column whose residual b − A x is given, and
 * returns the norm of the residual that is left. It stops early once that is at most `target`.
 */
export function gmresCycle(
  apply: (out: Matrix, input: Matrix) => void,
  x: Matrix,
  residual: Matrix,
  { steps, target }: { readonly steps: number; readonly target: number },
): number {
  return withScope((scope) => {
    const basis = uninitialized(scope, steps + 1, x.rows);
    const columnOf = (index: number) => basis.rowRange(index, 1).reshaped(x.rows, 1);
    const projection = new Projection(norm(residual));
    copyInto(columnOf(0), residual);
    for (let step = 0, length = projection.residual; step < steps && projection.residual > target; step++) {
      scaleInto(columnOf(step), columnOf(step), complex(1 / length));
      apply(columnOf(step + 1), columnOf(step));
      const overlaps = orthogonalise(basis.rowRange(step + 1, 1), basis.rowRange(0, step + 1));
      length = norm(columnOf(step + 1));
      if (!projection.add([...overlaps, complex(length)])) break;
    }
    const weights = projection.solution();
    const row = matrixFrom(scope, 1, weights.length, (_, index) => weights[index]);
    if (weights.length > 0) multiplyInto(x.reshaped(1, x.rows), row, basis.rowRange(0, weights.length), true);
    return projection.residual;
  });
}
