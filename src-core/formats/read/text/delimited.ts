/** Delimited text, in whatever dialect. */
import { type Contents, type Guess, quoted, refuse, refuseCutOff } from '../contents.ts';
import { type ReadOptions, SEPARATORS } from '../options.ts';
import { readSheet } from '../sheet-contents.ts';
import { filledLength, isNumberLike, type Sheet } from '../table/sheet.ts';
import { joinQuotedLines, numberIn, splitCells } from './cells.ts';
import { type Dialect, findDialect } from './dialect.ts';

const COMPARED_LINES = 12;

/** Headings may hold blanks, and need not be separated as the numbers are. */
function splitHeadings(line: string, width: number, { separator }: Dialect): string[] {
  const text = line.replace(/^ *(#+|\/\/|!|%(?= )) *(?=[^,;\t])/, '');
  const own = splitCells(text, separator);
  if (separator !== 'space' && own.length > 1) return own;
  const alternatives = [
    ...SEPARATORS.filter((other) => other !== 'space').map((other) => splitCells(text.trim(), other)),
    text.trim().split(/\s{2,}/),
    // Keeps "Wavelength (nm)" and "E / eV" together.
    text.slice(0, 2000).match(/[^\s([]+( ?[([][^)\]]*[)\]]| \/ \S+)?|[([][^)\]]*[)\]]/g) ?? [],
  ];
  // Where the numbers have a separator, a line without one is prose unless it speaks of units.
  const mayBeHeadings = separator === 'space' || /[([\t]/.test(text);
  const fitting = mayBeHeadings ? alternatives.find((cells) => filledLength(cells) === width) : undefined;
  return fitting ?? (own.length > width ? [text] : own);
}

function sheetOf(lines: readonly string[], dialect: Dialect): Sheet {
  const { separator, decimal } = dialect;
  const read = (cell: string) => numberIn(cell, decimal);
  return {
    rowCount: lines.length,
    keepsEmptyCells: separator !== 'space',
    mayBeCutOff: true,
    cellsAt(row) {
      const cells = splitCells(lines[row], separator);
      if (separator !== 'tab' || cells.length > 1) return cells;
      // Some programs write one row, such as an axis, with blanks and the rest with tabs.
      const spaced = splitCells(lines[row], 'space');
      return spaced.every((cell) => read(cell) !== undefined) ? spaced : cells;
    },
    headingsAt: (row, width) => splitHeadings(lines[row], width, dialect),
    numberIn: read,
    placeOf: (row) => `Line ${row + 1}`,
  };
}

/** The digits after the mark and the exponent, each as 0. */
function patternOf(cell: string): string {
  return cell
    .replace(/^[+-]?\d*/, '')
    .replace(/\d/g, '0')
    .replace(/[+-]/, '');
}

/** Refuses a file that stops inside its last number, if the lines above prove it, and warns if they suggest it. */
export function checkLastNumber(lines: readonly string[], { separator, decimal }: Dialect): string[] {
  if (lines.length <= COMPARED_LINES || /\s$|^$/.test(lines.at(-1)!.slice(-1))) return [];
  const rows = lines.slice(-COMPARED_LINES).map((line) => splitCells(line, separator));
  const lastRow = rows.pop()!;
  const [last, above] = [
    lastRow.at(-1)!.trim(),
    rows.map((cells) => cells[lastRow.length - 1]?.trim() ?? ''),
  ];
  if (!above.every((cell) => Number.isFinite(numberIn(cell, decimal)))) return [];
  const place = `line ${lines.length} ends in the middle of a number, at ${quoted(last)}`;
  if (last === '')
    return [`The file may be cut off: line ${lines.length} lacks its last value and its line end.`];
  if (!isNumberLike(last)) return [];
  // Only padding with zeros proves that the program always writes so many digits.
  const isFixed = above.some((cell) => /0$|e/i.test(cell)) && new Set(above.map(patternOf)).size === 1;
  const lacksSeparator = separator !== 'tab' && rows.every((cells) => cells.length > lastRow.length);
  if (lacksSeparator || (isFixed && patternOf(last).length < patternOf(above[0]).length)) refuseCutOff(place);
  return above.every((cell) => cell.length > last.length)
    ? [`The file may be cut off: perhaps ${place}.`]
    : [];
}

function refuseWithoutTable(lines: readonly string[]): never {
  const isMixed = (line: string) =>
    /^[-+\d\s.,;e]{1,2000}$/i.test(line) && /\d,\d/.test(line) && /\d\.\d/.test(line);
  const mixed = lines.slice(0, 1000).findIndex(isMixed);
  return refuse(
    mixed >= 0
      ? `Line ${mixed + 1}: ${quoted(lines[mixed])} mixes decimal commas and decimal points. Use one of them throughout.`
      : 'No table of numbers was found in this text. If it has one, set "separator" and "decimal"; ' +
          'if the data should follow its header, the file is cut off.',
  );
}

export function readDelimited(lines: string[], options: ReadOptions): Contents {
  joinQuotedLines(lines);
  const dialect = findDialect(lines, options);
  const contents = readSheet(sheetOf(lines, dialect), (row) => lines[row], 'Text table', options);
  if (contents.drafts.length === 0) refuseWithoutTable(lines);
  const hasCurve = contents.drafts.some(({ axes, re }) => re.length > 1 || axes.length !== 1);
  if (!hasCurve) refuseCutOff('it holds only one point');
  const warnings = [...(contents.warnings ?? []), ...checkLastNumber(lines, dialect)];
  const reason = 'The most lines are rows of numbers with it.';
  const guesses = (['separator', 'decimal'] as const)
    .filter((option) => options[option] === undefined)
    .map((option): Guess => ({ option, value: dialect[option], reason }));
  return { ...contents, warnings, guesses: [...guesses, ...(contents.guesses ?? [])] };
}
