import { fractionOf, sortAxis, type SortedAxis } from '../../data/analysis/axes.ts';
import { diagonalSpan, spanOf } from './axis-geometry.ts';
import { type Contour, contoursOf } from './contours.ts';
import { type MapFigure, type PlotAxis, type Surface, visibleRanks } from './figure.ts';

/** Fractions of the colour scale's end. The lowest brings out weak cross peaks. */
const POSITIVE_LEVELS = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
const LEVELS = [...POSITIVE_LEVELS.map((level) => -level).reverse(), ...POSITIVE_LEVELS];
/** Finer grids are thinned for contouring: more points than this cannot be told apart. */
const MOST_CONTOUR_POINTS = 256;

/** Lines to draw over a map, as SVG path data in pixels from its top left corner. Any may be empty. */
export interface Overlay {
  readonly positive: string;
  readonly negative: string;
  readonly diagonal: string;
  /** The contours of the map that is compared with this one, at the same levels. */
  readonly comparedPositive: string;
  readonly comparedNegative: string;
}

/** From a map's coordinates to pixels from its top left corner. */
export function projectionOf(figure: MapFigure, width: number, height: number) {
  const [xSpan, ySpan] = [spanOf(figure.x), spanOf(figure.y)];
  return (x: number, y: number): [number, number] => [
    fractionOf(xSpan, x) * width,
    (1 - fractionOf(ySpan, y)) * height,
  ];
}

type Projection = ReturnType<typeof projectionOf>;

function contouredPart(axis: PlotAxis, drawn: PlotAxis): SortedAxis {
  const { values, order } = sortAxis(axis);
  const [first, last] = visibleRanks(values, spanOf(drawn));
  const step = Math.ceil((last - first + 1) / MOST_CONTOUR_POINTS);
  const keep = (_item: number, rank: number) =>
    rank === last || (rank >= first && rank < last && (rank - first) % step === 0);
  return { values: values.filter(keep), order: order.filter(keep) };
}

export function pathOf({ points }: Pick<Contour, 'points'>, project: Projection): string {
  let path = '';
  for (let index = 0; index < points.length; index += 2) {
    const [x, y] = project(points[index], points[index + 1]);
    path += `${index === 0 ? 'M' : 'L'}${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
  }
  return path;
}

function contourPaths(figure: MapFigure, surface: Surface | undefined, project: Projection): string[] {
  if (!surface || figure.x.entries || figure.y.entries) return ['', ''];
  const grid = {
    x: contouredPart(surface.x, figure.x),
    y: contouredPart(surface.y, figure.y),
    values: surface.values,
    stride: surface.y.values.length,
  };
  const contours = contoursOf(
    grid,
    LEVELS.map((level) => level * figure.range[1]),
  );
  return [1, -1].map((sign) =>
    contours
      .filter(({ level }) => sign * level > 0)
      .map((contour) => pathOf(contour, project))
      .join(''),
  );
}

export function overlayOf(figure: MapFigure, width: number, height: number, hasContours: boolean): Overlay {
  const project = projectionOf(figure, width, height);
  const [positive, negative] = contourPaths(figure, hasContours ? figure : undefined, project);
  const [comparedPositive, comparedNegative] = contourPaths(figure, figure.compared, project);
  const diagonal = pathOf({ points: diagonalSpan(figure)?.flatMap((end) => [end, end]) ?? [] }, project);
  return { positive, negative, diagonal, comparedPositive, comparedNegative };
}
