/** Dense algebra on matrices and views. Element-by-element operations may work in place; products may not. */
import { requireSameOrSeparate, requireSeparate } from './aliasing.ts';
import type { Complex } from './complex.ts';
import { kernels } from './kernels/load.ts';
import type { Deposit } from './kernels/signatures.ts';
import { COMPLEX_BYTES, type Matrix, requireShape, uninitialized } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';

/** A block of the right factor of this size stays in the second-level cache while the left factor streams by. */
const BLOCK_DEPTH = 256;
const BLOCK_COLUMNS = 64;
/** A right factor that spans no more elements than this is read in place, from the first-level cache. */
const LARGEST_UNPACKED_EXTENT = 1536;
/** With fewer rows than this, copying a block costs more than it saves. */
const FEWEST_ROWS_TO_PACK = 12;
/** From this size in every direction, three real products in place of four repay their packing. */
const SMALLEST_IN_THREE = 20;
/** Rows of the right factor that are read in place together: as many as the prefetcher follows. */
const STREAMED_DEPTH = 16;

function requireMatching(what: string, out: Matrix, x: Matrix): void {
  requireShape(what, out, x.rows, x.columns);
  requireSameOrSeparate(what, out, x);
}

export function fillZero(out: Matrix): void {
  kernels().fillZero(out.address, out.step, out.rows, out.columns);
}

export function copyInto(out: Matrix, x: Matrix): void {
  requireMatching('copyInto', out, x);
  kernels().copy(out.address, out.step, x.address, x.step, x.rows, x.columns);
}

/** out = xᴴ, the conjugate transpose. */
export function adjointInto(out: Matrix, x: Matrix): void {
  requireShape('adjointInto', out, x.columns, x.rows);
  requireSeparate('adjointInto', out, x);
  kernels().transpose(out.address, out.step, x.address, x.step, x.rows, x.columns, -1);
}

/** out = factor·x. */
export function scaleInto(out: Matrix, x: Matrix, factor: Complex): void {
  requireMatching('scaleInto', out, x);
  kernels().scale(out.address, out.step, x.address, x.step, x.rows, x.columns, factor.re, factor.im, 0);
}

/** out += factor·x. */
export function addScaled(out: Matrix, x: Matrix, factor: Complex): void {
  requireMatching('addScaled', out, x);
  kernels().scale(out.address, out.step, x.address, x.step, x.rows, x.columns, factor.re, factor.im, 1);
}

/** out[r, c] = factors[r]·x[r, c], for factors of rows × 1. */
export function scaleRowsInto(out: Matrix, x: Matrix, factors: Matrix): void {
  requireMatching('scaleRowsInto', out, x);
  requireShape('scaleRowsInto', factors, x.rows, 1);
  if (x.columns === 1) requireSameOrSeparate('scaleRowsInto', out, factors);
  else requireSeparate('scaleRowsInto', out, factors);
  kernels().scaleRows(
    out.address,
    out.step,
    x.address,
    x.step,
    x.rows,
    x.columns,
    factors.address,
    factors.step,
  );
}

function requireMultipliable(out: Matrix, a: Matrix, b: Matrix): void {
  requireShape('the right factor of a product', b, a.columns, b.columns);
  requireShape('the output of a product', out, a.rows, b.columns);
  requireSeparate('a product', out, a);
  requireSeparate('a product', out, b);
}

/** out = Re(a)·b, for an a of few rows and columns, such as the weights of a series. */
export function multiplyByRealInto(out: Matrix, a: Matrix, b: Matrix): void {
  requireMultipliable(out, a, b);
  kernels().multiplyByReal(
    out.address,
    out.step,
    a.address,
    a.step,
    b.address,
    b.step,
    a.rows,
    b.rows,
    b.columns,
  );
}

function multiplyInPlace(out: Matrix, a: Matrix, b: Matrix, deposit: Deposit): void {
  kernels().multiply(
    out.address,
    out.step,
    a.address,
    a.step,
    b.address,
    b.step,
    COMPLEX_BYTES,
    a.rows,
    a.columns,
    b.columns,
    deposit,
  );
}

function subtractOuter(out: Matrix, column: Matrix, row: Matrix): void {
  kernels().subtractOuter(
    out.address,
    out.step,
    column.address,
    column.step,
    out.rows,
    out.columns,
    row.address,
  );
}

/** For a left factor of few rows: reads b once, a band of rows at a time. */
function multiplyStreamed(out: Matrix, a: Matrix, b: Matrix, deposit: Deposit): void {
  for (let first = 0; first < b.rows; first += STREAMED_DEPTH) {
    const depth = Math.min(STREAMED_DEPTH, b.rows - first);
    multiplyInPlace(
      out,
      a.columnRange(first, depth),
      b.rowRange(first, depth),
      first === 0 ? deposit : deposit || 1,
    );
  }
}

function suitsThree(a: Matrix, b: Matrix): boolean {
  return Math.min(a.rows, b.rows, b.columns) >= SMALLEST_IN_THREE;
}

function multiplyBlocked(scope: Scope, out: Matrix, a: Matrix, b: Matrix, deposit: Deposit): void {
  const isLarge = suitsThree(a, b);
  const multiplyBlock = isLarge ? kernels().multiplyInThree : kernels().multiplyPacked;
  const blockDepth = Math.ceil(b.rows / Math.ceil(b.rows / (isLarge ? BLOCK_DEPTH / 2 : BLOCK_DEPTH)));
  const blockColumns = BLOCK_COLUMNS * Math.floor(BLOCK_DEPTH / blockDepth);
  const width = Math.min(blockColumns, b.columns);
  const packed = scope.allocate(
    isLarge ? 24 * (blockDepth * (width + 7) + 16) : blockDepth * width * COMPLEX_BYTES,
  );
  for (let first = 0; first < b.rows; first += blockDepth) {
    for (let column = 0; column < b.columns; column += blockColumns) {
      multiplyBlock(
        out.address + column * COMPLEX_BYTES,
        out.step,
        a.address + first * COMPLEX_BYTES,
        a.step,
        b.address + first * b.step + column * COMPLEX_BYTES,
        b.step,
        COMPLEX_BYTES,
        a.rows,
        Math.min(blockDepth, b.rows - first),
        Math.min(blockColumns, b.columns - column),
        first === 0 ? deposit : deposit || 1,
        packed,
      );
    }
  }
}

function depositProduct(out: Matrix, a: Matrix, b: Matrix, deposit: Deposit): void {
  requireMultipliable(out, a, b);
  const isNear = b.extent <= LARGEST_UNPACKED_EXTENT && !suitsThree(a, b);
  if (b.rows === 1 && deposit === -1) subtractOuter(out, a, b);
  else if (isNear || b.columns === 1) multiplyInPlace(out, a, b, deposit);
  else if (a.rows >= FEWEST_ROWS_TO_PACK) withScope((scope) => multiplyBlocked(scope, out, a, b, deposit));
  else if (b.columns > STREAMED_DEPTH) multiplyStreamed(out, a, b, deposit);
  else multiplyInPlace(out, a, b, deposit);
}

/** out (+)= a·b. */
export function multiplyInto(out: Matrix, a: Matrix, b: Matrix, accumulate = false): void {
  depositProduct(out, a, b, accumulate ? 1 : 0);
}

/** out −= a·b. */
export function subtractProduct(out: Matrix, a: Matrix, b: Matrix): void {
  depositProduct(out, a, b, -1);
}

export function product(scope: Scope, a: Matrix, b: Matrix): Matrix {
  const result = uninitialized(scope, a.rows, b.columns);
  multiplyInto(result, a, b);
  return result;
}

function scaledNorm(m: Matrix, factor: number): number {
  const runs = m.stride === m.columns ? Math.min(1, m.rows) : m.rows;
  const length = runs > 0 ? (m.rows * m.columns) / runs : 0;
  return Math.sqrt(kernels().sumOfSquares(m.address, m.step, runs, length, factor)) / factor;
}

/** The Frobenius norm √Σ|m[r, c]|², accurate even where the squares would overflow or underflow. */
export function norm(m: Matrix): number {
  const unscaled = scaledNorm(m, 1);
  if (unscaled < 1e-140) return scaledNorm(m, 2 ** 600);
  return unscaled === Infinity ? scaledNorm(m, 2 ** -600) : unscaled;
}

/** The norm of m, which must be square and free of NaN and infinity; `what` names the calculation that needs it. */
export function requireFiniteSquare(what: string, m: Matrix): number {
  requireShape(what, m, m.rows, m.rows);
  const size = norm(m);
  if (!Number.isFinite(size)) throw new RangeError(`The matrix given to ${what} contains NaN or infinity.`);
  return size;
}

/** A power of two near `size`, or 1 for 0. Dividing by it is exact, and makes squares safe to form. */
export function binaryUnit(size: number): number {
  return size === 0 ? 1 : 2 ** Math.max(Math.floor(Math.log2(size)), -1022);
}
