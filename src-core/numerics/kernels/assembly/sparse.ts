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

/** sum + factor·(the element at `address`), for a real factor. */
function plusScaled(sum: v128, factor: v128, address: usize): v128 {
  return multiplyAdd(sum, factor, v128.load(address));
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
  const keeps = f64x2.splat(keep);
  const shifts = f64x2.splat(shift);
  const turns = f64x2.mul(f64x2.splat(turn), signs);
  const isKept = keep !== 0;
  const isShifted = shift !== 0 || turn !== 0;
  const inFours = (columns & ~3) * COMPLEX_BYTES;
  const lastRow = rowStart + rows * INDEX_BYTES;
  for (let own = x; rowStart < lastRow; out += outStep, own += xStep, previous += previousStep) {
    const first = columnIndex + load<u32>(rowStart) * INDEX_BYTES;
    const firstValue = values + load<u32>(rowStart) * COMPLEX_BYTES;
    rowStart += INDEX_BYTES;
    const end = columnIndex + load<u32>(rowStart) * INDEX_BYTES;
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
      const strip = x + offset;
      for (let index = first, entry = firstValue; index < end; index += INDEX_BYTES, entry += COMPLEX_BYTES) {
        const source = strip + load<u32>(index) * xStep;
        const real = loadReal(entry);
        const imaginary = loadImaginary(entry);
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
      p0 = combine(p0, q0, signs);
      p1 = combine(p1, q1, signs);
      p2 = combine(p2, q2, signs);
      p3 = combine(p3, q3, signs);
      if (isShifted) {
        p0 = plusTimes(p0, v128.load(own + offset), shifts, turns);
        p1 = plusTimes(p1, v128.load(own + offset, 16), shifts, turns);
        p2 = plusTimes(p2, v128.load(own + offset, 32), shifts, turns);
        p3 = plusTimes(p3, v128.load(own + offset, 48), shifts, turns);
      }
      p0 = f64x2.mul(p0, scales);
      p1 = f64x2.mul(p1, scales);
      p2 = f64x2.mul(p2, scales);
      p3 = f64x2.mul(p3, scales);
      if (isKept) {
        p0 = plusScaled(p0, keeps, previous + offset);
        p1 = plusScaled(p1, keeps, previous + offset + 16);
        p2 = plusScaled(p2, keeps, previous + offset + 32);
        p3 = plusScaled(p3, keeps, previous + offset + 48);
      }
      v128.store(out + offset, p0);
      v128.store(out + offset, p1, 16);
      v128.store(out + offset, p2, 32);
      v128.store(out + offset, p3, 48);
    }
    if (columns & 2) {
      let p0 = zero(),
        p1 = p0,
        q0 = p0,
        q1 = p0;
      const strip = x + offset;
      for (let index = first, entry = firstValue; index < end; index += INDEX_BYTES, entry += COMPLEX_BYTES) {
        const source = strip + load<u32>(index) * xStep;
        const real = loadReal(entry);
        const imaginary = loadImaginary(entry);
        let value = v128.load(source);
        p0 = multiplyAdd(p0, real, value);
        q0 = multiplyAdd(q0, imaginary, value);
        value = v128.load(source, 16);
        p1 = multiplyAdd(p1, real, value);
        q1 = multiplyAdd(q1, imaginary, value);
      }
      if (isShifted) {
        p0 = plusTimes(p0, v128.load(own + offset), shifts, turns);
        p1 = plusTimes(p1, v128.load(own + offset, 16), shifts, turns);
      }
      p0 = f64x2.mul(combine(p0, q0, signs), scales);
      p1 = f64x2.mul(combine(p1, q1, signs), scales);
      v128.store(out + offset, isKept ? plusScaled(p0, keeps, previous + offset) : p0);
      v128.store(out + offset, isKept ? plusScaled(p1, keeps, previous + offset + 16) : p1, 16);
      offset += 2 * COMPLEX_BYTES;
    }
    if (columns & 1) {
      let p = zero(),
        q = p;
      const strip = x + offset;
      for (let index = first, entry = firstValue; index < end; index += INDEX_BYTES, entry += COMPLEX_BYTES) {
        const value = v128.load(strip + load<u32>(index) * xStep);
        p = multiplyAdd(p, loadReal(entry), value);
        q = multiplyAdd(q, loadImaginary(entry), value);
      }
      if (isShifted) p = plusTimes(p, v128.load(own + offset), shifts, turns);
      p = f64x2.mul(combine(p, q, signs), scales);
      v128.store(out + offset, isKept ? plusScaled(p, keeps, previous + offset) : p);
    }
  }
}
