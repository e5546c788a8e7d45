/** Tables with one row per point of a grid, such as our own CSV: the axes' columns first, then the values. */
import { counting, productOf } from '../../../data/series.ts';
import type { Draft, DraftAxis } from '../contents.ts';
import { isAxisHeading, parseHeading } from '../headings.ts';
import { draftsOn, type NumberedColumn } from './curves.ts';
import { type Column, isOrdered } from './sheet.ts';

interface GridAxis {
  readonly column: Column;
  readonly count: number;
  /** Rows from one of its values to the next. */
  readonly stride: number;
}

/** How the column cycles through its values, if it does. */
function cycleOf(column: Column): GridAxis | undefined {
  const { values } = column;
  const change = values.findIndex((value) => value !== values[0]);
  if (change === 0) return undefined;
  if (change < 0) return { column, count: 1, stride: values.length };
  let count = 1;
  while (count * change < values.length && values[count * change] !== values[0]) count++;
  const isCyclic =
    values.length % (count * change) === 0 &&
    values.every((value, row) => value === values[(Math.floor(row / change) % count) * change]);
  return isCyclic ? { column, count, stride: change } : undefined;
}

/** The leading columns that together run through every point of a grid once. */
function gridOf(columns: readonly Column[]): GridAxis[] | undefined {
  const grid: GridAxis[] = [];
  const height = columns[0].values.length;
  for (const column of columns.slice(0, -1)) {
    const isComplete = grid.length > 0 && productOf(grid.map(({ count }) => count)) === height;
    const axis = cycleOf(column);
    // After a complete grid, only an axis of one value can follow.
    if (isComplete && !(axis?.count === 1 && (column.entries || isAxisHeading(column.heading)))) break;
    if (!axis) return undefined;
    grid.push(axis);
  }
  let expected = 1;
  for (const { count, stride } of grid.toSorted((first, second) => first.stride - second.stride)) {
    if (count > 1 && stride !== expected) return undefined;
    expected *= count;
  }
  return expected === height ? grid : undefined;
}

function axisOf({ column, count, stride }: GridAxis): DraftAxis {
  const values = Float64Array.from({ length: count }, (_, index) => column.values[index * stride]);
  if (!column.entries) return { values, heading: column.heading };
  const entries = Array.from(values, (code) => column.entries![code - 1]);
  return { values: counting(count), heading: column.heading, entries };
}

/** Undefined unless the leading columns form a grid of at least two axes. */
export function gridDrafts(columns: readonly NumberedColumn[]): Draft[] | undefined {
  const grid = gridOf(columns);
  if (!grid || grid.length < 2) return undefined;
  // An axis beside a constant is a curve with a flat column, unless a heading says otherwise.
  const isSure = ({ count, column }: GridAxis) =>
    count > 1 || column.entries || isAxisHeading(column.heading);
  if (grid.filter(({ count }) => count > 1).length < 2 && !grid.every(isSure)) return undefined;
  const inAxisOrder = ({ values }: Column) =>
    values.map((_, index) => {
      let [rest, row] = [index, 0];
      for (let position = grid.length - 1; position >= 0; position--) {
        row += (rest % grid[position].count) * grid[position].stride;
        rest = Math.floor(rest / grid[position].count);
      }
      return values[row];
    });
  const signals = columns.slice(grid.length).filter(({ entries }) => !entries);
  return draftsOn(grid.map(axisOf), signals, inAxisOrder, signals.length === 1 ? 'matrix' : undefined);
}

/** One row of named numbers, such as the observables of a steady state. */
export function scalarDrafts(columns: readonly NumberedColumn[]): Draft[] | undefined {
  const isNamed = ({ heading }: Column) => parseHeading(heading).label !== '' && !isAxisHeading(heading);
  if (columns[0].values.length > 1 || !columns.every(isNamed)) return undefined;
  return draftsOn([], columns, ({ values }) => values.slice());
}

/** Splits columns into groups that fill successive ranges of rows, as our CSV does for datasets on other axes. */
export function splitStaircase(columns: readonly NumberedColumn[]): NumberedColumn[][] {
  const height = columns[0].values.length;
  const steps: { start: number; end: number; columns: NumberedColumn[] }[] = [];
  for (const column of columns) {
    const start = column.values.findIndex(Number.isFinite);
    const end = column.values.findLastIndex(Number.isFinite) + 1;
    const step = steps.at(-1);
    if (!step || start >= step.end) steps.push({ start, end, columns: [column] });
    else if (start >= step.start && end <= step.end) step.columns.push(column);
    else return [[...columns]];
  }
  if (steps.length === 1 || steps.at(-1)!.end < height) return [[...columns]];
  return steps.map(({ start, end, columns: own }) =>
    own.map((column) => ({ ...column, values: column.values.subarray(start, end) })),
  );
}

/** Whether the first column goes through its values more than once, which no curve's axis does. */
export function isRestarting({ values }: Column): boolean {
  if (!isOrdered(values)) return true;
  const span = Math.abs(values[1] - values[0]) * values.length;
  const direction = Math.sign(values[1] - values[0]);
  return values.some((value, row) => direction * (values[row - 1] - value) > span / 20);
}
