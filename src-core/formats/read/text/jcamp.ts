/** JCAMP-DX: records "##LABEL=value" in blocks, which LINK files nest, and which NTUPLES divide into pages. */
import { evenlySpaced } from '../../../data/values.ts';
import { checkValueCount, type Contents, type Draft, quoted, refuse, refuseCutOff } from '../contents.ts';
import { type DataLine, decodeOrdinates } from './jcamp-lines.ts';

type Block = Map<string, string>;

interface JcampRecord {
  readonly label: string;
  readonly value: string;
  readonly line: number;
  /** The lines up to the next record. */
  readonly body: DataLine[];
}

const TABLE_LABELS = ['XYDATA', 'XYPOINTS', 'PEAKTABLE', 'DATATABLE'];

export function isJcamp(lines: readonly string[]): boolean {
  return lines.slice(0, 20).some((line) => /^\s*##\s*(TITLE|JCAMP[\s_-]?DX)\s*=/i.test(line));
}

function recordsOf(lines: readonly string[]): JcampRecord[] {
  const records: JcampRecord[] = [];
  lines.forEach((line, row) => {
    const text = line.split('$$', 1)[0].trim();
    const equals = text.startsWith('##') ? text.indexOf('=') : -1;
    if (equals >= 0) {
      const label = text
        .slice(2, equals)
        .replace(/[\s/_-]/g, '')
        .toUpperCase();
      records.push({ label, value: text.slice(equals + 1).trim(), line: row + 1, body: [] });
    } else if (text !== '') records.at(-1)?.body.push({ number: row + 1, text });
  });
  return records;
}

function numberOf(block: Block, label: string, line: number, fallback?: number): number {
  // Some programs follow the computer's decimal comma.
  const value = block.get(label) ? Number(block.get(label)!.replace(',', '.')) : fallback;
  return value !== undefined && Number.isFinite(value)
    ? value
    : refuse(`Line ${line}: the table needs a number in ##${label}= above it.`);
}

function decodePairs({ body }: JcampRecord, width: number): [Float64Array, Float64Array] {
  const hasDecimalComma = body.every(
    ({ text }) => !text.includes('.') && /\d,\d.*[,;]\s|,\s.*\d,\d/.test(text.slice(0, 80)),
  );
  const numbers = body.flatMap(({ number, text }) => {
    const cells = (hasDecimalComma ? text.replace(/(?<=\d),(?=\d)/g, '.') : text).split(/[\s,;]+/);
    return cells
      .filter((cell) => cell !== '')
      .map((cell) =>
        cell === '?' || Number.isFinite(Number(cell))
          ? Number(cell)
          : refuse(`Line ${number}: ${quoted(cell)} is not a number.`),
      );
  });
  if (numbers.length % width !== 0)
    refuseCutOff(`the pairs up to line ${body.at(-1)!.number} are incomplete`);
  const part = (offset: number) => Float64Array.from(numbers.filter((_, index) => index % width === offset));
  return [part(0), part(1)];
}

/** A page of NTUPLES keeps in lists, with an entry for each variable, what a plain block has in records. */
function pageAsBlock(block: Block, form: string): Block {
  const list = (label: string) => (block.get(label) ?? '').split(',').map((entry) => entry.trim());
  const [xSymbol, ySymbol] = form.match(/[A-Z]\w*/gi) ?? [];
  const symbols = ySymbol && form.includes('++') ? [xSymbol, ySymbol] : [...(xSymbol ?? '')];
  const [x, y] = symbols.map((symbol) => list('SYMBOL').indexOf(symbol ?? ''));
  const entries = [
    ['TITLE', `${list('VARNAME')[y] ?? ''} ${block.get('PAGE') ?? ''}`.trim()],
    ['NPOINTS', block.get('NPOINTS') ?? list('VARDIM')[x]],
    ['FIRSTX', list('FIRST')[x]],
    ['LASTX', list('LAST')[x]],
    ['XFACTOR', list('FACTOR')[x]],
    ['YFACTOR', list('FACTOR')[y]],
    ['XUNITS', list('UNITS')[x]],
    ['YUNITS', list('UNITS')[y]],
  ] as const;
  return new Map(entries.filter(([, value]) => value));
}

function draftOf(block: Block, table: JcampRecord, valuesSoFar: number): Draft {
  const number = (label: string, fallback?: number) => numberOf(block, label, table.line, fallback);
  let x: Float64Array;
  let y: Float64Array;
  if (table.value.includes('++')) {
    checkValueCount(valuesSoFar + 4 * number('NPOINTS'));
    y = decodeOrdinates(table.body, number('NPOINTS'));
    x = Float64Array.from(evenlySpaced(number('FIRSTX'), number('LASTX'), y.length));
  } else {
    [x, y] = decodePairs(table, /XYW/i.test(table.value) ? 3 : 2);
    const [count, xFactor] = [number('NPOINTS', x.length), number('XFACTOR', 1)];
    if (x.length < count)
      refuseCutOff(`NPOINTS announces ${count} points, but ${x.length} follow line ${table.line}`);
    x = x.map((value) => value * xFactor);
  }
  const yFactor = number('YFACTOR', 1);
  return {
    name: block.get('TITLE') || 'spectrum',
    heading: block.get('YUNITS'),
    axes: [{ values: x, heading: block.get('XUNITS') }],
    re: y.map((value) => value * yFactor),
  };
}

export function readJcamp(lines: readonly string[]): Contents {
  const records = recordsOf(lines);
  const open: Block[] = [];
  const drafts: Draft[] = [];
  let valueCount = 0;
  if (!records.some(({ label }) => label === 'END'))
    refuseCutOff(`at line ${lines.length} there is no ##END=`);
  for (const record of records) {
    if (record.label === 'END') {
      open.pop();
      continue;
    }
    if (open.length === 0 || (record.label === 'TITLE' && open.at(-1)!.has('TITLE'))) open.push(new Map());
    const block = open.at(-1)!;
    block.set(record.label, record.value);
    if (!TABLE_LABELS.includes(record.label) || record.body.length === 0) continue;
    const own = record.label === 'DATATABLE' ? pageAsBlock(block, record.value) : block;
    drafts.push(draftOf(own, record, valueCount));
    valueCount += drafts.at(-1)!.re.length;
  }
  // Some programs leave a LINK block open, but then all the blocks that it announces must have come.
  const announced = Number(open.at(-1)?.get('BLOCKS') ?? Infinity);
  if (open.length > 0 && records.filter(({ label }) => label === 'END').length < announced)
    refuseCutOff(`at line ${lines.length} a block has no ##END=`);
  const notes = records.slice(0, 200).map(({ label, value }) => `${label}: ${value}`);
  return { format: 'JCAMP-DX', drafts, notes: notes.join('\n') };
}
