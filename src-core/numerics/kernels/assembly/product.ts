// out (±)= a·b, where a is rows × depth and b is depth × columns; `sign` is that of `deposit`.
import { fillZero } from './elementwise';
import { COMPLEX_BYTES } from './simd';
import { multiplyTwoRows, multiplyVector } from './tiles';

const PAIR_BYTES: usize = 2 * COMPLEX_BYTES;

/** The product straight from its operands: best while b fits the first-level cache or is used only once. */
export function multiply(
  out: usize,
  outStep: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bRowStep: usize,
  bColumnStep: usize,
  rows: usize,
  depth: usize,
  columns: usize,
  sign: i32,
): void {
  if (depth === 0) {
    if (sign === 0) fillZero(out, outStep, rows, columns);
    return;
  }
  const pairs = columns >> 1;
  if (pairs > 0) {
    let row: usize = 0;
    for (; row + 2 <= rows; row += 2) {
      multiplyTwoRows(
        out + row * outStep,
        outStep,
        a + row * aStep,
        aStep,
        b,
        bRowStep,
        bColumnStep,
        2 * bColumnStep,
        depth,
        pairs,
        sign,
      );
    }
    if (row < rows) {
      multiplyVector(
        out + row * outStep,
        COMPLEX_BYTES,
        b,
        bColumnStep,
        bRowStep,
        a + row * aStep,
        COMPLEX_BYTES,
        2 * pairs,
        depth,
        sign,
      );
    }
  }
  if (columns & 1) {
    const last = columns - 1;
    multiplyVector(
      out + last * COMPLEX_BYTES,
      outStep,
      a,
      aStep,
      COMPLEX_BYTES,
      b + last * bColumnStep,
      bRowStep,
      rows,
      depth,
      sign,
    );
  }
}

/** Lays out each pair of columns of b consecutively, in the order in which a tile reads it. */
function packPairs(
  packed: usize,
  b: usize,
  bRowStep: usize,
  bColumnStep: usize,
  depth: usize,
  pairs: usize,
): void {
  for (let k: usize = 0; k < depth; k++) {
    let source = b + k * bRowStep;
    let target = packed + k * PAIR_BYTES;
    for (let pair: usize = 0; pair < pairs; pair++, source += 2 * bColumnStep, target += depth * PAIR_BYTES) {
      v128.store(target, v128.load(source));
      v128.store(target, v128.load(source + bColumnStep), 16);
    }
  }
}

/**
 * The product for one cache-sized block of b, with depth ≥ 1. The block is first copied to `packed`,
 * which has room for depth × columns elements (Goto and van de Geijn, ACM TOMS 34, 12, 2008).
 */
export function multiplyPacked(
  out: usize,
  outStep: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bRowStep: usize,
  bColumnStep: usize,
  rows: usize,
  depth: usize,
  columns: usize,
  sign: i32,
  packed: usize,
): void {
  const pairs = columns >> 1;
  packPairs(packed, b, bRowStep, bColumnStep, depth, pairs);
  let row: usize = 0;
  for (; row + 2 <= rows; row += 2) {
    multiplyTwoRows(
      out + row * outStep,
      outStep,
      a + row * aStep,
      aStep,
      packed,
      PAIR_BYTES,
      COMPLEX_BYTES,
      depth * PAIR_BYTES,
      depth,
      pairs,
      sign,
    );
  }
  if (row < rows) {
    multiplyVector(
      out + row * outStep,
      COMPLEX_BYTES,
      b,
      bColumnStep,
      bRowStep,
      a + row * aStep,
      COMPLEX_BYTES,
      2 * pairs,
      depth,
      sign,
    );
  }
  if (columns & 1) {
    const last = columns - 1;
    multiplyVector(
      out + last * COMPLEX_BYTES,
      outStep,
      a,
      aStep,
      COMPLEX_BYTES,
      b + last * bColumnStep,
      bRowStep,
      rows,
      depth,
      sign,
    );
  }
}
