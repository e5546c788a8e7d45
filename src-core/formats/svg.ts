import { type Box, fitMap, fractionOf } from './plot/axis-geometry.ts';
import type { Figure, LinesFigure, MapFigure } from './plot/figure.ts';
import { valueSpanOf } from './plot/lines.ts';
import { colourBarStops, MAP_PALETTES } from './plot/palette.ts';
import { axisRuler, type Ruler, valueRuler } from './plot/rulers.ts';
import { drawLines, drawMap, element, escapeXml, lineStyle, svgDocument } from './svg-marks.ts';

const INK = '#1a1a1a';
const FONT = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13, fill: INK };
/** A generous mean for the font, used to leave room for a legend. */
const CHARACTER_WIDTH = 7.5;
const PLOT: Box = { left: 84, top: 36, width: 520, height: 400 };
const BOTTOM_MARGIN = 56;
const TICK_COUNT = 6;

function text(content: string, x: number, y: number, anchor = 'middle', degrees = 0): string {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${degrees})`;
  return element('text', { transform, 'text-anchor': anchor }, escapeXml(content));
}

function stroke(path: string): string {
  return element('path', { d: path, stroke: INK, fill: 'none' });
}

function horizontalRuler(ruler: Ruler, box: Box): string {
  const bottom = box.top + box.height;
  const marks = ruler.ticks.map(({ value, label }) => {
    const x = box.left + fractionOf(ruler.span, value) * box.width;
    return stroke(`M${x.toFixed(1)} ${bottom}v5`) + text(label, x, bottom + 20);
  });
  return marks.join('') + text(ruler.title, box.left + box.width / 2, bottom + 43);
}

function verticalRuler(ruler: Ruler, box: Box, side: 'left' | 'right'): string {
  const [edge, outward, anchor] =
    side === 'left' ? [box.left, -1, 'end'] : [box.left + box.width, 1, 'start'];
  const marks = ruler.ticks.map(({ value, label }) => {
    const y = box.top + (1 - fractionOf(ruler.span, value)) * box.height;
    return (
      stroke(`M${edge} ${y.toFixed(1)}h${5 * outward}`) + text(label, edge + 8 * outward, y + 4.5, anchor)
    );
  });
  return marks.join('') + text(ruler.title, edge + 64 * outward, box.top + box.height / 2, 'middle', -90);
}

function frame({ left, top, width, height }: Box, fill = 'none'): string {
  return element('rect', { x: left, y: top, width, height, fill, stroke: INK });
}

/** Adds what lines and maps share: a white page, the frame, the horizontal axis and the caption. */
function page(figure: Figure, box: Box, rightMargin: number, parts: string[]): string {
  const [width, height] = [box.left + box.width + rightMargin, box.top + box.height + BOTTOM_MARGIN];
  const caption = text(figure.caption, box.left, box.top - 12, 'start');
  const content = [...parts, frame(box), horizontalRuler(axisRuler(figure.x, TICK_COUNT), box), caption];
  const background = element('rect', { width, height, fill: '#fff' });
  return svgDocument(width, height, background + element('g', FONT, `\n${content.join('')}`));
}

function linesPage(figure: LinesFigure): string {
  const names = figure.lines.length > 1 ? figure.lines.map((line) => line.name) : [];
  const legend = names.map((name, index) => {
    const [x, y] = [PLOT.left + PLOT.width + 16, PLOT.top + 28 + 20 * index];
    return (
      element('path', { d: `M${x} ${y}h20`, ...lineStyle(index) }) + text(name, x + 26, y + 4.5, 'start')
    );
  });
  const title = text(figure.legendTitle, PLOT.left + PLOT.width + 16, PLOT.top + 12, 'start');
  const margin = Math.max(
    ...[figure.legendTitle, ...names].map((name) => 52 + Math.ceil(name.length * CHARACTER_WIDTH)),
  );
  const ruler = verticalRuler(valueRuler(figure, valueSpanOf(figure), TICK_COUNT), PLOT, 'left');
  return page(figure, PLOT, margin, [drawLines(figure, PLOT), ruler, title, ...legend]);
}

function colourBar(figure: MapFigure, box: Box): string {
  const colours = colourBarStops(MAP_PALETTES.light, figure.range);
  const stops = colours.map((colour, index) =>
    element('stop', { offset: index / (colours.length - 1), 'stop-color': colour }),
  );
  const gradient = element('linearGradient', { id: 'scale', x1: 0, y1: 1, x2: 0, y2: 0 }, stops.join(''));
  return (
    gradient +
    frame(box, 'url(#scale)') +
    verticalRuler(valueRuler(figure, figure.range, TICK_COUNT), box, 'right')
  );
}

function mapPage(figure: MapFigure): string {
  const box = { ...fitMap(figure, PLOT), left: PLOT.left, top: PLOT.top };
  return page(figure, box, 116, [
    drawMap(figure, box, { palette: MAP_PALETTES.light, ink: INK, resolution: 2, hasContours: true }),
    verticalRuler(axisRuler(figure.y, TICK_COUNT), box, 'left'),
    colourBar(figure, { ...box, left: box.left + box.width + 20, width: 14 }),
  ]);
}

/** A complete figure on white, with axes, units and a legend or colour bar. */
export function drawSvg(figure: Figure): string {
  return figure.kind === 'map' ? mapPage(figure) : linesPage(figure);
}
