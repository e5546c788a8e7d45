// Kernels of the Hermitian eigenproblem. A Hermitian matrix is read and written in its upper triangle only.
import {
  COMPLEX_BYTES,
  combine,
  deposit,
  loadImaginary,
  loadReal,
  multiplyAdd,
  multiplySubtract,
  signsOfI,
  swapped,
  zero,
} from './simd';

/** out += a·x, for vectors of consecutive elements. */
export function addHermitianProduct(out: usize, a: usize, aStep: usize, x: usize, size: usize): void {
  const signs = signsOfI();
  const conjugateSigns = f64x2.neg(signsOfI());
  const rowBytes = size * COMPLEX_BYTES;
  for (let diagonal: usize = 0; diagonal < rowBytes; diagonal += COMPLEX_BYTES, a += aStep) {
    const own = v128.load(x + diagonal);
    const ownTimesMinusI = f64x2.mul(swapped(own), conjugateSigns);
    let p = f64x2.mul(loadReal(a + diagonal), own);
    let q = zero();
    for (let offset = diagonal + COMPLEX_BYTES; offset < rowBytes; offset += COMPLEX_BYTES) {
      const real = loadReal(a + offset);
      const imaginary = loadImaginary(a + offset);
      const other = v128.load(x + offset);
      p = multiplyAdd(p, real, other);
      q = multiplyAdd(q, imaginary, other);
      // The mirror element, conj(a[r, c]), contributes to out[c].
      v128.store(
        out + offset,
        multiplyAdd(multiplyAdd(v128.load(out + offset), real, own), imaginary, ownTimesMinusI),
      );
    }
    deposit(out + diagonal, combine(p, q, signs), 1);
  }
}

/** a −= u·wᴴ + w·uᴴ. */
export function subtractHermitianPair(a: usize, aStep: usize, u: usize, w: usize, size: usize): void {
  const conjugateSigns = f64x2.neg(signsOfI());
  const rowBytes = size * COMPLEX_BYTES;
  for (let diagonal: usize = 0; diagonal < rowBytes; diagonal += COMPLEX_BYTES, a += aStep) {
    // f·conj(z) = (Re f, −Re f)·z + (Im f, Im f)·swapped(z).
    const uReal = f64x2.mul(loadReal(u + diagonal), conjugateSigns);
    const uImaginary = loadImaginary(u + diagonal);
    const wReal = f64x2.mul(loadReal(w + diagonal), conjugateSigns);
    const wImaginary = loadImaginary(w + diagonal);
    for (let offset = diagonal; offset < rowBytes; offset += COMPLEX_BYTES) {
      const uValue = v128.load(u + offset);
      const wValue = v128.load(w + offset);
      const direct = multiplySubtract(multiplySubtract(v128.load(a + offset), uReal, wValue), wReal, uValue);
      const crossed = multiplyAdd(f64x2.mul(uImaginary, wValue), wImaginary, uValue);
      v128.store(a + offset, f64x2.sub(direct, swapped(crossed)));
    }
  }
}

const PANEL_ROW_BYTES: usize = 64;

/**
 * Replays logged QL sweeps on a panel that holds 8 real components of each vector. A sweep is logged as the
 * pair of doubles (last vector, number of rotations) and then a pair (c, s) for each rotation, which takes
 * neighbouring vectors (x, y) to (c·x − s·y, s·x + c·y), starting with y as the last vector and moving up.
 */
export function replaySweeps(panel: usize, log: usize, logEnd: usize): void {
  while (log !== logEnd) {
    let vector = panel + <usize>load<f64>(log) * PANEL_ROW_BYTES;
    const sweepEnd = log + (<usize>load<f64>(log, 8) + 1) * COMPLEX_BYTES;
    let y0 = v128.load(vector);
    let y1 = v128.load(vector, 16);
    let y2 = v128.load(vector, 32);
    let y3 = v128.load(vector, 48);
    for (log += COMPLEX_BYTES; log !== sweepEnd; log += COMPLEX_BYTES) {
      const cosine = loadReal(log);
      const sine = loadImaginary(log);
      vector -= PANEL_ROW_BYTES;
      let x = v128.load(vector);
      v128.store(vector, multiplyAdd(f64x2.mul(sine, x), cosine, y0), 64);
      y0 = multiplySubtract(f64x2.mul(cosine, x), sine, y0);
      x = v128.load(vector, 16);
      v128.store(vector, multiplyAdd(f64x2.mul(sine, x), cosine, y1), 80);
      y1 = multiplySubtract(f64x2.mul(cosine, x), sine, y1);
      x = v128.load(vector, 32);
      v128.store(vector, multiplyAdd(f64x2.mul(sine, x), cosine, y2), 96);
      y2 = multiplySubtract(f64x2.mul(cosine, x), sine, y2);
      x = v128.load(vector, 48);
      v128.store(vector, multiplyAdd(f64x2.mul(sine, x), cosine, y3), 112);
      y3 = multiplySubtract(f64x2.mul(cosine, x), sine, y3);
    }
    v128.store(vector, y0);
    v128.store(vector, y1, 16);
    v128.store(vector, y2, 32);
    v128.store(vector, y3, 48);
  }
}
