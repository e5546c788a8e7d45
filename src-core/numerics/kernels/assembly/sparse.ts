import {
  COMPLEX_BYTES,
  combine,
  loadImaginary,
  loadReal,
  multiplyAdd,
  plusTimes,
  signsOfI,
  zero,
} from './simd';

const INDEX_BYTES: usize = 4;

function indexAt(indices: usize, position: usize): usize {
  return load<u32>(indices + position * INDEX_BYTES);
}

/** Stores scale·value + keep·previous. */
function finish(out: usize, value: v128, scale: v128, previous: usize, keep: f64): void {
  value = f64x2.mul(value, scale);
  v128.store(out, keep === 0 ? value : multiplyAdd(value, f64x2.splat(keep), v128.load(previous)));
}

/**
 * out = scale·(A + shift + i·turn)·x + keep·previous, for A in compressed sparse rows, which must be square if it is
 * shifted or turned. `previous` may be out itself. Each row is done four columns at a time, then two, then one.
 */
export function multiplySparse(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  columns: usize,
  rowStart: usize,
  columnIndex: usize,
  values: usize,
  previous: usize,
  previousStep: usize,
  scale: f64,
  keep: f64,
  shift: f64,
  turn: f64,
): void {
  const signs = signsOfI();
  const scales = f64x2.splat(scale);
  const shifts = f64x2.splat(shift);
  const turns = f64x2.mul(f64x2.splat(turn), signs);
  const isShifted = shift !== 0 || turn !== 0;
  const inFours = (columns & ~3) * COMPLEX_BYTES;
  for (
    let row: usize = 0, own = x;
    row < rows;
    row++, out += outStep, own += xStep, previous += previousStep
  ) {
    const first = indexAt(rowStart, row);
    const end = indexAt(rowStart, row + 1);
    let offset: usize = 0;
    for (; offset < inFours; offset += 4 * COMPLEX_BYTES) {
      let p0 = zero(),
        p1 = p0,
        p2 = p0,
        p3 = p0;
      let q0 = p0,
        q1 = p0,
        q2 = p0,
        q3 = p0;
      if (isShifted) {
        p0 = plusTimes(p0, v128.load(own + offset), shifts, turns);
        p1 = plusTimes(p1, v128.load(own + offset, 16), shifts, turns);
        p2 = plusTimes(p2, v128.load(own + offset, 32), shifts, turns);
        p3 = plusTimes(p3, v128.load(own + offset, 48), shifts, turns);
      }
      for (let entry = first; entry < end; entry++) {
        const source = x + offset + indexAt(columnIndex, entry) * xStep;
        const real = loadReal(values + entry * COMPLEX_BYTES);
        const imaginary = loadImaginary(values + entry * COMPLEX_BYTES);
        let value = v128.load(source);
        p0 = multiplyAdd(p0, real, value);
        q0 = multiplyAdd(q0, imaginary, value);
        value = v128.load(source, 16);
        p1 = multiplyAdd(p1, real, value);
        q1 = multiplyAdd(q1, imaginary, value);
        value = v128.load(source, 32);
        p2 = multiplyAdd(p2, real, value);
        q2 = multiplyAdd(q2, imaginary, value);
        value = v128.load(source, 48);
        p3 = multiplyAdd(p3, real, value);
        q3 = multiplyAdd(q3, imaginary, value);
      }
      finish(out + offset, combine(p0, q0, signs), scales, previous + offset, keep);
      finish(out + offset + 16, combine(p1, q1, signs), scales, previous + offset + 16, keep);
      finish(out + offset + 32, combine(p2, q2, signs), scales, previous + offset + 32, keep);
      finish(out + offset + 48, combine(p3, q3, signs), scales, previous + offset + 48, keep);
    }
    if (columns & 2) {
      let p0 = zero(),
        p1 = p0,
        q0 = p0,
        q1 = p0;
      if (isShifted) {
        p0 = plusTimes(p0, v128.load(own + offset), shifts, turns);
        p1 = plusTimes(p1, v128.load(own + offset, 16), shifts, turns);
      }
      for (let entry = first; entry < end; entry++) {
        const source = x + offset + indexAt(columnIndex, entry) * xStep;
        const real = loadReal(values + entry * COMPLEX_BYTES);
        const imaginary = loadImaginary(values + entry * COMPLEX_BYTES);
        let value = v128.load(source);
        p0 = multiplyAdd(p0, real, value);
        q0 = multiplyAdd(q0, imaginary, value);
        value = v128.load(source, 16);
        p1 = multiplyAdd(p1, real, value);
        q1 = multiplyAdd(q1, imaginary, value);
      }
      finish(out + offset, combine(p0, q0, signs), scales, previous + offset, keep);
      finish(out + offset + 16, combine(p1, q1, signs), scales, previous + offset + 16, keep);
      offset += 2 * COMPLEX_BYTES;
    }
    if (columns & 1) {
      let p = zero(),
        q = p;
      if (isShifted) p = plusTimes(p, v128.load(own + offset), shifts, turns);
      for (let entry = first; entry < end; entry++) {
        const value = v128.load(x + offset + indexAt(columnIndex, entry) * xStep);
        p = multiplyAdd(p, loadReal(values + entry * COMPLEX_BYTES), value);
        q = multiplyAdd(q, loadImaginary(values + entry * COMPLEX_BYTES), value);
      }
      finish(out + offset, combine(p, q, signs), scales, previous + offset, keep);
    }
  }
}
