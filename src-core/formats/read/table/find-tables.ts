/** Tells a sheet's tables from the numbers in its headers and footers, and refuses broken rows. */
import { checkValueCount, quoted, refuse, refuseCutOff } from '../contents.ts';
import { findRuns, leadingValue, lengthOf, type NumericRows, type Run } from './runs.ts';
import { type Column, filledLength, isNumberLike, type Sheet, type Table } from './sheet.ts';

const ROWS_ABOVE = 40;
const NOTE_ROWS = 300;
/** A table with fewer values than this share of the largest one's is taken for part of a header or footer. */
const SMALLEST_SHARE = 0.1;

interface Found {
  readonly sheet: Sheet;
  readonly rows: NumericRows;
  readonly warnings: string[];
}

function commonest({ first, end }: Run, valueAt: (row: number) => number): number {
  const counts = new Map<number, number>();
  for (let row = first; row < end; row++) counts.set(valueAt(row), (counts.get(valueAt(row)) ?? 0) + 1);
  return [...counts].reduce((best, next) => ((next[1] - best[1] || next[0] - best[0]) > 0 ? next : best))[0];
}

/** Whether `value` could come next on an axis that ends with the rows `inner` and `outer`. */
function continuesAxis(rows: NumericRows, inner: number, outer: number, value: number): boolean {
  const edge = leadingValue(rows, outer);
  const steps = (value - edge) / (edge - leadingValue(rows, inner));
  return steps > 0 && steps < 12;
}

/** Drops from both ends of a run the rows that are of another shape, such as a count of points. */
function trimmed({ sheet, rows }: Found, run: Run): Run {
  const length = commonest(run, (row) => lengthOf(rows, row));
  const cellCount = commonest(run, (row) => rows.cellCounts[row]);
  const isStray = (row: number, inward: 1 | -1) => {
    const isLonger = inward === 1 && lengthOf(rows, row) > length && lengthOf(rows, row + 1) === length;
    if (lengthOf(rows, row) >= length && !isLonger) return false;
    if (continuesAxis(rows, row + 2 * inward, row + inward, leadingValue(rows, row))) return false;
    return lengthOf(rows, row) === 1 || (inward === 1 && rows.cellCounts[row] !== cellCount);
  };
  let { first, end } = run;
  // A row of axis values without a corner cell is one cell short, wherever its first value lies.
  const lacksCorner =
    length > 3 && lengthOf(rows, first) === length - 1 && rows.cellCounts[first] < cellCount;
  if (lacksCorner) first++;
  while (end - first > 2 && isStray(first, 1)) first++;
  // A lone number without a line end may be all that is left of a row, which checkRows reports.
  while (end - first > 2 && isStray(end - 1, -1) && rows.sheetRows[end - 1] < sheet.rowCount - 1) end--;
  return { first, end };
}

/** Refuses a row of text that stands where the axis goes on: it is a row of data with a bad cell. */
function checkNeighbour({ sheet, rows }: Found, { first, end }: Run, side: 1 | -1): void {
  const outer = side === 1 ? end - 1 : first;
  let row = rows.sheetRows[outer] + side;
  while (row >= 0 && row < sheet.rowCount && filledLength(sheet.cellsAt(row)) === 0) row += side;
  if (row < 0 || row >= sheet.rowCount) return;
  const cells = sheet.cellsAt(row).filter((cell, column) => cell.trim() !== '' && !rows.entries.has(column));
  const values = cells.map(sheet.numberIn);
  const bad = values.indexOf(undefined);
  const texts = values.filter((value) => value === undefined).length;
  const isHeadings = side === -1 && texts > 1 && texts === cells.length - 1;
  const isAsWide = bad >= 0 && filledLength(sheet.cellsAt(row)) === lengthOf(rows, outer);
  const isMisspelt = isAsWide && cells.every((cell, k) => values[k] !== undefined || isNumberLike(cell));
  const isBadStart = isAsWide && bad === 0 && side === 1 && texts === 1 && /^\s*[+-]?\d\S*$/.test(cells[0]);
  // The place on the axis may have a word beside it, as in "ca. 500".
  const place =
    values[0] ??
    (texts === 1 && isAsWide ? cells[0].split(' ').map(sheet.numberIn).find(Number.isFinite) : NaN);
  const isOnAxis = bad >= 0 && !isHeadings && continuesAxis(rows, outer - side, outer, place ?? NaN);
  if (isMisspelt || isBadStart || isOnAxis) {
    const isLast = rows.sheetRows.length === end && side === 1;
    refuse(
      `${sheet.placeOf(row)}: ${quoted(cells[bad].trim())} is not a number. Correct it, use one decimal mark ` +
        `throughout, or leave the cell empty if the value is missing.${isLast ? ' The file may also be cut off.' : ''}`,
    );
  }
}

/** Joins runs that a remark or a repeated header interrupts, which shows in an axis that goes on. */
function joinInterrupted(found: Found, runs: readonly Run[]): Run[] {
  const { sheet, rows, warnings } = found;
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    const [before, after] = [run.first - 1, run.first];
    const goesOn =
      last !== undefined &&
      lengthOf(rows, before) > 1 &&
      rows.cellCounts[before] === rows.cellCounts[after] &&
      (last.end - last.first > 1
        ? continuesAxis(rows, before - 1, before, leadingValue(rows, after))
        : run.end - after > 1 &&
          rows.sheetRows[after] - rows.sheetRows[before] === 2 &&
          continuesAxis(rows, after + 1, after, leadingValue(rows, before)));
    if (!goesOn) {
      joined.push(run);
      continue;
    }
    checkNeighbour(found, last, 1);
    checkNeighbour(found, run, -1);
    if (warnings.length < 5)
      warnings.push(`${sheet.placeOf(rows.sheetRows[before] + 1)}: text among the rows of data was skipped.`);
    joined[joined.length - 1] = { first: last.first, end: run.end };
  }
  return joined;
}

function checkRows({ sheet, rows }: Found, { first, end }: Run): void {
  if (!sheet.mayBeCutOff || end - first < 2) return;
  const widthAt = (row: number) => rows.cellCounts[row];
  const place = (row: number) => sheet.placeOf(rows.sheetRows[row]);
  const last = end - 1;
  if (end === rows.sheetRows.length && widthAt(last) < lengthOf(rows, last - 1)) {
    const count = `${widthAt(last)} of the ${lengthOf(rows, last - 1)} values of the row before`;
    refuseCutOff(`${place(last).toLowerCase()} has only ${count}`);
  }
  // Scans of different lengths side by side make rows that only ever get shorter. Blanks would hide which scan ended.
  let isTapering = sheet.keepsEmptyCells;
  for (let row = first + 1; row < end; row++) isTapering &&= lengthOf(rows, row) <= lengthOf(rows, row - 1);
  if (isTapering) return;
  const usual = commonest({ first, end }, widthAt);
  for (let row = first; row < end; row++) {
    const hasRemark = rows.entries.has(lengthOf(rows, row) - 1);
    if ((lengthOf(rows, row) > usual && !hasRemark) || (widthAt(row) < usual && !sheet.keepsEmptyCells)) {
      refuse(
        `${place(row)} has ${lengthOf(rows, row)} values where the other rows have ${usual}. ` +
          'Correct it, writing NaN for a missing value, or set "separator" and "decimal".',
      );
    }
  }
}

function tableOf({ sheet, rows }: Found, { first, end }: Run, topRow: number): Table {
  let [width, margin] = [0, Infinity];
  for (let row = first; row < end; row++) {
    const length = lengthOf(rows, row);
    let column = 0;
    while (column < Math.min(margin, length) && Number.isNaN(rows.values[rows.starts[row] + column]))
      column++;
    [width, margin] = [Math.max(width, length), Math.min(margin, column)];
  }
  const height = end - first;
  checkValueCount(width * height);
  const values = new Float64Array(width * height).fill(NaN);
  for (let row = first; row < end; row++) {
    for (let column = 0, length = lengthOf(rows, row); column < length; column++)
      values[column * height + row - first] = rows.values[rows.starts[row] + column];
  }
  const columns = Array.from({ length: width }, (_, column): Column => {
    const known = rows.entries.get(column);
    return {
      values: values.subarray(column * height, (column + 1) * height),
      entries: known && [...known.keys()],
    };
  });
  const above: (readonly string[])[] = [];
  for (let row = rows.sheetRows[first] - 1; row >= topRow && above.length < ROWS_ABOVE; row--) {
    const cells = sheet.headingsAt(row, width).map((cell) => cell.trim());
    if (cells.some((cell) => /[^-=+*_:#]/.test(cell))) above.unshift(cells.slice(margin));
  }
  return { columns: columns.slice(margin), above, numberIn: sheet.numberIn };
}

/** The text outside the tables. */
function notesOf({ sheet, rows }: Found, runs: readonly Run[], textAt: (row: number) => string): string {
  const starts = [0, ...runs.map(({ end }) => rows.sheetRows[end - 1] + 1)];
  const ends = [...runs.map(({ first }) => rows.sheetRows[first]), sheet.rowCount];
  const lines: string[] = [];
  starts.forEach((start, gap) => {
    for (let row = start; row < ends[gap] && lines.length < NOTE_ROWS; row++) {
      if (filledLength(sheet.cellsAt(row)) > 0)
        lines.push(textAt(row).slice(0, 300).replaceAll('\u00a0', ' ').trimEnd());
    }
  });
  return lines.join('\n');
}

export interface SheetTables {
  readonly tables: readonly Table[];
  readonly notes: string;
  readonly warnings: readonly string[];
}

export function findTables(sheet: Sheet, textAt: (row: number) => string): SheetTables {
  const { rows, runs } = findRuns(sheet);
  const found: Found = { sheet, rows, warnings: [] };
  const all = joinInterrupted(found, runs).map((run) => trimmed(found, run));
  const sizeOf = ({ first, end }: Run) => rows.starts[end] - rows.starts[first];
  const heightOf = ({ first, end }: Run) => end - first;
  const wide = all.filter((run) => sizeOf(run) > heightOf(run));
  // A lone column is data only where it is most of the file; elsewhere it is a header's list of settings.
  const candidates = wide.length > 0 ? wide : all.filter((run) => heightOf(run) >= 0.45 * sheet.rowCount);
  const largest = candidates.reduce((most, run) => Math.max(most, sizeOf(run)), 0);
  const isLarge = (run: Run) => heightOf(run) > 2 && sizeOf(run) >= SMALLEST_SHARE * largest;
  const firstLargest = candidates.find((run) => sizeOf(run) === largest);
  const kept = candidates.filter((run) => run === firstLargest || isLarge(run));
  const skipped = candidates.find((run) => heightOf(run) > 2 && run !== firstLargest && !isLarge(run));
  if (skipped) {
    const place = sheet.placeOf(rows.sheetRows[skipped.first]);
    found.warnings.push(`${place}: a small table of ${heightOf(skipped)} rows was taken for notes.`);
  }
  const tables = kept.map((run, index) => {
    checkNeighbour(found, run, -1);
    checkNeighbour(found, run, 1);
    checkRows(found, run);
    return tableOf(found, run, index === 0 ? 0 : rows.sheetRows[kept[index - 1].end - 1] + 1);
  });
  return { tables, notes: notesOf(found, kept, textAt), warnings: found.warnings };
}
