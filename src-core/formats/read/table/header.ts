/** Reads the rows above a table: names, headings and units, or the second axis of a matrix. */
import { AXIS_UNITS } from '../../../data/measurement.ts';
import type { DraftAxis } from '../contents.ts';
import { isAxisHeading, knownUnit } from '../headings.ts';
import { type Column, filledLength, isCounter, isOrdered, type Table } from './sheet.ts';

type Row = readonly string[];

const HEADING_ROWS = 3;
const ROWS_BELOW_AXIS = 3;
const BRACKETED = /^[([].*[)\]]$/;

function isUnitRow(row: Row): boolean {
  const cells = row.filter((cell) => cell !== '');
  const isUnit = (cell: string) => BRACKETED.test(cell) || knownUnit(cell) !== undefined;
  return isUnit(cells[0] ?? '') && cells.filter(isUnit).length >= cells.length / 2;
}

/** Whether a row has a cell for each column, rather than being a title or a setting with its value. */
function isAligned(row: Row, { columns, numberIn }: Table): boolean {
  const filled = row.slice(0, columns.length).filter((cell) => cell !== '');
  if (row.length < columns.length - 1 || /[:=]$/.test(row[0]) || filled.length === 0) return false;
  // Dates and times head no column.
  if (!filled.some((cell) => /[\p{L}%]/u.test(cell))) return false;
  if (filled.length === 1)
    return columns.length === 1 || (row.length > 1 && (isUnitRow(row) || row[0] === ''));
  const isSetting = filled.length === 2 && Number.isFinite(numberIn(filled[1].split(' ', 1)[0]));
  return (row.length >= columns.length || isAxisHeading(row[0])) && (!isSetting || isAxisHeading(row[0]));
}

/** Undoes the apostrophe that keeps a spreadsheet from running a heading as a formula. */
function plainText(cell = ''): string {
  return cell.replace(/^'(?=\s*[=+\-@])/, '');
}

/** The rows that head the columns: the labels, the units, and the names of scans above or below them. */
function headingRows(table: Table): { labels?: Row; units?: Row; names?: Row } {
  const nearest = table.above.slice(-HEADING_ROWS);
  const aligned = nearest.slice(nearest.findLastIndex((row) => !isAligned(row, table)) + 1);
  const unitRow = aligned.length > 1 ? aligned.findLast(isUnitRow) : undefined;
  const others = aligned.filter((row) => row !== unitRow);
  const labels =
    others.findLast((row) => row.some(isAxisHeading)) ?? (unitRow ? others.at(-1) : aligned.at(-1));
  if (!labels) return { labels: unitRow };
  const next = others.at(others.indexOf(labels) + 1);
  const below = next && (next.length === 2 || new Set(next.slice(1)).size > 1) ? next : undefined;
  const over = table.above[table.above.indexOf(labels) - 1] as Row | undefined;
  // Cary and others name each scan over its first column, and end these rows with a separator.
  const isNameRow =
    over !== undefined &&
    over.length >= table.columns.length &&
    filledLength(over) <= table.columns.length &&
    !/[:=]$/.test(over[0]) &&
    (table.columns.length > 2 ? filledLength(over) > 2 : labels.length > 2 && filledLength(over) === 1);
  return { labels, units: unitRow, names: below ?? (isNameRow ? over : undefined) };
}

/** The columns with their headings. `namesFrom` picks the row of names where a format labels it. */
export function headedColumns(table: Table, namesFrom?: RegExp): Column[] {
  if (namesFrom) {
    const row = table.above.find(([key]) => namesFrom.test(key));
    return table.columns.map((column, index) => ({
      ...column,
      name: (index > 0 && row?.[index]) || undefined,
    }));
  }
  const { labels: written, units, names } = headingRows(table);
  // R writes no heading above its column of row numbers.
  const labels =
    written?.length === table.columns.length - 1 && isCounter(table.columns[0]) ? ['', ...written] : written;
  return table.columns.map((column, index) => {
    const unit = units?.[index] ?? '';
    const bracketed = unit === '' || BRACKETED.test(unit) ? unit : `(${unit})`;
    const heading = `${plainText(labels?.[index])} ${bracketed}`.trim();
    return { ...column, heading: heading || undefined, name: plainText(names?.[index]) || undefined };
  });
}

/** A cell such as "450", "450 nm" or "t = -0.5ps". */
function positionIn(cell: string, table: Table): { value: number; unit?: string } | undefined {
  const value = table.numberIn(cell);
  if (value !== undefined) return Number.isNaN(value) ? undefined : { value };
  const parts = /^(?:[^\d=]{1,20}= ?)?([-+−]?[\d.,]+(?:e[+-]?\d+)?) ?(\D.{0,9})$/i.exec(cell.slice(0, 60));
  const [number, unit] = [parts && table.numberIn(parts[1]), knownUnit(parts?.[2] ?? '')];
  return typeof number === 'number' && unit && AXIS_UNITS.has(unit) ? { value: number, unit } : undefined;
}

function axisIn(row: Row, table: Table): { axis: DraftAxis; corner: string } | undefined {
  const count = table.columns.length - 1;
  const hasCorner = filledLength(row) > count;
  const cells = hasCorner ? row.slice(1, count + 1) : row.slice(0, count);
  if (cells.length < count || count === 0) return undefined;
  // A gap or a slip in an axis is kept as a missing value, and refused later; a name makes it a row of headings.
  const isSlip = (cell: string) => table.numberIn(cell) !== undefined || /(^|\s)[-+(]?\d/.test(cell);
  const read = cells.map((cell) => positionIn(cell, table));
  const slips = cells.filter((_, k) => !read[k]);
  if (slips.length > count / 4 || !slips.every(isSlip)) return undefined;
  const positions = read.map((position) => position ?? { value: NaN, unit: undefined });
  // Delays are often headed in a mixture, such as 500 fs and 2 ps; the middle one's unit serves for all.
  const unit = positions[count >> 1].unit;
  const target = AXIS_UNITS.get(unit ?? '');
  const values = Float64Array.from(positions, (position) => {
    const own = AXIS_UNITS.get(position.unit ?? '');
    if (!own || !target || own === target) return position.value;
    return own.dimension === target.dimension ? (position.value * own.size) / target.size : NaN;
  });
  const over = table.above[table.above.indexOf(row) - 1]?.filter((cell) => cell !== '') ?? [];
  const isHeading =
    over.length === 1 && over[0].length < 30 && isAxisHeading(over[0]) && !/\d\d|:|title/i.test(over[0]);
  return { axis: { values, unit, ...(isHeading && { heading: over[0] }) }, corner: hasCorner ? row[0] : '' };
}

/** The row of numbers above a matrix, and the text in its corner. `axisFrom` picks it where a format labels it. */
export function axisAbove(
  table: Table,
  isDemanded: boolean,
  axisFrom?: RegExp,
): { axis: DraftAxis; corner: string } | undefined {
  const rows = axisFrom
    ? table.above.filter(([key]) => axisFrom.test(key))
    : table.above.slice(-1 - ROWS_BELOW_AXIS);
  const found = rows.flatMap((row) => axisIn(row, table) ?? []);
  const isLikely = ({ axis }: { axis: DraftAxis }) =>
    axis.values.length > (axis.unit ? 1 : 2) && isOrdered(axis.values, 0.8);
  return found.findLast(isLikely) ?? (isDemanded ? found.at(-1) : undefined);
}
