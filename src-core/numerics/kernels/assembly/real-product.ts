// out = Re(a)·b, where a is rows × depth and b is depth × columns: half the work of a complex product.
import { COMPLEX_BYTES, loadReal, multiplyAdd, zero } from './simd';

/** Four columns of two rows, which may be the same row. */
function multiplyTile(
  upperOut: usize,
  lowerOut: usize,
  upper: usize,
  lower: usize,
  b: usize,
  bStep: usize,
  depthBytes: usize,
): void {
  let u0 = zero(),
    u1 = u0,
    u2 = u0,
    u3 = u0;
  let l0 = u0,
    l1 = u0,
    l2 = u0,
    l3 = u0;
  for (let offset: usize = 0; offset < depthBytes; offset += COMPLEX_BYTES, b += bStep) {
    const above = loadReal(upper + offset);
    const below = loadReal(lower + offset);
    let value = v128.load(b);
    u0 = multiplyAdd(u0, above, value);
    l0 = multiplyAdd(l0, below, value);
    value = v128.load(b, 16);
    u1 = multiplyAdd(u1, above, value);
    l1 = multiplyAdd(l1, below, value);
    value = v128.load(b, 32);
    u2 = multiplyAdd(u2, above, value);
    l2 = multiplyAdd(l2, below, value);
    value = v128.load(b, 48);
    u3 = multiplyAdd(u3, above, value);
    l3 = multiplyAdd(l3, below, value);
  }
  v128.store(upperOut, u0);
  v128.store(upperOut, u1, 16);
  v128.store(upperOut, u2, 32);
  v128.store(upperOut, u3, 48);
  v128.store(lowerOut, l0);
  v128.store(lowerOut, l1, 16);
  v128.store(lowerOut, l2, 32);
  v128.store(lowerOut, l3, 48);
}

function dot(a: usize, b: usize, bStep: usize, depthBytes: usize): v128 {
  let sum = zero();
  for (let offset: usize = 0; offset < depthBytes; offset += COMPLEX_BYTES, b += bStep)
    sum = multiplyAdd(sum, loadReal(a + offset), v128.load(b));
  return sum;
}

/** For few rows and a small depth: b is read once, and each strip of it serves all rows from the nearest cache. */
export function multiplyByReal(
  out: usize,
  outStep: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  rows: usize,
  depth: usize,
  columns: usize,
): void {
  const depthBytes = depth * COMPLEX_BYTES;
  for (; columns >= 4; columns -= 4, out += 4 * COMPLEX_BYTES, b += 4 * COMPLEX_BYTES) {
    for (let row: usize = 0; row < rows; row += 2) {
      const next = min(row + 1, rows - 1);
      multiplyTile(
        out + row * outStep,
        out + next * outStep,
        a + row * aStep,
        a + next * aStep,
        b,
        bStep,
        depthBytes,
      );
    }
  }
  for (; columns > 0; columns--, out += COMPLEX_BYTES, b += COMPLEX_BYTES) {
    for (let row: usize = 0; row < rows; row++)
      v128.store(out + row * outStep, dot(a + row * aStep, b, bStep, depthBytes));
  }
}
