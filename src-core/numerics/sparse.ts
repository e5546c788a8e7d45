/** Immutable complex sparse matrices in ordinary memory, for assembling operators. `operator.ts` applies them. */
import type { Complex } from './complex.ts';
import { isCount, type Matrix, requireRange, requireShape, shapeOf, zeros } from './matrix.ts';
import type { Scope } from './memory.ts';

/** Compressed sparse rows. Within a row, columns ascend and none repeats; no stored value is zero. */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Row r holds entries rowStart[r] up to rowStart[r + 1]. */
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  /** (re, im) of each entry. */
  readonly values: Float64Array;
  /** Set by `sparseDiagonal`. Each entry's row is then its column. */
  readonly isDiagonal?: boolean;
}

const FIRST_CAPACITY = 8;
const LONGEST_INSERTION_SORT = 32;

function doubled<T extends Int32Array | Float64Array>(array: T, kind: new (length: number) => T): T {
  const larger = new kind(2 * array.length);
  larger.set(array);
  return larger;
}

/** Sorts the first `count` numbers. Most rows are too short to repay a call of the built-in sort. */
function sortStart(numbers: Int32Array, count: number): void {
  if (count > LONGEST_INSERTION_SORT) {
    numbers.subarray(0, count).sort();
    return;
  }
  for (let next = 1; next < count; next++) {
    const value = numbers[next];
    let place = next;
    for (; place > 0 && numbers[place - 1] > value; place--) numbers[place] = numbers[place - 1];
    numbers[place] = value;
  }
}

/** Writes a matrix row by row, summing each row in a dense buffer (Gustavson, ACM TOMS 4, 250, 1978). */
class RowWriter {
  private readonly columns: number;
  private readonly rowStart: Int32Array;
  private columnIndex: Int32Array;
  private values: Float64Array;
  private row = 0;
  private readonly sums: Float64Array;
  private readonly isTouched: Uint8Array;
  private readonly touched: Int32Array;
  private touchedCount = 0;

  constructor(rows: number, columns: number, expectedEntries: number) {
    this.columns = columns;
    this.rowStart = new Int32Array(rows + 1);
    this.columnIndex = new Int32Array(Math.max(expectedEntries, 1));
    this.values = new Float64Array(2 * this.columnIndex.length);
    this.sums = new Float64Array(2 * columns);
    this.isTouched = new Uint8Array(columns);
    this.touched = new Int32Array(columns);
  }

  add(column: number, re: number, im: number): void {
    if (this.isTouched[column]) {
      this.sums[2 * column] += re;
      this.sums[2 * column + 1] += im;
      return;
    }
    this.isTouched[column] = 1;
    this.touched[this.touchedCount++] = column;
    this.sums[2 * column] = re;
    this.sums[2 * column + 1] = im;
  }

  /** Adds (re + i·im) times a row of m. */
  addRowOf(m: SparseMatrix, row: number, re: number, im: number): void {
    for (let entry = m.rowStart[row]; entry < m.rowStart[row + 1]; entry++) {
      const entryRe = m.values[2 * entry];
      const entryIm = m.values[2 * entry + 1];
      this.add(m.columnIndex[entry], re * entryRe - im * entryIm, re * entryIm + im * entryRe);
    }
  }

  endRow(): void {
    let entry = this.rowStart[this.row];
    while (entry + this.touchedCount > this.columnIndex.length) {
      this.columnIndex = doubled<Int32Array>(this.columnIndex, Int32Array);
      this.values = doubled<Float64Array>(this.values, Float64Array);
    }
    sortStart(this.touched, this.touchedCount);
    for (let index = 0; index < this.touchedCount; index++) {
      const column = this.touched[index];
      this.isTouched[column] = 0;
      if (this.sums[2 * column] === 0 && this.sums[2 * column + 1] === 0) continue;
      this.columnIndex[entry] = column;
      this.values[2 * entry] = this.sums[2 * column];
      this.values[2 * entry + 1] = this.sums[2 * column + 1];
      entry++;
    }
    this.touchedCount = 0;
    this.rowStart[++this.row] = entry;
  }

  finish(): SparseMatrix {
    const count = this.rowStart[this.row];
    const isFull = count === this.columnIndex.length;
    return {
      rows: this.row,
      columns: this.columns,
      rowStart: this.rowStart,
      columnIndex: isFull ? this.columnIndex : this.columnIndex.slice(0, count),
      values: isFull ? this.values : this.values.slice(0, 2 * count),
    };
  }
}

/** Where each key's group starts once `keys`, all below `keyCount`, are sorted; the last element is their number. */
function groupStarts(keys: Int32Array, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) starts[keys[index] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  return starts;
}

/** Collects entries in any order. Entries at one position are summed, and exact zeros dropped. */
export class SparseBuilder {
  readonly rows: number;
  readonly columns: number;
  private rowIndex: Int32Array = new Int32Array(FIRST_CAPACITY);
  private columnIndex: Int32Array = new Int32Array(FIRST_CAPACITY);
  private values: Float64Array = new Float64Array(2 * FIRST_CAPACITY);
  private count = 0;

  constructor(rows: number, columns: number) {
    if (!isCount(rows) || !isCount(columns)) throw new RangeError(`A matrix cannot be ${rows}×${columns}.`);
    this.rows = rows;
    this.columns = columns;
  }

  add(row: number, column: number, re: number, im: number): void {
    if (!(isCount(row) && row < this.rows && isCount(column) && column < this.columns)) {
      throw new RangeError(`Element (${row}, ${column}) is outside a ${shapeOf(this)} matrix.`);
    }
    if (re === 0 && im === 0) return;
    if (this.count === this.rowIndex.length) {
      this.rowIndex = doubled<Int32Array>(this.rowIndex, Int32Array);
      this.columnIndex = doubled<Int32Array>(this.columnIndex, Int32Array);
      this.values = doubled<Float64Array>(this.values, Float64Array);
    }
    this.rowIndex[this.count] = row;
    this.columnIndex[this.count] = column;
    this.values[2 * this.count] = re;
    this.values[2 * this.count + 1] = im;
    this.count++;
  }

  build(): SparseMatrix {
    const starts = groupStarts(this.rowIndex.subarray(0, this.count), this.rows);
    const next = starts.slice();
    const byRow = new Int32Array(this.count);
    for (let entry = 0; entry < this.count; entry++) byRow[next[this.rowIndex[entry]]++] = entry;

    const writer = new RowWriter(this.rows, this.columns, this.count);
    for (let row = 0; row < this.rows; row++) {
      for (let position = starts[row]; position < starts[row + 1]; position++) {
        const entry = byRow[position];
        writer.add(this.columnIndex[entry], this.values[2 * entry], this.values[2 * entry + 1]);
      }
      writer.endRow();
    }
    return writer.finish();
  }
}

/**
 * From real [index, value] pairs in ascending order. Its rows are indexed only once `rowStart` is read, so an operator for
 * each of N sites takes memory in proportion to N, and not N².
 */
export function sparseDiagonal(size: number, entries: readonly (readonly [number, number])[]): SparseMatrix {
  const stored = entries.filter(([, value]) => value !== 0);
  const columnIndex = new Int32Array(stored.map(([index]) => index));
  let rowStart: Int32Array | undefined;
  return {
    rows: size,
    columns: size,
    get rowStart() {
      return (rowStart ??= groupStarts(columnIndex, size));
    },
    columnIndex,
    values: new Float64Array(stored.flatMap(([, value]) => [value, 0])),
    isDiagonal: true,
  };
}

export function entryCount(m: SparseMatrix): number {
  return m.isDiagonal ? m.columnIndex.length : m.rowStart[m.rows];
}

/** Visits the stored entries row by row. */
export function forEachEntry(
  m: SparseMatrix,
  visit: (row: number, column: number, re: number, im: number) => void,
): void {
  if (m.isDiagonal)
    return m.columnIndex.forEach((index, entry) => visit(index, index, m.values[2 * entry], 0));
  for (let row = 0; row < m.rows; row++) {
    for (let entry = m.rowStart[row]; entry < m.rowStart[row + 1]; entry++) {
      visit(row, m.columnIndex[entry], m.values[2 * entry], m.values[2 * entry + 1]);
    }
  }
}

export function sparseIdentity(size: number): SparseMatrix {
  const builder = new SparseBuilder(size, size);
  for (let index = 0; index < size; index++) builder.add(index, index, 1, 0);
  return builder.build();
}

function flipped(m: SparseMatrix, imaginarySign: 1 | -1): SparseMatrix {
  const count = entryCount(m);
  const rowStart = groupStarts(m.columnIndex.subarray(0, count), m.columns);
  const next = rowStart.slice();
  const columnIndex = new Int32Array(count);
  const values = new Float64Array(2 * count);
  for (let row = 0; row < m.rows; row++) {
    for (let entry = m.rowStart[row]; entry < m.rowStart[row + 1]; entry++) {
      const target = next[m.columnIndex[entry]]++;
      columnIndex[target] = row;
      values[2 * target] = m.values[2 * entry];
      values[2 * target + 1] = imaginarySign * m.values[2 * entry + 1];
    }
  }
  return { rows: m.columns, columns: m.rows, rowStart, columnIndex, values };
}

export function sparseTranspose(m: SparseMatrix): SparseMatrix {
  return flipped(m, 1);
}

/** The conjugate transpose. */
export function sparseAdjoint(m: SparseMatrix): SparseMatrix {
  return flipped(m, -1);
}

export function sparseProduct(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  requireShape('sparseProduct', b, a.columns, b.columns);
  const writer = new RowWriter(a.rows, b.columns, entryCount(a));
  for (let row = 0; row < a.rows; row++) {
    for (let entry = a.rowStart[row]; entry < a.rowStart[row + 1]; entry++) {
      writer.addRowOf(b, a.columnIndex[entry], a.values[2 * entry], a.values[2 * entry + 1]);
    }
    writer.endRow();
  }
  return writer.finish();
}

/** Σ factor·matrix. */
export function sparseSum(
  rows: number,
  columns: number,
  terms: readonly { factor: Complex; matrix: SparseMatrix }[],
): SparseMatrix {
  for (const { matrix } of terms) requireShape('sparseSum', matrix, rows, columns);
  const largest = terms.reduce((most, { matrix }) => Math.max(most, entryCount(matrix)), 0);
  const writer = new RowWriter(rows, columns, largest);
  for (let row = 0; row < rows; row++) {
    for (const { factor, matrix } of terms) writer.addRowOf(matrix, row, factor.re, factor.im);
    writer.endRow();
  }
  return writer.finish();
}

export function sparseBlock(
  m: SparseMatrix,
  rowStart: number,
  rowCount: number,
  columnStart: number,
  columnCount: number,
): SparseMatrix {
  requireRange('rows', rowStart, rowCount, m.rows);
  requireRange('columns', columnStart, columnCount, m.columns);
  const writer = new RowWriter(rowCount, columnCount, m.rowStart[rowStart + rowCount] - m.rowStart[rowStart]);
  for (let row = rowStart; row < rowStart + rowCount; row++) {
    for (let entry = m.rowStart[row]; entry < m.rowStart[row + 1]; entry++) {
      const column = m.columnIndex[entry] - columnStart;
      if (column >= 0 && column < columnCount)
        writer.add(column, m.values[2 * entry], m.values[2 * entry + 1]);
    }
    writer.endRow();
  }
  return writer.finish();
}

export function denseOf(scope: Scope, m: SparseMatrix): Matrix {
  const result = zeros(scope, m.rows, m.columns);
  forEachEntry(m, (row, column, re, im) => result.set(row, column, re, im));
  return result;
}
