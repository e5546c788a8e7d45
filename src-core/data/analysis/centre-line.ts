/**
 * The centre line of a 2D peak: for each excitation frequency, the detection frequency at which the peak is strongest.
 * Its slope dω₃/dω₁ follows the frequency correlation; for a Gaussian with correlation ρ it is ρ σ₃/σ₁.
 */
import { mean, sum } from 'd3-array';
import type { Axis, Dataset } from '../result.ts';
import { indexNear, refuse, sortAxis, type SortedAxis } from './axes.ts';
import { cutAt, type Point, requireSpectralPlane } from './cuts.ts';

const FEWEST_POINTS = 3;

export interface CentreLineOptions {
  /** A point on the peak, of either sign. By default the strongest point of the first map. */
  readonly near?: Point;
  /** The line is followed while the peak keeps this share of its height; 0.5 by default. */
  readonly threshold?: number;
}

export interface CentreLine {
  readonly points: readonly Point[];
  /** NaN where the peak is too narrow for the grid or lies on its edge. */
  readonly slope: number;
  /** The ends of the fitted line; none without a slope. */
  readonly fit: readonly Point[];
}

/** A map on ascending axes, with the peak made positive. Beyond the edges it is NaN. */
interface Landscape {
  readonly x: SortedAxis;
  readonly y: SortedAxis;
  height(column: number, row: number): number;
}

type Cell = readonly [column: number, row: number];

/** The index of the value of largest size. */
export function strongestIndex(values: Float64Array): number {
  let strongest = 0;
  let largest = 0;
  for (let index = 0; index < values.length; index++) {
    if (!(Math.abs(values[index]) > largest)) continue;
    largest = Math.abs(values[index]);
    strongest = index;
  }
  return strongest;
}

function climb({ height }: Landscape, start: Cell, columnMoves: readonly number[]): Cell {
  let top = start;
  for (let from: Cell | undefined; from !== top;) {
    from = top;
    for (const across of columnMoves)
      for (const up of [-1, 0, 1])
        if (height(from[0] + across, from[1] + up) > height(...top)) top = [from[0] + across, from[1] + up];
  }
  return top;
}

/** The top of the parabola through three logarithms, which is exact for a Gaussian. NaN on the map's edge. */
function crestOf({ y, height }: Landscape, [column, row]: Cell): number {
  const heights = [-1, 0, 1].map((move) => height(column, row + move));
  const [below, middle, above] = heights.every((value) => value > 0) ? heights.map(Math.log) : heights;
  const [low, centre, high] = [-1, 0, 1].map((move) => y.values[row + move]);
  const [rising, falling] = [(middle - below) / (centre - low), (above - middle) / (high - centre)];
  return (low + centre) / 2 + (((high - low) / 2) * rising) / (rising - falling);
}

/** Follows the ridge to one side, until it is too low or rises towards another peak. */
function ridgeFrom(landscape: Landscape, top: Cell, direction: number, floor: number): Point[] {
  const points: Point[] = [];
  const { height } = landscape;
  // The grid makes a slanted ridge ripple, so only a clear rise counts.
  const clearRise = 0.05 * height(...top);
  for (let cell = top, lowest = height(...top); ;) {
    cell = climb(landscape, [cell[0] + direction, cell[1]], [0]);
    const crest = crestOf(landscape, cell);
    if (!(height(...cell) >= floor) || height(...cell) > lowest + clearRise || !Number.isFinite(crest))
      return points;
    lowest = Math.min(lowest, height(...cell));
    points.push([landscape.x.values[cell[0]], crest]);
  }
}

function fitLine(points: readonly Point[]): CentreLine {
  if (points.length < FEWEST_POINTS) return { points, slope: NaN, fit: [] };
  const [meanX, meanY] = [0, 1].map((side) => mean(points, (point) => point[side])!);
  const slope = sum(points, ([x, y]) => (x - meanX) * (y - meanY)) / sum(points, ([x]) => (x - meanX) ** 2);
  const fit = [points[0], points[points.length - 1]].map(([x]): Point => [x, meanY + slope * (x - meanX)]);
  return { points, slope, fit };
}

function traceLine(landscape: Landscape, start: Cell, threshold: number): CentreLine {
  const top = climb(landscape, start, [-1, 0, 1]);
  const floor = threshold * landscape.height(...top);
  const crest = crestOf(landscape, top);
  if (!(floor > 0) || !Number.isFinite(crest)) return fitLine([]);
  const [left, right] = [-1, 1].map((direction) => ridgeFrom(landscape, top, direction, floor));
  return fitLine([...left.reverse(), [landscape.x.values[top[0]], crest], ...right]);
}

function startOf([x, y]: readonly Axis[], firstMap: Float64Array, near: Point | undefined): Cell {
  if (near) return [indexNear(x, near[0]), indexNear(y, near[1])];
  const strongest = strongestIndex(firstMap);
  return [Math.floor(strongest / y.values.length), strongest % y.values.length];
}

/** One line for each map of the dataset, in the data's order. */
export function centreLines(
  dataset: Dataset,
  { near, threshold = 0.5 }: CentreLineOptions = {},
): CentreLine[] {
  const plane = requireSpectralPlane(dataset);
  if (dataset.im)
    refuse('The centre-line slope is defined for the absorptive spectrum. Choose that dataset.');
  if (!(threshold > 0 && threshold < 1))
    refuse("The threshold must lie between 0 and the peak's full height.");
  // Refuses a point beyond the map, rather than take the nearest peak for it.
  if (near) cutAt(dataset, { [plane[0].name]: near[0], [plane[1].name]: near[1] });
  const [x, y] = plane.map(sortAxis);
  const rowCount = y.values.length;
  const size = x.values.length * rowCount;
  const [column, row] = startOf(plane, dataset.re.subarray(0, size), near);
  const start: Cell = [x.order.indexOf(column), y.order.indexOf(row)];
  // The sign is that of the strongest value at the start, as a peak may be absent from the first map.
  const trace = Float64Array.from(
    { length: dataset.re.length / size },
    (_empty, map) => dataset.re[map * size + column * rowCount + row],
  );
  const sign = Math.sign(trace[strongestIndex(trace)]);
  return Array.from(trace, (_value, map) => {
    const height = (across: number, up: number) =>
      sign * dataset.re[map * size + x.order[across] * rowCount + y.order[up]];
    return traceLine({ x, y, height }, start, threshold);
  });
}

/** The slopes of a dataset's centre lines, over the axes that precede the map, such as the waiting time. */
export function slopesOf(dataset: Dataset, lines: readonly CentreLine[]): Dataset {
  const re = Float64Array.from(lines, (line) => line.slope);
  return {
    name: 'centreLineSlope',
    label: 'Centre-line slope',
    unit: '',
    axes: dataset.axes.slice(0, -2),
    re,
  };
}

/** The slope of one peak in each map of an absorptive spectrum. It is NaN where the grid is too coarse for the peak. */
export function centreLineSlope(dataset: Dataset, options: CentreLineOptions = {}): Dataset {
  return slopesOf(dataset, centreLines(dataset, options));
}
