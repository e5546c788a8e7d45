import {
  COMPLEX_BYTES,
  combine,
  imaginaryPart,
  loadImaginary,
  loadReal,
  multiplyAdd,
  multiplySubtract,
  realPart,
  signsOfI,
  swapped,
  zero,
} from './simd';

/** out[r, c] −= left[r]·right[c], two rows at a time. */
export function subtractOuter(
  out: usize,
  outStep: usize,
  left: usize,
  leftStep: usize,
  rows: usize,
  columns: usize,
  right: usize,
): void {
  const signs = signsOfI();
  const rowBytes = columns * COMPLEX_BYTES;
  for (; rows >= 2; rows -= 2, out += 2 * outStep, left += 2 * leftStep) {
    const real0 = loadReal(left);
    const imaginary0 = f64x2.mul(loadImaginary(left), signs);
    const real1 = loadReal(left + leftStep);
    const imaginary1 = f64x2.mul(loadImaginary(left + leftStep), signs);
    const next = out + outStep;
    for (let offset: usize = 0; offset < rowBytes; offset += COMPLEX_BYTES) {
      const value = v128.load(right + offset);
      const flipped = swapped(value);
      const partial0 = multiplySubtract(v128.load(out + offset), value, real0);
      const partial1 = multiplySubtract(v128.load(next + offset), value, real1);
      v128.store(out + offset, multiplySubtract(partial0, flipped, imaginary0));
      v128.store(next + offset, multiplySubtract(partial1, flipped, imaginary1));
    }
  }
  if (rows === 0) return;
  const real = loadReal(left);
  const imaginary = f64x2.mul(loadImaginary(left), signs);
  for (let offset: usize = 0; offset < rowBytes; offset += COMPLEX_BYTES) {
    const value = v128.load(right + offset);
    const partial = multiplySubtract(v128.load(out + offset), value, real);
    v128.store(out + offset, multiplySubtract(partial, swapped(value), imaginary));
  }
}

/**
 * Removes the direction u from two rows of x: x[r] −= c[r]·u, where c[r] = Σₖ conj(u[k])·x[r, k].
 * Stores c[r] in overlaps[r], and the squared norm of what remains in the double squares[r].
 */
export function projectOutOfTwoRows(
  x: usize,
  xStep: usize,
  columns: usize,
  direction: usize,
  overlaps: usize,
  squares: usize,
): void {
  const signs = signsOfI();
  const conjugateSigns = f64x2.neg(signsOfI());
  const rowBytes = columns * COMPLEX_BYTES;
  const next = x + xStep;
  let p0 = zero(),
    q0 = p0,
    p1 = p0,
    q1 = p0;
  for (let offset: usize = 0; offset < rowBytes; offset += COMPLEX_BYTES) {
    const real = loadReal(direction + offset);
    const imaginary = loadImaginary(direction + offset);
    const value0 = v128.load(x + offset);
    const value1 = v128.load(next + offset);
    p0 = multiplyAdd(p0, real, value0);
    q0 = multiplyAdd(q0, imaginary, value0);
    p1 = multiplyAdd(p1, real, value1);
    q1 = multiplyAdd(q1, imaginary, value1);
  }
  v128.store(overlaps, combine(p0, q0, conjugateSigns));
  v128.store(overlaps + COMPLEX_BYTES, combine(p1, q1, conjugateSigns));

  const real0 = loadReal(overlaps);
  const imaginary0 = f64x2.mul(loadImaginary(overlaps), signs);
  const real1 = loadReal(overlaps + COMPLEX_BYTES);
  const imaginary1 = f64x2.mul(loadImaginary(overlaps + COMPLEX_BYTES), signs);
  let sum0 = zero(),
    sum1 = sum0;
  for (let offset: usize = 0; offset < rowBytes; offset += COMPLEX_BYTES) {
    const value = v128.load(direction + offset);
    const flipped = swapped(value);
    const rest0 = multiplySubtract(
      multiplySubtract(v128.load(x + offset), value, real0),
      flipped,
      imaginary0,
    );
    const rest1 = multiplySubtract(
      multiplySubtract(v128.load(next + offset), value, real1),
      flipped,
      imaginary1,
    );
    v128.store(x + offset, rest0);
    v128.store(next + offset, rest1);
    sum0 = multiplyAdd(sum0, rest0, rest0);
    sum1 = multiplyAdd(sum1, rest1, rest1);
  }
  store<f64>(squares, realPart(sum0) + imaginaryPart(sum0));
  store<f64>(squares, realPart(sum1) + imaginaryPart(sum1), 8);
}
