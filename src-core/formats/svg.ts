import { type Box, fitMap, fractionOf } from './plot/axis-geometry.ts';
import type { Figure, LinesFigure, MapFigure } from './plot/figure.ts';
import { legendOf, valueSpanOf } from './plot/lines.ts';
import { colourBarStops, COMPARED_COLOURS, MAP_PALETTES } from './plot/palette.ts';
import { axisRuler, type Ruler, valueRuler } from './plot/rulers.ts';
import { drawLines, drawMap, element, escapeXml, lineStyle, svgDocument } from './svg-marks.ts';

/** One column of a journal, one and a half, and two. */
export const FIGURE_WIDTHS_MM = [85, 120, 170] as const;
export const DEFAULT_WIDTH_MM = 120;

const INK = '#1a1a1a';
const FONT_SIZE = 13;
const FONT = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': FONT_SIZE, fill: INK };
/** The lettering is 8 pt on paper, whatever the figure's width. */
const UNITS_PER_MM = FONT_SIZE / ((8 * 25.4) / 72);
/** A generous mean for the font, used to leave room for text. */
const CHARACTER_WIDTH = 7;
const LINE_HEIGHT = 17;
const KEY_WIDTH = 26;
const BOTTOM_MARGIN = 50;
const UNITS_PER_TICK = 80;
const BAR = { gap: 12, width: 11 };

/** A piece of the heading above the plot: plain text, or a legend's entry with the style of its line. */
interface Key {
  readonly text: string;
  readonly style?: Record<string, string | number>;
}

function text(content: string, x: number, y: number, anchor = 'middle', degrees = 0): string {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${degrees})`;
  return element('text', { transform, 'text-anchor': anchor }, escapeXml(content));
}

function stroke(path: string): string {
  return element('path', { d: path, stroke: INK, fill: 'none' });
}

function tickCountFor(length: number): number {
  return Math.max(4, Math.round(length / UNITS_PER_TICK));
}

function labelWidthOf({ ticks }: Ruler): number {
  return Math.max(1, ...ticks.map(({ label }) => label.length)) * CHARACTER_WIDTH;
}

/** The room that a vertical ruler takes beside its box. */
function breadthOf(ruler: Ruler): number {
  return labelWidthOf(ruler) + 38;
}

function horizontalRuler(ruler: Ruler, box: Box): string {
  const bottom = box.top + box.height;
  const labelEvery = Math.ceil(((labelWidthOf(ruler) + 8) * ruler.ticks.length) / box.width);
  const marks = ruler.ticks.map(({ value, label }, index) => {
    const x = box.left + fractionOf(ruler.span, value) * box.width;
    return (
      stroke(`M${x.toFixed(1)} ${bottom}v5`) + (index % labelEvery === 0 ? text(label, x, bottom + 20) : '')
    );
  });
  return marks.join('') + text(ruler.title, box.left + box.width / 2, bottom + 41);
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
  const baseline = edge + outward * (breadthOf(ruler) - (side === 'left' ? 15 : 8));
  return marks.join('') + text(ruler.title, baseline, box.top + box.height / 2, 'middle', -90);
}

function frame({ left, top, width, height }: Box, fill = 'none'): string {
  return element('rect', { x: left, y: top, width, height, fill, stroke: INK });
}

/** Sets the keys in rows between `left` and `right`. The plot begins at `bottom`. */
function headingOf(keys: readonly Key[], left: number, right: number): { markup: string; bottom: number } {
  let [x, y] = [left, LINE_HEIGHT];
  let markup = '';
  for (const { text: content, style } of keys.filter((key) => key.text)) {
    const indent = style ? KEY_WIDTH : 0;
    const width = indent + content.length * CHARACTER_WIDTH;
    if (x > left && x + width > right) [x, y] = [left, y + LINE_HEIGHT];
    if (style) markup += element('path', { d: `M${x} ${y - 4.5}h20`, ...style });
    markup += text(content, x + indent, y, 'start');
    x += width + 10;
  }
  return { markup, bottom: markup ? y + 9 : 12 };
}

function captionKeys({ caption }: Figure): Key[] {
  return caption.split(/(?<=,) /).map((piece) => ({ text: piece }));
}

/** Adds what lines and maps share: a white page of its size on paper, the frame and the horizontal axis. */
function page(figure: Figure, box: Box, width: number, parts: string[]): string {
  const height = box.top + box.height + BOTTOM_MARGIN;
  const content = [...parts, frame(box), horizontalRuler(axisRuler(figure.x, tickCountFor(box.width)), box)];
  const background = element('rect', { width, height, fill: '#fff' });
  const [paperWidth, paperHeight] = [width, height].map(
    (length) => `${(length / UNITS_PER_MM).toFixed(2)}mm`,
  );
  const drawing = background + element('g', FONT, `\n${content.join('')}`);
  return svgDocument(width, height, drawing, { width: paperWidth, height: paperHeight });
}

function linesPage(figure: LinesFigure, width: number): string {
  const height = Math.round(0.58 * width);
  const ruler = valueRuler(figure, valueSpanOf(figure), tickCountFor(height));
  const left = breadthOf(ruler);
  const legend = legendOf(figure).map(({ name, index, isGroup }) => ({
    text: name,
    style: { ...lineStyle(figure, index), ...(isGroup && { stroke: INK }) },
  }));
  const title = { text: figure.legendTitle && `${figure.legendTitle}:` };
  const isNamed = legend.length > 1 || !figure.label.startsWith(legend[0].text);
  const heading = headingOf([...captionKeys(figure), ...(isNamed ? [title, ...legend] : [])], left, width);
  const box = { left, top: heading.bottom, width: Math.floor(width - left - 24), height };
  return page(figure, box, width, [
    drawLines(figure, box),
    verticalRuler(ruler, box, 'left'),
    heading.markup,
  ]);
}

function colourBar(figure: MapFigure, ruler: Ruler, box: Box): string {
  const colours = colourBarStops(MAP_PALETTES.light, figure.range);
  const stops = colours.map((colour, index) =>
    element('stop', { offset: index / (colours.length - 1), 'stop-color': colour }),
  );
  const gradient = element('linearGradient', { id: 'scale', x1: 0, y1: 1, x2: 0, y2: 0 }, stops.join(''));
  return element('defs', {}, gradient) + frame(box, 'url(#scale)') + verticalRuler(ruler, box, 'right');
}

function mapPage(figure: MapFigure, width: number): string {
  const tickCount = tickCountFor(0.65 * width);
  const [rows, scale] = [axisRuler(figure.y, tickCount), valueRuler(figure, figure.range, tickCount)];
  const left = breadthOf(rows);
  const compared = { text: figure.compared?.name ?? '', style: { stroke: COMPARED_COLOURS.light } };
  const heading = headingOf([...captionKeys(figure), compared], left, width);
  const across = Math.max(60, Math.floor(width - left - BAR.gap - BAR.width - breadthOf(scale)));
  const room = { left, top: heading.bottom, width: across, height: 3 * across };
  const fitted = fitMap(figure, room);
  const box = { ...room, height: fitted === room ? Math.round(0.85 * across) : fitted.height };
  const style = {
    palette: MAP_PALETTES.light,
    ink: INK,
    resolution: 2.6,
    hasContours: !figure.hidesContours,
  };
  return page(figure, box, width, [
    drawMap(figure, box, style),
    verticalRuler(rows, box, 'left'),
    colourBar(figure, scale, { ...box, left: left + across + BAR.gap, width: BAR.width }),
    heading.markup,
  ]);
}

/** A complete figure on white, with axes, units and a legend or colour bar. */
export function drawSvg(figure: Figure, widthMm: number = DEFAULT_WIDTH_MM): string {
  const width = Number((widthMm * UNITS_PER_MM).toFixed(2));
  return figure.kind === 'map' ? mapPage(figure, width) : linesPage(figure, width);
}
