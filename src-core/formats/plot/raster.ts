import { bracketOf, nearestIndex, sortAxis } from '../../data/analysis/axes.ts';
import { spanOf } from './axis-geometry.ts';
import type { MapFigure, PlotAxis } from './figure.ts';
import { colourAt, type Palette } from './palette.ts';

/** Colours on either side of zero. */
const SHADES = 255;

/** For the centre of each pixel, from low to high: the data on either side, and the weight of the upper one. */
interface Brackets {
  readonly lower: Int32Array;
  readonly upper: Int32Array;
  readonly weight: Float64Array;
}

/** Named entries are cells, not interpolated. */
function pixelBrackets(axis: PlotAxis, pixels: number): Brackets {
  const sorted = sortAxis(axis);
  const [low, high] = spanOf(axis);
  const [lower, upper, weight] = [new Int32Array(pixels), new Int32Array(pixels), new Float64Array(pixels)];
  for (let pixel = 0; pixel < pixels; pixel++) {
    const bracket = bracketOf(sorted, low + ((pixel + 0.5) / pixels) * (high - low));
    lower[pixel] = axis.entries ? nearestIndex(bracket) : bracket.lower;
    upper[pixel] = axis.entries ? nearestIndex(bracket) : bracket.upper;
    weight[pixel] = bracket.weight;
  }
  return { lower, upper, weight };
}

/** Each shade's four RGBA bytes as one word, so that a pixel is one store. */
function shadeTable(palette: Palette): Uint32Array {
  const bytes = new Uint8Array(4 * (2 * SHADES + 1));
  for (let shade = 0; shade <= 2 * SHADES; shade++)
    bytes.set(colourAt(palette, shade / SHADES - 1), 4 * shade);
  return new Uint32Array(bytes.buffer);
}

/** One row of the data across the picture's width, as shades that are not yet rounded. */
function spreadRow(
  { values, y, range }: MapFigure,
  row: number,
  { lower, upper, weight }: Brackets,
  line: Float32Array,
): void {
  const [stride, scale] = [y.values.length, SHADES / range[1]];
  for (let pixel = 0; pixel < line.length; pixel++) {
    const left = values[lower[pixel] * stride + row];
    line[pixel] =
      (left + (values[upper[pixel] * stride + row] - left) * weight[pixel]) * scale + SHADES + 0.5;
  }
}

function paintRow(
  pixels: Uint32Array,
  below: Float32Array,
  above: Float32Array,
  share: number,
  shades: Uint32Array,
): void {
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const shade = below[pixel] + (above[pixel] - below[pixel]) * share;
    if (shade >= 0) pixels[pixel] = shades[shade < 2 * SHADES ? shade | 0 : 2 * SHADES];
    else pixels[pixel] = shade < 0 ? shades[0] : 0;
  }
}

/** Paints a map as RGBA rows from the top, interpolating bilinearly. Missing values are transparent. */
export function rasterize(
  figure: MapFigure,
  width: number,
  height: number,
  palette: Palette,
  bytes = new Uint8ClampedArray(4 * width * height),
) {
  const columns = pixelBrackets(figure.x, width);
  const { lower, upper, weight } = pixelBrackets(figure.y, height);
  const shades = shadeTable(palette);
  const pixels = new Uint32Array(bytes.buffer);
  let [below, above] = [new Float32Array(width), new Float32Array(width)];
  for (let row = 0; row < height; row++) {
    if (lower[row] !== lower[row - 1] || upper[row] !== upper[row - 1]) {
      if (lower[row] === upper[row - 1]) [below, above] = [above, below];
      else spreadRow(figure, lower[row], columns, below);
      spreadRow(figure, upper[row], columns, above);
    }
    paintRow(
      pixels.subarray((height - 1 - row) * width, (height - row) * width),
      below,
      above,
      weight[row],
      shades,
    );
  }
  return bytes;
}
