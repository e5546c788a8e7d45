import { range as countUpTo, ticks } from 'd3-array';
import { spanOf } from './axis-geometry.ts';
import type { Figure, PlotAxis, Range } from './figure.ts';
import { formatNumber, withUnit } from './labels.ts';

const SUPERSCRIPT_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** An axis as it is drawn. */
export interface Ruler {
  readonly title: string;
  readonly span: Range;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

/** With about `count` round values, or evenly spaced entries by name. */
export function axisRuler(axis: PlotAxis, count: number): Ruler {
  const { entries, values } = axis;
  const span = spanOf(axis);
  const marks = entries
    ? countUpTo(0, entries.length, Math.ceil(entries.length / (3 * count))).map((index) => ({
        value: values[index],
        label: entries[index],
      }))
    : ticks(...span, count).map((value) => ({ value, label: formatNumber(value, 10) }));
  const visible = marks.filter(({ value }) => value >= span[0] && value <= span[1]);
  return { title: withUnit(axis.label, axis.unit), span, ticks: visible };
}

/** The power of ten in which values over this span are printed. */
export function exponentOf([low, high]: Range): number {
  const magnitude = Math.floor(Math.log10(Math.max(-low, high)));
  return magnitude < -2 || magnitude > 3 ? magnitude : 0;
}

/** For the figure's values. Where the ticks would be hard to read, their power of ten moves to the title. */
export function valueRuler({ label, unit }: Figure, span: Range, count: number): Ruler {
  const exponent = exponentOf(span);
  const digits = Array.from(String(exponent), (digit) => SUPERSCRIPT_DIGITS[Number(digit)] ?? '⁻');
  const factor = exponent === 0 ? '' : `10${digits.join('')}`;
  return {
    title: withUnit(label, `${factor} ${unit}`.trim()),
    span,
    ticks: ticks(...span, count).map((value) => ({ value, label: formatNumber(value / 10 ** exponent) })),
  };
}
