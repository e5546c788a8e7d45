// Register tiles of the product out (±)= a·b, where a is rows × depth and b is depth × columns.
// Elements of a row of a or of out are consecutive; b has a step for each direction, so it may be transposed.
// The main tiles keep eight independent sums, enough to hide the latency of a fused multiply-add,
// and with their operands just fit the vector registers of x86-64. `sign` is that of `deposit`.
import {
  COMPLEX_BYTES,
  combine,
  deposit,
  loadImaginary,
  loadReal,
  multiplyAdd,
  signsOfI,
  zero,
} from './simd';

/**
 * Two rows of out, in 2 × 2 tiles. The two columns of a tile lie `bColumnStep` apart in b,
 * and the next tile's lie `bPairStep` further on.
 */
export function multiplyTwoRows(
  out: usize,
  outStep: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bRowStep: usize,
  bColumnStep: usize,
  bPairStep: usize,
  depth: usize,
  pairs: usize,
  sign: i32,
): void {
  const signs = signsOfI();
  const aEnd = a + depth * COMPLEX_BYTES;
  for (; pairs > 0; pairs--, out += 2 * COMPLEX_BYTES, b += bPairStep) {
    let p00 = zero(),
      p01 = p00,
      p10 = p00,
      p11 = p00;
    let q00 = p00,
      q01 = p00,
      q10 = p00,
      q11 = p00;
    let left = a;
    let right = b;
    do {
      const b0 = v128.load(right);
      const b1 = v128.load(right + bColumnStep);
      let factor = loadReal(left);
      p00 = multiplyAdd(p00, factor, b0);
      p01 = multiplyAdd(p01, factor, b1);
      factor = loadImaginary(left);
      q00 = multiplyAdd(q00, factor, b0);
      q01 = multiplyAdd(q01, factor, b1);
      factor = loadReal(left + aStep);
      p10 = multiplyAdd(p10, factor, b0);
      p11 = multiplyAdd(p11, factor, b1);
      factor = loadImaginary(left + aStep);
      q10 = multiplyAdd(q10, factor, b0);
      q11 = multiplyAdd(q11, factor, b1);
      left += COMPLEX_BYTES;
      right += bRowStep;
    } while (left !== aEnd);
    deposit(out, combine(p00, q00, signs), sign);
    deposit(out + COMPLEX_BYTES, combine(p01, q01, signs), sign);
    deposit(out + outStep, combine(p10, q10, signs), sign);
    deposit(out + outStep + COMPLEX_BYTES, combine(p11, q11, signs), sign);
  }
}

/**
 * out[j] (±)= Σₖ vector[k]·matrix[j, k] for j < count, four at a time. With the right steps this is
 * a single column of a product (matrix = a) or a single row (matrix = bᵀ).
 */
export function multiplyVector(
  out: usize,
  outStep: usize,
  matrix: usize,
  lineStep: usize,
  depthStep: usize,
  vector: usize,
  vectorStep: usize,
  count: usize,
  depth: usize,
  sign: i32,
): void {
  const signs = signsOfI();
  for (; count >= 4; count -= 4, out += 4 * outStep, matrix += 4 * lineStep) {
    let p0 = zero(),
      p1 = p0,
      p2 = p0,
      p3 = p0;
    let q0 = p0,
      q1 = p0,
      q2 = p0,
      q3 = p0;
    let upper = matrix;
    let lower = matrix + 2 * lineStep;
    let factor = vector;
    let remaining = depth;
    do {
      const real = loadReal(factor);
      const imaginary = loadImaginary(factor);
      let value = v128.load(upper);
      p0 = multiplyAdd(p0, real, value);
      q0 = multiplyAdd(q0, imaginary, value);
      value = v128.load(upper + lineStep);
      p1 = multiplyAdd(p1, real, value);
      q1 = multiplyAdd(q1, imaginary, value);
      value = v128.load(lower);
      p2 = multiplyAdd(p2, real, value);
      q2 = multiplyAdd(q2, imaginary, value);
      value = v128.load(lower + lineStep);
      p3 = multiplyAdd(p3, real, value);
      q3 = multiplyAdd(q3, imaginary, value);
      upper += depthStep;
      lower += depthStep;
      factor += vectorStep;
    } while (--remaining);
    deposit(out, combine(p0, q0, signs), sign);
    deposit(out + outStep, combine(p1, q1, signs), sign);
    deposit(out + 2 * outStep, combine(p2, q2, signs), sign);
    deposit(out + 3 * outStep, combine(p3, q3, signs), sign);
  }
  for (; count > 0; count--, out += outStep, matrix += lineStep) {
    let p = zero();
    let q = p;
    let element = matrix;
    let factor = vector;
    let remaining = depth;
    do {
      const value = v128.load(element);
      p = multiplyAdd(p, loadReal(factor), value);
      q = multiplyAdd(q, loadImaginary(factor), value);
      element += depthStep;
      factor += vectorStep;
    } while (--remaining);
    deposit(out, combine(p, q, signs), sign);
  }
}
