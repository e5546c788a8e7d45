/** Text from the clipboard, as rows of cells and then as values. */
import type { Environment, Expected } from '../../../src-core/data/environment.ts';
import { ExpressionError } from '../../../src-core/data/expression.ts';
import { InputError } from '../../../src-core/data/input-error.ts';
import { readValue } from '../../study/parameter-values.ts';
import { type Answers, ask } from '../edits/edit.ts';

export type Rows = readonly (readonly string[])[];

const LONGEST_TEXT = 2e7;
const POINT_FOR_THOUSANDS = 'Marks thousands';
/** Digits with any marks between them, an exponent, and perhaps a unit. */
const NUMERIC = /^([-+]?[\d.,]*\d[.,]?)((?:[eE][-+]?\d+)?(?:\s*[\p{L}µ°][\p{L}⁻¹^\-\d]*)?)$/u;
const ONE_NUMBER = /^[-+]?\d+(,\d+)?([eE][-+]?\d+)?$/;
const SPACED_THOUSANDS = /^[-+]?\d{1,3}([ '’]\d{3})+([.,]\d+)?$/;
const GROUPED = { ',': /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, '.': /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

export function isNumeric(cell: string): boolean {
  return /^[-+]?[\d.,]*\d[.,]?([eE][-+]?\d+)?$/.test(cell);
}

/** The length of a row without the cells at its end that hold nothing. */
export function filledLength(row: readonly string[], isFilled: (cell: string) => boolean = Boolean): number {
  return row.map(isFilled).lastIndexOf(true) + 1;
}

/** Spreadsheets copy with tabs. Text from elsewhere has semicolons, commas or spaces. */
function separatorOf(lines: readonly string[]): string | RegExp {
  const marked = ['\t', ';'].find((mark) => lines.some((line) => line.includes(mark)));
  if (marked) return marked;
  const numeric = lines
    .map((line) => line.trim())
    .filter((line) => !/[^\d\s.,eE+-]/.test(line) && /\d/.test(line));
  const isOneNumber = (word: string) =>
    ONE_NUMBER.test(word) || !word.includes(',') || GROUPED[','].test(word);
  const hasListCommas = (line: string) => !line.split(/\s+/).every(isOneNumber);
  // Without a line of numbers alone, only a comma that is not between digits tells of a list.
  if (numeric.length > 0 ? numeric.some(hasListCommas) : lines.some((line) => /\D,|,\D/.test(line)))
    return ',';
  const hasNumberWords = (line: string) => line.trim().split(/ +/).filter(isNumeric).length > 1;
  return lines.some(hasNumberWords) ? / +/ : '\t';
}

/** "12 400" may be one number; so may each row of a 2 × 2 matrix with commas. */
function doubtAbout(lines: readonly string[], separator: string | RegExp) {
  const spaced = lines.filter((line) => line.trim().includes(' '));
  if (separator instanceof RegExp && spaced.every((line) => SPACED_THOUSANDS.test(line.trim())))
    return { line: spaced[0], separator };
  const isSquare = lines.length === 2 && lines.every((line) => /^-?\d+,\d+$/.test(line));
  return isSquare ? { line: lines[0], separator: ',' } : undefined;
}

/** Where spaces separate the cells, names that count up, such as "BChl 1" and "BChl 2", get a space that does not. */
function withNamesJoined(lines: readonly string[]): readonly string[] {
  const numberedName = /^(\p{L}+) (\d+) /u;
  const numbers = lines.flatMap((line) => numberedName.exec(line)?.[2] ?? []).map(Number);
  const countsUp = numbers.length > 1 && numbers.every((number, index) => number === index + 1);
  return countsUp ? lines.map((line) => line.replace(numberedName, '$1\u00A0$2 ')) : lines;
}

function tidyCell(cell: string): string {
  const unquoted = /^"(.*)"$/.exec(cell.trim())?.[1].replaceAll('""', '"') ?? cell;
  const plain = unquoted
    .replace(/\s/g, ' ')
    .trim()
    .replace(/^–/, '-')
    .replace(/^'(?=[-+=@])/, '');
  return SPACED_THOUSANDS.test(plain) ? plain.replace(/[ '’]/g, '') : plain;
}

/** Empty lines inside the text stay as rows, so that those below keep their places. */
export function splitCells(text: string, answers: Answers): Rows {
  if (text.length > LONGEST_TEXT) throw new InputError([], 'That is too much text to paste: over 20 MB.');
  const lines = text.replaceAll('−', '-').split(/\r\n|\r|\n/);
  while (lines.at(-1)?.trim() === '') lines.pop();
  if (lines.length === 0) throw new InputError([], 'The clipboard holds no text.');
  const usual = separatorOf(lines);
  const doubt = doubtAbout(lines, usual);
  const isOne =
    doubt &&
    ask(answers, `Is "${doubt.line.trim()}" one number or several?`, ['One number', 'Several']) ===
      'One number';
  const separator = isOne ? '\t' : (doubt?.separator ?? usual);
  const spaced = separator instanceof RegExp ? withNamesJoined(lines.map((line) => line.trim())) : lines;
  return spaced.map((line) => line.split(separator).map(tidyCell));
}

/** The decimal mark that a number can only have, if it shows. */
function markIn(digits: string): '.' | ',' | undefined {
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1) as '.' | ',' | undefined;
  if (last === undefined) return undefined;
  if (!GROUPED[last].test(digits)) return last;
  return marks.length === 1 ? undefined : last === '.' ? ',' : '.';
}

/** One mark holds for the whole table. "12,400" alone could be either, and is asked about. */
function decimalMarkOf(cells: readonly string[], answers: Answers): '.' | ',' {
  const numbers = cells.flatMap((cell) => NUMERIC.exec(cell)?.[1] ?? []);
  const [withPoint, withComma] = ['.', ','].map((mark) => numbers.find((digits) => markIn(digits) === mark));
  if (withPoint && withComma) {
    const problem = `"${withPoint}" has a decimal point, but "${withComma}" a decimal comma. Use one of them throughout.`;
    throw new InputError([], problem);
  }
  const doubtful = numbers.find((digits) => digits.includes(','));
  if (withPoint || doubtful === undefined) return '.';
  if (withComma) return ',';
  const message = `Is the comma in "${doubtful}" a decimal comma, or does it mark thousands?`;
  return ask(answers, message, ['Decimal comma', 'Thousands']) === 'Thousands' ? '.' : ',';
}

/** Reads one cell as a number or an expression. `place` names it in a complaint, and `unit` follows a bare number. */
export type CellReader = (cell: string, quantity: Expected, place: string, unit?: string) => number | string;

function valueOf(cell: string, mark: '.' | ','): number | string {
  const grouping = mark === '.' ? ',' : '.';
  const [, digits, rest] = NUMERIC.exec(cell) ?? [];
  if (digits === undefined) return readValue(cell);
  const ungrouped = GROUPED[grouping].test(digits) ? digits.replaceAll(grouping, '') : digits;
  return readValue(ungrouped.replace(mark, '.') + rest);
}

/** What was typed into one cell. It is kept even if it is faulty, for the engine to point out. */
export function readTyped(text: string, answers: Answers): number | string {
  const cell = tidyCell(text.replaceAll('−', '-'));
  return valueOf(cell, decimalMarkOf([cell], answers));
}

/** `cells` are all those that will be read. */
export function readerFor(cells: readonly string[], environment: Environment, answers: Answers): CellReader {
  let mark = decimalMarkOf(cells, answers);
  const isProven = mark === ',' || cells.some((cell) => markIn(NUMERIC.exec(cell)?.[1] ?? '') === '.');
  if (!isProven && answers.includes(POINT_FOR_THOUSANDS)) mark = ',';
  return (cell, quantity, place, unit) => {
    // A point is taken as decimal, but a site energy of 12.400 cm⁻¹ is too unlikely for that.
    const isWavenumber = quantity === 'transition' && !unit && environment.units.name === 'spectroscopic';
    if (!isProven && isWavenumber && GROUPED['.'].test(cell))
      ask(answers, `Is the point in "${cell}" a decimal point, or does it mark thousands?`, [
        'Decimal point',
        POINT_FOR_THOUSANDS,
      ]);
    const plain = valueOf(cell, mark);
    const value = unit && typeof plain === 'number' ? `${plain} ${unit}` : plain;
    try {
      if (typeof value === 'string') environment.valueOf(value, quantity);
      return value;
    } catch (error) {
      throw error instanceof ExpressionError ? new InputError([], `${place}: ${error.message}`) : error;
    }
  };
}
