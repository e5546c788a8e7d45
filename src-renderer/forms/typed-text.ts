/** Complex numbers, lists and tables as they are typed or pasted. */
import { readValue } from '../study/parameter-values.ts';
import { isRecord } from './places.ts';

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const IMAGINARY = String.raw`(?<im>${NUMBER}|\(.+\))?\s*\*?\s*i`;
const ONLY_IMAGINARY = new RegExp(String.raw`^(?<sign>[-+]?)\s*${IMAGINARY}$`);
const BOTH_PARTS = new RegExp(String.raw`^(?<re>.+?)\s*(?<sign>[-+])\s*${IMAGINARY}$`);

function isBalanced(text: string): boolean {
  let depth = 0;
  for (const letter of text) {
    if (letter === '(') depth++;
    if (letter === ')' && --depth < 0) return false;
  }
  return depth === 0;
}

function unbracketed(text: string): string {
  const inside = /^\((.*)\)$/.exec(text)?.[1];
  return inside !== undefined && isBalanced(inside) ? inside : text;
}

/** "0.5 − 2i" or "(a) + (b)i" gives `{re, im}`. Anything else is a real value. */
export function readComplex(text: string): unknown {
  const plain = text.trim().replaceAll('−', '-');
  const whole = ONLY_IMAGINARY.exec(plain)?.groups;
  const isOnePart = whole && (!whole.im?.startsWith('(') || unbracketed(whole.im) !== whole.im);
  const parts = isOnePart ? whole : BOTH_PARTS.exec(plain)?.groups;
  if (!parts) return readValue(plain);
  const size = readValue(unbracketed(parts.im ?? '1'));
  const negated = typeof size === 'number' ? -size : `-(${size})`;
  return { re: readValue(unbracketed(parts.re ?? '0')), im: parts.sign === '-' ? negated : size };
}

/** From a billion on with an exponent, as a density needs. */
export function writeNumber(value: number): string {
  return Math.abs(value) < 1e9 ? String(value) : value.toExponential().replace('+', '');
}

export function writeValue(value: unknown): string {
  if (typeof value === 'number') return writeNumber(value);
  if (value === undefined || typeof value !== 'object') return String(value ?? '');
  if (!isRecord(value) || !('re' in value || 'im' in value)) return JSON.stringify(value);
  const { re = 0, im = 0 } = value;
  const real = typeof re === 'number' ? re : `(${String(re)})`;
  if (typeof im !== 'number') return `${real} + (${String(im)})i`;
  return `${real} ${im < 0 ? '-' : '+'} ${Math.abs(im)}i`;
}

/**
 * Entries stand between commas, semicolons, tabs or lines; plain numbers also between spaces. "0,5 1,5" has decimal
 * commas: its two entries stay whole, to be reported and not misread as four.
 */
export function splitList(text: string): string[] {
  const cells = text.trim().split(/[;\s]+/);
  if (cells.length > 1 && cells.every((cell) => /^[-−+]?\d+(,\d+)?$/.test(cell))) return cells;
  const entries = text.split(/[,;\t\n]/).map((entry) => entry.trim());
  return entries.filter(Boolean).flatMap((entry) => {
    const words = entry.split(/\s+/);
    return words.every((word) => typeof readValue(word) === 'number') ? words : [entry];
  });
}

/** Cells from a spreadsheet are split at tabs alone, so that a decimal comma is reported and not misread. */
export function readRows(text: string): (number | string)[][] {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '');
  const cellsOf = (line: string) => (line.includes('\t') ? line.split('\t') : splitList(line));
  return lines.map((line) => cellsOf(line).map((cell) => (cell.trim() === '' ? 0 : readValue(cell))));
}
