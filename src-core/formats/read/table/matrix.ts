/** Tables that are one matrix, with an axis down the first column and one along the top. */
import { counting, quantileOf } from '../../../data/series.ts';
import type { Draft, DraftAxis } from '../contents.ts';
import { isAxisHeading } from '../headings.ts';
import { type Column, isOrdered } from './sheet.ts';

export function rowOf(columns: readonly Column[], row: number): Float64Array {
  return Float64Array.from(columns, ({ values }) => values[row]);
}

/** The columns' values row by row, from row `skipped` on. */
function flatten(columns: readonly Column[], skipped = 0): Float64Array {
  const height = columns[0].values.length - skipped;
  const flat = new Float64Array(height * columns.length);
  columns.forEach(({ values }, column) => {
    for (let row = 0; row < height; row++) flat[row * columns.length + column] = values[row + skipped];
  });
  return flat;
}

function typicalDistance(first: Float64Array, second: Float64Array): number {
  return quantileOf(
    first.map((value, index) => Math.abs(value - second[index])),
    0.5,
  );
}

/** Whether the first row is an axis with a placeholder in its corner, rather than the first point of curves. */
export function startsWithAxis([first, ...rest]: readonly Column[]): boolean {
  if (rest.length < 2 || first.values.length < 3) return false;
  const [top, second, third] = [0, 1, 2].map((row) => rowOf(rest, row));
  if (top.filter(Number.isNaN).length > top.length / 4 || !isOrdered(top, 0.95)) return false;
  const [corner, start, next] = first.values;
  if (Number.isNaN(corner)) return true;
  if (rest.length < 3) return false;
  const steps = (start - corner) / (next - start);
  const isOffAxis = !(steps > 0 && steps < 12);
  // NaN, from rows of missing values, also counts as standing apart.
  const standsApart = !(typicalDistance(top, second) <= 8 * typicalDistance(second, third));
  return corner === 0 ? isOffAxis || standsApart : isOffAxis && (standsApart || rest.length > 7);
}

/** A corner such as "Wavelength (nm)\Delay (ps)" heads the rows and then the columns. */
function cornerHeadings(corner: string): (string | undefined)[] {
  const halves = [/\s*\\\s*/, /\s+\/\s+|\s+vs\.?\s+/, /\s*\/\s*/]
    .map((divider) => corner.slice(0, 200).split(divider))
    .find((parts) => parts.length === 2 && parts.every((part) => part.length > 2 && isAxisHeading(part)));
  return halves ?? [isAxisHeading(corner) || /\(.+\)/.test(corner) ? corner : undefined];
}

export function matrixUnder(top: DraftAxis, corner: string, [first, ...rest]: readonly Column[]): Draft {
  const [rowHeading, columnHeading] = cornerHeadings(corner);
  const axes = [
    {
      values: first.values.slice(),
      heading: rowHeading ?? (isAxisHeading(first.heading) ? first.heading : undefined),
    },
    { heading: columnHeading, ...top },
  ];
  return { name: 'matrix', axes, re: flatten(rest) };
}

export function matrixWithCorner([first, ...rest]: readonly Column[]): Draft {
  const axes = [{ values: first.values.slice(1) }, { values: rowOf(rest, 0) }];
  return { name: 'matrix', axes, re: flatten(rest, 1) };
}

export function countedAxis(name: string, count: number): DraftAxis {
  return { values: counting(count), name, unit: '' };
}

export function matrixWithoutAxes(columns: readonly Column[]): Draft {
  const axes = [countedAxis('row', columns[0].values.length), countedAxis('column', columns.length)];
  return { name: 'matrix', axes, re: flatten(columns) };
}

/** Rows become columns. A first column of text gives their headings. */
export function transposed(columns: readonly Column[]): Column[] {
  const numeric = columns.filter(({ entries }) => !entries);
  const labels = columns.find(({ entries }) => entries);
  return Array.from(columns[0].values, (_, row) => ({
    values: rowOf(numeric, row),
    heading: labels?.entries?.[labels.values[row] - 1],
  }));
}
