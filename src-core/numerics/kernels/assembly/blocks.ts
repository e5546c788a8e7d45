// A square array of equal blocks: 1 ⊗ S + diag(d) ⊗ 1 + links, each of which is one of a few sparse blocks.
// `../../block-operator.ts` lays out the tables.
import { COMPLEX_BYTES, combine, deposit, multiplyAdd, pair, plusTimes, signsOfI, times, zero } from './simd';

const WORD: usize = 4;
const SHARED_ENTRY: usize = 32;
const LINK: usize = 8;
const BLOCK_ENTRY: usize = 48;

/** The words of an operator's table. */
const ROWS: usize = 0;
const COLUMNS: usize = 1;
const SHARED_START: usize = 2;
const DIAGONAL: usize = 3;
const LINK_START: usize = 4;
const LINKS: usize = 5;
const BLOCK_START: usize = 6;

function word(table: usize, position: usize): usize {
  return load<u32>(table + position * WORD);
}

/** S on four vectors at once, which lie `xLane` apart. Each row lists its real entries, then its imaginary ones. */
function sharedOnFour(
  table: usize,
  out: usize,
  outStep: usize,
  outLane: usize,
  x: usize,
  xStep: usize,
  xLane: usize,
  sign: i32,
): void {
  const signs = signsOfI();
  let starts = word(table, SHARED_START);
  const last = starts + 2 * WORD * word(table, ROWS);
  const x1 = x + xLane,
    x2 = x1 + xLane,
    x3 = x2 + xLane;
  for (let entry = word(starts, 0); starts < last; starts += 2 * WORD, out += outStep) {
    let p0 = zero(),
      p1 = p0,
      p2 = p0,
      p3 = p0;
    let q0 = p0,
      q1 = p0,
      q2 = p0,
      q3 = p0;
    for (const end = word(starts, 1); entry < end; entry += SHARED_ENTRY) {
      const offset = word(entry, 0) * xStep;
      const value = v128.load(entry, 16);
      p0 = multiplyAdd(p0, value, v128.load(x + offset));
      p1 = multiplyAdd(p1, value, v128.load(x1 + offset));
      p2 = multiplyAdd(p2, value, v128.load(x2 + offset));
      p3 = multiplyAdd(p3, value, v128.load(x3 + offset));
    }
    for (const end = word(starts, 2); entry < end; entry += SHARED_ENTRY) {
      const offset = word(entry, 0) * xStep;
      const value = v128.load(entry, 16);
      q0 = multiplyAdd(q0, value, v128.load(x + offset));
      q1 = multiplyAdd(q1, value, v128.load(x1 + offset));
      q2 = multiplyAdd(q2, value, v128.load(x2 + offset));
      q3 = multiplyAdd(q3, value, v128.load(x3 + offset));
    }
    deposit(out, combine(p0, q0, signs), sign);
    // Lanes at no distance are one and the same vector.
    if (outLane === 0) continue;
    deposit(out + outLane, combine(p1, q1, signs), sign);
    deposit(out + 2 * outLane, combine(p2, q2, signs), sign);
    deposit(out + 3 * outLane, combine(p3, q3, signs), sign);
  }
}

/** S on up to four blocks. The lanes are four columns while there are that many, and then the four blocks. */
function sharedOnGroup(
  table: usize,
  blocks: usize,
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  columns: usize,
  sign: i32,
): void {
  const outBlock = outStep * word(table, ROWS);
  const xBlock = xStep * word(table, COLUMNS);
  const inFours = (columns & ~3) * COMPLEX_BYTES;
  for (let block: usize = 0; block < blocks; block++) {
    for (let at: usize = 0; at < inFours; at += 4 * COMPLEX_BYTES)
      sharedOnFour(
        table,
        out + block * outBlock + at,
        outStep,
        COMPLEX_BYTES,
        x + block * xBlock + at,
        xStep,
        COMPLEX_BYTES,
        sign,
      );
  }
  for (let at = inFours; at < columns * COMPLEX_BYTES; at += COMPLEX_BYTES) {
    if (blocks === 4) sharedOnFour(table, out + at, outStep, outBlock, x + at, xStep, xBlock, sign);
    for (let block: usize = 0; blocks < 4 && block < blocks; block++)
      sharedOnFour(table, out + block * outBlock + at, outStep, 0, x + block * xBlock + at, xStep, 0, sign);
  }
}

/** Adds the links of one block; `out` is that block, and `x` the whole input. */
function addLinks(
  table: usize,
  block: usize,
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  columns: usize,
): void {
  const links = word(table, LINKS);
  const blockStart = word(table, BLOCK_START);
  const xBlock = xStep * word(table, COLUMNS);
  const width = columns * COMPLEX_BYTES;
  const last = links + LINK * word(word(table, LINK_START), block + 1);
  for (let link = links + LINK * word(word(table, LINK_START), block); link < last; link += LINK) {
    const source = x + word(link, 0) * xBlock;
    const end = word(blockStart, word(link, 1) + 1);
    let entry = word(blockStart, word(link, 1));
    if (columns === 1) {
      for (; entry < end; entry += BLOCK_ENTRY) {
        const to = out + word(entry, 0) * outStep;
        const value = v128.load(source + word(entry, 1) * xStep);
        v128.store(to, plusTimes(v128.load(to), value, v128.load(entry, 16), v128.load(entry, 32)));
      }
    }
    for (; entry < end; entry += BLOCK_ENTRY) {
      const to = out + word(entry, 0) * outStep;
      const from = source + word(entry, 1) * xStep;
      const real = v128.load(entry, 16);
      const imaginary = v128.load(entry, 32);
      for (let at: usize = 0; at < width; at += COMPLEX_BYTES)
        v128.store(to + at, plusTimes(v128.load(to + at), v128.load(from + at), real, imaginary));
    }
  }
}

/** out = scale·out + own·x + keep·previous, over `bytes` contiguous bytes. */
function blend(
  out: usize,
  x: usize,
  previous: usize,
  bytes: usize,
  scale: f64,
  ownRe: f64,
  ownIm: f64,
  keep: f64,
): void {
  const real = f64x2.splat(ownRe);
  const imaginary = pair(-ownIm, ownIm);
  const scales = f64x2.splat(scale);
  const keeps = f64x2.splat(keep);
  for (let at: usize = 0; at < bytes; at += COMPLEX_BYTES) {
    const sum = multiplyAdd(times(v128.load(x + at), real, imaginary), scales, v128.load(out + at));
    v128.store(out + at, multiplyAdd(sum, keeps, v128.load(previous + at)));
  }
}

/**
 * out = scale·((±out) + (A + shift)·x) + keep·previous for `count` blocks from `first` on; `sign` is that of `deposit`.
 * `previous` has the step of x. An operator that has no diagonal is 1 ⊗ S alone, and takes no scale, shift or keep.
 */
export function multiplyBlocks(
  first: usize,
  count: usize,
  table: usize,
  out: usize,
  outStep: usize,
  x: usize,
  xStep: usize,
  columns: usize,
  sign: i32,
  scale: f64,
  shift: f64,
  previous: usize,
  keep: f64,
): void {
  const rows = word(table, ROWS);
  const diagonal = word(table, DIAGONAL);
  const outBlock = outStep * rows;
  const xBlock = xStep * word(table, COLUMNS);
  const width = columns * COMPLEX_BYTES;
  const runs: usize = outStep === width && xStep === width ? 1 : rows;
  for (let group = first; group < first + count; group += 4) {
    const blocks = min<usize>(4, first + count - group);
    sharedOnGroup(table, blocks, out + group * outBlock, outStep, x + group * xBlock, xStep, columns, sign);
    for (let block = group; diagonal !== 0 && block < group + blocks; block++) {
      const own = diagonal + block * COMPLEX_BYTES;
      const re = scale * (load<f64>(own) + shift);
      const im = scale * load<f64>(own, 8);
      addLinks(table, block, out + block * outBlock, outStep, x, xStep, columns);
      for (let run: usize = 0; run < runs; run++) {
        const offset = block * xBlock + run * xStep;
        blend(
          out + block * outBlock + run * outStep,
          x + offset,
          previous + offset,
          runs === 1 ? outBlock : width,
          scale,
          re,
          im,
          keep,
        );
      }
    }
  }
}
