// Similarity transformations H ← G·H·Gᴴ, Z ← G·Z by plane rotations G = [c, s; −conj(s), c], with real c.
// A stored rotation is three vectors: (c, c), (Re s, Re s) and (−Im s, Im s).
import {
  COMPLEX_BYTES,
  imaginaryPart,
  multiplyAdd,
  multiplySubtract,
  pair,
  realPart,
  swapped,
  zero,
} from './simd';

const ROTATION_BYTES: usize = 48;
const GROUP_ROWS: usize = 4;

/** Stores the rotation that takes (f, g) to (r, 0). */
function makeRotation(rotation: usize, f: v128, g: v128): void {
  let fRe = realPart(f),
    fIm = imaginaryPart(f);
  let gRe = realPart(g),
    gIm = imaginaryPart(g);
  let fSquared = fRe * fRe + fIm * fIm;
  let gSquared = gRe * gRe + gIm * gIm;
  // Elements are of order 1 at most, so only underflow threatens.
  while (fSquared + gSquared < 1e-60 && (gRe !== 0 || gIm !== 0)) {
    fRe *= 1e30;
    fIm *= 1e30;
    gRe *= 1e30;
    gIm *= 1e30;
    fSquared = fRe * fRe + fIm * fIm;
    gSquared = gRe * gRe + gIm * gIm;
  }
  let cosine: f64 = 1,
    sineRe: f64 = 0,
    sineIm: f64 = 0;
  if (fSquared > 1e-200) {
    const factor = 1 / sqrt(fSquared * (fSquared + gSquared));
    cosine = fSquared * factor;
    sineRe = (fRe * gRe + fIm * gIm) * factor;
    sineIm = (fIm * gRe - fRe * gIm) * factor;
  } else if (gSquared > 0) {
    cosine = 0;
    sineRe = 1;
  }
  v128.store(rotation, f64x2.splat(cosine));
  v128.store(rotation, f64x2.splat(sineRe), 16);
  v128.store(rotation, pair(-sineIm, sineIm), 32);
}

/** (x, y) ← (c·x + s·y, c·y − conj(s)·x) along two rows that lie `step` apart. */
function rotateRows(upper: usize, step: usize, columns: usize, rotation: usize): void {
  const cosine = v128.load(rotation);
  const real = v128.load(rotation, 16);
  const imaginary = v128.load(rotation, 32);
  let lower = upper + step;
  for (
    const end = upper + columns * COMPLEX_BYTES;
    upper !== end;
    upper += COMPLEX_BYTES, lower += COMPLEX_BYTES
  ) {
    const x = v128.load(upper);
    const y = v128.load(lower);
    v128.store(upper, multiplyAdd(multiplyAdd(f64x2.mul(cosine, x), real, y), imaginary, swapped(y)));
    v128.store(lower, multiplyAdd(multiplySubtract(f64x2.mul(cosine, y), real, x), imaginary, swapped(x)));
  }
}

/** c·x + conj(s)·y, the left element of (x, y)·Gᴴ. */
function leftOfPair(x: v128, y: v128, cosine: v128, real: v128, imaginary: v128): v128 {
  return multiplySubtract(multiplyAdd(f64x2.mul(cosine, x), real, y), imaginary, swapped(y));
}

/** c·y − s·x, the right element of (x, y)·Gᴴ. */
function rightOfPair(x: v128, y: v128, cosine: v128, real: v128, imaginary: v128): v128 {
  return multiplySubtract(multiplySubtract(f64x2.mul(cosine, y), real, x), imaginary, swapped(x));
}

/** Multiplies two neighbouring columns by Gᴴ from the right. */
function rotateColumns(left: usize, step: usize, rows: usize, rotation: usize): void {
  const cosine = v128.load(rotation);
  const real = v128.load(rotation, 16);
  const imaginary = v128.load(rotation, 32);
  for (; rows > 0; rows--, left += step) {
    const x = v128.load(left);
    const y = v128.load(left, 16);
    v128.store(left, leftOfPair(x, y, cosine, real, imaginary));
    v128.store(left, rightOfPair(x, y, cosine, real, imaginary), 16);
  }
}

/** Runs `count` column rotations, each one column further right, along four rows: one load and store an element. */
function rotateAlongFourRows(row0: usize, step: usize, rotation: usize, count: usize): void {
  let row1 = row0 + step;
  let row2 = row1 + step;
  let row3 = row2 + step;
  let x0 = v128.load(row0),
    x1 = v128.load(row1),
    x2 = v128.load(row2),
    x3 = v128.load(row3);
  for (; count > 0; count--, rotation += ROTATION_BYTES) {
    const cosine = v128.load(rotation);
    const real = v128.load(rotation, 16);
    const imaginary = v128.load(rotation, 32);
    let y = v128.load(row0, 16);
    v128.store(row0, leftOfPair(x0, y, cosine, real, imaginary));
    x0 = rightOfPair(x0, y, cosine, real, imaginary);
    y = v128.load(row1, 16);
    v128.store(row1, leftOfPair(x1, y, cosine, real, imaginary));
    x1 = rightOfPair(x1, y, cosine, real, imaginary);
    y = v128.load(row2, 16);
    v128.store(row2, leftOfPair(x2, y, cosine, real, imaginary));
    x2 = rightOfPair(x2, y, cosine, real, imaginary);
    y = v128.load(row3, 16);
    v128.store(row3, leftOfPair(x3, y, cosine, real, imaginary));
    x3 = rightOfPair(x3, y, cosine, real, imaginary);
    row0 += COMPLEX_BYTES;
    row1 += COMPLEX_BYTES;
    row2 += COMPLEX_BYTES;
    row3 += COMPLEX_BYTES;
  }
  v128.store(row0, x0);
  v128.store(row1, x1);
  v128.store(row2, x2);
  v128.store(row3, x3);
}

/**
 * One implicit QR step with the given shift on rows low to high (inclusive) of the Hessenberg matrix h
 * (Golub and Van Loan, Matrix Computations, section 7.5). h and z are size × size, and `rotations` has room
 * for `size` rotations. Rows above the bulge get their column rotations at the end, in order of memory.
 */
export function chaseBulge(
  h: usize,
  hStep: usize,
  z: usize,
  zStep: usize,
  size: usize,
  low: usize,
  high: usize,
  shiftRe: f64,
  shiftIm: f64,
  rotations: usize,
): void {
  for (let k = low; k < high; k++) {
    const rotation = rotations + k * ROTATION_BYTES;
    const diagonal = h + k * (hStep + COMPLEX_BYTES);
    if (k === low) {
      makeRotation(
        rotation,
        f64x2.sub(v128.load(diagonal), pair(shiftRe, shiftIm)),
        v128.load(diagonal + hStep),
      );
      rotateRows(diagonal, hStep, size - k, rotation);
    } else {
      const subdiagonal = diagonal - COMPLEX_BYTES;
      makeRotation(rotation, v128.load(subdiagonal), v128.load(subdiagonal + hStep));
      rotateRows(subdiagonal, hStep, size - k + 1, rotation);
      v128.store(subdiagonal + hStep, zero());
    }
    const groupStart = k - (k % GROUP_ROWS);
    rotateColumns(
      h + groupStart * hStep + k * COMPLEX_BYTES,
      hStep,
      min(k + 2, high) + 1 - groupStart,
      rotation,
    );
    rotateRows(z + k * zStep, zStep, size, rotation);
  }
  for (let row: usize = 0; row + GROUP_ROWS < high; row += GROUP_ROWS) {
    const first = max(row + GROUP_ROWS, low);
    rotateAlongFourRows(
      h + row * hStep + first * COMPLEX_BYTES,
      hStep,
      rotations + first * ROTATION_BYTES,
      high - first,
    );
  }
}

/**
 * Moves an eigenvalue up the diagonal of the triangular matrix t, from row `source` to row `target`,
 * by swapping neighbours (Golub and Van Loan, section 7.6.2). `rotation` has room for one rotation.
 */
export function raiseEigenvalue(
  t: usize,
  tStep: usize,
  z: usize,
  zStep: usize,
  size: usize,
  source: usize,
  target: usize,
  rotation: usize,
): void {
  for (; source > target; source--) {
    const k = source - 1;
    const diagonal = t + k * (tStep + COMPLEX_BYTES);
    const gap = f64x2.sub(v128.load(diagonal + tStep, 16), v128.load(diagonal));
    makeRotation(rotation, v128.load(diagonal, 16), gap);
    rotateRows(diagonal, tStep, size - k, rotation);
    rotateColumns(t + k * COMPLEX_BYTES, tStep, k + 2, rotation);
    v128.store(diagonal + tStep, zero());
    rotateRows(z + k * zStep, zStep, size, rotation);
  }
}
