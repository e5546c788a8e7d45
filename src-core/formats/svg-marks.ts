import { encode as encodePng } from 'fast-png';
import { type Box, fractionOf, spanOf } from './plot/axis-geometry.ts';
import { cellLabels } from './plot/cells.ts';
import type { LinesFigure, MapFigure } from './plot/figure.ts';
import {
  bandOf,
  isJoined,
  markerRadiusOf,
  type Point,
  pointsOf,
  strokeOf,
  valueSpanOf,
} from './plot/lines.ts';
import { markPaths } from './plot/marks.ts';
import { overlayOf } from './plot/overlay.ts';
import { COMPARED_COLOURS, type Palette } from './plot/palette.ts';
import { rasterize } from './plot/raster.ts';

type Attributes = Readonly<Record<string, string | number>>;

/** Escapes markup, and drops the characters that XML forbids. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

/** An element whose `content` is markup already. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    const text = typeof value === 'number' ? String(Number(value.toFixed(3))) : escapeXml(value);
    return ` ${key}="${text}"`;
  });
  return `<${name}${written.join('')}>${content}</${name}>\n`;
}

/** `attributes` may give the drawing a size on paper. */
export function svgDocument(
  width: number,
  height: number,
  content: string,
  attributes: Attributes = {},
): string {
  const namespaces = { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' };
  return element(
    'svg',
    { ...namespaces, width, height, viewBox: `0 0 ${width} ${height}`, ...attributes },
    `\n${content}`,
  );
}

/** An inner drawing, which clips what lies beyond the box. */
function placed({ left: x, top: y, width, height }: Box, marks: string[]): string {
  return element('svg', { x, y, width, height, overflow: 'hidden', fill: 'none' }, `\n${marks.join('')}`);
}

export function lineStyle(figure: LinesFigure, index: number): Attributes {
  const { colour, isDashed } = strokeOf(figure, index);
  if (!isJoined(figure, figure.lines[index]))
    return { stroke: colour, 'stroke-width': 4, 'stroke-dasharray': '0 8', 'stroke-linecap': 'round' };
  return { stroke: colour, 'stroke-width': 1.6, 'stroke-dasharray': isDashed ? '5 3' : 'none' };
}

/** The lines and error bands alone, filling `box`. */
export function drawLines(figure: LinesFigure, box: Box): string {
  const [xSpan, ySpan] = [spanOf(figure.x), valueSpanOf(figure)];
  const toPixels = ([x, y]: Point): Point => [
    fractionOf(xSpan, x) * box.width,
    (1 - fractionOf(ySpan, y)) * box.height,
  ];
  const marks = figure.lines.flatMap((line, index) => {
    const fill = strokeOf(figure, index).colour;
    const points = pointsOf(figure, line).map(toPixels);
    const band = pathThrough(bandOf(figure, line).map(toPixels));
    const r = markerRadiusOf(figure, line);
    const curve = { d: pathThrough(points), ...lineStyle(figure, index), 'stroke-linejoin': 'round' };
    const markers = r > 0 ? points.filter(([, y]) => Number.isFinite(y)) : [];
    return [
      band && element('path', { d: `${band}Z`, fill, 'fill-opacity': 0.22 }),
      isJoined(figure, line) ? element('path', curve) : '',
      ...markers.map(([cx, cy]) => element('circle', { cx, cy, r, fill })),
    ];
  });
  return placed(box, marks);
}

function pathThrough(points: readonly Point[]): string {
  const steps = points.map(([x, y], index) => {
    if (!Number.isFinite(y)) return '';
    return `${Number.isFinite(points[index - 1]?.[1]) ? 'L' : 'M'}${x.toFixed(2)} ${y.toFixed(2)}`;
  });
  return steps.join('');
}

export interface MapStyle {
  readonly palette: Palette;
  readonly ink: string;
  readonly hasContours: boolean;
  /** Image pixels per unit of the drawing. */
  readonly resolution: number;
}

/** The map alone, filling `box`: one image under its contours and diagonal. */
export function drawMap(
  figure: MapFigure,
  box: Box,
  { palette, ink, resolution, hasContours }: MapStyle,
): string {
  const [width, height] = [Math.round(box.width * resolution), Math.round(box.height * resolution)];
  const png = encodePng({ width, height, data: rasterize(figure, width, height, palette) });
  const source = `data:image/png;base64,${btoa(Array.from(png, (byte) => String.fromCharCode(byte)).join(''))}`;
  const { positive, negative, diagonal, comparedPositive, comparedNegative } = overlayOf(
    figure,
    box.width,
    box.height,
    hasContours,
  );
  const compared = { stroke: COMPARED_COLOURS.light, 'stroke-width': 0.9 };
  const stroke = { stroke: ink, 'stroke-width': 0.6, 'stroke-opacity': 0.55 };
  return placed(box, [
    element('image', {
      width: box.width,
      height: box.height,
      preserveAspectRatio: 'none',
      'xlink:href': source,
    }),
    positive && element('path', { d: positive, ...stroke }),
    negative && element('path', { d: negative, ...stroke, 'stroke-dasharray': '3 2' }),
    diagonal && element('path', { d: diagonal, ...stroke }),
    comparedPositive && element('path', { d: comparedPositive, ...compared }),
    comparedNegative && element('path', { d: comparedNegative, ...compared, 'stroke-dasharray': '3 2' }),
    ...cellLabels(figure, box.width, box.height, palette).map(({ x, y, text, colour }) =>
      element('text', { x, y: y + 4, fill: colour, 'font-size': 11.5, 'text-anchor': 'middle' }, text),
    ),
    ...markPaths(figure, box.width, box.height).flatMap(({ path, colour = ink, width: thickness }) => [
      element('path', {
        d: path,
        stroke: '#fff',
        'stroke-width': thickness + 1,
        'stroke-linecap': 'round',
      }),
      element('path', { d: path, stroke: colour, 'stroke-width': thickness, 'stroke-linecap': 'round' }),
    ]),
  ]);
}
