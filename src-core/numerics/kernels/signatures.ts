/**
 * The functions exported by `assembly/index.ts`, where each is documented. Matrices are passed as an address and
 * a step between rows, both in bytes. Kernels check nothing: the wrappers in `numerics/` do.
 */
export interface Kernels {
  fillZero(out: number, outStep: number, rows: number, columns: number): void;
  copy(...operands: Elementwise): void;
  transpose(...operands: [...Elementwise, imaginarySign: number]): void;
  scale(...operands: [...Elementwise, re: number, im: number, accumulate: Flag]): void;
  scaleRows(...operands: [...Elementwise, factors: number, factorStep: number]): void;
  sumOfSquares(x: number, xStep: number, rows: number, columns: number, factor: number): number;
  multiply(...operands: Product): void;
  multiplyInThree(...operands: [...Product, packed: number]): void;
  multiplyPacked(...operands: [...Product, packed: number]): void;
  multiplySparse(
    ...operands: [
      ...Elementwise,
      rowStart: number,
      columnIndex: number,
      values: number,
      previous: number,
      previousStep: number,
      scale: number,
      keep: number,
      shift: number,
      turn: number,
    ]
  ): void;
  multiplyByReal(
    out: number,
    outStep: number,
    a: number,
    aStep: number,
    b: number,
    bStep: number,
    rows: number,
    depth: number,
    columns: number,
  ): void;
  multiplyBlocks(
    first: number,
    count: number,
    table: number,
    out: number,
    outStep: number,
    x: number,
    xStep: number,
    columns: number,
    sign: Deposit,
    scale: number,
    shift: number,
    previous: number,
    keep: number,
  ): void;
  mixSlices(
    ...operands: [
      ...RowByRow,
      weights: number,
      weightStep: number,
      weightsPerRowStep: number,
      outSlices: number,
      inSlices: number,
      width: number,
    ]
  ): void;
  scaleSlices(
    ...operands: [...RowByRow, factors: number, slices: number, width: number, accumulate: Flag]
  ): void;
  subtractOuter(...operands: [...Elementwise, right: number]): void;
  projectOutOfTwoRows(
    x: number,
    xStep: number,
    columns: number,
    direction: number,
    overlaps: number,
    squares: number,
  ): void;
  addHermitianProduct(out: number, a: number, aStep: number, x: number, size: number): void;
  subtractHermitianPair(a: number, aStep: number, u: number, w: number, size: number): void;
  pureStateSlope(table: number, out: number, x: number, noise: number): void;
  pureStateStep(table: number, x: number, weights: number, noise: number): void;
  replaySweeps(panel: number, log: number, logEnd: number): void;
  chaseBulge(
    ...operands: [
      ...Similarity,
      low: number,
      high: number,
      shiftRe: number,
      shiftIm: number,
      rotations: number,
    ]
  ): void;
  raiseEigenvalue(...operands: [...Similarity, source: number, target: number, rotation: number]): void;
}

/** What a product does to its output: overwrite it (0), add to it (1) or subtract from it (−1). */
export type Deposit = 0 | 1 | -1;

type Flag = 0 | 1;
type RowByRow = [out: number, outStep: number, x: number, xStep: number, rows: number];
type Elementwise = [...RowByRow, columns: number];
type Product = [
  out: number,
  outStep: number,
  a: number,
  aStep: number,
  b: number,
  bRowStep: number,
  bColumnStep: number,
  rows: number,
  depth: number,
  columns: number,
  sign: Deposit,
];
type Similarity = [h: number, hStep: number, z: number, zStep: number, size: number];
