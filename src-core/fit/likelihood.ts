/**
 * The cost of a fit, −2 ln(likelihood) for Gaussian noise. A target with known errors adds its χ². One without adds
 * ν ln(Σ r²), for its ν degrees of freedom: its noise is then estimated along with the parameters, so that targets weigh
 * by their precision and not by their units.
 */
import { dot } from '../numerics/ket.ts';
import { InputError, placedAt } from '../data/input-error.ts';
import { type Comparison, compareAt, freezeTarget, type FrozenTarget } from './frozen-target.ts';
import { assignmentOf, type OpenFit } from './open.ts';
import { type Objective, type Range, type Trial } from './optimize/objective.ts';
import type { Target } from './target.ts';
import type { Workers } from './workers.ts';

/** Residuals below this share of the data are within any model's own error, and are not told apart. */
export const FINEST_RESIDUAL = 1e-5;

export interface FitTrial extends Trial {
  readonly comparisons: readonly Comparison[];
}

/** A target's share of the fit's degrees of freedom. */
export function freedomOf({ targets, degreesOfFreedom }: OpenFit, target: Target): number {
  const spare = ({ projection }: Target) => projection.count - projection.unknowns;
  return (degreesOfFreedom * spare(target)) / targets.reduce((sum, own) => sum + spare(own), 0);
}

function trialOf(fit: OpenFit, values: Float64Array, comparisons: readonly Comparison[]): FitTrial {
  let [cost, chiSquared] = [0, 0];
  const groups = fit.targets.map((target, index) => {
    const { size, hasErrors } = target.projection;
    const { residuals } = comparisons[index];
    const squares = dot(residuals, residuals) + (FINEST_RESIDUAL * size) ** 2;
    const freedom = freedomOf(fit, target);
    const precision = hasErrors ? 1 : freedom / squares;
    cost += hasErrors ? squares : freedom * Math.log(squares / size ** 2);
    chiSquared += precision * squares;
    return { residuals, precision, size };
  });
  return { values, cost, level: chiSquared / fit.degreesOfFreedom, groups, comparisons };
}

function forEachTarget<Value>(fit: OpenFit, work: (index: number) => Promise<Value>): Promise<Value[]> {
  const placed = (index: number) =>
    work(index).catch((error) => Promise.reject(placedAt(['targets', index], error)));
  return Promise.all(fit.targets.map((_, index) => placed(index)));
}

/** Under one set of frozen choices. Costs under another are not comparable. */
export class Likelihood implements Objective {
  readonly ranges: readonly Range[];
  readonly held: readonly FrozenTarget[];
  /** The trial of least cost so far. */
  best?: FitTrial;
  /** Why the model could last not be computed. */
  refusal?: string;
  readonly #fit: OpenFit;
  readonly #workers: Workers;
  readonly #onTrial: () => void;

  constructor(fit: OpenFit, held: readonly FrozenTarget[], workers: Workers, onTrial: () => void) {
    this.ranges = fit.varied;
    this.held = held;
    this.#fit = fit;
    this.#workers = workers;
    this.#onTrial = onTrial;
  }

  /** Rejects with the fault if the model cannot be computed. */
  async trialAt(values: Float64Array, near?: FitTrial): Promise<FitTrial> {
    const assignment = assignmentOf(this.#fit, values);
    const comparisons = await forEachTarget(this.#fit, (index) =>
      compareAt(this.held[index], assignment, this.#workers, near?.comparisons[index]),
    );
    const trial = trialOf(this.#fit, values, comparisons);
    if (trial.cost < (this.best?.cost ?? Infinity)) this.best = trial;
    this.#onTrial();
    return trial;
  }

  async evaluate(values: Float64Array, near?: Trial): Promise<FitTrial | undefined> {
    try {
      return await this.trialAt(values, near as FitTrial | undefined);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refusal = error.message;
      return undefined;
    }
  }
}

export function freezeTargets(fit: OpenFit, values: Float64Array, workers: Workers, earlier?: Likelihood) {
  const assignment = assignmentOf(fit, values);
  return forEachTarget(fit, (index) =>
    freezeTarget(fit.targets[index], assignment, workers, earlier?.held[index]),
  );
}
