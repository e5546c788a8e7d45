/** Tables whose columns are curves: on one shared axis, each on its own, or listing the points of a grid. */
import { InputError } from '../../../data/input-error.ts';
import { counting, boundsOf, finiteValues } from '../../../data/series.ts';
import type { Draft, DraftAxis } from '../contents.ts';
import { isAxisHeading, parseHeading } from '../headings.ts';
import { type Column, isConstant, isCounter, isOrdered } from './sheet.ts';

const ERROR_WORDS =
  /(^|[\s_])(err(or)?s?|std(dev|err)?|stdev|sd|sem|sigma|σ|uncertainty|dy|yerr|±)([\s_.]|$)/i;
const COUNTER_WORDS = /^(|#|index|idx|i|n|no\.?|nr\.?|pixels?|px|points?|channel|row|column|unnamed.*)$/i;

export interface NumberedColumn extends Column {
  /** Its place in the table, from 1. */
  readonly number: number;
}

function labelOf({ heading }: Column): string {
  return parseHeading(heading).label;
}

/** Datasets from columns of values. A column of errors or of imaginary parts joins the one before it. */
export function draftsOn(
  axes: readonly DraftAxis[],
  columns: readonly NumberedColumn[],
  valuesOf: (column: Column) => Float64Array,
  fallbackName?: string,
): Draft[] {
  const drafts: Draft[] = [];
  for (const column of columns) {
    const [label, last] = [labelOf(column), drafts.at(-1)];
    const stem = /^(.*?)[\s_]?\bim(ag(inary)?)?$/i.exec(label)?.[1];
    if (last && stem !== undefined && /^[\s_]?re(al)?$/i.test(last.name.slice(stem.length))) {
      drafts[drafts.length - 1] = { ...last, name: stem || 'signal', im: valuesOf(column) };
    } else if (last && !last.standardError && ERROR_WORDS.test(label)) {
      drafts[drafts.length - 1] = { ...last, standardError: valuesOf(column) };
    } else {
      const isUnitOnly = label === parseHeading(column.heading).unit && fallbackName;
      const name = column.name ?? (isUnitOnly || label || fallbackName || `column ${column.number}`);
      drafts.push({ name, heading: column.heading, axes, re: valuesOf(column) });
    }
  }
  return drafts;
}

/** The first column, unless that only counts the rows, or the headings point to another. */
function sharedAxisColumn(columns: readonly NumberedColumn[]): NumberedColumn {
  const [first, second] = columns;
  if (isAxisHeading(first.heading)) return first;
  const headed = columns.find((column) => isAxisHeading(column.heading) && isOrdered(column.values));
  if (headed) return headed;
  const isIndexed = columns.length > 2 && isCounter(first) && COUNTER_WORDS.test(labelOf(first));
  const isAxis = isIndexed && isOrdered(second.values, 1) && (second.heading || second.values[0] > 100);
  return isAxis ? second : first;
}

/** Whether a column repeats the first one's role: by its heading, or else by covering much the same range. */
function isAnotherAxis(column: Column, first: Column): boolean {
  if (!isOrdered(column.values)) return false;
  const stem = (own: Column) => (own.heading ?? '').replace(/[\s._\d]+/g, '').toLowerCase();
  if (isAxisHeading(column.heading) || (stem(first) !== '' && stem(column) === stem(first))) return true;
  if (isAxisHeading(first.heading) && column.heading) return false;
  const [[low, high], [firstLow, firstHigh]] = [boundsOf(column.values), boundsOf(first.values)];
  const overlap = Math.min(high, firstHigh) - Math.max(low, firstLow);
  const steps = finiteValues(column.values.subarray(1).map((value, row) => value - column.values[row]));
  const [least, most] = boundsOf(steps.map(Math.abs));
  const isSame = column.values.every((value, row) => Object.is(value, first.values[row]));
  return isSame || (overlap > 0.2 * Math.max(high - low, firstHigh - firstLow) && most < 2 * least);
}

/** The columns that are axes, if there are several with values between them. */
export function repeatedAxes(columns: readonly NumberedColumn[]): NumberedColumn[] | undefined {
  const places = [...columns.keys()].filter((k) => k === 0 || isAnotherAxis(columns[k], columns[0]));
  const isSpaced = places.every((place, k) => (places[k + 1] ?? columns.length) > place + 1);
  const isRegular =
    columns[0].heading || places.every((place, k) => place * places.length === k * columns.length);
  return places.length > 1 && !isConstant(columns[0].values) && isSpaced && isRegular
    ? places.map((place) => columns[place])
    : undefined;
}

/** Curves on one axis. Rows in which the axis is empty are left out. */
function curvesOn(axis: NumberedColumn, columns: readonly NumberedColumn[], fallbackName?: string): Draft[] {
  const isWhole = axis.values.every(Number.isFinite);
  const kept = ({ values }: Column) =>
    isWhole ? values.slice() : values.filter((_, row) => Number.isFinite(axis.values[row]));
  const axes = [{ values: kept(axis), heading: axis.heading }];
  const named = columns.length === 1 ? [{ ...columns[0], name: columns[0].name ?? axis.name }] : columns;
  return draftsOn(axes, named, kept, columns.length === 1 ? fallbackName : undefined);
}

export function sharedAxisCurves(columns: readonly NumberedColumn[], axisColumn?: number): Draft[] {
  if (columns.length === 1) {
    const axes = [{ values: counting(columns[0].values.length), name: 'point', unit: '' }];
    return draftsOn(axes, columns, ({ values }) => values, 'spectrum');
  }
  const axis = axisColumn ? columns.find(({ number }) => number === axisColumn) : sharedAxisColumn(columns);
  if (!axis) throw new InputError(['axisColumn'], `column ${axisColumn} of the table holds no numbers.`);
  const isAuxiliary = (column: NumberedColumn) =>
    (column.number < axis.number && (isCounter(column) || isConstant(column.values))) ||
    (isCounter(column) && column.heading !== undefined && COUNTER_WORDS.test(labelOf(column))) ||
    (isAxisHeading(column.heading) && isOrdered(column.values, 1));
  const others = columns.filter((column) => column !== axis);
  const signals = others.filter((column) => !isAuxiliary(column));
  return curvesOn(axis, signals.length > 0 ? signals : others, 'spectrum');
}

export function pairedCurves(columns: readonly NumberedColumn[], axes: readonly NumberedColumn[]): Draft[] {
  return axes.flatMap((axis, k) => {
    const end = k + 1 < axes.length ? columns.indexOf(axes[k + 1]) : columns.length;
    return curvesOn(axis, columns.slice(columns.indexOf(axis) + 1, end));
  });
}
