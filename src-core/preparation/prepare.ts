import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import type { MeasuredDataset } from '../data/measurement.ts';
import type { Dataset } from '../data/result.ts';
import { parseWith } from '../study/parse.ts';
import { correctChirp } from './chirp.ts';
import { scale, toAbsorbance, toLineShape, toWavenumbers } from './conversion.ts';
import { analyseGlobally } from './global-analysis.ts';
import { type ParsedStep, type PreparationStep, type StepOf, stepsSchema } from './schema.ts';
import { bin, crop, cut, mask, maskScatter, weigh } from './selection.ts';
import { subtractBackground, subtractBaseline } from './subtraction.ts';
import { singularValues } from './svd.ts';
import type { StepOutcome } from './traces.ts';

type Action<Step> = (dataset: MeasuredDataset, step: Step) => StepOutcome;

const ACTIONS: { readonly [Kind in ParsedStep['kind']]: Action<StepOf<Kind>> } = {
  crop,
  mask,
  weight: weigh,
  scatter: maskScatter,
  baseline: subtractBaseline,
  absorbance: toAbsorbance,
  wavenumber: toWavenumbers,
  'line-shape': toLineShape,
  background: subtractBackground,
  chirp: correctChirp,
  bin,
  cut,
  scale,
  svd: singularValues,
  'global-analysis': analyseGlobally,
};

export interface Prepared {
  readonly dataset: MeasuredDataset;
  /** What the steps found on the way: time zero, singular vectors, decay-associated spectra. */
  readonly analyses: readonly Dataset[];
  /** For each step, what it did or found. */
  readonly notes: readonly (readonly string[])[];
  readonly warnings: readonly string[];
}

function parseSteps(steps: unknown): ParsedStep[] {
  return parseWith(z.object({ steps: stepsSchema }), { steps }, 'The steps').steps;
}

/** One step, which leaves its input untouched. `index` is its place in the list, for messages. */
export function applyStep(dataset: MeasuredDataset, step: ParsedStep, index: number): StepOutcome {
  try {
    return (ACTIONS[step.kind] as Action<ParsedStep>)(dataset, step);
  } catch (error) {
    throw error instanceof InputError ? new InputError(['steps', index], error.problem) : error;
  }
}

/** A later analysis of the same kind replaces an earlier one. */
export function combineOutcomes(raw: MeasuredDataset, outcomes: readonly StepOutcome[]): Prepared {
  const analyses = new Map(
    outcomes.flatMap((outcome) => outcome.analyses ?? []).map((own) => [own.name, own]),
  );
  return {
    dataset: outcomes.at(-1)?.dataset ?? raw,
    analyses: [...analyses.values()],
    notes: outcomes.map(({ notes = [] }) => notes),
    warnings: outcomes.flatMap(({ warnings = [] }, index) =>
      warnings.map((text) => `Step ${index + 1}: ${text}`),
    ),
  };
}

/** Applies the steps in order, to a copy. Throws an `InputError` that names the step at fault. */
export function prepareMeasurement(raw: MeasuredDataset, steps: readonly PreparationStep[]): Prepared {
  const outcomes: StepOutcome[] = [];
  for (const step of parseSteps(steps))
    outcomes.push(applyStep(outcomes.at(-1)?.dataset ?? raw, step, outcomes.length));
  return combineOutcomes(raw, outcomes);
}
