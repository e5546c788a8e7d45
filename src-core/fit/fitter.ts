/** The course of a fit: search, descend, check the frozen choices, and find the uncertainties. */
import { type Executor, inLanes } from '../study/dispatcher.ts';
import { changeBetween, type FrozenTarget, toleranceOf } from './frozen-target.ts';
import { type FitTrial, freezeTargets, Likelihood } from './likelihood.ts';
import type { OpenFit } from './open.ts';
import { covarianceOf } from './optimize/covariance.ts';
import { bestOf, clamped } from './optimize/objective.ts';
import { profileEnd } from './optimize/profile.ts';
import { type Descent, descend, hasEffect } from './optimize/trust-region.ts';
import type { FitResult, Minimum } from './result.ts';
import { givenValues, minimumFrom, ROUGH, startCountOf } from './search.ts';
import { summarise } from './summary.ts';
import type { Uncertainty } from './uncertainty.ts';
import { Workers } from './workers.ts';

/** The last descent ends within about 0.01 standard errors of the minimum. */
const FINE = { differences: 'central', threshold: 1e-4 } as const;
/** How often a fit goes on because its choices proved too coarse, or a profile found a better minimum. */
const MOST_ROUNDS = 4;
/** A profile has found a better minimum if it lowers the cost by this share of one standard error's. */
const BETTER = 0.1;

/** What an earlier attempt found. Its minima count only if the fingerprint is this fit's. */
export interface Earlier extends Partial<Pick<FitResult, 'minima' | 'fingerprint'>> {
  readonly parameters?: Readonly<Record<string, { readonly value: number }>>;
}

export interface Course {
  readonly executor: Executor;
  readonly signal: AbortSignal;
  readonly from?: Earlier;
  /** Called after every trial. */
  onAdvance?(): void;
}

interface Ending {
  readonly trial: FitTrial;
  readonly held: readonly FrozenTarget[];
  readonly uncertainty: Uncertainty;
  readonly isConverged: boolean;
  readonly warnings: string[];
}

export class Fitter {
  /** What it is doing, in a few words. */
  stage = 'Starting';
  readonly #fit: OpenFit;
  readonly #course: Course;
  readonly #workers: Workers;
  readonly #minima: Minimum[];
  readonly #started = performance.now();
  #likelihood?: Likelihood;
  #ending?: Ending;

  constructor(fit: OpenFit, course: Course) {
    const { executor, signal, from } = course;
    this.#fit = fit;
    this.#course = course;
    this.#workers = new Workers(executor, signal);
    this.#minima = from?.fingerprint === fit.fingerprint ? [...(from.minima ?? [])] : [];
  }

  /** The best values so far, with their errors once those are known. Nothing before the first trial. */
  soFar(status: FitResult['status']): FitResult | undefined {
    const trial = this.#ending?.trial ?? this.#likelihood?.best;
    if (!trial) return undefined;
    return summarise(this.#fit, {
      trial,
      held: this.#likelihood!.held,
      ...this.#ending,
      status,
      minima: this.#minima,
      warnings: this.#ending?.warnings ?? [],
      evaluations: this.#workers.done,
      seconds: (performance.now() - this.#started) / 1000,
    });
  }

  async #frozenAt(values: Float64Array): Promise<Likelihood> {
    const held = await freezeTargets(this.#fit, values, this.#workers, this.#likelihood);
    const likelihood = new Likelihood(this.#fit, held, this.#workers, () => this.#course.onAdvance?.());
    await likelihood.trialAt(values);
    return likelihood;
  }

  #valuesIn(valueOf: (name: string) => number | undefined): Float64Array {
    return Float64Array.from(this.#fit.varied, (range) => clamped(valueOf(range.name) ?? range.start, range));
  }

  /** The model at the given values, with nothing varied. */
  async look(): Promise<FitResult> {
    this.#likelihood = await this.#frozenAt(givenValues(this.#fit));
    return this.soFar('running')!;
  }

  /** Does those starts that are `ours` and not yet done. All share the choices made at the given values. */
  async search(isOurs: (start: number) => boolean = () => true): Promise<readonly Minimum[]> {
    const likelihood = (this.#likelihood = await this.#frozenAt(givenValues(this.#fit)));
    const count = startCountOf(this.#fit);
    const isDue = (start: number) => isOurs(start) && !this.#minima.some((known) => known.start === start);
    const due = Array.from({ length: count }, (_, index) => index + 1).filter(isDue);
    const lanes = this.#workers.count;
    await inLanes(lanes, due.length, async (index) => {
      this.stage = `Start ${due[index]} of ${count}`;
      this.#minima.push(await minimumFrom(this.#fit, likelihood, due[index], lanes));
    });
    return this.#minima.sort((a, b) => a.start - b.start);
  }

  /** The best end of the search, or of an earlier attempt. */
  async #origin(): Promise<FitTrial> {
    const earlier = this.#valuesIn((name) => this.#course.from?.parameters?.[name]?.value);
    if (startCountOf(this.#fit) === 0) return (this.#likelihood = await this.#frozenAt(earlier)).best!;
    const minima = await this.search();
    const { values } = bestOf(minima.map((minimum) => ({ ...minimum, cost: minimum.cost ?? Infinity })));
    const candidates = [this.#valuesIn((name) => values[name]), earlier];
    const trials = await Promise.all(candidates.map((own) => this.#likelihood!.evaluate(own)));
    return bestOf(trials.filter((trial) => trial !== undefined));
  }

  async #descend(likelihood: Likelihood, start: FitTrial): Promise<Descent> {
    const { iterations } = this.#fit.parsed.search;
    this.stage = 'Descending';
    const rough = await descend(likelihood, start, { ...ROUGH, iterations });
    likelihood.refusal = undefined;
    const left = rough.isConverged ? iterations : 0;
    return descend(likelihood, rough.trial, { ...FINE, iterations: left, reaches: rough.linearised.reaches });
  }

  /** Makes the choices anew at the minimum, and measures how much that changes each model. */
  async #check(likelihood: Likelihood, trial: FitTrial) {
    this.stage = 'Checking the truncations';
    const fresh = await this.#frozenAt(trial.values);
    const changes = fresh.held.map(({ target }, index) =>
      changeBetween(target, trial.comparisons[index], fresh.best!.comparisons[index]),
    );
    const holds = fresh.held.every(
      (own, index) => changes[index] <= Math.max(toleranceOf(own), own.diagnostics.errorEstimate),
    );
    const held = likelihood.held.map((own, index) => {
      const { warnings, errorEstimate } = fresh.held[index].diagnostics;
      // The theory was chosen at the start, and only there is any warning of that choice.
      const ofChoice = own.diagnostics.warnings.filter((warning) => warning.includes('approximate theory'));
      const found = {
        warnings: [...ofChoice, ...warnings],
        errorEstimate: Math.hypot(errorEstimate, changes[index]),
      };
      return { ...own, diagnostics: { ...own.diagnostics, ...found } };
    });
    return { fresh, holds, held };
  }

  async #profile(likelihood: Likelihood, descent: Descent, { covariance, acts, intervals }: Uncertainty) {
    const { profile } = this.#fit.parsed;
    const wanted = [...this.#fit.varied.entries()].filter(([, { name }]) =>
      Array.isArray(profile) ? profile.includes(name) : profile,
    );
    await inLanes(this.#workers.count, wanted.length, async (place) => {
      const [index, { name }] = wanted[place];
      this.stage = `Profile of ${name}`;
      const endAt = async (side: 1 | -1) =>
        (acts[index] ? await profileEnd(likelihood, descent, covariance, { index, side }) : null) ?? null;
      intervals[index] = await Promise.all([endAt(-1), endAt(1)]);
    });
  }

  /** Gives the trial from which to go on, if the minimum has proved not to be final. */
  async #round(start: FitTrial, isLast: boolean): Promise<FitTrial | undefined> {
    const likelihood = this.#likelihood!;
    this.#ending = undefined;
    const descent = await this.#descend(likelihood, start);
    const { linearised, isConverged } = descent;
    const trial = descent.trial as FitTrial;
    const { fresh, holds, held } = await this.#check(likelihood, trial);
    if (!holds && isConverged && !isLast) return (this.#likelihood = fresh).best;
    const warnings = [
      !isConverged && 'The fit reached its limit of iterations before a minimum. Continue it.',
      !holds && 'The automatic truncations did not settle. Give them, and any "broadening", in the study.',
      likelihood.refusal &&
        `The fit ended beside values that the model refuses; bound them. ${likelihood.refusal}`,
    ].filter((warning) => typeof warning === 'string');
    const acts = this.#fit.varied.map((_, index) => hasEffect(likelihood, trial, linearised, index));
    const uncertainty = {
      covariance: covarianceOf(likelihood, descent),
      acts,
      reaches: linearised.reaches,
      intervals: [],
    };
    this.#ending = { trial, held, uncertainty, isConverged, warnings };
    if (!isConverged) return undefined;
    await this.#profile(likelihood, descent, uncertainty);
    if (likelihood.best!.cost > trial.cost - BETTER * trial.level) return undefined;
    if (isLast) warnings.push('Better values were seen near these. Continue the fit.');
    return isLast ? undefined : likelihood.best;
  }

  async run(): Promise<FitResult> {
    let trial: FitTrial | undefined = await this.#origin();
    for (let round = 1; trial; round++) trial = await this.#round(trial, round === MOST_ROUNDS);
    return this.soFar(this.#ending!.isConverged ? 'converged' : 'iteration-limit')!;
  }
}
