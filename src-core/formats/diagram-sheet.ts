/** Diagrams as an SVG file: one alone, or a sheet under headings. */
import { parseDiagram } from '../fields/diagrams.ts';
import { groupDiagrams, type KindGroup, notesOn } from '../study/diagram-groups.ts';
import type { ListedDiagram } from '../study/diagram-list.ts';
import { DIAGRAM_WIDTH, diagramHeight, diagramMarks, type Drawing, type Mark } from './diagram-marks.ts';
import { element, escapeXml, svgDocument } from './svg-marks.ts';

const INK = '#1a1a1a';
const FAINT_INK = '#666666';
const MARGIN = 12;
const COLUMN = DIAGRAM_WIDTH + 24;
const MOST_COLUMNS = 6;
const HEADING_HEIGHT = 26;
const TITLE_HEIGHT = 18;
const LINE_HEIGHT = 12;
const STEPS_PER_LINE = 5;

export function drawingOf({ name, startingManifold }: ListedDiagram): Drawing {
  return { steps: parseDiagram(name, []), startingManifold };
}

function markupOf(mark: Mark | string): string {
  if (typeof mark === 'string') return escapeXml(mark);
  const attributes = Object.entries(mark.attributes).map(([key, value]) => [
    key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    // Not every drawing program follows currentColor.
    value === 'currentColor' ? INK : value,
  ]);
  const markup = element(mark.tag, Object.fromEntries(attributes), mark.children.map(markupOf).join(''));
  // Within text, a line break would show as a space.
  return mark.tag === 'tspan' ? markup.trim() : markup;
}

function text(content: string, x: number, y: number, style: Record<string, string | number>): string {
  return element('text', { x, y, ...style }, escapeXml(content));
}

function at(x: number, y: number, content: string): string {
  return element('g', { transform: `translate(${x} ${y})` }, content);
}

function captionOf(diagram: ListedDiagram): string[] {
  const lines = diagram.name.match(new RegExp(`\\S+( \\S+){0,${STEPS_PER_LINE - 1}}`, 'g')) ?? [];
  const notes = notesOn(diagram);
  return notes ? [...lines, `(${notes})`] : [...lines];
}

function captioned(diagram: ListedDiagram): string {
  const drawing = drawingOf(diagram);
  const style = { 'font-size': 10, 'text-anchor': 'middle', fill: FAINT_INK };
  const caption = captionOf(diagram).map((line, index) =>
    text(line, DIAGRAM_WIDTH / 2, diagramHeight(drawing) + (index + 1) * LINE_HEIGHT, style),
  );
  return markupOf(diagramMarks(drawing)) + caption.join('');
}

/** Small kinds share a row; one that does not fit starts the next. Each diagram gets a column and a row. */
function arranged(kinds: readonly KindGroup[]) {
  let cell = 0;
  return kinds.flatMap(({ title, diagrams }) => {
    const free = MOST_COLUMNS - (cell % MOST_COLUMNS);
    if (diagrams.length > free) cell += free % MOST_COLUMNS;
    return diagrams.map((diagram, index) => ({
      diagram,
      title: index === 0 ? title : undefined,
      column: cell % MOST_COLUMNS,
      row: Math.floor(cell++ / MOST_COLUMNS),
    }));
  });
}

function page(width: number, height: number, content: string): string {
  const [outerWidth, outerHeight] = [width + 2 * MARGIN, height + 2 * MARGIN];
  const style = { 'font-family': 'Helvetica, Arial, sans-serif', fill: INK };
  const inked = element('g', style, at(MARGIN, MARGIN, content));
  const paper = element('rect', { width: outerWidth, height: outerHeight, fill: '#fff' });
  return svgDocument(outerWidth, outerHeight, paper + inked);
}

function sheet(diagrams: readonly ListedDiagram[]): string {
  const parts: string[] = [];
  let [top, columns] = [0, 2];
  for (const { title, direction, kinds, diagrams: ofSignal } of groupDiagrams(diagrams)) {
    parts.push(text(`${title}: ${direction}`, 0, top + 13, { 'font-size': 13, 'font-weight': 'bold' }));
    top += HEADING_HEIGHT;
    const captionLines = Math.max(...ofSignal.map((diagram) => captionOf(diagram).length));
    const rowHeight = TITLE_HEIGHT + diagramHeight(drawingOf(ofSignal[0])) + (captionLines + 1) * LINE_HEIGHT;
    const cells = arranged(kinds);
    for (const { diagram, title: kind, column, row } of cells) {
      const heading = kind ? text(kind, 0, 10, { 'font-size': 11 }) : '';
      parts.push(
        at(column * COLUMN, top + row * rowHeight, heading + at(0, TITLE_HEIGHT, captioned(diagram))),
      );
      columns = Math.max(columns, column + 1);
    }
    top += (cells.at(-1)!.row + 1) * rowHeight;
  }
  return page(columns * COLUMN, top, parts.join(''));
}

/** An SVG document on white, all vectors. One diagram comes bare; several come grouped and captioned. */
export function drawDiagrams(diagrams: readonly ListedDiagram[]): string {
  if (diagrams.length !== 1) return sheet(diagrams);
  const drawing = drawingOf(diagrams[0]);
  return page(DIAGRAM_WIDTH, diagramHeight(drawing), markupOf(diagramMarks(drawing)));
}
