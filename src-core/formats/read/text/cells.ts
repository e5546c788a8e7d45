/** Splits a line into cells, and reads a cell as a number. */
import type { DecimalMark, Separator } from '../options.ts';

const CHARACTERS = { tab: '\t', semicolon: ';', comma: ',', bar: '|', space: ' ' };

/** What programs and spreadsheets write where they have no value. */
const MISSING =
  /^([+-]?(nan(\(\w*\))?|inf(inity)?|∞|1[.,]#[a-z]+\d*)|n\/?a|n\.[ad]\.|null|none|missing|over|under|[-–—]+|\?|\*+|#+|#[a-z/0]+[!?]?)$/i;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};
const LONGEST_NUMBER = 400;

function unusualNumber(cell: string, decimal: DecimalMark): number | undefined {
  const trimmed = cell.trim();
  if (trimmed.length > LONGEST_NUMBER) return undefined;
  if (trimmed === '' || MISSING.test(trimmed)) return NaN;
  // Typographic minus signs, Fortran's exponent, and what spreadsheets put around a number.
  let text = trimmed
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/(?<=\d)d(?=[+-]\d)/i, 'e')
    .replace(/^'|^="|"$|\s?%$/g, '');
  if (GROUPED[decimal].test(text)) text = text.replace(decimal === 'point' ? /[,'’\s]/g : /[.'’\s]/g, '');
  if (decimal === 'comma') text = text.includes('.') ? '' : text.replace(',', '.');
  if (!PLAIN.test(text)) return undefined;
  return Number.isFinite(Number(text)) ? Number(text) : NaN;
}

/** NaN for an empty cell or a missing value, and undefined for text. */
export function numberIn(cell: string, decimal: DecimalMark): number | undefined {
  if (decimal === 'point' || !cell.includes('.')) {
    const value = Number(decimal === 'point' ? cell : cell.replace(',', '.'));
    // Number() also takes blanks for 0, and whole numbers written as 0x1F, 0b1 or 0o7.
    const isSure = Number.isInteger(value) ? /^\s*[+-]?\d[\d.,eE+-]*\s*$/.test(cell) : Number.isFinite(value);
    if (isSure) return value;
  }
  return unusualNumber(cell, decimal);
}

function splitQuoted(line: string, character: string): string[] {
  const cells: string[] = [];
  let cell = '';
  let isQuoted = false;
  let isFresh = true;
  for (let index = 0; index < line.length; index++) {
    const next = line[index];
    if (isQuoted && next === '"' && line[index + 1] === '"') cell += line[index++];
    else if (next === '"' && (isQuoted || isFresh)) isQuoted = !isQuoted;
    else if (next !== character || isQuoted) cell += next;
    else {
      cells.push(cell);
      cell = '';
    }
    isFresh = !isQuoted && (next === character || (isFresh && next === ' '));
  }
  return [...cells, cell];
}

function splitAtBlanks(line: string): string[] {
  const comment = line.search(/\d[ \t]+(# |\/\/)/);
  const text = (comment < 0 ? line : line.slice(0, comment + 1)).trim();
  if (text === '') return [];
  if (!text.includes('"')) return text.split(/,?[ \t]+/);
  return splitQuoted(text.replaceAll('\t', ' '), ' ').filter((cell) => cell !== '');
}

export function splitCells(line: string, separator: Separator): string[] {
  if (separator === 'space') return splitAtBlanks(line);
  const character = CHARACTERS[separator];
  return line.includes('"') ? splitQuoted(line, character) : line.split(character);
}

const LONGEST_QUOTED_CELL = 4;

/** Rejoins a quoted cell that holds line breaks. Its later lines become blank, so that lines keep their numbers. */
export function joinQuotedLines(lines: string[]): void {
  const isOpen = (line: string) => line.includes('"') && line.split('"').length % 2 === 0;
  for (let first = 0; first < lines.length; first++) {
    if (!isOpen(lines[first]) || !/(^|[,;\t])"[^"]*$/.test(lines[first])) continue;
    const count = lines.slice(first + 1, first + LONGEST_QUOTED_CELL).findIndex(isOpen) + 1;
    if (count === 0) continue;
    lines[first] = lines.slice(first, first + count + 1).join(' ');
    lines.fill('', first + 1, first + count + 1);
  }
}
