/**
 * Operations on matrices whose rows hold consecutive slices (time samples), each `width` columns wide (a batch):
 * member b of slice k is column k·width + b.
 */
import { copyInto } from './algebra.ts';
import { requireSameOrSeparate, requireSeparate } from './aliasing.ts';
import { kernels } from './kernels/load.ts';
import { COMPLEX_BYTES, type Matrix, requireShape, type Shape, uninitialized } from './matrix.ts';
import type { Scope } from './memory.ts';

/** Whether there is anything to compute: a batch may be empty. */
function hasMembers(what: string, out: Matrix, x: Matrix, width: number): boolean {
  if (width === 0 && out.columns === 0 && x.columns === 0) return false;
  if (!(Number.isInteger(width) && width > 0 && x.columns % width === 0 && out.columns % width === 0)) {
    throw new RangeError(
      `Shape mismatch in ${what}: ${x.columns} and ${out.columns} columns are not whole slices of width ${width}.`,
    );
  }
  return true;
}

function requireMixable(what: string, out: Matrix, x: Matrix, weights: Matrix): void {
  requireShape(what, out, x.rows, out.columns);
  requireSeparate(what, out, x);
  requireSeparate(what, out, weights);
}

/** out[r, i·width + b] = Σₖ weights[i, k]·x[r, k·width + b]. */
export function mixSlices(out: Matrix, x: Matrix, weights: Matrix, width: number): void {
  requireMixable('mixSlices', out, x, weights);
  if (!hasMembers('mixSlices', out, x, width)) return;
  const outSlices = out.columns / width;
  const inSlices = x.columns / width;
  requireShape('mixSlices', weights, outSlices, inSlices);
  if (width === 1) {
    // All rows at once, as the product x·weightsᵀ.
    kernels().multiply(
      out.address,
      out.step,
      x.address,
      x.step,
      weights.address,
      COMPLEX_BYTES,
      weights.step,
      x.rows,
      inSlices,
      outSlices,
      0,
    );
  } else {
    kernels().mixSlices(
      out.address,
      out.step,
      x.address,
      x.step,
      x.rows,
      weights.address,
      weights.step,
      0,
      outSlices,
      inSlices,
      width,
    );
  }
}

/** out[r, i·width + b] = Σₖ weights[r, i·inSlices + k]·x[r, k·width + b]. */
export function mixSlicesByRow(out: Matrix, x: Matrix, weights: Matrix, width: number): void {
  requireMixable('mixSlicesByRow', out, x, weights);
  if (!hasMembers('mixSlicesByRow', out, x, width)) return;
  const outSlices = out.columns / width;
  const inSlices = x.columns / width;
  requireShape('mixSlicesByRow', weights, x.rows, outSlices * inSlices);
  kernels().mixSlices(
    out.address,
    out.step,
    x.address,
    x.step,
    x.rows,
    weights.address,
    inSlices * COMPLEX_BYTES,
    weights.step,
    outSlices,
    inSlices,
    width,
  );
}

/** out[r, k·width + b] (+)= factors[k]·x[r, k·width + b], for factors of 1 × slices. May work in place. */
export function addScaledSlices(
  out: Matrix,
  x: Matrix,
  factors: Matrix,
  width: number,
  accumulate = true,
): void {
  requireShape('addScaledSlices', out, x.rows, x.columns);
  requireSameOrSeparate('addScaledSlices', out, x);
  requireSeparate('addScaledSlices', out, factors);
  if (!hasMembers('addScaledSlices', out, x, width)) return;
  requireShape('addScaledSlices', factors, 1, x.columns / width);
  kernels().scaleSlices(
    out.address,
    out.step,
    x.address,
    x.step,
    x.rows,
    factors.address,
    factors.columns,
    width,
    accumulate ? 1 : 0,
  );
}

/** A row for each of `count` slices of one shape, which holds that slice row by row. */
export function asRows(
  scope: Scope,
  { rows, columns }: Shape,
  count: number,
  sliceAt: (index: number) => Matrix,
): Matrix {
  const result = uninitialized(scope, count, rows * columns);
  for (let row = 0; row < count; row++)
    copyInto(result.rowRange(row, 1).reshaped(rows, columns), sliceAt(row));
  return result;
}
