import type { MapFigure, Mark } from './figure.ts';
import { pathOf, projectionOf } from './overlay.ts';
import { lineColour } from './palette.ts';

const RING_RADIUS = 4.5;
const WIDTHS: Record<Mark['kind'], number> = { point: 1.6, path: 1.2, dots: 2.6 };

/** To be stroked with round ends, over a slightly wider stroke in the page's colour. */
export interface MarkPath {
  readonly path: string;
  /** Absent for ink. */
  readonly colour?: string;
  readonly width: number;
}

function ringAt([x, y]: readonly number[]): string {
  const half = (direction: number) => `a${RING_RADIUS} ${RING_RADIUS} 0 1 0 ${2 * direction * RING_RADIUS} 0`;
  return `M${(x - RING_RADIUS).toFixed(1)} ${y.toFixed(1)}${half(1)}${half(-1)}`;
}

function dotAt([x, y]: readonly number[]): string {
  return `M${x.toFixed(1)} ${y.toFixed(1)}h0`;
}

/** A map's marks as SVG path data, in pixels from its top left corner. */
export function markPaths(figure: MapFigure, width: number, height: number): MarkPath[] {
  const project = projectionOf(figure, width, height);
  return (figure.marks ?? []).map(({ kind, points, colour }) => {
    const shapeAt = kind === 'point' ? ringAt : dotAt;
    const path =
      kind === 'path'
        ? pathOf({ points: points.flat() }, project)
        : points.map(([x, y]) => shapeAt(project(x, y))).join('');
    return { path, width: WIDTHS[kind], colour: colour === undefined ? undefined : lineColour(colour) };
  });
}
