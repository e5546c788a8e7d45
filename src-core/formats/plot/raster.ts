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

/** `line` holds a shade, not yet rounded, for each column of the data. */
function paintRow(
  pixels: Uint32Array,
  line: Float64Array,
  { lower, upper, weight }: Brackets,
  shades: Uint32Array,
): void {
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const left = line[lower[pixel]];
    const shade = left + (line[upper[pixel]] - left) * weight[pixel];
    if (shade >= 0) pixels[pixel] = shades[shade < 2 * SHADES ? shade | 0 : 2 * SHADES];
    else if (shade < 0) pixels[pixel] = shades[0];
  }
}

/** Paints a map as RGBA rows from the top, interpolating bilinearly. Missing values stay transparent. */
export function rasterize(figure: MapFigure, width: number, height: number, palette: Palette) {
  const { values } = figure;
  const columns = pixelBrackets(figure.x, width);
  const { lower, upper, weight } = pixelBrackets(figure.y, height);
  const stride = figure.y.values.length;
  const shades = shadeTable(palette);
  const scale = SHADES / figure.range[1];
  const pixels = new Uint32Array(width * height);
  const line = new Float64Array(figure.x.values.length);
  for (let row = 0; row < height; row++) {
    const [below, above, share] = [lower[row], upper[row], weight[row]];
    for (let column = 0; column < line.length; column++) {
      const from = values[column * stride + below];
      line[column] = (from + (values[column * stride + above] - from) * share) * scale + SHADES + 0.5;
    }
    paintRow(pixels.subarray((height - 1 - row) * width, (height - row) * width), line, columns, shades);
  }
  return new Uint8ClampedArray(pixels.buffer);
}
