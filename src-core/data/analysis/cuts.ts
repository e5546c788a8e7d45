/** Cuts and traces. Frequencies are interpolated; times are not, because a signal may beat between them. */
import { range as countUpTo } from 'd3-array';
import type { Axis, Dataset } from '../result.ts';
import {
  extentOf,
  extentText,
  indexNear,
  isOptical,
  positionOf,
  quantityText,
  refuse,
  roundingOf,
  sortAxis,
  spectralPlaneOf,
} from './axes.ts';
import { combineAlong, cubicStencil, exactStencil, type Stencil, trapezoidWeights } from './stencils.ts';

/** A place on a map: its last two axes, in their order. */
export type Point = readonly [x: number, y: number];

function refuseOutside(axis: Axis, value: number): never {
  const place = quantityText(value, axis.unit);
  return refuse(`${axis.label} = ${place} lies outside the data. Choose a value from ${extentText(axis)}.`);
}

function entryStencil({ label, entries }: Axis, entry: string): Stencil {
  if (!entries) return refuse(`${label} takes a number, not "${entry}".`);
  const index = entries.indexOf(entry);
  return index < 0 ? refuse(`${label} has no "${entry}". It has ${entries.join(', ')}.`) : [[index, 1]];
}

function stencilAt(axes: readonly Axis[], position: number, value: number | string): Stencil {
  const axis = axes[position];
  if (typeof value === 'string') return entryStencil(axis, value);
  if (isOptical(axes, position)) return cubicStencil(sortAxis(axis), value) ?? refuseOutside(axis, value);
  const exact = exactStencil(sortAxis(axis), value);
  if (exact) return exact;
  const nearest = quantityText(axis.values[indexNear(axis, value)], axis.unit);
  return refuse(`${axis.label} has no value ${quantityText(value, axis.unit)}. The nearest is ${nearest}.`);
}

/** The mean over a window, of the interpolated data, so that it changes smoothly as the window moves. */
function meanStencil(axis: Axis, centre: number, width: number): Stencil {
  const sorted = sortAxis(axis);
  const [low, high] = [centre - width / 2, centre + width / 2];
  const inside = sorted.values.filter((value) => value > low && value < high);
  const nodes = Float64Array.from([low, ...inside, high]);
  return Array.from(trapezoidWeights(nodes)).flatMap((share, node) => {
    const stencil = cubicStencil(sorted, nodes[node]) ?? refuseOutside(axis, nodes[node]);
    return stencil.map(([index, weight]) => [index, (weight * share) / width] as const);
  });
}

/**
 * Fixes the named axes at a value or an entry, which leaves a dataset over the others: a horizontal or vertical cut, a peak's trace, a
 * transient spectrum or a kinetic trace. With a `width`, frequencies are averaged over a window that wide.
 */
export function cutAt(
  dataset: Dataset,
  coordinates: Readonly<Record<string, number | string>>,
  width = 0,
): Dataset {
  if (!(width >= 0)) refuse('The width to average over must be zero or more.');
  const cuts = Object.entries(coordinates).map(([name, value]) => {
    const position = positionOf(dataset, name);
    const stencil = stencilAt(dataset.axes, position, value);
    const isAveraged = width > 0 && typeof value === 'number' && isOptical(dataset.axes, position);
    return { name, stencil: isAveraged ? meanStencil(dataset.axes[position], value, width) : stencil };
  });
  cuts.sort((first, second) => positionOf(dataset, first.name) - positionOf(dataset, second.name));
  return cuts.reduce(
    (rest, { name, stencil }) => combineAlong(rest, positionOf(rest, name), [stencil]),
    dataset,
  );
}

export function requireSpectralPlane(dataset: Dataset): readonly [Axis, Axis] {
  const remedy = 'This needs a 2D spectrum, over excitation and detection frequencies.';
  return spectralPlaneOf(dataset) ?? refuse(`"${dataset.name}" is not one map of two frequencies. ${remedy}`);
}

function meanStep(axis: Axis): number {
  const [low, high] = extentOf(axis);
  return (high - low) / (axis.values.length - 1);
}

/**
 * The values along a straight line through each map, about one for each grid cell crossed. They are given against
 * the excitation frequency, or against detection where the line is steeper than the diagonal.
 */
export function lineCut(dataset: Dataset, from: Point, to: Point): Dataset {
  const plane = requireSpectralPlane(dataset);
  const lengths = [0, 1].map((side) => Math.abs(to[side] - from[side]));
  if (Math.max(...lengths) === 0) refuse('The two ends of the line are the same point. Move one of them.');
  const sorted = plane.map(sortAxis);
  const along = (side: number, value: number) =>
    cubicStencil(sorted[side], value) ?? refuseOutside(plane[side], value);
  for (const end of [from, to]) end.forEach((value, side) => along(side, value));
  const steps = Math.max(
    1,
    Math.round(Math.max(...lengths.map((length, side) => length / meanStep(plane[side])))),
  );
  const points = countUpTo(steps + 1).map((step) =>
    from.map((start, side) => start + ((to[side] - start) * step) / steps),
  );

  const rowCount = plane[1].values.length;
  const stencils = points.map(([x, y]) => {
    const rows = along(1, y);
    return along(0, x).flatMap(([column, share]) =>
      rows.map(([row, weight]) => [column * rowCount + row, share * weight] as const),
    );
  });
  const side = lengths[1] > lengths[0] + roundingOf(sorted[1]) ? 1 : 0;
  const axis = {
    ...plane[side],
    name: 'frequency',
    values: Float64Array.from(points, (point) => point[side]),
  };
  const flat = { ...axis, values: new Float64Array(plane[0].values.length * rowCount) };
  const leading = dataset.axes.slice(0, -2);
  return combineAlong({ ...dataset, axes: [...leading, flat] }, leading.length, stencils, axis);
}

/** Where the diagonal (slope 1) or antidiagonal (slope −1) through a point enters and leaves the map. */
export function diagonalEnds(dataset: Dataset, slope: 1 | -1, [x, y]: Point = [0, 0]): [Point, Point] {
  const [[left, right], rows] = requireSpectralPlane(dataset).map(extentOf);
  const crossings = rows.map((row) => x + slope * (row - y));
  const [first, last] = [Math.max(left, Math.min(...crossings)), Math.min(right, Math.max(...crossings))];
  if (!(first < last)) refuse('The diagonal does not cross this map. Choose a point for it to pass through.');
  return [
    [first, y + slope * (first - x)],
    [last, y + slope * (last - x)],
  ];
}
