/**
 * A study with every automatic choice held: theory, axes, broadening, truncations, time steps and random draws. Its
 * datasets are then smooth functions of the parameters, as a fit needs them to be.
 */
import type { Dataset } from '../data/result.ts';
import { WHOLE } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import type { SettledMethod } from '../methods/schema.ts';
import type { Diagnostics } from '../methods/solver.ts';
import { estimateOpenStudy } from './estimate.ts';
import { joinShares, solveLines } from './lines.ts';
import type { OpenStudy, Point } from './open.ts';
import { accumulate, mergeDiagnostics, type Outcome, stackPoints, withDerived } from './outcome.ts';
import { planDiagnostics } from './plan-report.ts';
import { planStudy } from './planning.ts';
import {
  askedDraws,
  drawNames,
  drawsIn,
  ensembleMean,
  FIRST_DRAWS,
  isSampled,
  nextDraws,
  type Replicate,
  REPLICATES,
  samplingError,
} from './sampling.ts';
import { solve } from './search.ts';
import { inspect, type Recipe, solveWith, sumOfDraws } from './solve.ts';

/** Of one point of the sweep. An experiment that needs no theory has no recipe, and one that is not sampled no draws. */
interface FrozenPoint {
  readonly recipe?: Recipe;
  readonly draws?: number;
}

export interface Frozen {
  /** To stand in the study in place of its own. */
  readonly method: SettledMethod;
  readonly plan: Plan;
  /** Empty for a sweep that is solved by lines, which makes no choices. */
  readonly points: readonly FrozenPoint[];
  /** Of the study's datasets, in their order. */
  readonly names: readonly string[];
  /** At the values for which it was made. The error includes that of sampling. */
  readonly diagnostics: Diagnostics;
}

const ignoreProgress = () => {};

/** Adds what takes the replicates to `draws` in all. */
function grown(point: Point, plan: Plan, recipe: Recipe, draws: number, earlier: readonly Replicate[] = []) {
  return Array.from({ length: Math.min(REPLICATES, draws) }, (_, replicate): Replicate => {
    const first = earlier[replicate]?.draws ?? 0;
    const count = drawsIn(replicate, draws) - first;
    const sum = sumOfDraws(point, plan, recipe, { replicate, first, count }, ignoreProgress);
    return { draws: first + count, sum: first > 0 ? accumulate(earlier[replicate].sum, sum) : sum };
  });
}

function freezePoint(point: Point, plan: Plan, secondsEach: number): FrozenPoint & { outcome: Outcome } {
  if (point.experiment.inspect) return { outcome: inspect(point, plan) };
  const { recipe, outcome } = solve(point, plan, WHOLE, ignoreProgress);
  if (!isSampled(point)) return { recipe, outcome };
  let replicates: Replicate[] = [];
  for (let draws = askedDraws(point) ?? FIRST_DRAWS; ;) {
    replicates = grown(point, plan, recipe, draws, replicates);
    const error = samplingError(ensembleMean(replicates));
    const next = askedDraws(point) ?? nextDraws(draws, error, point.samplingTolerance, secondsEach);
    if (next > draws) {
      draws = next;
      continue;
    }
    const settings = {
      ...outcome.settings,
      [drawNames(point).field]: draws,
      samplingError: Number(error.toPrecision(2)),
    };
    return {
      recipe,
      draws,
      outcome: { ...outcome, settings, errorEstimate: Math.hypot(outcome.errorEstimate, error) },
    };
  }
}

function byLines(study: OpenStudy): Outcome {
  return joinShares([solveLines(study, WHOLE, ignoreProgress)!], study);
}

/** Makes the choices that a run would make. */
export function freeze(study: OpenStudy): Frozen {
  const { secondsEach, lineShares } = estimateOpenStudy(study);
  const plan = planStudy(study);
  const points = Array.from({ length: lineShares ? 0 : study.pointCount }, (_, index) =>
    freezePoint(study.point(index), plan, secondsEach),
  );
  const outcomes = lineShares ? [byLines(study)] : points.map(({ outcome }) => outcome);
  const { datasets } = outcomes[0];
  const { method, settings, warnings } = study.settlement();
  const diagnostics = mergeDiagnostics([
    ...outcomes,
    { settings, warnings, errorEstimate: 0, citations: [] },
    planDiagnostics(plan, study.point(0), datasets[0]),
  ]);
  const names = withDerived(outcomes[0], study.point(0).experiment).datasets.map(({ name }) => name);
  return { method, plan, names, diagnostics, points: points.map(({ recipe, draws }) => ({ recipe, draws })) };
}

function repeatPoint(point: Point, plan: Plan, { recipe, draws }: FrozenPoint): Outcome {
  if (!recipe) return inspect(point, plan);
  const replicates = draws ? grown(point, plan, recipe, draws) : undefined;
  const outcome = replicates
    ? { ...replicates[0].sum, datasets: ensembleMean(replicates) }
    : solveWith(point, plan, WHOLE, recipe, ignoreProgress);
  return withDerived(outcome, point.experiment);
}

/** `study` may differ from the one that was frozen in its parameters and its delays. */
export function repeatFrozen(study: OpenStudy, { plan, points }: Frozen): readonly Dataset[] {
  if (points.length === 0) return byLines(study).datasets;
  const outcomes = points.map((frozen, index) => repeatPoint(study.point(index), plan, frozen));
  return stackPoints(outcomes, study.sweepAxes()).datasets;
}
