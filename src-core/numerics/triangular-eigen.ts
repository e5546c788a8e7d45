/** Eigenvectors of an upper triangular T by back-substitution: Y[i, j] = Σₖ₌ᵢ₊₁ T[i, k]·Y[k, j] / (λⱼ − λᵢ). */
import { multiplyInto, norm, scaleInto } from './algebra.ts';
import { complex } from './complex.ts';
import { identity, type Matrix } from './matrix.ts';
import type { Scope } from './memory.ts';

const BAND_ROWS = 16;
const PANEL_COLUMNS = 64;
/** Rounding error in a sum, in units of ε·‖T‖·‖y‖. */
const NOISE_MARGIN = 32;
/** A quotient of rounding errors below this size does no harm to the condition of the vectors. */
const HARMLESS_QUOTIENT = 1e-4;
/** Vectors of defective matrices grow without bound, and are scaled down when they reach this. */
const LARGEST_COMPONENT = 1e100;

interface Substitution {
  readonly t: Matrix;
  readonly y: Matrix;
  /** ε·‖T‖, below which a gap between eigenvalues is not resolved. */
  readonly resolution: number;
  /** The largest component of each vector so far. */
  readonly largest: Float64Array;
}

/**
 * Divides the sums in a row of Y by their gaps. Between two copies of a degenerate eigenvalue both are rounding
 * error, and their quotient would make the vectors nearly parallel; any value solves the equation, and 0 keeps them
 * apart. If only the gap vanishes, the matrix is defective and the huge quotient reports that.
 */
function divideByGaps({ t, y, resolution, largest }: Substitution, row: number): void {
  const own = t.get(row, row);
  const { data } = y;
  for (let column = row + 1; column < y.columns; column++) {
    const index = 2 * (row * y.stride + column);
    const sumRe = data[index];
    const sumIm = data[index + 1];
    let gapRe = t.data[2 * column * (t.stride + 1)] - own.re;
    const gapIm = t.data[2 * column * (t.stride + 1) + 1] - own.im;
    if (Math.abs(gapRe) + Math.abs(gapIm) < resolution) gapRe = resolution;
    const sumSize = Math.abs(sumRe) + Math.abs(sumIm);
    const size = sumSize / (Math.abs(gapRe) + Math.abs(gapIm));
    const isNoise = sumSize <= NOISE_MARGIN * resolution * largest[column] && size > HARMLESS_QUOTIENT;
    const factor = isNoise ? 0 : 1 / (gapRe * gapRe + gapIm * gapIm);
    data[index] = (sumRe * gapRe + sumIm * gapIm) * factor;
    data[index + 1] = (sumIm * gapRe - sumRe * gapIm) * factor;
    if (!isNoise) largest[column] = Math.max(largest[column], size);
    if (largest[column] > LARGEST_COMPONENT) {
      const vector = y.columnRange(column, 1);
      scaleInto(vector, vector, complex(1 / largest[column]));
      largest[column] = 1;
    }
  }
}

/** out = a·upper for an upper triangular factor, skipping most of its zeros. */
export function multiplyByUpper(out: Matrix, a: Matrix, upper: Matrix): void {
  for (let first = 0; first < upper.columns; first += PANEL_COLUMNS) {
    const count = Math.min(PANEL_COLUMNS, upper.columns - first);
    multiplyInto(
      out.columnRange(first, count),
      a.columnRange(0, first + count),
      upper.block(0, first + count, first, count),
    );
  }
}

/** Rows `first` up to `end` of Y, given those below. */
function substituteBand(substitution: Substitution, first: number, end: number): void {
  const { t, y } = substitution;
  const below = y.rows - end;
  multiplyByUpper(
    y.block(first, end - first, end, below),
    t.block(first, end - first, end, below),
    y.block(end, below, end, below),
  );
  for (let row = end - 1; row >= first; row--) {
    const next = row + 1;
    const columns = y.columns - next;
    multiplyInto(
      y.block(row, 1, next, columns),
      t.block(row, 1, next, end - next),
      y.block(next, end - next, next, columns),
      true,
    );
    divideByGaps(substitution, row);
  }
}

/** The upper triangular Y with T·Y = Y·diag(T), for T of norm near 1. Its columns are not normalised. */
export function triangularEigenvectors(scope: Scope, t: Matrix): Matrix {
  const y = identity(scope, t.rows);
  const resolution = Math.max(Number.EPSILON * norm(t), 1e-100);
  const substitution = { t, y, resolution, largest: new Float64Array(t.rows).fill(1) };
  for (let end = t.rows; end > 0; end -= BAND_ROWS)
    substituteBand(substitution, Math.max(end - BAND_ROWS, 0), end);
  return y;
}
