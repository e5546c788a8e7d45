import type { Range } from './figure.ts';

export type Colour = readonly [red: number, green: number, blue: number, alpha: number];

/** A diverging scale: evenly spaced colours from the most negative value, through zero, to the most positive. */
export type Palette = readonly Colour[];

export const MAP_PALETTES = {
  light: [
    [16, 54, 112, 255],
    [44, 110, 182, 255],
    [110, 168, 216, 255],
    [190, 218, 238, 255],
    [255, 255, 255, 255],
    [252, 208, 178, 255],
    [240, 140, 102, 255],
    [202, 64, 52, 255],
    [122, 12, 34, 255],
  ],
  dark: [
    [196, 232, 255, 255],
    [104, 180, 240, 255],
    [48, 120, 192, 255],
    [32, 68, 112, 255],
    [24, 27, 33, 255],
    [108, 44, 42, 255],
    [192, 76, 52, 255],
    [244, 142, 82, 255],
    [255, 222, 170, 255],
  ],
  /** Fades out at zero, for pictures that lie on either background. */
  translucent: [
    [24, 84, 180, 255],
    [44, 120, 212, 240],
    [72, 152, 230, 200],
    [96, 170, 238, 130],
    [190, 170, 170, 0],
    [250, 160, 96, 130],
    [244, 120, 64, 200],
    [224, 72, 48, 240],
    [190, 28, 40, 255],
  ],
} as const satisfies Record<string, Palette>;

/** Distinct on white and on near-black, also with red-green colour blindness for the first few. */
const LINE_COLOURS = ['#2f7ed8', '#e8652e', '#1fa588', '#b05cc9', '#d9a400', '#4fb8e0', '#d6457f', '#8a8f98'];

export function lineColour(index: number): string {
  return LINE_COLOURS[index % LINE_COLOURS.length];
}

/** Lines are dashed once the colours repeat. */
export function isDashed(index: number): boolean {
  return index >= LINE_COLOURS.length;
}

/** For the contours of a compared map: unlike any colour of the scales beneath them. */
export const COMPARED_COLOURS = { light: '#0b8a4b', dark: '#5fe0a0' } as const;

/** The colour of a value between -1 and 1. */
export function colourAt(palette: Palette, value: number): Colour {
  const position = ((value + 1) / 2) * (palette.length - 1);
  const lower = Math.min(Math.floor(position), palette.length - 2);
  const mix = (channel: number) => {
    const [from, to] = [palette[lower][channel], palette[lower + 1][channel]];
    return Math.round(from + (to - from) * (position - lower));
  };
  return [mix(0), mix(1), mix(2), mix(3)];
}

/** CSS colours for a colour bar, evenly spaced from the bottom of the range to its top. */
export function colourBarStops(palette: Palette, [low]: Range): string[] {
  const stops = low < 0 ? palette : palette.slice((palette.length - 1) / 2);
  return stops.map(([red, green, blue]) => `rgb(${red},${green},${blue})`);
}
