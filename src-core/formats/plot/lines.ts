import { sortAxis } from '../../data/analysis/axes.ts';
import type { Line, LinesFigure, Range } from './figure.ts';
import { isDashed, lineColour } from './palette.ts';

export type Point = [x: number, y: number];

/** A line's points from left to right. Missing values are NaN and leave a gap. */
export function pointsOf(figure: LinesFigure, { values, x = figure.x }: Line): Point[] {
  return sortAxis(x).order.map((index) => [x.values[index], values[index]]);
}

/** The outline of the band of one standard error: along its top and back along its bottom. Empty if none. */
export function bandOf(figure: LinesFigure, { values, standardError, x = figure.x }: Line): Point[] {
  if (!standardError) return [];
  const known = sortAxis(x).order.filter((index) => Number.isFinite(values[index] + standardError[index]));
  const edge = (sign: number) =>
    known.map((index): Point => [x.values[index], values[index] + sign * standardError[index]]);
  return [...edge(1), ...edge(-1).reverse()];
}

/** The vertical span, with room so that no line runs along the frame, unless it rests on zero. */
export function valueSpanOf({ range: [low, high], valueSpan }: LinesFigure): Range {
  const margin = 0.05 * (high - low);
  return valueSpan ?? [low < 0 ? low - margin : 0, high + margin];
}

/** Few points are marked, since the line between them is only a guide. */
export function markerRadiusOf(figure: LinesFigure, { values, isDotted }: Line): number {
  if (figure.x.entries) return 4;
  if (values.length <= 24) return 2.5;
  return isDotted ? 1.5 : 0;
}

/** Nothing lies between named entries, such as sites or methods. */
export function isJoined({ x }: LinesFigure, { isDotted }: Line): boolean {
  return !isDotted && !x.entries;
}

/** A line of a compared run is dashed, in the colour of its counterpart. */
export function strokeOf({ lines }: LinesFigure, index: number): { colour: string; isDashed: boolean } {
  const { colour = index, isCompared = false } = lines[index];
  return { colour: lineColour(colour), isDashed: isCompared || isDashed(colour) };
}

export interface LegendEntry {
  readonly name: string;
  /** The first line that it stands for. */
  readonly index: number;
  /** Whether it stands for lines of several colours, and so has none. */
  readonly isGroup: boolean;
}

export function legendOf({ lines }: LinesFigure): LegendEntry[] {
  return lines.flatMap(({ name, group }, index): LegendEntry[] => {
    if (group === undefined) return [{ name, index, isGroup: false }];
    return lines.findIndex((line) => line.group === group) === index
      ? [{ name: group, index, isGroup: true }]
      : [];
  });
}
