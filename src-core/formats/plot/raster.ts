import type { Axis } from '../../data/result.ts';
import { type Bracket, bracketOf, nearestIndex, sortAxis, spanOf } from './axis-geometry.ts';
import type { MapFigure } from './figure.ts';
import { colourAt, type Palette } from './palette.ts';

/** Colours on either side of zero. */
const SHADES = 255;

/** The data behind the centre of each pixel, from low to high. Named entries are cells, not interpolated. */
function pixelBrackets(axis: Axis, pixels: number): Bracket[] {
  const sorted = sortAxis(axis);
  const [low, high] = spanOf(axis);
  return Array.from({ length: pixels }, (_empty, pixel) => {
    const bracket = bracketOf(sorted, low + ((pixel + 0.5) / pixels) * (high - low));
    if (!axis.entries) return bracket;
    return { lower: nearestIndex(bracket), upper: nearestIndex(bracket), weight: 0 };
  });
}

/** Each shade's four RGBA bytes as one word, so that a pixel is one store. */
function shadeTable(palette: Palette): Uint32Array {
  const bytes = new Uint8Array(4 * (2 * SHADES + 1));
  for (let shade = 0; shade <= 2 * SHADES; shade++)
    bytes.set(colourAt(palette, shade / SHADES - 1), 4 * shade);
  return new Uint32Array(bytes.buffer);
}

/** Paints a map as RGBA rows from the top, interpolating bilinearly. Missing values stay transparent. */
export function rasterize(figure: MapFigure, width: number, height: number, palette: Palette) {
  const { values } = figure;
  const columns = pixelBrackets(figure.x, width);
  const rows = pixelBrackets(figure.y, height).reverse();
  const stride = figure.y.values.length;
  const shades = shadeTable(palette);
  const pixels = new Uint32Array(width * height);
  for (const [rowIndex, row] of rows.entries()) {
    for (let columnIndex = 0; columnIndex < width; columnIndex++) {
      const { lower, upper, weight } = columns[columnIndex];
      const left = mix(values[lower * stride + row.lower], values[lower * stride + row.upper], row.weight);
      const right = mix(values[upper * stride + row.lower], values[upper * stride + row.upper], row.weight);
      const value = mix(left, right, weight) / figure.range[1];
      if (Number.isFinite(value))
        pixels[rowIndex * width + columnIndex] = shades[Math.round((value + 1) * SHADES)];
    }
  }
  return new Uint8ClampedArray(pixels.buffer);
}

function mix(from: number, to: number, weight: number): number {
  return from + (to - from) * weight;
}
