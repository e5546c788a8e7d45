/** A pencil in Hessenberg form. It needs no eigenvectors, so it serves defective cases, and it is quick to set up. */
import {
  addScaled,
  binaryUnit,
  copyInto,
  norm,
  product,
  scaleInto,
  subtractProduct,
} from '../../numerics/algebra.ts';
import { complex, magnitude, reciprocal, scaled, times } from '../../numerics/complex.ts';
import { reduceToHessenberg } from '../../numerics/hessenberg.ts';
import { adjointOf, copyOf, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { solveUpper } from '../../numerics/triangular.ts';
import type { Pencil } from './pencil.ts';

/** A pivot or a divisor 1 + λt below this marks a point at which the steady state may not be unique. */
export const NEARLY_SINGULAR = 1e-7;

/** Makes [H | b] upper triangular, by elimination between neighbouring rows. */
function triangularize(augmented: Matrix, spare: Matrix): boolean {
  for (let row = 0; row < augmented.rows; row++) {
    const tail = (of: number) => augmented.block(of, 1, row, augmented.columns - row);
    const isLast = row === augmented.rows - 1;
    if (!isLast && magnitude(augmented.get(row + 1, row)) > magnitude(augmented.get(row, row))) {
      const held = spare.columnRange(row, augmented.columns - row);
      copyInto(held, tail(row));
      copyInto(tail(row), tail(row + 1));
      copyInto(tail(row + 1), held);
    }
    const pivot = augmented.get(row, row);
    if (magnitude(pivot) < NEARLY_SINGULAR) return false;
    if (!isLast)
      addScaled(tail(row + 1), tail(row), scaled(times(augmented.get(row + 1, row), reciprocal(pivot)), -1));
  }
  return true;
}

/** The function that it returns writes y(t) into a column, and says whether it could. */
export function hessenbergSolver(
  scope: Scope,
  { state, response, core, source }: Pencil,
): (out: Matrix, t: number) => boolean {
  const size = core.rows;
  const unit = binaryUnit(norm(core));
  const reduced = copyOf(scope, core);
  scaleInto(reduced, reduced, complex(1 / unit));
  const basis = reduceToHessenberg(scope, reduced);
  const [rotatedSource, rotatedResponse] = [
    product(scope, adjointOf(scope, basis), source),
    product(scope, response, basis),
  ];
  const [augmented, spare, x] = [
    uninitialized(scope, size, size + 1),
    uninitialized(scope, 1, size + 1),
    uninitialized(scope, size, 1),
  ];
  const [square, right] = [augmented.columnRange(0, size), augmented.columnRange(size, 1)];
  return (out, t) => {
    scaleInto(square, reduced, complex(t * unit));
    for (let row = 0; row < size; row++) augmented.data[2 * row * (size + 2)] += 1;
    copyInto(right, rotatedSource);
    if (!triangularize(augmented, spare)) return false;
    scaleInto(x, right, complex(t));
    solveUpper(square, x);
    copyInto(out, state);
    subtractProduct(out, rotatedResponse, x);
    return true;
  };
}
