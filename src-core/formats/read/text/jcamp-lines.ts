/** The (X++(Y..Y)) tables of JCAMP-DX, plain or compressed. Source: McDonald and Wilks 1988, section 5. */
import { quoted, refuse, refuseCutOff } from '../contents.ts';

export interface DataLine {
  /** Counted from 1. */
  readonly number: number;
  readonly text: string;
}

/** Each letter stands for a sign and a first digit. */
const LETTERS = [
  { kind: 'value', positive: '@ABCDEFGHI', negative: '@abcdefghi' },
  { kind: 'difference', positive: '%JKLMNOPQR', negative: '%jklmnopqr' },
  { kind: 'repeat', positive: ' STUVWXYZs', negative: '' },
] as const;

interface Item {
  readonly kind: (typeof LETTERS)[number]['kind'];
  readonly value: number;
}

/** An E is an exponent only before a sign, in a table without compression; elsewhere it is the digit 5. */
const PLAIN_ITEMS = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]\d+)?|[^\s,;]/g;
const COMPRESSED_ITEMS = /[@%A-Za-s][\d.]*|[+-]?(?:\d+\.?\d*|\.\d+)|[^\s,;]/g;

function itemOf(token: string, line: number): Item {
  if (token === '?') return { kind: 'value', value: NaN };
  for (const { kind, positive, negative } of LETTERS) {
    const [plus, minus] = [positive.indexOf(token[0]), negative.indexOf(token[0])];
    if (plus >= 0) return { kind, value: Number(plus + token.slice(1)) };
    if (minus >= 0) return { kind, value: -Number(minus + token.slice(1)) };
  }
  const value = Number(token);
  return Number.isFinite(value)
    ? { kind: 'value', value }
    : refuse(`Line ${line}: ${quoted(token)} is not a number.`);
}

/** The y values, before YFACTOR. */
export function decodeOrdinates(lines: readonly DataLine[], count: number): Float64Array {
  const isCompressed = lines.some(({ text }) => /[@%A-DF-Za-df-s]|[eE](?![+-]\d)/.test(text));
  const values: number[] = [];
  let endedInDifference = false;
  for (const line of lines) {
    const tokens = line.text.match(isCompressed ? COMPRESSED_ITEMS : PLAIN_ITEMS) ?? [];
    let previous: Item | undefined;
    const append = ({ kind, value }: Item) => {
      if (values.length >= count)
        refuse(`Line ${line.number}: there are more than the ${count} points of NPOINTS.`);
      values.push(kind === 'difference' ? values[values.length - 1] + value : value);
    };
    // The first item is the line's x.
    for (const token of tokens.slice(1)) {
      const item = itemOf(token, line.number);
      if (!previous && item.kind !== 'value')
        refuse(`Line ${line.number} does not start with a whole value.`);
      if (item.kind === 'repeat') {
        for (let copy = 1; copy < item.value; copy++) append(previous!);
        continue;
      }
      // After a difference, the next line repeats the last value as a check. Some programs close with a 0 instead.
      if (previous || !endedInDifference) append(item);
      else if (
        Math.abs(item.value - values.at(-1)!) > 1e-6 * (1 + Math.abs(item.value)) &&
        !(values.length === count && item.value === 0)
      )
        refuse(
          `Line ${line.number} should repeat the last value of the line before, but does not: the file is damaged.`,
        );
      previous = item;
    }
    if (previous) endedInDifference = previous.kind === 'difference';
  }
  if (values.length < count)
    refuseCutOff(
      `NPOINTS announces ${count} points, but ${values.length} come up to line ${lines.at(-1)?.number ?? 1}`,
    );
  return Float64Array.from(values);
}
