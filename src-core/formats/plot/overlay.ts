import { contours } from 'd3-contour';
import { fractionOf, hasSquareAxes, sortAxis, type SortedAxis, spanOf } from './axis-geometry.ts';
import type { MapFigure } from './figure.ts';

/** Fractions of the colour scale's end. The lowest brings out weak cross peaks. */
const CONTOUR_LEVELS = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
/** Finer grids are thinned for contouring: more points than this cannot be told apart. */
const MOST_CONTOUR_POINTS = 256;

/** Lines to draw over a map, as SVG path data in pixels from its top left corner. Any may be empty. */
export interface Overlay {
  readonly positive: string;
  readonly negative: string;
  readonly diagonal: string;
}

type Projection = (x: number, y: number) => string;

function thin({ values, order }: SortedAxis): SortedAxis {
  const step = Math.ceil(order.length / MOST_CONTOUR_POINTS);
  const keep = (_item: number, index: number) => index % step === 0 || index === order.length - 1;
  return { values: values.filter(keep), order: order.filter(keep) };
}

/** d3-contour puts data point i at i + 0.5. */
function coordinateAt({ values }: SortedAxis, gridPosition: number): number {
  const lower = Math.min(Math.floor(gridPosition - 0.5), values.length - 2);
  return values[lower] + (values[lower + 1] - values[lower]) * (gridPosition - 0.5 - lower);
}

/** d3-contour closes each ring outside the data; the pen is lifted there. */
function ringPath(ring: number[][], x: SortedAxis, y: SortedAxis, project: Projection): string {
  const isInside = (position: number, axis: SortedAxis) =>
    position >= 0.5 && position <= axis.order.length - 0.5;
  let path = '';
  let isDrawing = false;
  for (const [column, row] of ring) {
    const isVisible = isInside(column, x) && isInside(row, y);
    if (isVisible) path += (isDrawing ? 'L' : 'M') + project(coordinateAt(x, column), coordinateAt(y, row));
    isDrawing = isVisible;
  }
  return path;
}

function contourPath(figure: MapFigure, sign: number, project: Projection): string {
  if (figure.x.entries || figure.y.entries) return '';
  const [x, y] = [thin(sortAxis(figure.x)), thin(sortAxis(figure.y))];
  const scaled = (column: number, row: number) =>
    (sign * figure.values[column * figure.y.values.length + row]) / figure.range[1] || 0;
  const grid = y.order.flatMap((row) => x.order.map((column) => scaled(column, row)));
  const levels = CONTOUR_LEVELS.filter((level) => grid.some((value) => value >= level));
  const polygons = contours().size([x.order.length, y.order.length]).thresholds(levels)(grid);
  const rings = polygons.flatMap((polygon) => polygon.coordinates.flat());
  return rings.map((ring) => ringPath(ring, x, y, project)).join('');
}

function diagonalPath(figure: MapFigure, project: Projection): string {
  const [[left, right], [bottom, top]] = [spanOf(figure.x), spanOf(figure.y)];
  const [from, to] = [Math.max(left, bottom), Math.min(right, top)];
  const isMeaningful = hasSquareAxes(figure) && !figure.x.entries;
  return isMeaningful ? `M${project(from, from)}L${project(to, to)}` : '';
}

export function overlayOf(figure: MapFigure, width: number, height: number, hasContours: boolean): Overlay {
  const [xSpan, ySpan] = [spanOf(figure.x), spanOf(figure.y)];
  const project: Projection = (x, y) =>
    `${(fractionOf(xSpan, x) * width).toFixed(1)} ${((1 - fractionOf(ySpan, y)) * height).toFixed(1)}`;
  return {
    positive: hasContours ? contourPath(figure, 1, project) : '',
    negative: hasContours ? contourPath(figure, -1, project) : '',
    diagonal: diagonalPath(figure, project),
  };
}
