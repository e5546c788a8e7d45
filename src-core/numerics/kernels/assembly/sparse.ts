// out (±)= A·x for A in compressed sparse rows; `sign` is that of `deposit`.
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

const INDEX_BYTES: usize = 4;

function indexAt(indices: usize, position: usize): usize {
  return load<u32>(indices + position * INDEX_BYTES);
}

/** The first 4·groups columns. */
function multiplyFourColumns(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  groups: usize,
  rowStart: usize,
  columnIndex: usize,
  values: usize,
  sign: i32,
): void {
  const signs = signsOfI();
  const groupBytes = COMPLEX_BYTES * 4;
  for (let row: usize = 0; row < rows; row++, out += outStep) {
    const first = indexAt(rowStart, row);
    const end = indexAt(rowStart, row + 1);
    for (let offset: usize = 0; offset < groups * groupBytes; offset += groupBytes) {
      let p0 = zero(),
        p1 = p0,
        p2 = p0,
        p3 = p0;
      let q0 = p0,
        q1 = p0,
        q2 = p0,
        q3 = p0;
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
      deposit(out + offset, combine(p0, q0, signs), sign);
      deposit(out + offset + 16, combine(p1, q1, signs), sign);
      deposit(out + offset + 32, combine(p2, q2, signs), sign);
      deposit(out + offset + 48, combine(p3, q3, signs), sign);
    }
  }
}

function multiplyTwoColumns(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  rowStart: usize,
  columnIndex: usize,
  values: usize,
  sign: i32,
): void {
  const signs = signsOfI();
  let entry: usize = 0;
  for (let row: usize = 0; row < rows; row++, out += outStep) {
    let p0 = zero(),
      p1 = p0,
      q0 = p0,
      q1 = p0;
    for (const end = indexAt(rowStart, row + 1); entry < end; entry++, values += COMPLEX_BYTES) {
      const source = x + indexAt(columnIndex, entry) * xStep;
      const real = loadReal(values);
      const imaginary = loadImaginary(values);
      let value = v128.load(source);
      p0 = multiplyAdd(p0, real, value);
      q0 = multiplyAdd(q0, imaginary, value);
      value = v128.load(source, 16);
      p1 = multiplyAdd(p1, real, value);
      q1 = multiplyAdd(q1, imaginary, value);
    }
    deposit(out, combine(p0, q0, signs), sign);
    deposit(out + COMPLEX_BYTES, combine(p1, q1, signs), sign);
  }
}

function multiplyOneColumn(
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  rows: usize,
  rowStart: usize,
  columnIndex: usize,
  values: usize,
  sign: i32,
): void {
  const signs = signsOfI();
  let entry: usize = 0;
  for (let row: usize = 0; row < rows; row++, out += outStep) {
    let p = zero();
    let q = p;
    for (const end = indexAt(rowStart, row + 1); entry < end; entry++, values += COMPLEX_BYTES) {
      const value = v128.load(x + indexAt(columnIndex, entry) * xStep);
      p = multiplyAdd(p, loadReal(values), value);
      q = multiplyAdd(q, loadImaginary(values), value);
    }
    deposit(out, combine(p, q, signs), sign);
  }
}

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
  sign: i32,
): void {
  const groups = columns >> 2;
  if (groups > 0)
    multiplyFourColumns(out, outStep, x, xStep, rows, groups, rowStart, columnIndex, values, sign);
  let done = groups * 4 * COMPLEX_BYTES;
  if (columns & 2) {
    multiplyTwoColumns(out + done, outStep, x + done, xStep, rows, rowStart, columnIndex, values, sign);
    done += 2 * COMPLEX_BYTES;
  }
  if (columns & 1)
    multiplyOneColumn(out + done, outStep, x + done, xStep, rows, rowStart, columnIndex, values, sign);
}
