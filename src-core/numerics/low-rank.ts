/** Low-rank approximation by modified Gram-Schmidt with column pivoting and reorthogonalisation. */
import {
  adjointInto,
  binaryUnit,
  copyInto,
  multiplyInto,
  norm,
  scaleInto,
  subtractProduct,
} from './algebra.ts';
import { complex } from './complex.ts';
import { kernels } from './kernels/load.ts';
import { COMPLEX_BYTES, type Matrix, transposeOf, uninitialized, zeros } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';

/** x ≈ basis·coefficients. */
export interface LowRank {
  /** rows × rank, with orthonormal columns. */
  readonly basis: Matrix;
  /** rank × columns. */
  readonly coefficients: Matrix;
}

/** A smaller residual cannot be told from rounding error. */
const SMALLEST_TOLERANCE = 1e-14;

/** Scales a vector to norm 1, unless it is zero, and returns the norm it had. */
function normalize(vector: Matrix): number {
  const length = norm(vector);
  if (!Number.isFinite(length))
    throw new RangeError('The matrix given to compressColumns contains NaN or infinity.');
  if (length === 0) return 0;
  if (length > 1e-290) {
    scaleInto(vector, vector, complex(1 / length));
    return length;
  }
  const unit = binaryUnit(length);
  scaleInto(vector, vector, complex(1 / unit));
  return normalize(vector) * unit;
}

/** The columns of x, scaled to norm 1 and stored as rows, less their parts along the directions found so far. */
class Residuals {
  readonly lengths: Float64Array;
  private readonly vectors: Matrix;
  private readonly squares: Matrix;

  constructor(scope: Scope, x: Matrix) {
    // The kernel takes two vectors at a time.
    const pairs = Math.ceil(x.columns / 2);
    this.vectors = zeros(scope, 2 * pairs, x.rows);
    this.squares = zeros(scope, 1, pairs);
    kernels().transpose(this.vectors.address, this.vectors.step, x.address, x.step, x.rows, x.columns, 1);
    this.lengths = new Float64Array(x.columns).map((_, index) => normalize(this.vectors.rowRange(index, 1)));
    this.lengths.forEach((length, index) => (this.squares.data[index] = length > 0 ? 1 : 0));
  }

  /** The longest residual, if it is longer than `threshold`. */
  longestAbove(threshold: number): Matrix | undefined {
    const squares = this.squares.data;
    let longest = 0;
    for (let index = 1; index < squares.length; index++)
      if (squares[index] > squares[longest]) longest = index;
    return squares[longest] > threshold ** 2 ? this.vectors.rowRange(longest, 1) : undefined;
  }

  /** Removes a unit vector from all residuals. `overlaps` is a row with room for an even number of them. */
  projectOut(direction: Matrix, overlaps: Matrix): void {
    const { vectors, squares } = this;
    for (let index = 0; index < vectors.rows; index += 2) {
      kernels().projectOutOfTwoRows(
        vectors.address + index * vectors.step,
        vectors.step,
        vectors.columns,
        direction.address,
        overlaps.address + index * COMPLEX_BYTES,
        squares.address + index * 8,
      );
    }
  }
}

/** A short residual has lost its orthogonality to the earlier directions (rows) by cancellation; this restores it. */
function orthonormalize(direction: Matrix, earlier: Matrix): void {
  withScope((work) => {
    const conjugate = uninitialized(work, direction.columns, 1);
    const conjugateOverlaps = uninitialized(work, earlier.rows, 1);
    const overlaps = uninitialized(work, 1, earlier.rows);
    adjointInto(conjugate, direction);
    multiplyInto(conjugateOverlaps, earlier, conjugate);
    adjointInto(overlaps, conjugateOverlaps);
    subtractProduct(direction, overlaps, earlier);
  });
  normalize(direction);
}

/** Undoes the scaling of the columns. */
function coefficientsOf(scope: Scope, overlaps: Matrix, lengths: Float64Array): Matrix {
  const coefficients = uninitialized(scope, overlaps.rows, lengths.length);
  lengths.forEach((length, column) =>
    scaleInto(coefficients.columnRange(column, 1), overlaps.columnRange(column, 1), complex(length)),
  );
  return coefficients;
}

function zeroOfRankOne(scope: Scope, x: Matrix): LowRank {
  const basis = zeros(scope, x.rows, 1);
  if (x.rows > 0) basis.set(0, 0, 1, 0);
  return { basis, coefficients: zeros(scope, 1, x.columns) };
}

/**
 * Factors x so that the error in each column is at most `tolerance` times that column's own norm.
 * The rank is at least 1. Gives up, and returns undefined, as soon as it would exceed `maxRank`.
 */
export function compressColumns(
  scope: Scope,
  x: Matrix,
  tolerance: number,
  maxRank: number,
): LowRank | undefined {
  if (!(tolerance >= SMALLEST_TOLERANCE && tolerance < 1)) {
    throw new RangeError(
      `The tolerance of compressColumns must be from ${SMALLEST_TOLERANCE} to below 1, not ${tolerance}.`,
    );
  }
  if (!(maxRank >= 1)) return undefined;
  return withScope((work) => {
    const fullRank = Math.min(x.rows, x.columns);
    const capacity = Math.min(Math.floor(maxRank), fullRank);
    const residuals = new Residuals(work, x);
    const directions = uninitialized(work, capacity, x.rows);
    const overlaps = uninitialized(work, capacity, x.columns + 1);
    let rank = 0;
    for (; rank < fullRank; rank++) {
      const pivot = residuals.longestAbove(tolerance);
      if (!pivot) break;
      if (rank === capacity) return undefined;
      const direction = directions.rowRange(rank, 1);
      copyInto(direction, pivot);
      orthonormalize(direction, directions.rowRange(0, rank));
      residuals.projectOut(direction, overlaps.rowRange(rank, 1));
    }
    if (rank === 0) return zeroOfRankOne(scope, x);
    return {
      basis: transposeOf(scope, directions.rowRange(0, rank)),
      coefficients: coefficientsOf(scope, overlaps.rowRange(0, rank), residuals.lengths),
    };
  });
}
