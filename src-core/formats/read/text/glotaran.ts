/** Glotaran's and TIMP's matrices. Rows may wrap over lines, so numbers are counted and lines are not. */
import { checkValueCount, type Contents, quoted, refuse, refuseCutOff } from '../contents.ts';
import type { ReadOptions } from '../options.ts';
import { filledLength } from '../table/sheet.ts';
import { numberIn, splitCells } from './cells.ts';
import { checkLastNumber } from './delimited.ts';
import { type Dialect, findDialect } from './dialect.ts';

const HEADER_LINES = 20;
const EXPLICIT = /^[\s"]*(time|wavelength)[\s,;]+explicit/i;
const INTERVALS = /^[\s"]*intervalnr[\s,;"]+(\d+)/i;

/** The index of the line that gives the length of the explicit axis, or −1. */
function countLine(lines: readonly string[]): number {
  return lines.slice(0, HEADER_LINES).findIndex((line) => INTERVALS.test(line));
}

export function isGlotaran(lines: readonly string[]): boolean {
  return lines.slice(0, Math.max(0, countLine(lines))).some((line) => EXPLICIT.test(line));
}

/** Every number from line `start` on, and the number of the last line that holds one. */
function numbersFrom(lines: readonly string[], start: number, { separator, decimal }: Dialect) {
  const rows: Float64Array[] = [];
  let [total, lastLine] = [0, start];
  for (let row = start; row < lines.length; row++) {
    // A fluorescence file may close with the integrated signal, which is no part of the matrix.
    if (/^[\s"]*integrated/i.test(lines[row])) break;
    const own = splitCells(lines[row], separator);
    const isBlankSeparated = own.length === 1 || (separator === 'tab' && !/\S\t *\t/.test(lines[row]));
    const all = isBlankSeparated ? splitCells(lines[row], 'space') : own;
    const cells = all.slice(all[0]?.trim() === '' ? 1 : 0, filledLength(all));
    if (cells.length === 0) continue;
    const bad = (cell: string) => refuse(`Line ${row + 1}: ${quoted(cell)} is not a number. Correct it.`);
    const values = new Float64Array(cells.length);
    cells.forEach((cell, index) => (values[index] = numberIn(cell, decimal) ?? bad(cell)));
    rows.push(values);
    [total, lastLine] = [total + cells.length, row + 1];
    checkValueCount(total);
  }
  const numbers = new Float64Array(total);
  rows.reduce((offset, values) => (numbers.set(values, offset), offset + values.length), 0);
  return { numbers, lastLine, lengths: rows.map(({ length }) => length) };
}

export function readGlotaran(lines: readonly string[], options: ReadOptions): Contents {
  const start = countLine(lines) + 1;
  const count = Number(INTERVALS.exec(lines[start - 1])![1]);
  const dialect = findDialect(
    lines.map((line, row) => (row < start ? '' : line)),
    options,
  );
  const { numbers, lastLine, lengths } = numbersFrom(lines, start, dialect);
  const height = (numbers.length - count) / (count + 1);
  const isUnwrapped = lengths[0] === count && lengths[1] === count + 1;
  if (!Number.isInteger(height) || height < 1 || (isUnwrapped && lengths.length !== height + 1))
    refuseCutOff(
      `up to line ${lastLine}, its numbers do not make whole rows of the announced ${count} values`,
    );
  const warnings = checkLastNumber(lines, dialect);

  const down = new Float64Array(height);
  const re = new Float64Array(height * count);
  for (let row = 0; row < height; row++) {
    const offset = count + row * (count + 1);
    down[row] = numbers[offset];
    re.set(numbers.subarray(offset + 1, offset + 1 + count), row * count);
  }
  const header = lines.slice(0, start);
  const isTimeAcross = header.some((line) => EXPLICIT.exec(line)?.[1].toLowerCase() === 'time');
  // The "wavelengths" of an infrared experiment are often wavenumbers, so their unit is left to their range.
  const [rowHeading, columnHeading] = isTimeAcross ? [undefined, 'Delay'] : ['Delay', undefined];
  const axes = [
    { values: down, heading: rowHeading },
    { values: numbers.slice(0, count), heading: columnHeading },
  ];
  return {
    format: 'Glotaran ASCII',
    drafts: [{ name: 'matrix', axes, re }],
    notes: header.join('\n'),
    warnings,
  };
}
