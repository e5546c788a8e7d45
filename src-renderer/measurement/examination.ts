/** Reads and prepares one file, and remembers enough that a changed step repeats only the steps after it. */
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import type { Axis } from '../../src-core/data/result.ts';
import type { Contents, Reading } from '../../src-core/formats/read/contents.ts';
import { interpret } from '../../src-core/formats/read/interpret.ts';
import type { ReadOptions } from '../../src-core/formats/read/options.ts';
import { recognise } from '../../src-core/formats/read/recognise.ts';
import { applyStep, combineOutcomes, type Prepared } from '../../src-core/preparation/prepare.ts';
import type { Recipe } from '../../src-core/preparation/recipe.ts';
import type { StepOutcome } from '../../src-core/preparation/traces.ts';
import { toFailure } from '../../src-main/api/failure.ts';

/** A file of up to this many curves may be a pulse with its phase. */
const MOST_COMPANIONS = 8;

export interface StepReport {
  /** The axes and the unit that the step meets. */
  readonly axes: readonly Axis[];
  readonly unit: string;
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
  readonly problem?: string;
}

export interface Examination {
  /** Why the file cannot be read, in which case there is nothing else. */
  readonly problem?: string;
  /** With the chosen dataset alone. */
  readonly reading?: Reading;
  /** All curves of the file, if one of them is a phase. */
  readonly withPhase?: readonly MeasuredDataset[];
  /** Up to the first step that fails. */
  readonly prepared?: Prepared;
  readonly reports?: readonly StepReport[];
}

export class Examiner {
  readonly #bytes: Uint8Array;
  readonly #fileName: string;
  #parsed?: { readonly key: string; readonly contents: Contents };
  #read?: {
    readonly key: string;
    readonly reading: Reading;
    readonly withPhase?: readonly MeasuredDataset[];
  };
  #steps: { readonly key: string; readonly outcome: StepOutcome }[] = [];

  constructor(bytes: Uint8Array, fileName: string) {
    this.#bytes = bytes;
    this.#fileName = fileName;
  }

  async examine({ read, steps }: Recipe): Promise<Examination> {
    try {
      const { reading, withPhase } = await this.#readingBy(read);
      const [raw] = reading.datasets;
      const reports: StepReport[] = [];
      const outcomes: StepOutcome[] = [];
      for (const [index, step] of steps.entries()) {
        const dataset = outcomes.at(-1)?.dataset ?? raw;
        const met = { axes: dataset.axes, unit: dataset.unit };
        const key = JSON.stringify(step);
        if (this.#steps[index]?.key !== key) this.#steps.length = index;
        try {
          const { outcome } = (this.#steps[index] ??= { key, outcome: applyStep(dataset, step, index) });
          outcomes.push(outcome);
          reports.push({ ...met, notes: outcome.notes, warnings: outcome.warnings });
        } catch (error) {
          reports.push({ ...met, problem: toFailure(error).message.replace(/^steps\S+ /, '') });
          break;
        }
      }
      return { reading, withPhase, prepared: combineOutcomes(raw, outcomes), reports };
    } catch (error) {
      return { problem: toFailure(error).message };
    }
  }

  async #readingBy(options: ReadOptions) {
    const key = JSON.stringify(options);
    if (this.#read?.key === key) return this.#read;
    const { encoding, separator, decimal, layout, axisColumn, dataset, axes = [] } = options;
    const arrays = axes.some(({ array }) => array) && [dataset, axes.map(({ array }) => array)];
    const parsing = JSON.stringify([encoding, separator, decimal, layout, axisColumn, arrays]);
    if (this.#parsed?.key !== parsing)
      this.#parsed = { key: parsing, contents: await recognise(this.#bytes, options) };
    const { contents } = this.#parsed;
    const whole = interpret(contents, this.#fileName, options);
    const reading = { ...whole, datasets: whole.datasets.filter(({ name }) => name === whole.main) };
    const areFewCurves =
      contents.drafts.length <= MOST_COMPANIONS && contents.drafts.every((draft) => draft.axes.length === 1);
    const curves = areFewCurves ? interpret(contents, this.#fileName, {}).datasets : [];
    this.#steps = [];
    this.#read = {
      key,
      reading,
      withPhase: curves.some(({ quantity }) => quantity === 'phase') ? curves : undefined,
    };
    return this.#read;
  }
}
