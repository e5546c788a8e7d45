/** Finds the runs of numeric rows in a sheet. Blank rows do not end a run; a row of text does. */
import { entryOf } from '../../../data/collections.ts';
import { checkValueCount } from '../contents.ts';
import { filledLength, isNumberLike, sampleRows, type Sheet } from './sheet.ts';

/** The numeric rows of a sheet, one after another. All arrays but `values` have an entry for each of them. */
export interface NumericRows {
  readonly values: Float64Array;
  /** Where a row starts in `values`, with one more entry for the end. Empty cells at its end are left out. */
  readonly starts: readonly number[];
  readonly sheetRows: readonly number[];
  /** Counting the empty cells at its end. */
  readonly cellCounts: readonly number[];
  /** For each column of text, its distinct texts; the column's values count them from 1. */
  readonly entries: ReadonlyMap<number, ReadonlyMap<string, number>>;
}

/** Numeric rows from `first` up to, but without, `end`. */
export interface Run {
  readonly first: number;
  readonly end: number;
}

/** Columns of names, dates or remarks beside the numbers. */
function textColumns(sheet: Sheet): number[] {
  const texts: number[] = [];
  const numbers: number[] = [];
  let rowCount = 0;
  for (const row of sampleRows(sheet.rowCount)) {
    const cells = sheet.cellsAt(row).slice(0, 256);
    const values = cells.map((cell) => sheet.numberIn(cell) ?? (isNumberLike(cell) ? 0 : undefined));
    if (values.filter(Number.isFinite).length < 2) continue;
    rowCount++;
    values.forEach((value, column) => {
      texts[column] = (texts[column] ?? 0) + Number(value === undefined);
      numbers[column] = (numbers[column] ?? 0) + Number(Number.isFinite(value));
    });
  }
  const firstUsed = texts.findIndex((count, column) => count + numbers[column] > 0);
  return [...texts.keys()].filter((column) => {
    // Text in the first column is usually a header's, and text after blanks is usually prose.
    if (column === firstUsed && numbers[column] > 0) return false;
    return texts[column] > (sheet.keepsEmptyCells ? numbers[column] : rowCount / 2);
  });
}

export function findRuns(sheet: Sheet): { rows: NumericRows; runs: Run[] } {
  const entries = new Map(textColumns(sheet).map((column) => [column, new Map<string, number>()]));
  const [starts, sheetRows, cellCounts]: number[][] = [[0], [], []];
  const runs: { first: number; end: number }[] = [];
  let values = new Float64Array(1024);
  let isInRun = false;

  /** Writes the row after the last one, and says whether it is numeric. */
  function parseRow(cells: readonly string[], length: number, start: number): boolean {
    let [numbers, texts] = [0, 0];
    for (let column = 0; column < length; column++) {
      if (entries.size > 0 && entries.has(column)) {
        texts += Number(cells[column].trim() !== '');
        continue;
      }
      const value = sheet.numberIn(cells[column]);
      if (value === undefined) return false;
      if (!Number.isNaN(value)) numbers++;
      values[start + column] = value;
    }
    if (numbers < (texts > 0 ? 2 : 1)) return false;
    for (const [column, known] of entries) {
      if (column >= length) continue;
      const text = cells[column].trim();
      values[start + column] = text === '' ? NaN : entryOf(known, text, () => known.size + 1);
    }
    return true;
  }

  for (let row = 0; row < sheet.rowCount; row++) {
    const cells = sheet.cellsAt(row);
    const length = filledLength(cells);
    if (length === 0) continue;
    const start = starts[sheetRows.length];
    if (start + length > values.length) {
      checkValueCount(start + length);
      const larger = new Float64Array(2 * (start + length));
      larger.set(values);
      values = larger;
    }
    const wasInRun = isInRun;
    isInRun = parseRow(cells, length, start);
    if (!isInRun) continue;
    if (!wasInRun) runs.push({ first: sheetRows.length, end: 0 });
    sheetRows.push(row);
    cellCounts.push(cells.length);
    starts.push(start + length);
    runs[runs.length - 1].end = sheetRows.length;
  }
  return { rows: { values, starts, sheetRows, cellCounts, entries }, runs };
}

export function lengthOf({ starts }: NumericRows, row: number): number {
  return starts[row + 1] - starts[row];
}

/** The first number of a row, which in most tables is its place on the axis. */
export function leadingValue(rows: NumericRows, row: number): number {
  for (let index = rows.starts[row]; index < rows.starts[row + 1]; index++) {
    const isText = rows.entries.has(index - rows.starts[row]);
    if (!isText && !Number.isNaN(rows.values[index])) return rows.values[index];
  }
  return NaN;
}
