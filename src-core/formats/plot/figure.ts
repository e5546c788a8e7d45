import { maxIndex } from 'd3-array';
import type { Axis, Dataset } from '../../data/result.ts';
import { describePosition, formatPosition } from './labels.ts';

export type Part = 'real' | 'imaginary' | 'absolute';
export type Range = readonly [low: number, high: number];

/** How to look at a dataset of any rank. Axes are referred to by their position in it. */
export interface View {
  readonly kind: 'lines' | 'map';
  readonly part: Part;
  /** The horizontal axis of a line plot. */
  readonly along: number;
  /** For each axis, the index at which it is cut when it is not drawn. */
  readonly indices: readonly number[];
  /** Whether all cuts share one value scale, so that decay shows. */
  readonly sharedScale: boolean;
}

export interface Line {
  readonly name: string;
  readonly values: Float64Array;
  readonly standardError?: Float64Array;
}

interface FigureBase {
  readonly label: string;
  readonly unit: string;
  /** Where the other axes were cut: "Waiting time = 200 fs". */
  readonly caption: string;
  /** The values that the vertical axis or the colour scale must cover. */
  readonly range: Range;
  readonly x: Axis;
}

export interface LinesFigure extends FigureBase {
  readonly kind: 'lines';
  readonly lines: readonly Line[];
  /** What tells the lines apart, such as "Waiting time"; empty for a single line. */
  readonly legendTitle: string;
}

export interface MapFigure extends FigureBase {
  readonly kind: 'map';
  readonly y: Axis;
  /** Flat, y fastest. */
  readonly values: Float64Array;
}

/** All that a plot needs, whether it is drawn in the window or to a file. */
export type Figure = LinesFigure | MapFigure;

/** A numeric axis up to this long is drawn as one line per value rather than as a map. */
const FEW_VALUES = 8;
const MOST_NAMED_LINES = 16;
/** Negative values smaller than this share of the colour scale do not make data signed. */
const INVISIBLE = 0.002;
const PART_PREFIXES: Record<Part, string> = { real: 'Re', imaginary: 'Im', absolute: 'Abs' };
/** Gives a dataset without axes a place to be drawn. */
const SINGLE_POINT: Axis = { name: '', label: '', unit: '', values: Float64Array.of(1), entries: [''] };

export function canDrawMap({ axes }: Dataset): boolean {
  return axes.length >= 2 && axes.slice(-2).every((axis) => axis.values.length > 1);
}

/** The position of the last axis that meets the first condition that any axis meets, or -1. */
function preferredAxis(
  axes: readonly Axis[],
  conditions: ((axis: Axis, position: number) => boolean)[],
): number {
  const found = conditions.map((condition) => axes.map(condition).lastIndexOf(true));
  return found.find((position) => position >= 0) ?? -1;
}

/** Leading axes start at their first value. The last two pass through the strongest signal, not an empty edge. */
function defaultIndices({ axes, re }: Dataset): number[] {
  const firstPlane = re.subarray(0, strideOf(axes, Math.max(axes.length - 3, -1)));
  const strongest = Math.max(0, maxIndex(firstPlane, Math.abs));
  return axes.map(({ values }, position) => Math.floor(strongest / strideOf(axes, position)) % values.length);
}

export function defaultView(dataset: Dataset): View {
  const { axes } = dataset;
  const isSmooth = (axis: Axis) => !axis.entries && axis.values.length > FEW_VALUES;
  const lastTwo = axes.slice(-2);
  const suitsMap = lastTwo.every(isSmooth) || lastTwo.every((axis) => axis.entries);
  const along = preferredAxis(axes, [
    isSmooth,
    (axis) => !axis.entries && axis.values.length > 1,
    (axis) => axis.values.length > 1,
    () => true,
  ]);
  const kind = canDrawMap(dataset) && suitsMap ? 'map' : 'lines';
  // A complex signal in time oscillates at the optical frequency, so its envelope says more.
  const part = dataset.im && axes.at(-1)?.name === 't' ? 'absolute' : 'real';
  return { kind, part, along, indices: defaultIndices(dataset), sharedScale: false };
}

/** The axis that gives one line per entry, or -1. */
function overlaidAxis(axes: readonly Axis[], along: number): number {
  const fits = ({ values }: Axis, position: number, most: number) =>
    position !== along && values.length > 1 && values.length <= most;
  return preferredAxis(axes, [
    (axis, position) => axis.entries !== undefined && fits(axis, position, MOST_NAMED_LINES),
    (axis, position) => fits(axis, position, FEW_VALUES),
  ]);
}

/** The positions of the axes that the view does not draw, each of which needs a control. */
export function cutAxes({ axes }: Dataset, view: View): number[] {
  const drawn =
    view.kind === 'map' ? [axes.length - 2, axes.length - 1] : [view.along, overlaidAxis(axes, view.along)];
  return [...axes.keys()].filter((position) => !drawn.includes(position));
}

/** How far apart neighbours along an axis lie in the flat arrays. */
export function strideOf(axes: readonly Axis[], position: number): number {
  return axes.slice(position + 1).reduce((product, axis) => product * axis.values.length, 1);
}

function partReader({ re, im }: Dataset, part: Part): (index: number) => number {
  if (part === 'real' || !im) return (index) => re[index];
  if (part === 'imaginary') return (index) => im[index];
  return (index) => Math.sqrt(re[index] ** 2 + im[index] ** 2);
}

function gather(read: (index: number) => number, start: number, stride: number, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) values[index] = read(start + index * stride);
  return values;
}

/** The range of the finite values with their error bands. It includes zero and is never empty. */
function rangeOf(lines: readonly Omit<Line, 'name'>[]): Range {
  let low = 0;
  let high = 0;
  for (const { values, standardError } of lines) {
    for (let index = 0; index < values.length; index++) {
      const margin = standardError?.[index] || 0;
      if (!Number.isFinite(values[index] + margin)) continue;
      low = Math.min(low, values[index] - margin);
      high = Math.max(high, values[index] + margin);
    }
  }
  return low === high ? [0, 1] : [low, high];
}

function cutLines(dataset: Dataset, view: View, start: number): Line[] {
  const { axes, standardError: errors } = dataset;
  const stride = strideOf(axes, view.along);
  const count = axes[view.along]?.values.length ?? 1;
  const lineFrom = (name: string, first: number): Line => ({
    name,
    values: gather(partReader(dataset, view.part), first, stride, count),
    standardError: errors && gather((index) => errors[index], first, stride, count),
  });
  const overlaid = overlaidAxis(axes, view.along);
  if (overlaid < 0) return [lineFrom(dataset.label, start)];
  return Array.from(axes[overlaid].values, (_value, index) =>
    lineFrom(formatPosition(axes[overlaid], index), start + index * strideOf(axes, overlaid)),
  );
}

/** Cuts the dataset as the view says. */
export function figureOf(dataset: Dataset, view: View): Figure {
  const { axes, unit } = dataset;
  const cuts = cutAxes(dataset, view);
  const start = cuts.reduce((sum, position) => sum + view.indices[position] * strideOf(axes, position), 0);
  const caption = cuts.map((position) => describePosition(axes[position], view.indices[position])).join(', ');
  const label = dataset.im ? `${dataset.label}, ${PART_PREFIXES[view.part]}` : dataset.label;
  const read = partReader(dataset, view.part);
  const whole = view.sharedScale ? gather(read, 0, 1, dataset.re.length) : undefined;

  if (view.kind === 'lines') {
    const lines = cutLines(dataset, view, start);
    const range = rangeOf(whole ? [{ values: whole, standardError: dataset.standardError }] : lines);
    const legendTitle = axes[overlaidAxis(axes, view.along)]?.label ?? '';
    const x = axes[view.along] ?? SINGLE_POINT;
    return { kind: 'lines', label, unit, caption, range, x, lines, legendTitle };
  }
  const [x, y] = axes.slice(-2);
  const values = gather(read, start, 1, x.values.length * y.values.length);
  const [low, high] = rangeOf([{ values: whole ?? values }]);
  const largest = Math.max(-low, high);
  const isSigned = dataset.im
    ? view.part !== 'absolute'
    : dataset.re.some((value) => value < -INVISIBLE * largest);
  return { kind: 'map', label, unit, caption, range: [isSigned ? -largest : 0, largest], x, y, values };
}
