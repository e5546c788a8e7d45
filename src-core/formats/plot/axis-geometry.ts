import { extentOf, type Range } from '../../data/analysis/axes.ts';
import type { MapFigure, PlotAxis } from './figure.ts';

export { fractionOf } from '../../data/analysis/axes.ts';

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** What an axis spans when drawn. Named entries and single values get half a cell on either side. */
export function spanOf(axis: PlotAxis): Range {
  if (axis.span) return axis.span;
  const [low, high] = extentOf(axis);
  return axis.entries || low === high ? [low - 0.5, high + 0.5] : [low, high];
}

/** Whether both axes measure the same thing. */
function areAlike({ x, y }: MapFigure): boolean {
  return x.unit === y.unit && !x.entries === !y.entries;
}

/** Where the line x = y enters and leaves the drawn part of a map, if it means something there. */
export function diagonalSpan(figure: MapFigure): Range | undefined {
  const [[left, right], [bottom, top]] = [spanOf(figure.x), spanOf(figure.y)];
  const [from, to] = [Math.max(left, bottom), Math.min(right, top)];
  const isSpectrum = figure.x.name === 'excitation';
  return from < to && !figure.x.entries && (isSpectrum ? areAlike(figure) : hasSquareAxes(figure))
    ? [from, to]
    : undefined;
}

/** Whether both axes measure the same thing over similar, overlapping spans, so that a unit is as long on both. */
export function hasSquareAxes(figure: MapFigure): boolean {
  const ratio = aspectOf(figure);
  const [[left, right], [bottom, top]] = [extentOf(figure.x), extentOf(figure.y)];
  const overlap = left < top && bottom < right;
  return !figure.isStretched && overlap && areAlike(figure) && ratio > 1 / 3 && ratio < 3;
}

function aspectOf({ x, y }: MapFigure): number {
  const [[left, right], [bottom, top]] = [spanOf(x), spanOf(y)];
  return (right - left) / (top - bottom);
}

/** The map's place within the room available: all of it, or its centred part with square axes. */
export function fitMap(figure: MapFigure, room: Box): Box {
  if (!hasSquareAxes(figure)) return room;
  const aspect = aspectOf(figure);
  const width = Math.round(Math.min(room.width, room.height * aspect));
  const height = Math.round(width / aspect);
  const left = room.left + Math.floor((room.width - width) / 2);
  return { left, top: room.top + Math.floor((room.height - height) / 2), width, height };
}
