/** Finding axes in a dataset, and places on an axis that may be descending or uneven. */
import { bisectRight, extent, range as countUpTo } from 'd3-array';
import { InputError } from '../input-error.ts';
import type { Axis, Dataset } from '../result.ts';

export type Range = readonly [low: number, high: number];

/** Values closer than this share of an axis's scale differ only by rounding. */
const ROUNDING = 1e-9;

export function refuse(problem: string): never {
  throw new InputError([], problem);
}

/** How far apart neighbours along an axis lie in the flat arrays. */
export function strideOf(axes: readonly Axis[], position: number): number {
  return axes.slice(position + 1).reduce((product, axis) => product * axis.values.length, 1);
}

export function positionOf({ name: datasetName, axes }: Dataset, name: string): number {
  const position = axes.findIndex((axis) => axis.name === name);
  if (position >= 0) return position;
  const known = axes.map((axis) => axis.name).join(', ') || 'none';
  return refuse(`"${datasetName}" has no axis "${name}". Its axes are: ${known}.`);
}

/** Whether an axis is a frequency of light. Swept parameters come first, whatever they are named. */
export function isOptical(axes: readonly Axis[], position: number): boolean {
  const { name } = axes[position];
  if (name === 'excitation') return position >= axes.length - 2;
  return position === axes.length - 1 && (name === 'frequency' || name === 'detection');
}

/** The last two axes, if they are the excitation and detection frequencies of a 2D spectrum. */
export function spectralPlaneOf({ axes }: Dataset): readonly [Axis, Axis] | undefined {
  const [x, y] = axes.slice(-2);
  const isPlane = y && isOptical(axes, axes.length - 2) && isOptical(axes, axes.length - 1);
  return isPlane && x.values.length > 1 && y.values.length > 1 ? [x, y] : undefined;
}

/** The delay along which maps evolve: the one before a 2D spectrum's frequencies, or a pump-probe delay. */
export function delayAxisOf({ axes }: Dataset): Axis | undefined {
  return axes.filter(({ name }) => ['waitingTime', 'coherenceTime', 'delay'].includes(name)).at(-1);
}

export function subAxis(axis: Axis, indices: readonly number[]): Axis {
  const { values, entries } = axis;
  return {
    ...axis,
    values: Float64Array.from(indices, (index) => values[index]),
    entries: entries && indices.map((index) => entries[index]),
  };
}

export function extentOf({ values }: Pick<Axis, 'values'>): Range {
  const [low = 0, high = 0] = extent(values);
  return [low, high];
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

export function sortAxis({ values }: Pick<Axis, 'values'>): SortedAxis {
  const order = countUpTo(values.length).sort((first, second) => values[first] - values[second]);
  return { order, values: Float64Array.from(order, (index) => values[index]) };
}

export function roundingOf({ values }: SortedAxis): number {
  return ROUNDING * Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1]));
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

export function indexNear(axis: Axis, coordinate: number): number {
  return nearestIndex(bracketOf(sortAxis(axis), coordinate));
}

/** A value for a message: "12400 cm⁻¹". */
export function quantityText(value: number, unit: string): string {
  return `${Number(value.toPrecision(6))} ${unit}`.trim();
}

export function extentText(axis: Axis): string {
  const [low, high] = extentOf(axis);
  return `${quantityText(low, '')} to ${quantityText(high, axis.unit)}`;
}
