import { bisectLeft, bisectRight } from 'd3-array';
import { type Range, strideOf } from '../../data/analysis/axes.ts';
import { strongestIndex } from '../../data/analysis/centre-line.ts';
import type { Point } from '../../data/analysis/cuts.ts';
import { labelOfPart, type Part, partOf } from '../../data/analysis/parts.ts';
import { sliceAt } from '../../data/analysis/stencils.ts';
import type { Axis, Dataset } from '../../data/result.ts';
import { describePosition, formatPosition } from './labels.ts';
import { rangeOf, wholeRangeOf } from './ranges.ts';

export type { Part, Range };

/** An axis of which only `span` is drawn, if that is given. */
export interface PlotAxis extends Axis {
  readonly span?: Range;
}

/** How to look at a dataset of any rank. Axes are referred to by their position in it. */
export interface View {
  readonly kind: 'lines' | 'map';
  readonly part: Part;
  /** The horizontal axis of a line plot. */
  readonly along: number;
  /** The axis that gives one line for each of its values, if not the usual one. */
  readonly legend?: number;
  /** For each axis, the index at which it is cut when it is not drawn. */
  readonly indices: readonly number[];
  /** Whether all cuts share one value scale, so that decay shows. */
  readonly sharedScale: boolean;
}

export interface Line {
  readonly name: string;
  readonly values: Float64Array;
  readonly standardError?: Float64Array;
  /** Its own grid, if that is not the figure's. */
  readonly x?: Axis;
  /** Which of the line colours it has; by default, its place among the lines. */
  readonly colour?: number;
  readonly isCompared?: boolean;
  /** The name under which it shares one entry of the legend with other lines. */
  readonly group?: string;
  /** Drawn as dots alone, like measured points under a model's line. */
  readonly isDotted?: boolean;
}

/** Drawn over a map: a picked point, the path of a cut, or the dots of a centre line. */
export interface Mark {
  readonly kind: 'point' | 'path' | 'dots';
  readonly points: readonly Point[];
  /** Which of the line colours it has; without one it is drawn in ink. */
  readonly colour?: number;
}

export interface Surface {
  readonly x: PlotAxis;
  readonly y: PlotAxis;
  /** Flat, y fastest. */
  readonly values: Float64Array;
}

interface FigureBase {
  readonly label: string;
  readonly unit: string;
  /** Where the other axes were cut: "Waiting time = 200 fs". */
  readonly caption: string;
  /** The values that the vertical axis or the colour scale must cover. */
  readonly range: Range;
  readonly x: PlotAxis;
}

export interface LinesFigure extends FigureBase {
  readonly kind: 'lines';
  readonly lines: readonly Line[];
  /** What tells the lines apart, such as "Waiting time"; empty for a single line. */
  readonly legendTitle: string;
  /** The values drawn, when zoomed in. */
  readonly valueSpan?: Range;
}

export interface MapFigure extends FigureBase, Surface {
  readonly kind: 'map';
  /** Fills the room even where the axes could be square. */
  readonly isStretched?: boolean;
  readonly hidesContours?: boolean;
  readonly marks?: readonly Mark[];
  /** Another run's map on its own grid, drawn as contours. */
  readonly compared?: Surface & { readonly name: string };
}

/** All that a plot needs, whether it is drawn in the window or to a file. */
export type Figure = LinesFigure | MapFigure;

/** A numeric axis up to this long is drawn as one line per value rather than as a map. */
const FEW_VALUES = 8;
const MOST_NAMED_LINES = 16;
/** Negative values smaller than this share of the colour scale do not make data signed. */
const INVISIBLE = 0.002;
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
  const strongest = strongestIndex(firstPlane);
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

/** The positions of the axes that are short enough to give one line for each of their values. */
export function legendAxes(axes: readonly Axis[], along: number): number[] {
  return [...axes.keys()].filter((position) => {
    const { values, entries } = axes[position];
    return (
      position !== along && values.length > 1 && values.length <= (entries ? MOST_NAMED_LINES : FEW_VALUES)
    );
  });
}

/** The one of them that does, or -1. Methods are there to be compared, so they come first. */
export function legendAxis(axes: readonly Axis[], { along, legend }: View): number {
  const fitting = legendAxes(axes, along);
  return preferredAxis(axes, [
    (_axis, position) => fitting.includes(position) && position === legend,
    ({ name }, position) => fitting.includes(position) && name === 'method',
    ({ entries }, position) => fitting.includes(position) && entries !== undefined,
    (_axis, position) => fitting.includes(position),
  ]);
}

/** The positions of the axes that the view does not draw, each of which needs a control. */
export function cutAxes({ axes }: Dataset, view: View): number[] {
  const drawn =
    view.kind === 'map' ? [axes.length - 2, axes.length - 1] : [view.along, legendAxis(axes, view)];
  return [...axes.keys()].filter((position) => !drawn.includes(position));
}

/** The first and last of the ascending values that are needed to draw a span: those in it, and one more on either side. */
export function visibleRanks(values: Float64Array, [low, high]: Range): Range {
  return [Math.max(bisectRight(values, low) - 1, 0), Math.min(bisectLeft(values, high), values.length - 1)];
}

/** The dataset without the axes at these positions, which are cut at the view's indices. */
export function sliceBy(dataset: Dataset, view: View, positions: readonly number[]): Dataset {
  return positions.reduce(
    (rest, position, removed) => sliceAt(rest, position - removed, view.indices[position]),
    dataset,
  );
}

export function captionOf({ axes }: Dataset, view: View, positions: readonly number[]): string {
  return positions.map((position) => describePosition(axes[position], view.indices[position])).join(', ');
}

/** `drawn` is real, and has only the axis `x` and perhaps the one that tells the lines apart. */
function linesOf(drawn: Dataset, x: Axis, name: string): Line[] {
  const lineFrom = ({ re, standardError }: Dataset) => ({ values: re, standardError });
  const overlaid = drawn.axes.findIndex((axis) => axis !== x);
  if (overlaid < 0) return [{ name, ...lineFrom(drawn) }];
  return Array.from(drawn.axes[overlaid].values, (_value, index) => ({
    name: formatPosition(drawn.axes[overlaid], index),
    ...lineFrom(sliceAt(drawn, overlaid, index)),
  }));
}

/** A line plot of plain arrays. */
export function linesFigureOf(
  { label, unit }: Pick<Dataset, 'label' | 'unit'>,
  x: PlotAxis,
  lines: readonly Line[],
  caption = '',
): LinesFigure {
  return { kind: 'lines', label, unit, caption, x, lines, range: rangeOf(lines), legendTitle: '' };
}

/** Cuts the dataset as the view says. */
export function figureOf(dataset: Dataset, view: View): Figure {
  const { axes, unit } = dataset;
  const cuts = cutAxes(dataset, view);
  const drawn = partOf(sliceBy(dataset, view, cuts), view.part);
  const heading = { label: labelOfPart(dataset, view.part), unit, caption: captionOf(dataset, view, cuts) };

  if (view.kind === 'lines') {
    const x = axes[view.along] ?? SINGLE_POINT;
    const lines = linesOf(drawn, x, dataset.label);
    const range = view.sharedScale ? wholeRangeOf(dataset, view.part, true) : rangeOf(lines);
    const legendTitle = axes[legendAxis(axes, view)]?.label ?? '';
    return { kind: 'lines', ...heading, range, x, lines, legendTitle };
  }
  const [x, y] = axes.slice(-2);
  const [low, high] = view.sharedScale ? wholeRangeOf(dataset, view.part) : rangeOf([{ values: drawn.re }]);
  const largest = Math.max(-low, high);
  const isSigned = dataset.im
    ? view.part !== 'absolute'
    : wholeRangeOf(dataset, 'real')[0] < -INVISIBLE * largest;
  return { kind: 'map', ...heading, range: [isSigned ? -largest : 0, largest], x, y, values: drawn.re };
}
