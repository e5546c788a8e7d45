/** Fortran namelists, and the numbers of Fortran tables. */
import { InputError } from '../../data/input-error.ts';
import type { Complex } from '../../numerics/complex.ts';

export type Value = number | string | Complex;

/** One index, or a section whose missing ends are those of the array. */
export type Subscript = number | { readonly first?: number; readonly last?: number; readonly step: number };

export interface Assignment {
  /** In lower case. */
  readonly name: string;
  readonly subscripts?: readonly Subscript[];
  /** A run without a value leaves its elements as they are. */
  readonly runs: readonly { readonly count: number; readonly value?: Value }[];
  /** The file and the line, for messages. */
  readonly place: string;
}

const SPACE = /(?:\s|![^\n]*)*/y;
const TARGET = /([a-z]\w*)\s*(?:\(([-+\d\s,:]*)\))?\s*=/iy;
const END = /\/|[&$]end/iy;
const COMMA = /,/y;
const REPEAT = /(\d+)\*/y;
const QUOTED = /'([^']*(?:''[^']*)*)'|"([^"]*(?:""[^"]*)*)"/y;
const PAIR = /\(\s*([^\s,()]+)\s*,\s*([^\s,()]+)\s*\)/y;
const WORD = /[^\s,/!]+/y;

/** Such as 5.0d0, or -1.6-293, which is how Fortran prints an exponent of three digits. NaN if it is no number. */
function fortranNumber(word: string): number {
  const match = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d+))?$/i.exec(word);
  const value = match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function refuseAt(place: string, problem: string): never {
  throw new InputError([], `${place}: ${problem}`);
}

class Scanner {
  private readonly file: string;
  private readonly text: string;
  private at = 0;
  private line = 1;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
  }

  get place(): string {
    return `${this.file}, line ${this.line}`;
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    this.at += match?.[0].length ?? 0;
    this.line += match ? match[0].split('\n').length - 1 : 0;
    return match;
  }
}

function numberAt(word: string, place: string): number {
  const value = fortranNumber(word);
  if (!Number.isNaN(value)) return value;
  return refuseAt(place, `"${word.slice(0, 40)}" is not a number. Put text in quotes, and "=" after a name.`);
}

function subscriptOf(text: string, place: string): Subscript {
  const parts = text.split(':').map((part) => (part.trim() === '' ? undefined : Number(part)));
  const [first, last, step = 1] = parts;
  const isWhole = parts.every((part) => part === undefined || Number.isInteger(part));
  if (!isWhole || parts.length > 3 || step === 0 || (parts.length === 1 && first === undefined))
    refuseAt(place, `"${text.trim()}" is not an index. Write it like 2 or 1:3.`);
  return parts.length === 1 ? first! : { first, last, step };
}

/** Nothing where a separator follows at once, as after "2*". */
function readValue(scanner: Scanner): Value | undefined {
  const { place } = scanner;
  const quoted = scanner.take(QUOTED);
  if (quoted) return (quoted[1]?.replaceAll("''", "'") ?? quoted[2].replaceAll('""', '"')).trimEnd();
  const pair = scanner.take(PAIR);
  if (pair) return { re: numberAt(pair[1], place), im: numberAt(pair[2], place) };
  const word = scanner.take(WORD);
  return word ? numberAt(word[0], place) : undefined;
}

function readRuns(scanner: Scanner): Assignment['runs'] {
  const runs: Assignment['runs'][number][] = [];
  for (
    scanner.take(SPACE);
    !scanner.isAtEnd && !scanner.peek(END) && !scanner.peek(TARGET);
    scanner.take(SPACE)
  ) {
    const count = Number(scanner.take(REPEAT)?.[1] ?? 1);
    runs.push({ count, value: readValue(scanner) });
    scanner.take(SPACE);
    scanner.take(COMMA);
  }
  return runs;
}

/** Whether the text holds a namelist of this group, at the start of some line. */
export function holdsGroup(text: string, group: string): boolean {
  return new RegExp(`^[ \\t]*[&$]${group}\\b`, 'im').test(text);
}

export function readNamelist(file: string, text: string, group: string): Assignment[] {
  if (!holdsGroup(text, group)) refuseAt(file, `there is no "&${group}" in it.`);
  const scanner = new Scanner(file, text);
  scanner.take(new RegExp(`[^]*?^[ \\t]*[&$]${group}\\b`, 'imy'));
  const assignments: Assignment[] = [];
  for (scanner.take(SPACE); !scanner.take(END);) {
    const { place } = scanner;
    if (scanner.isAtEnd) refuseAt(place, 'the closing "/" is missing. The file may be cut short.');
    const [, name, indices] = scanner.take(TARGET) ?? refuseAt(place, 'expected a name and "=".');
    const subscripts = indices?.split(',').map((index) => subscriptOf(index, place));
    assignments.push({ name: name.toLowerCase(), subscripts, runs: readRuns(scanner), place });
  }
  return assignments;
}

/** Rows of numbers between blanks. */
export function readTable(file: string, text: string): number[][] {
  return text.split('\n').flatMap((line, index) => {
    const words = line.split(/[\s,]+/).filter((word) => word !== '');
    return words.length > 0 ? [words.map((word) => numberAt(word, `${file}, line ${index + 1}`))] : [];
  });
}
