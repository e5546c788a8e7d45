// A large complex product as three real ones in place of four: with P = Re a·Re b, Q = Im a·Im b and
// S = (Re a + Im a)·(Re b + Im b), it is (P − Q) + i (S − P − Q). Its error is of the usual size relative to
// |a|·|b|, though not to the imaginary part alone (Higham, SIAM J. Matrix Anal. Appl. 13, 681, 1992).
import { COMPLEX_BYTES, deposit, multiplyAdd, zero } from './simd';

/** A panel is four rows of a or columns of b, as three planes (Re, Im, Re + Im) with four numbers for each k. */
const WIDTH: usize = 4;
const ENTRY_BYTES: usize = 32;
const TILE_BYTES: usize = 128;

/** Packs `count` lines, which lie `lineStep` apart. A panel is filled up with zeros. */
function packPanel(
  panel: usize,
  source: usize,
  lineStep: usize,
  step: usize,
  count: usize,
  depth: usize,
): void {
  const planeBytes = depth * ENTRY_BYTES;
  for (let line: usize = 0; line < WIDTH; line += 2) {
    let element = source + line * lineStep;
    let target = panel + line * 8;
    for (let k: usize = 0; k < depth; k++, element += step, target += ENTRY_BYTES) {
      const first = line < count ? v128.load(element) : zero();
      const second = line + 1 < count ? v128.load(element + lineStep) : zero();
      const real = f64x2.shuffle(first, second, 0, 2);
      const imaginary = f64x2.shuffle(first, second, 1, 3);
      v128.store(target, real);
      v128.store(target + planeBytes, imaginary);
      v128.store(target + 2 * planeBytes, f64x2.add(real, imaginary));
    }
  }
}

/** The real 4 × 4 product of a plane of each factor, row by row. */
function multiplyPlanes(tile: usize, left: usize, right: usize, depth: usize): void {
  const end = left + depth * ENTRY_BYTES;
  let s00 = zero(),
    s01 = s00,
    s10 = s00,
    s11 = s00,
    s20 = s00,
    s21 = s00,
    s30 = s00,
    s31 = s00;
  do {
    const b0 = v128.load(right);
    const b1 = v128.load(right, 16);
    let factor = v128.load64_splat(left);
    s00 = multiplyAdd(s00, factor, b0);
    s01 = multiplyAdd(s01, factor, b1);
    factor = v128.load64_splat(left, 8);
    s10 = multiplyAdd(s10, factor, b0);
    s11 = multiplyAdd(s11, factor, b1);
    factor = v128.load64_splat(left, 16);
    s20 = multiplyAdd(s20, factor, b0);
    s21 = multiplyAdd(s21, factor, b1);
    factor = v128.load64_splat(left, 24);
    s30 = multiplyAdd(s30, factor, b0);
    s31 = multiplyAdd(s31, factor, b1);
    left += ENTRY_BYTES;
    right += ENTRY_BYTES;
  } while (left < end);
  v128.store(tile, s00);
  v128.store(tile, s01, 16);
  v128.store(tile, s10, 32);
  v128.store(tile, s11, 48);
  v128.store(tile, s20, 64);
  v128.store(tile, s21, 80);
  v128.store(tile, s30, 96);
  v128.store(tile, s31, 112);
}

/** Forms the complex tile from P, Q and S, which follow one another at `tiles`. */
function depositTile(out: usize, outStep: usize, tiles: usize, rows: usize, columns: usize, sign: i32): void {
  for (let row: usize = 0; row < rows; row++) {
    for (let column: usize = 0; column < columns; column += 2) {
      const source = tiles + row * ENTRY_BYTES + column * 8;
      const p = v128.load(source);
      const q = v128.load(source + TILE_BYTES);
      const real = f64x2.sub(p, q);
      const imaginary = f64x2.sub(f64x2.sub(v128.load(source + 2 * TILE_BYTES), p), q);
      const target = out + row * outStep + column * COMPLEX_BYTES;
      deposit(target, f64x2.shuffle(real, imaginary, 0, 2), sign);
      if (column + 1 < columns) deposit(target + COMPLEX_BYTES, f64x2.shuffle(real, imaginary, 1, 3), sign);
    }
  }
}

/** As `multiplyPacked`. `packed` has room for 3 × (depth × (columns + 7) + 16) real numbers. */
export function multiplyInThree(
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
  const planeBytes = depth * ENTRY_BYTES;
  const left = packed + 3 * TILE_BYTES;
  const firstRight = left + 3 * planeBytes;
  for (let column: usize = 0, right = firstRight; column < columns; column += WIDTH, right += 3 * planeBytes)
    packPanel(right, b + column * bColumnStep, bColumnStep, bRowStep, columns - column, depth);
  for (let row: usize = 0; row < rows; row += WIDTH) {
    packPanel(left, a + row * aStep, aStep, COMPLEX_BYTES, rows - row, depth);
    for (
      let column: usize = 0, right = firstRight;
      column < columns;
      column += WIDTH, right += 3 * planeBytes
    ) {
      for (let plane: usize = 0; plane < 3; plane++)
        multiplyPlanes(
          packed + plane * TILE_BYTES,
          left + plane * planeBytes,
          right + plane * planeBytes,
          depth,
        );
      const corner = out + row * outStep + column * COMPLEX_BYTES;
      depositTile(corner, outStep, packed, min(WIDTH, rows - row), min(WIDTH, columns - column), sign);
    }
  }
}
