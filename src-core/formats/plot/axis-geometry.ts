import { bisectRight, extent, range as countUpTo } from 'd3-array';
import type { Axis } from '../../data/result.ts';
import type { MapFigure, Range } from './figure.ts';

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** What an axis spans when drawn. Named entries and single values get half a cell on either side. */
export function spanOf(axis: Axis): Range {
  const [low = 0, high = 0] = extent(axis.values);
  return axis.entries || low === high ? [low - 0.5, high + 0.5] : [low, high];
}

/** How far along `span` the value lies, from 0 to 1. */
export function fractionOf([low, high]: Range, value: number): number {
  return (value - low) / (high - low);
}

/** An axis in ascending order, whatever order the data came in. */
export interface SortedAxis {
  readonly values: Float64Array;
  /** For each sorted value, its index in the data. */
  readonly order: readonly number[];
}

export function sortAxis({ values }: Axis): SortedAxis {
  const order = countUpTo(values.length).sort((first, second) => values[first] - values[second]);
  return { order, values: Float64Array.from(order, (index) => values[index]) };
}

/** The two data points on either side of a coordinate, and the weight of the upper one. */
export interface Bracket {
  readonly lower: number;
  readonly upper: number;
  readonly weight: number;
}

export function bracketOf({ values, order }: SortedAxis, coordinate: number): Bracket {
  const upper = Math.min(Math.max(bisectRight(values, coordinate), 1), values.length - 1);
  const lower = Math.max(upper - 1, 0);
  const weight = fractionOf([values[lower], values[upper]], coordinate) || 0;
  return { lower: order[lower], upper: order[upper], weight: Math.min(Math.max(weight, 0), 1) };
}

export function nearestIndex({ lower, upper, weight }: Bracket): number {
  return weight < 0.5 ? lower : upper;
}

/** Whether both axes measure the same thing over similar, overlapping spans, so that a unit is as long on both. */
export function hasSquareAxes({ x, y }: MapFigure): boolean {
  const ratio = aspectOf(x, y);
  const [[left, right], [bottom, top]] = [spanOf(x), spanOf(y)];
  const overlap = left < top && bottom < right;
  return overlap && x.unit === y.unit && !x.entries === !y.entries && ratio > 1 / 3 && ratio < 3;
}

function aspectOf(x: Axis, y: Axis): number {
  const [[left, right], [bottom, top]] = [spanOf(x), spanOf(y)];
  return (right - left) / (top - bottom);
}

/** The map's place within the room available: all of it, or its centred part with square axes. */
export function fitMap(figure: MapFigure, room: Box): Box {
  if (!hasSquareAxes(figure)) return room;
  const aspect = aspectOf(figure.x, figure.y);
  const width = Math.round(Math.min(room.width, room.height * aspect));
  const height = Math.round(width / aspect);
  const left = room.left + Math.floor((room.width - width) / 2);
  return { left, top: room.top + Math.floor((room.height - height) / 2), width, height };
}
