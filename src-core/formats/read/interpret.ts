/** Turns what a format's reader found into datasets, by the user's options, the file's words and guesses. */
import { InputError } from '../../data/input-error.ts';
import { type MeasuredDataset, SIGNAL_KINDS } from '../../data/measurement.ts';
import { boundsOf, productOf } from '../../data/series.ts';
import {
  type Contents,
  type Draft,
  type Guess,
  MAX_DATASETS,
  quoted,
  type Reading,
  refuse,
} from './contents.ts';
import { interpretAxes } from './guess-axes.ts';
import { isBleachNegative, quantityOf, unitOf } from './guess-signal.ts';
import { parseHeading, tidyUnit } from './headings.ts';
import type { ReadOptions } from './options.ts';

const LONGEST_NOTES = 20_000;
/** What Cary and other spectrometers write where no light came through. */
const SATURATED_ABSORBANCE = 10;
const NAMES_IN_A_MESSAGE = 20;

function withDistinctNames(drafts: readonly Draft[]): Draft[] {
  const taken = new Set<string>();
  return drafts.map((draft) => {
    const wanted = draft.name.slice(0, 300) || 'data';
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} ${copy}`;
    taken.add(name);
    return { ...draft, name };
  });
}

function draftNamed(drafts: readonly Draft[], option: string, name: string): Draft {
  const found = drafts.find((draft) => draft.name === name);
  if (found) return found;
  const names = drafts.slice(0, NAMES_IN_A_MESSAGE).map((draft) => quoted(draft.name));
  throw new InputError([option], `there is no ${quoted(name)}. The file holds ${names.join(', ')}.`);
}

/** The chosen draft, with the parts that the user says other datasets hold. */
function chosenDraft(drafts: readonly Draft[], main: Draft, options: ReadOptions): Draft {
  const draft = options.dataset === undefined ? main : draftNamed(drafts, 'dataset', options.dataset);
  const part = (option: 'imaginary' | 'errors') => {
    const name = options[option];
    const values = name === undefined ? undefined : draftNamed(drafts, option, name).re;
    if (!values || values.length === draft.re.length) return values;
    throw new InputError([option], `has ${values.length} values, but the data have ${draft.re.length}.`);
  };
  return {
    ...draft,
    im: part('imaginary') ?? draft.im,
    standardError: part('errors') ?? draft.standardError,
  };
}

function checkShape({ name, axes, re, im, standardError, weights }: Draft): void {
  const size = productOf(axes.map(({ values }) => values.length));
  if (size === 0) refuse(`${quoted(name)} holds no values.`);
  if ([re, im, standardError, weights].some((values) => values && values.length !== size))
    refuse(`The values of ${quoted(name)} do not fit its axes, which have ${size} points.`);
  axes.forEach(({ values }, position) => {
    const gap = values.findIndex((value) => !Number.isFinite(value));
    if (gap >= 0)
      refuse(
        `Value ${gap + 1} of axis ${position + 1} of ${quoted(name)} is missing or not a number. Correct it, or choose another layout.`,
      );
  });
}

function datasetOf(draft: Draft, notes: string, fileName: string, options: ReadOptions) {
  checkShape(draft);
  const { axes, guesses } = interpretAxes(draft.axes, options.axes);
  const note = (option: string, value: string, reason?: string) =>
    reason && guesses.push({ option, value, reason });

  const heading = parseHeading(draft.heading);
  const words = [draft.heading ?? draft.label ?? '', draft.unit ?? heading.unit ?? '']
    .join(' ')
    .slice(0, 400);
  const known = options.quantity ?? draft.quantity;
  const clues = { heading: words, axes, values: draft.re, notes, fileName };
  const [quantity, doubt] = known ? [known] : quantityOf(clues);
  note('quantity', quantity, doubt);

  const statedUnit = options.unit === undefined ? (draft.unit ?? heading.unit) : tidyUnit(options.unit);
  const [unit, unitDoubt] = statedUnit === undefined ? unitOf(quantity, draft.re, !doubt) : [statedUnit];
  note('unit', unit, unitDoubt);
  if (quantity === '2d' && options.sign === undefined && !draft.label && isBleachNegative(axes, draft.re))
    note(
      'sign',
      '1',
      'The diagonal is negative, while a computed bleach is positive. Flip the sign to compare.',
    );

  const signed = (values: Float64Array) => (options.sign === -1 ? values.map((value) => -value) : values);
  const { name, im, standardError, weights, isChirpCorrected } = draft;
  const dataset: MeasuredDataset = {
    name,
    label: (options.quantity ? undefined : draft.label) ?? SIGNAL_KINDS[quantity].label,
    quantity,
    unit,
    axes,
    re: signed(draft.re),
    ...(im && { im: signed(im) }),
    ...(standardError && { standardError }),
    ...(weights && { weights }),
    ...(isChirpCorrected && { isChirpCorrected }),
  };
  return { dataset, guesses: guesses.map((guess): Guess => ({ ...guess, dataset: name })) };
}

function saturationOf({ name, quantity, re }: MeasuredDataset): string[] {
  const isSaturated = quantity === 'absorbance' && boundsOf(re)[1] === SATURATED_ABSORBANCE;
  return isSaturated
    ? [`${quoted(name)} stops at an absorbance of 10, which marks saturation. Mask those points.`]
    : [];
}

export function interpret(contents: Contents, fileName: string, options: ReadOptions): Reading {
  if (contents.drafts.length === 0) refuse(`This ${contents.format} file holds no spectrum or matrix.`);
  if (contents.drafts.length > MAX_DATASETS)
    refuse(`The file holds more than the limit of ${MAX_DATASETS} datasets. Export a part of it.`);
  const all = withDistinctNames(contents.drafts);
  const main = all[contents.main ? contents.drafts.indexOf(contents.main) : 0];
  const isOne = [options.dataset, options.imaginary, options.errors].some((name) => name !== undefined);
  const drafts = isOne ? [chosenDraft(all, main, options)] : all;
  const mostAxes = Math.max(...drafts.map(({ axes }) => axes.length));
  if (options.axes && options.axes.length > mostAxes)
    throw new InputError(['axes'], `lists ${options.axes.length} axes, but the data have ${mostAxes}.`);
  const notes = (contents.notes ?? '').slice(0, LONGEST_NOTES);
  const read = drafts.map((draft) => datasetOf(draft, notes, fileName, options));
  return {
    format: contents.format,
    datasets: read.map(({ dataset }) => dataset),
    names: all.map(({ name }) => name),
    main: isOne ? drafts[0].name : main.name,
    guesses: [...(contents.guesses ?? []), ...read.flatMap(({ guesses }) => guesses)],
    warnings: [...(contents.warnings ?? []), ...read.flatMap(({ dataset }) => saturationOf(dataset))],
    notes,
    arrays: contents.arrays ?? [],
  };
}
