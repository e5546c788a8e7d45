import { sortAxis } from './axis-geometry.ts';
import type { Line, LinesFigure, Range } from './figure.ts';

export type Point = [x: number, y: number];

/** A line's points from left to right. Missing values are NaN and leave a gap. */
export function pointsOf({ x }: LinesFigure, { values }: Line): Point[] {
  return sortAxis(x).order.map((index) => [x.values[index], values[index]]);
}

/** The outline of the band of one standard error: along its top and back along its bottom. Empty if none. */
export function bandOf({ x }: LinesFigure, { values, standardError }: Line): Point[] {
  if (!standardError) return [];
  const known = sortAxis(x).order.filter((index) => Number.isFinite(values[index] + standardError[index]));
  const edge = (sign: number) =>
    known.map((index): Point => [x.values[index], values[index] + sign * standardError[index]]);
  return [...edge(1), ...edge(-1).reverse()];
}

/** The vertical span, with room so that no line runs along the frame, unless it rests on zero. */
export function valueSpanOf({ range: [low, high] }: LinesFigure): Range {
  const margin = 0.05 * (high - low);
  return [low < 0 ? low - margin : 0, high + margin];
}

/** Few points are marked, since the line between them is only a guide. */
export function hasMarkers({ x }: LinesFigure): boolean {
  return x.values.length <= 24;
}
