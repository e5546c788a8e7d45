/** A small matrix over named entries, such as rates between excitons, prints each value in its cell. */
import type { MapFigure } from './figure.ts';
import { formatNumber } from './labels.ts';
import { projectionOf } from './overlay.ts';
import { colourAt, type Palette } from './palette.ts';
import { exponentOf } from './rulers.ts';

/** In pixels: the least room for three digits with a sign, and for two. */
const ROOMY_WIDTH = 56;
const SMALLEST = { width: 38, height: 16 };

export interface CellLabel {
  readonly x: number;
  readonly y: number;
  readonly text: string;
  /** Black or white, whichever shows on the cell. */
  readonly colour: string;
}

export function hasCells({ x, y }: MapFigure): boolean {
  return x.entries !== undefined && y.entries !== undefined;
}

/** Small values give up digits for their leading zeros. The read-out has them all. */
function textOf(value: number, digits: number): string {
  const rounded = Number(value.toFixed(digits + 1));
  return rounded === 0 && value !== 0 ? '≈0' : formatNumber(rounded, digits);
}

/** In the colour bar's unit, and pixels from the map's top left corner. None where they would not fit. */
export function cellLabels(figure: MapFigure, width: number, height: number, palette: Palette): CellLabel[] {
  if (!hasCells(figure)) return [];
  const project = projectionOf(figure, width, height);
  const [[left, bottom], [right, top]] = [project(0, 0), project(1, 1)];
  if (right - left < SMALLEST.width || bottom - top < SMALLEST.height) return [];
  const digits = right - left < ROOMY_WIDTH ? 2 : 3;
  const factor = 10 ** exponentOf(figure.range);
  const rowCount = figure.y.values.length;
  return Array.from(figure.values).flatMap((value, index) => {
    if (!Number.isFinite(value)) return [];
    const [x, y] = project(figure.x.values[Math.floor(index / rowCount)], figure.y.values[index % rowCount]);
    const [red, green, blue] = colourAt(palette, Math.min(Math.max(value / figure.range[1], -1), 1));
    const isBright = 0.3 * red + 0.59 * green + 0.11 * blue > 140;
    return { x, y, text: textOf(value / factor, digits), colour: isBright ? '#1a1a1a' : '#fff' };
  });
}
