// A row holds consecutive slices of `width` elements each: see `../../slices.ts`.
import { multiply } from './product';
import { COMPLEX_BYTES, loadImaginary, loadReal, plusTimes, signsOfI, times } from './simd';

/**
 * Treats each row of x as an inSlices × width matrix and multiplies it by outSlices × inSlices weights,
 * which advance by `weightsPerRowStep` from one row of x to the next (0 to share them).
 */
export function mixSlices(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  weights: usize,
  weightStep: usize,
  weightsPerRowStep: usize,
  outSlices: usize,
  inSlices: usize,
  width: usize,
): void {
  const sliceBytes = width * COMPLEX_BYTES;
  for (let row: usize = 0; row < rows; row++, out += outStep, x += xStep, weights += weightsPerRowStep) {
    multiply(
      out,
      sliceBytes,
      weights,
      weightStep,
      x,
      sliceBytes,
      COMPLEX_BYTES,
      outSlices,
      inSlices,
      width,
      0,
    );
  }
}

/** out[k] (+)= factors[k]·x[k] along one row. */
function scaleSingleSlices(
  out: usize,
  x: usize,
  factors: usize,
  bytes: usize,
  signs: v128,
  accumulate: bool,
): void {
  for (let offset: usize = 0; offset < bytes; offset += COMPLEX_BYTES) {
    const real = loadReal(factors + offset);
    const imaginary = f64x2.mul(loadImaginary(factors + offset), signs);
    const value = v128.load(x + offset);
    if (accumulate) v128.store(out + offset, plusTimes(v128.load(out + offset), value, real, imaginary));
    else v128.store(out + offset, times(value, real, imaginary));
  }
}

/** out[r, k·width + b] (+)= factors[k]·x[r, k·width + b]. */
export function scaleSlices(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  factors: usize,
  slices: usize,
  width: usize,
  accumulate: bool,
): void {
  const signs = signsOfI();
  const sliceBytes = width * COMPLEX_BYTES;
  const factorsEnd = factors + slices * COMPLEX_BYTES;
  for (let row: usize = 0; row < rows; row++, out += outStep, x += xStep) {
    if (width === 1) {
      scaleSingleSlices(out, x, factors, slices * COMPLEX_BYTES, signs, accumulate);
      continue;
    }
    let offset: usize = 0;
    for (let factor = factors; factor !== factorsEnd; factor += COMPLEX_BYTES) {
      const real = loadReal(factor);
      const imaginary = f64x2.mul(loadImaginary(factor), signs);
      const end = offset + sliceBytes;
      do {
        const value = v128.load(x + offset);
        if (accumulate) v128.store(out + offset, plusTimes(v128.load(out + offset), value, real, imaginary));
        else v128.store(out + offset, times(value, real, imaginary));
        offset += COMPLEX_BYTES;
      } while (offset !== end);
    }
  }
}
