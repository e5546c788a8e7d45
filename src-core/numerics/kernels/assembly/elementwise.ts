import {
  COMPLEX_BYTES,
  imaginaryPart,
  loadImaginary,
  loadReal,
  multiplyAdd,
  pair,
  plusTimes,
  realPart,
  signsOfI,
  times,
  zero,
} from './simd';

export function fillZero(out: usize, outStep: usize, rows: usize, columns: usize): void {
  const rowBytes = columns * COMPLEX_BYTES;
  if (outStep === rowBytes) {
    memory.fill(out, 0, rows * rowBytes);
    return;
  }
  const nothing = zero();
  for (let row: usize = 0; row < rows; row++, out += outStep) {
    for (let offset: usize = 0; offset < rowBytes; offset += COMPLEX_BYTES) v128.store(out + offset, nothing);
  }
}

export function copy(out: usize, outStep: usize, x: usize, xStep: usize, rows: usize, columns: usize): void {
  const rowBytes = columns * COMPLEX_BYTES;
  if (outStep === rowBytes && xStep === rowBytes) {
    memory.copy(out, x, rows * rowBytes);
    return;
  }
  for (let row: usize = 0; row < rows; row++, out += outStep, x += xStep) {
    for (let offset: usize = 0; offset < rowBytes; offset += COMPLEX_BYTES) {
      v128.store(out + offset, v128.load(x + offset));
    }
  }
}

/** out = xᵀ for x of rows × columns, with imaginary parts multiplied by `imaginarySign`. */
export function transpose(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  columns: usize,
  imaginarySign: f64,
): void {
  const signs = pair(1, imaginarySign);
  const band: usize = 8;
  for (let first: usize = 0; first < rows; first += band) {
    const end = min(first + band, rows);
    for (let column: usize = 0; column < columns; column++) {
      for (let row = first; row < end; row++) {
        const value = v128.load(x + row * xStep + column * COMPLEX_BYTES);
        v128.store(out + column * outStep + row * COMPLEX_BYTES, f64x2.mul(value, signs));
      }
    }
  }
}

/** out (+)= f·x along `bytes` of consecutive elements, with f as in `times`. */
function scaleRun(out: usize, x: usize, bytes: usize, real: v128, imaginary: v128, accumulate: bool): void {
  if (accumulate) {
    for (let offset: usize = 0; offset < bytes; offset += COMPLEX_BYTES) {
      v128.store(out + offset, plusTimes(v128.load(out + offset), v128.load(x + offset), real, imaginary));
    }
  } else {
    for (let offset: usize = 0; offset < bytes; offset += COMPLEX_BYTES) {
      v128.store(out + offset, times(v128.load(x + offset), real, imaginary));
    }
  }
}

/** out (+)= (re + i·im)·x. */
export function scale(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  columns: usize,
  re: f64,
  im: f64,
  accumulate: bool,
): void {
  const real = f64x2.splat(re);
  const imaginary = pair(-im, im);
  const rowBytes = columns * COMPLEX_BYTES;
  if (outStep === rowBytes && xStep === rowBytes) {
    scaleRun(out, x, rows * rowBytes, real, imaginary, accumulate);
    return;
  }
  for (let row: usize = 0; row < rows; row++, out += outStep, x += xStep) {
    scaleRun(out, x, rowBytes, real, imaginary, accumulate);
  }
}

/** out[r, c] = factors[r]·x[r, c]. */
export function scaleRows(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  columns: usize,
  factors: usize,
  factorStep: usize,
): void {
  const signs = signsOfI();
  const rowBytes = columns * COMPLEX_BYTES;
  for (let row: usize = 0; row < rows; row++, out += outStep, x += xStep, factors += factorStep) {
    const real = loadReal(factors);
    const imaginary = f64x2.mul(loadImaginary(factors), signs);
    for (let offset: usize = 0; offset < rowBytes; offset += COMPLEX_BYTES) {
      v128.store(out + offset, times(v128.load(x + offset), real, imaginary));
    }
  }
}

function plusSquare(sum: v128, value: v128, factors: v128): v128 {
  value = f64x2.mul(value, factors);
  return multiplyAdd(sum, value, value);
}

/** Σ |factor·x|². */
export function sumOfSquares(x: usize, xStep: usize, rows: usize, columns: usize, factor: f64): f64 {
  const factors = f64x2.splat(factor);
  const rowBytes = columns * COMPLEX_BYTES;
  const inFours = (columns & ~3) * COMPLEX_BYTES;
  // Separate sums let consecutive additions overlap.
  let s0 = zero(),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  for (let row: usize = 0; row < rows; row++, x += xStep) {
    let offset: usize = 0;
    for (; offset < inFours; offset += 4 * COMPLEX_BYTES) {
      s0 = plusSquare(s0, v128.load(x + offset), factors);
      s1 = plusSquare(s1, v128.load(x + offset, 16), factors);
      s2 = plusSquare(s2, v128.load(x + offset, 32), factors);
      s3 = plusSquare(s3, v128.load(x + offset, 48), factors);
    }
    for (; offset < rowBytes; offset += COMPLEX_BYTES) s0 = plusSquare(s0, v128.load(x + offset), factors);
  }
  const sum = f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3));
  return realPart(sum) + imaginaryPart(sum);
}
