/** Excel workbooks (.xlsx). A formula counts as the value that was saved with it; none is evaluated. */
import { checkValueCount, type Contents, refuse } from '../contents.ts';
import type { DecimalMark, ReadOptions } from '../options.ts';
import { prefixed, readSheet } from '../sheet-contents.ts';
import { sampleRows, type Sheet } from '../table/sheet.ts';
import { numberIn } from '../text/cells.ts';

type Files = ReadonlyMap<string, () => Uint8Array>;

const MOST_ROWS = 1_048_576;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescaped(text: string): string {
  return text.replace(/&(#x?)?(\w{1,6});/g, (whole, prefix: string | undefined, name: string) => {
    if (!prefix) return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
    const code = Number.parseInt(name, prefix === '#x' ? 16 : 10);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** The elements of this name, none of which nests in SpreadsheetML, in one pass over the text. */
function* elements(xml: string, name: string): Generator<{ attributes: string; content: string }> {
  for (let start = xml.indexOf(`<${name}`); start >= 0; start = xml.indexOf(`<${name}`, start + 1)) {
    if (!' />\n\r\t'.includes(xml[start + name.length + 1])) continue;
    const tagEnd = xml.indexOf('>', start);
    const end = xml[tagEnd - 1] === '/' ? tagEnd : xml.indexOf(`</${name}>`, tagEnd);
    if (tagEnd < 0 || end < 0) return;
    yield { attributes: xml.slice(start + name.length + 1, tagEnd), content: xml.slice(tagEnd + 1, end) };
    start = end;
  }
}

const ATTRIBUTES = {
  r: /\sr=["']([^"']*)/,
  t: /\st=["']([^"']*)/,
  name: /\sname=["']([^"]*)["']/,
  id: /[\s:]id=["']([^"']*)/i,
  target: /\sTarget=["']([^"']*)/,
};

function attribute(attributes: string, name: keyof typeof ATTRIBUTES): string {
  return ATTRIBUTES[name].exec(attributes)?.[1] ?? '';
}

function xmlOf(files: Files, path: string): string {
  const text = new TextDecoder().decode(files.get(path)?.());
  // Some programs give every element a prefix.
  return /<\w+:(worksheet|workbook|sst)\b/.test(text.slice(0, 400))
    ? text.replace(/<(\/?)\w+:/g, '<$1')
    : text;
}

/** The text of a cell, without the phonetic guides that follow it. */
function richText(xml: string): string {
  return unescaped(Array.from(elements(xml.split('<rPh', 1)[0], 't'), ({ content }) => content).join(''));
}

function columnOf(reference: string): number {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0] ?? '';
  return [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;
}

/** A numeric cell is marked by a leading "=", so that it is read apart from numbers typed as text. */
function rowsOf(xml: string, strings: readonly string[]): string[][] {
  const rows: string[][] = [];
  let cellCount = 0;
  for (const row of elements(xml, 'row')) {
    const cells: string[] = [];
    for (const { attributes, content } of elements(row.content, 'c')) {
      const [type, [value]] = [attribute(attributes, 't'), elements(content, 'v')];
      const text = type === 'inlineStr' ? richText(content) : (value?.content ?? '');
      if (text === '' && content.includes('<f'))
        refuse(
          `Cell ${attribute(attributes, 'r')} has a formula without its value. Open the workbook and save it again.`,
        );
      if (text === '') continue;
      while (cells.length < columnOf(attribute(attributes, 'r'))) cells.push('');
      if (type === 's') cells.push(strings[Number(text)] ?? '');
      else if (type === 'b') cells.push(text === '1' ? 'TRUE' : 'FALSE');
      else cells.push(type === '' || type === 'n' ? `=${text}` : unescaped(text));
    }
    checkValueCount((cellCount += cells.length));
    while (rows.length < Math.min(MOST_ROWS, Number(attribute(row.attributes, 'r')) - 1)) rows.push([]);
    rows.push(cells);
  }
  return rows;
}

function sheetOf(rows: readonly string[][], name: string, chosen?: DecimalMark): Sheet {
  const typed = sampleRows(rows.length).flatMap((row) => rows[row].slice(0, 50));
  const decimal =
    chosen ?? (typed.some((cell) => /^\s*-?(0,\d+|\d+,(\d\d?|\d{4,}))\s*$/.test(cell)) ? 'comma' : 'point');
  const plain = (cell: string) => (cell[0] === '=' ? cell.slice(1) : cell);
  return {
    rowCount: rows.length,
    keepsEmptyCells: true,
    mayBeCutOff: false,
    cellsAt: (row) => rows[row],
    headingsAt: (row, width) =>
      Array.from({ length: Math.max(width, rows[row].length) }, (_, column) => {
        const cell = rows[row][column] ?? '';
        return cell[0] === '=' && decimal === 'comma' ? plain(cell).replace('.', ',') : plain(cell);
      }),
    numberIn: (cell) => (cell[0] === '=' ? numberIn(plain(cell), 'point') : numberIn(cell, decimal)),
    placeOf: (row) => `Sheet "${name}", row ${row + 1}`,
  };
}

export function readWorkbook(files: Files, options: ReadOptions): Contents {
  const strings = Array.from(elements(xmlOf(files, 'xl/sharedStrings.xml'), 'si'), (item) =>
    richText(item.content),
  );
  const relations = elements(xmlOf(files, 'xl/_rels/workbook.xml.rels'), 'Relationship');
  const targets = new Map(
    Array.from(relations, ({ attributes }) => [attribute(attributes, 'id'), attribute(attributes, 'target')]),
  );
  const names = new Map<string, string>();
  for (const { attributes } of elements(xmlOf(files, 'xl/workbook.xml'), 'sheet')) {
    const target = targets.get(attribute(attributes, 'id')) ?? '';
    names.set(
      target.startsWith('/') ? target.slice(1) : `xl/${target}`,
      unescaped(attribute(attributes, 'name')),
    );
  }
  const sheets = Array.from(names, ([path, name]) => {
    const rows = rowsOf(xmlOf(files, path), strings);
    const textAt = (row: number) => rows[row].join('\t').replace(/(^|\t)=/g, '$1');
    return { name, ...readSheet(sheetOf(rows, name, options.decimal), textAt, '', options) };
  });
  const withCurves = sheets.filter(({ drafts }) => drafts.some(({ re }) => re.length > 1));
  const format = 'Excel workbook';
  if (withCurves.length === 1) return { ...withCurves[0], format };
  return {
    format,
    drafts: withCurves.flatMap(({ name, drafts }) => prefixed(name, drafts)),
    notes: sheets.map(({ notes }) => notes).join('\n'),
    guesses: withCurves[0]?.guesses,
    warnings: withCurves.flatMap(({ warnings }) => warnings ?? []),
  };
}
