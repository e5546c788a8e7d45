import { readFileSync } from 'node:fs';
import type { Dataset, Result } from '../../src-core/index.ts';

export interface Parts {
  readonly re: number[];
  readonly im: number[];
}

export function reference<Shape>(name: string): Shape {
  return JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8')) as Shape;
}

export function named({ datasets }: Result, name: string): Dataset {
  const found = datasets.find((dataset) => dataset.name === name);
  if (!found) throw new Error(`No dataset "${name}" among ${datasets.map((dataset) => dataset.name)}.`);
  return found;
}

/** Every `stride`-th value of a dataset, from `first`. */
export function every({ re, im }: Dataset, stride = 1, first = 0): Parts {
  const pick = (values: Float64Array) => [...values].filter((_, at) => at % stride === first);
  return { re: pick(re), im: pick(im ?? re.map(() => 0)) };
}

/** ρ_ij at every point, with levels counted from 1. */
export function element(result: Result, row: number, column: number): Parts {
  const density = named(result, 'density');
  const size = density.axes.at(-1)!.values.length;
  return every(density, size * size, (row - 1) * size + column - 1);
}

type Values = ArrayLike<number> | Parts;
const flat = (values: Values) => ('re' in values ? [...values.re, ...values.im] : Array.from(values));

/** The largest difference; NaN if any is, or if the lengths differ. */
export function gap(actual: Values, expected: Values): number {
  const [a, b] = [flat(actual), flat(expected)];
  return a.length === b.length
    ? a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0)
    : NaN;
}

export function gapOverPeak(actual: Values, expected: Values): number {
  const sizes =
    're' in expected ? expected.re.map((re, at) => Math.hypot(re, expected.im[at])) : flat(expected);
  return gap(actual, expected) / sizes.reduce((most, size) => Math.max(most, Math.abs(size)), 0);
}
