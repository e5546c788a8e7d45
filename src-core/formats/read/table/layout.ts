/** Decides where a table has its axes, and makes its datasets. */
import { InputError } from '../../../data/input-error.ts';
import { boundsOf, quantileOf } from '../../../data/series.ts';
import { type Draft, MAX_DATASETS, refuse } from '../contents.ts';
import { isAxisHeading } from '../headings.ts';
import type { Layout, ReadOptions } from '../options.ts';
import { type NumberedColumn, pairedCurves, repeatedAxes, sharedAxisCurves } from './curves.ts';
import { frogDrafts } from './frog.ts';
import { axisAbove, headedColumns } from './header.ts';
import * as matrix from './matrix.ts';
import { gridDrafts, isRestarting, scalarDrafts, splitStaircase } from './points.ts';
import { type Column, isOrdered, type Table } from './sheet.ts';

/** Beyond this many, nameless curves on one axis are handier as a matrix. */
const MOST_CURVES = 200;

const FAR_STEPS = 25;

const REASONS: Readonly<Record<Layout, string>> = {
  columns: 'One column is the axis of the others.',
  pairs: 'Several columns are axes, each of the columns after it.',
  rows: 'The first row is the axis of the others.',
  matrix: 'One axis runs down the first column, and one along the top.',
  points: 'Each row is one point of a grid.',
  values: 'Neither the first row nor the first column is in order, as an axis would be.',
};

export interface LabelledRows {
  /** The first cell of the header row that names the columns. */
  readonly namesFrom?: RegExp;
  /** The first cell of the header row that may hold a second axis. */
  readonly axisFrom?: RegExp;
}

export interface LaidOut {
  readonly layout: Layout;
  readonly reason: string;
  readonly drafts: readonly Draft[];
  readonly warnings: readonly string[];
  readonly isFrog?: boolean;
}

function laidOut(layout: Layout, drafts: readonly Draft[], warnings: string[] = []): LaidOut {
  return { layout, reason: REASONS[layout], drafts, warnings };
}

function numbered(columns: readonly Column[]): NumberedColumn[] {
  const all = columns.map((column, index) => ({ ...column, number: index + 1 }));
  return all.filter(({ values }) => values.some(Number.isFinite));
}

/** Whether the first or last row is part of a header or footer, such as "0,1" or a count: it lies far off the axis. */
function isStrayRow(columns: readonly Column[], row: 0 | -1): boolean {
  const [outer, second, third] = (row === 0 ? [0, 1, 2] : [-1, -2, -3]).map((k) => columns[0].values.at(k)!);
  if (Math.abs(outer - second) < 2 * Math.abs(second - third)) return false;
  const values = row === 0 ? columns[0].values : columns[0].values.toReversed();
  if (values.length < 5 || (row === 0 && columns[0].heading) || !isOrdered(values.subarray(1), 1))
    return false;
  const steps = values.subarray(2).map((value, k) => value - values[k + 1]);
  const jump = (values[1] - values[0]) / quantileOf(steps, 0.5);
  const cells = columns.map((column) => column.values.at(row)!);
  const isCounting = cells.every((value, index) => value === index) || cells.includes(values.length - 1);
  // A list of delays may well begin or end with a far one, but a scan in even steps does not.
  const [least, most] = boundsOf(steps.map(Math.abs));
  const isScan = most < 2 * least && values.subarray(1).every((value) => value > 0);
  return (
    Math.abs(jump) > FAR_STEPS && (isScan || (cells.every(Number.isInteger) && (isCounting || jump < 0)))
  );
}

/** Whether the last row holds each column's sum, as a spreadsheet's row of totals does. */
function endsWithTotals(columns: readonly Column[]): boolean {
  const isTotal = ({ values }: Column) => {
    const sum = values.subarray(0, -1).reduce((total, value) => total + (value || 0), 0);
    return Math.abs(sum - values.at(-1)!) <= 1e-6 * Math.abs(sum);
  };
  return columns.length > 1 && columns[0].values.length > 4 && columns.every(isTotal);
}

function asColumns(
  all: readonly NumberedColumn[],
  layout: Layout,
  axisColumn?: number,
  isDemanded = false,
): LaidOut {
  const warnings: string[] = [];
  let columns = all;
  const leaveOut = (row: 0 | -1, why: string) => {
    warnings.push(
      `The ${row === 0 ? 'first' : 'last'} row of numbers, at ${columns[0].values.at(row)}, ${why} and was left out.`,
    );
    columns = columns.map((column) => ({
      ...column,
      values: row === 0 ? column.values.subarray(1) : column.values.subarray(0, -1),
    }));
  };
  if (endsWithTotals(columns)) leaveOut(-1, 'holds the sums of the others');
  // A layout that the user chose takes every row.
  for (const row of isDemanded ? [] : ([0, -1] as const))
    if (isStrayRow(columns, row)) leaveOut(row, 'lies far off the axis');
  if (columns.length === 1) {
    if (isAxisHeading(columns[0].heading))
      refuse('The table holds an axis, but no values beside it. Export it again.');
    warnings.push('The table has one column, so its points are only counted.');
  }
  const drafts = sharedAxisCurves(columns, axisColumn);
  const axis = drafts[0].axes[0];
  const dropped = columns[0].values.length - axis.values.length;
  if (dropped > 0) warnings.push(`${dropped} of the rows have no axis value, and were left out.`);
  if (axis.values.length > 2 && isRestarting(axis))
    warnings.push('The axis does not run in one direction. Check the layout and the axis column.');
  return laidOut(layout, drafts, warnings);
}

function asMatrix(table: Table, columns: readonly Column[], isDemanded: boolean, axisFrom?: RegExp) {
  const numeric = columns.filter(({ entries }) => !entries);
  if (numeric.length < 2) return undefined;
  const top = axisAbove({ ...table, columns: numeric }, isDemanded, axisFrom);
  if (top) return laidOut('matrix', [matrix.matrixUnder(top.axis, axisFrom ? '' : top.corner, numeric)]);
  const isHeaded = numeric.every(({ heading }) => heading) && isAxisHeading(numeric[0].heading);
  const hasCorner = isDemanded || (!isHeaded && matrix.startsWithAxis(numeric));
  return hasCorner ? laidOut('matrix', [matrix.matrixWithCorner(numeric)]) : undefined;
}

function runsAlongRows(columns: readonly Column[]): boolean {
  const numeric = columns.filter(({ entries }) => !entries);
  const height = numeric[0].values.length;
  if (height < 2 || numeric.length < 5 || numeric[0].heading) return false;
  const hasAxisDown = height > 2 && isOrdered(numeric[0].values) && !columns[0].entries;
  return !hasAxisDown && numeric.length > height && isOrdered(matrix.rowOf(numeric, 0), 1);
}

function guessCurves(columns: readonly NumberedColumn[]): LaidOut {
  const numeric = columns.filter(({ entries }) => !entries);
  const points = scalarDrafts(numeric) ?? gridDrafts(columns);
  if (points) return laidOut('points', points);
  if (numeric.length === 0) return laidOut('columns', []);
  if (runsAlongRows(columns)) return asColumns(numbered(matrix.transposed(columns)), 'rows');
  const frog = frogDrafts(numeric);
  if (frog) return { ...laidOut('columns', frog), isFrog: true };
  const axes = repeatedAxes(numeric);
  if (axes) return laidOut('pairs', pairedCurves(numeric, axes));
  const isNameless = numeric.every(({ heading, name }) => !heading && !name);
  if (isNameless && numeric.length > 3 && !isOrdered(numeric[0].values, 0.8))
    return laidOut('values', [matrix.matrixWithoutAxes(numeric)]);
  if (numeric.length > (isNameless ? MOST_CURVES : MAX_DATASETS))
    return laidOut('columns', [
      matrix.matrixUnder(matrix.countedAxis('column', numeric.length - 1), '', numeric),
    ]);
  return asColumns(numeric, 'columns');
}

function asDemanded(table: Table, columns: readonly Column[], layout: Layout, axisColumn?: number) {
  const numeric = numbered(columns).filter(({ entries }) => !entries);
  switch (layout) {
    case 'columns':
      return asColumns(numeric, layout, axisColumn, true);
    case 'rows':
      return asColumns(numbered(matrix.transposed(columns)), layout, axisColumn, true);
    case 'pairs': {
      const axes = repeatedAxes(numeric) ?? numeric.filter((_, index) => index % 2 === 0);
      return axes.at(-1) === numeric.at(-1) ? undefined : laidOut(layout, pairedCurves(numeric, axes));
    }
    case 'matrix':
      return asMatrix(table, columns, true);
    case 'points': {
      const drafts = gridDrafts(numbered(columns));
      return drafts && laidOut(layout, drafts);
    }
    case 'values':
      return laidOut(layout, [matrix.matrixWithoutAxes(columns.filter(({ entries }) => !entries))]);
  }
}

export function layOut(table: Table, options: ReadOptions, labelled: LabelledRows = {}): LaidOut {
  const columns = headedColumns(table, labelled.namesFrom);
  if (numbered(columns).every(({ entries }) => entries)) refuse('The table holds no numbers.');
  const layout = options.layout ?? (options.axisColumn && 'columns');
  if (layout) {
    const demanded = asDemanded(table, columns, layout, options.axisColumn);
    if (demanded) return demanded;
    const size = `${columns[0].values.length} rows and ${columns.length} columns`;
    throw new InputError(['layout'], `this table of ${size} cannot be read as "${layout}". Choose another.`);
  }
  const whole = asMatrix(table, columns, false, labelled.axisFrom);
  if (whole) return whole;
  const parts = splitStaircase(numbered(columns)).map(guessCurves);
  return {
    ...parts[0],
    drafts: parts.flatMap(({ drafts }) => drafts),
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}
