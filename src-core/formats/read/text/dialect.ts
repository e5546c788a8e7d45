/** Finds a text table's separator and decimal mark: those under which the most lines are rows of numbers. */
import { quoted, refuse } from '../contents.ts';
import { isAxisHeading } from '../headings.ts';
import { DECIMAL_MARKS, type DecimalMark, type ReadOptions, type Separator, SEPARATORS } from '../options.ts';
import { sampleRows } from '../table/sheet.ts';
import { numberIn, splitCells } from './cells.ts';

export interface Dialect {
  readonly separator: Separator;
  readonly decimal: DecimalMark;
}

interface Sample {
  readonly line: number;
  readonly cells: readonly string[];
}

const INSPECTED_CHARACTERS = 2000;
/** Blanks also split what tabs split, but lose the empty cells, so they must do clearly better. */
const BLANK_HANDICAP = 0.8;
/** "1,234" and "1.234" are numbers under either mark, a thousand times apart. */
const EITHER_WAY = /^\s*[+-]?[1-9]\d{0,2}[.,]\d{3}\s*$/;

function samplesOf(lines: readonly string[], separator: Separator): Sample[] {
  return sampleRows(lines.length).map((row) => {
    const cells = splitCells(lines[row].slice(0, INSPECTED_CHARACTERS), separator);
    return { line: row + 1, cells: lines[row].length > INSPECTED_CHARACTERS ? cells.slice(0, -1) : cells };
  });
}

/** 1 for a row of numbers, less for one with text among them, and next to nothing for a lone number. */
function rowScore({ cells }: Sample, decimal: DecimalMark): number {
  // In "400,5, 1,25" only the comma before the blank separates.
  if (cells.length === 4 && /^-?\d+,\d+, +-?\d+,\d+\s*$/.test(cells.join(','))) return 0;
  const values = cells.map((cell) => numberIn(cell, decimal));
  const numbers = values.filter(Number.isFinite).length;
  const texts = values.filter((value) => value === undefined).length;
  if (numbers < 2) return numbers === 1 && texts === 0 ? 0.01 : 0;
  return (numbers / (numbers + texts)) ** 2;
}

function settleDecimal(samples: readonly Sample[], separator: Separator, best: DecimalMark): DecimalMark {
  const rows = samples.filter((sample) => rowScore(sample, best) > 0);
  const cells = rows.flatMap(({ line, cells: own }) => own.map((cell) => ({ line, cell })));
  const marked = cells.filter(({ cell }) => /[.,]/.test(cell) && Number.isFinite(numberIn(cell, best)));
  if (!marked.every(({ cell }) => EITHER_WAY.test(cell))) return best;
  // A point is a decimal point, unless semicolons and bare small numbers beside it suggest a continental spreadsheet.
  const isContinental = separator === 'semicolon' && marked.length < cells.length / 2;
  const doubtful = marked.find(({ cell }) => cell.includes(',') || isContinental);
  if (!doubtful) return 'point';
  const digits = doubtful.cell.trim();
  return refuse(
    `Line ${doubtful.line}: ${quoted(digits)} is ambiguous: it could be ${digits.replace(',', '.')} or ` +
      `${digits.replace(/[.,]/, '')}. Set "decimal" to point or comma.`,
  );
}

/** "400,5,0,012" is two numbers with decimal commas or four whole ones; a padded "012" or too few headings give it away. */
function checkCommas(samples: readonly Sample[]): void {
  const rows = samples.filter((sample) => rowScore(sample, 'point') === 1);
  const isWhole = ({ cells }: Sample) => cells.every((cell) => /^\s*(-?\d+(e[+-]?\d+)?)?\s*$/i.test(cell));
  const padded = rows.find(
    ({ cells }) => cells.length > 2 && cells.slice(1).some((cell) => /^0\d/.test(cell)),
  );
  const above = samples.find(({ line }) => line === rows[0]?.line - 1)?.cells ?? [];
  const hasFewerHeadings =
    above.length > 1 && rows[0].cells.length > above.length && above.some(isAxisHeading);
  const doubtful = padded ?? (hasFewerHeadings ? rows[0] : undefined);
  if (doubtful && rows.every(isWhole)) {
    refuse(
      `Line ${doubtful.line}: ${quoted(doubtful.cells.join(','))} is ambiguous: commas seem to be both the separator ` +
        'and the decimal mark. Export it with semicolons or tabs, or set "decimal" to point if all are whole numbers.',
    );
  }
}

export function findDialect(lines: readonly string[], options: ReadOptions): Dialect {
  const candidates = (options.separator ? [options.separator] : SEPARATORS).flatMap((separator) => {
    const samples = samplesOf(lines, separator);
    return (options.decimal ? [options.decimal] : DECIMAL_MARKS).map((decimal) => {
      const total = samples.reduce((sum, sample) => sum + rowScore(sample, decimal), 0);
      return { separator, decimal, samples, score: separator === 'space' ? BLANK_HANDICAP * total : total };
    });
  });
  const { separator, decimal, samples } = candidates.reduce((best, next) =>
    next.score > best.score ? next : best,
  );
  if (options.decimal) return { separator, decimal };
  if (separator === 'comma') checkCommas(samples);
  return { separator, decimal: settleDecimal(samples, separator, decimal) };
}
