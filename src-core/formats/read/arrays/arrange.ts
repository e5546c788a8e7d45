/** Sorts the arrays of a file into signals and their axes, by their shapes, their order and their names. */
import { InputError } from '../../../data/input-error.ts';
import {
  type Contents,
  type Draft,
  type DraftAxis,
  type Guess,
  MAX_DATASETS,
  quoted,
  refuse,
} from '../contents.ts';
import { ENERGY_WORDS, isAxisHeading, tidyUnit } from '../headings.ts';
import type { ReadOptions } from '../options.ts';
import { prefixed } from '../sheet-contents.ts';
import { layOut } from '../table/layout.ts';
import { countedAxis } from '../table/matrix.ts';
import { isOrdered } from '../table/sheet.ts';
import type { NamedArray } from './named-array.ts';

const AXIS_NAMES = /^([xyt]|[wft]_?\d|nu\d?|wn)$|axis|pump|probe|excit|detect|^emission.?w/i;

function leafOf(name: string): string {
  return name.slice(name.search(/[^./]*$/));
}

function folderOf(name: string): string {
  return name.slice(0, name.length - leafOf(name).length);
}

function sizesOf({ shape }: NamedArray): number[] {
  return shape.filter((size) => size !== 1);
}

function headingOf({ name, label }: NamedArray): string {
  return label ?? leafOf(name);
}

function isNamedAsAxis(array: NamedArray): boolean {
  const heading = headingOf(array);
  const hasAxisUnit = array.unit !== undefined && isAxisHeading(`(${array.unit})`);
  return hasAxisUnit || isAxisHeading(heading) || AXIS_NAMES.test(heading) || ENERGY_WORDS.test(heading);
}

function axisFrom(array: NamedArray): DraftAxis {
  const unit = array.unit === undefined ? undefined : tidyUnit(array.unit);
  return { values: array.re, heading: headingOf(array), array: array.name, unit };
}

/** How well a vector would serve as dimension `dimension` of `signal`; the highest is taken. */
function suitability(vector: NamedArray, signal: NamedArray, dimension: number): number {
  const isBroadcast = vector.shape.length === signal.shape.length && vector.shape[dimension] > 1;
  return (
    8 * Number(folderOf(vector.name) === folderOf(signal.name)) +
    4 * Number(isNamedAsAxis(vector)) +
    // MATLAB's rows and columns of a matrix say nothing, but shapes such as (41, 1, 1) do.
    2 * Number(isBroadcast && signal.shape.length > 2) +
    Number(isOrdered(vector.re, 1))
  );
}

function findAxes(signal: NamedArray, vectors: readonly NamedArray[], chosen: ReadOptions['axes']) {
  const dimensions = [...signal.shape.keys()].filter((dimension) => signal.shape[dimension] !== 1);
  const given = dimensions.map((dimension, position) => {
    const name = chosen?.[position]?.array ?? signal.axisNames?.[dimension];
    return vectors.find((vector) => vector.name === name && vector.re.length === signal.shape[dimension]);
  });
  const used = new Set([signal, ...given]);
  return dimensions.map((dimension, position) => {
    if (given[position]) return { vector: given[position], isSure: true };
    const fitting = vectors.filter((vector) => vector.re.length === signal.shape[dimension]);
    const usable = fitting.filter((vector) => isOrdered(vector.re) && vector !== signal);
    const [best] = usable
      .filter((vector) => !used.has(vector))
      .sort(
        (first, second) => suitability(second, signal, dimension) - suitability(first, signal, dimension),
      );
    used.add(best);
    // A square 2D spectrum often has one vector for both axes.
    const vector: NamedArray | undefined = best ?? (dimensions.length > 1 ? usable[0] : undefined);
    return { vector, isSure: usable.length === 1 && best !== undefined };
  });
}

/** A real matrix without axes beside it holds them itself, as a table does. */
function asTable(array: NamedArray, options: ReadOptions) {
  const [height, width] = sizesOf(array);
  const columns = Array.from({ length: width }, (_, column) => {
    const values = new Float64Array(height);
    for (let row = 0; row < height; row++) values[row] = array.re[row * width + column];
    return { values };
  });
  return layOut({ columns, above: [], numberIn: () => undefined }, options);
}

function checkChosenAxes(drafts: readonly Draft[], { axes = [], dataset }: ReadOptions): void {
  const concerned = drafts.filter(({ name }) => dataset === undefined || name === dataset);
  axes.forEach(({ array }, position) => {
    if (array === undefined || concerned.some((draft) => draft.axes[position]?.array === array)) return;
    if (concerned.length > 0)
      throw new InputError(
        ['axes', position, 'array'],
        `the file has no ${quoted(array)} as long as this axis.`,
      );
  });
}

export function arrangeArrays(all: readonly NamedArray[], format: string, options: ReadOptions): Contents {
  const arrays = all.filter(({ re }) => re.length > 1);
  if (arrays.length > MAX_DATASETS)
    refuse(`The file holds more than the limit of ${MAX_DATASETS} arrays. Export a part of it.`);
  const vectors = arrays.filter((array) => sizesOf(array).length === 1 && !array.im);
  const axisArrays = new Set<NamedArray | undefined>();
  const found = new Map<NamedArray, { drafts: readonly Draft[]; guesses: Guess[]; hasAxes: boolean }>();
  const warnings: string[] = [];
  const isLikelyAxis = (array: NamedArray) => vectors.includes(array) && isOrdered(array.re);
  // Matrices choose their axes first, and vectors that could be axes themselves come last.
  const rank = (array: NamedArray) =>
    sizesOf(array).length - (isLikelyAxis(array) ? 1 + Number(isNamedAsAxis(array)) : 0);
  const ranks = new Map(arrays.map((array, index) => [array, rank(array) + index * 1e-6]));

  for (const array of arrays.toSorted((first, second) => ranks.get(second)! - ranks.get(first)!)) {
    if (axisArrays.has(array) && array.name !== options.dataset) continue;
    const candidates = vectors.filter((vector) => !found.has(vector));
    const matches = findAxes(array, candidates, options.axes);
    matches.forEach(({ vector }) => axisArrays.add(vector));
    const hasAxes = matches.some(({ vector }) => vector);
    if (!hasAxes && sizesOf(array).length === 2 && !array.im && array.re.some(Number.isFinite)) {
      const { drafts, layout, reason, warnings: own } = asTable(array, options);
      const guesses = options.layout ? [] : [{ option: 'layout', value: layout, reason }];
      warnings.push(...own);
      found.set(array, {
        drafts: array.name ? prefixed(array.name, drafts) : drafts,
        guesses,
        hasAxes: layout !== 'values',
      });
      continue;
    }
    const name = array.name || 'data';
    const axes = matches.map(({ vector }, k) =>
      vector ? axisFrom(vector) : countedAxis(`axis ${k + 1}`, sizesOf(array)[k]),
    );
    const reason = 'Several arrays are as long as this axis.';
    const guesses = matches.flatMap(({ vector, isSure }, k): Guess[] =>
      vector && !isSure ? [{ option: `axes.${k}.array`, dataset: name, value: vector.name, reason }] : [],
    );
    const unit = array.unit === undefined ? undefined : tidyUnit(array.unit);
    const draft = { name, heading: headingOf(array), unit, axes, re: array.re, im: array.im };
    found.set(array, { drafts: [draft], guesses, hasAxes });
  }

  // Beside real data, short vectors without axes are settings.
  const anyHasAxes = [...found.values()].some(({ hasAxes }) => hasAxes);
  const parts = arrays.flatMap((array) => {
    const part = found.get(array);
    return part && (part.hasAxes || !anyHasAxes || array.re.length > 16) ? [part] : [];
  });
  const drafts = parts.flatMap((part) => part.drafts);
  checkChosenAxes(drafts, options);
  const scalars = all.filter(({ re }) => re.length === 1).slice(0, 200);
  return {
    format,
    drafts,
    main: drafts.reduce(
      (largest, draft) => (draft.re.length > largest.re.length ? draft : largest),
      drafts[0],
    ),
    notes: scalars.map(({ name, re, unit }) => `${name} = ${re[0]} ${unit ?? ''}`.trim()).join('\n'),
    guesses: parts.flatMap((part) => part.guesses),
    warnings,
    arrays: vectors.map(({ name, re }) => ({ name, length: re.length })),
  };
}
