/** Marching squares for all levels in one pass over the grid, which keeps up with a slider on large maps. */
import type { SortedAxis } from '../../data/analysis/axes.ts';

export interface Grid {
  readonly x: SortedAxis;
  readonly y: SortedAxis;
  /** Flat in the data's order, y fastest. */
  readonly values: Float64Array;
  readonly stride: number;
}

export interface Contour {
  readonly level: number;
  /** x and y in turn. A closed line ends with its first point. */
  readonly points: readonly number[];
}

const MISSING = 255;

/** For each point, how many of the ascending levels it reaches. */
function bandsOf({ x, y, values, stride }: Grid, levels: readonly number[]): Uint8Array {
  const rows = y.order;
  const bands = new Uint8Array(x.order.length * rows.length);
  let band = 0;
  for (let column = 0; column < x.order.length; column++) {
    const start = x.order[column] * stride;
    for (let row = 0; row < rows.length; row++) {
      const value = values[start + rows[row]];
      while (band < levels.length && value >= levels[band]) band++;
      while (band > 0 && value < levels[band - 1]) band--;
      bands[column * rows.length + row] = Number.isFinite(value) ? band : MISSING;
    }
  }
  return bands;
}

/** Links each edge through which a line enters the cell to the edge through which it leaves. Both lists go round the cell. */
function linkCell(links: Map<number, number>, isAbove: readonly boolean[], edges: readonly number[]): void {
  for (let entry = 0; entry < 4; entry++) {
    if (isAbove[entry] || !isAbove[(entry + 1) % 4]) continue;
    let exit = (entry + 1) % 4;
    while (isAbove[(exit + 1) % 4]) exit = (exit + 1) % 4;
    links.set(edges[entry], edges[exit]);
  }
}

/** Edge 2p runs from point p along y, and edge 2p + 1 along x. */
function linksByLevel(grid: Grid, levels: readonly number[]): Map<number, number>[] {
  const bands = bandsOf(grid, levels);
  const rows = grid.y.order.length;
  const links = levels.map(() => new Map<number, number>());
  for (let point = 0; point < bands.length - rows - 1; point++) {
    const band = bands[point];
    const isFlat =
      band === bands[point + 1] && band === bands[point + rows] && band === bands[point + rows + 1];
    if (isFlat || point % rows === rows - 1) continue;
    const corners = [band, bands[point + rows], bands[point + rows + 1], bands[point + 1]];
    const highest = Math.max(...corners);
    if (highest === MISSING) continue;
    const edges = [2 * point + 1, 2 * (point + rows), 2 * (point + 1) + 1, 2 * point];
    for (let level = Math.min(...corners); level < highest; level++)
      linkCell(
        links[level],
        corners.map((corner) => corner > level),
        edges,
      );
  }
  return links;
}

function addCrossing(points: number[], { x, y, values, stride }: Grid, edge: number, level: number): void {
  const rows = y.order.length;
  const [column, row] = [Math.floor((edge >> 1) / rows), (edge >> 1) % rows];
  const [nextColumn, nextRow] = edge & 1 ? [column + 1, row] : [column, row + 1];
  const from = values[x.order[column] * stride + y.order[row]];
  const share = (level - from) / (values[x.order[nextColumn] * stride + y.order[nextRow]] - from);
  points.push(
    x.values[column] + share * (x.values[nextColumn] - x.values[column]),
    y.values[row] + share * (y.values[nextRow] - y.values[row]),
  );
}

function joinLinks(grid: Grid, links: Map<number, number>, level: number): Contour[] {
  const reached = new Set(links.values());
  const openEnds = [...links.keys()].filter((edge) => !reached.has(edge));
  const contours: Contour[] = [];
  for (const start of [...openEnds, ...links.keys()]) {
    if (!links.has(start)) continue;
    const points: number[] = [];
    for (let edge: number | undefined = start; edge !== undefined;) {
      addCrossing(points, grid, edge, level);
      const next = links.get(edge);
      links.delete(edge);
      edge = next;
    }
    contours.push({ level, points });
  }
  return contours;
}

/** Lines end at the grid's edge and at missing values. `levels` ascend. */
export function contoursOf(grid: Grid, levels: readonly number[]): Contour[] {
  return linksByLevel(grid, levels).flatMap((links, index) => joinLinks(grid, links, levels[index]));
}
