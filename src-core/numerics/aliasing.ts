/** A kernel that writes over its own input returns plausible nonsense, so the wrappers refuse such calls. */
import { COMPLEX_BYTES, type Matrix } from './matrix.ts';

/** Whether some element of m lies at an address in [start, end). */
function touches(m: Matrix, start: number, end: number): boolean {
  const rowBytes = m.columns * COMPLEX_BYTES;
  const firstRowEndingLater = Math.max(0, Math.floor((start - m.address - rowBytes) / m.step) + 1);
  return firstRowEndingLater < m.rows && m.address + firstRowEndingLater * m.step < end;
}

/** Whether two matrices share an element. Interleaved views, such as two column ranges, do not. */
export function overlaps(a: Matrix, b: Matrix): boolean {
  const aEnd = a.address + a.extent * COMPLEX_BYTES;
  const bEnd = b.address + b.extent * COMPLEX_BYTES;
  if (Math.max(a.address, b.address) >= Math.min(aEnd, bEnd)) return false;
  // With equal strides, the first and last row of either stand for all the others.
  const rowJump = a.stride === b.stride ? Math.max(a.rows - 1, 1) : 1;
  for (let row = 0; row < a.rows; row += rowJump) {
    const start = a.address + row * a.step;
    if (touches(b, start, start + a.columns * COMPLEX_BYTES)) return true;
  }
  return a.stride === b.stride && touches(a, b.address, b.address + b.columns * COMPLEX_BYTES);
}

export function requireSeparate(what: string, out: Matrix, input: Matrix): void {
  if (overlaps(out, input)) throw new RangeError(`The output of ${what} overlaps an input.`);
}

/** For element-by-element operations on equal shapes, which may also work exactly in place. */
export function requireSameOrSeparate(what: string, out: Matrix, input: Matrix): void {
  const same = out.address === input.address && (out.stride === input.stride || out.rows === 1);
  if (!same) requireSeparate(what, out, input);
}
