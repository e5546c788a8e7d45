/** Raises each automatic truncation in turn, until the result stops changing. */
import { entryOf } from '../data/collections.ts';
import type { Slice } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import { DivergenceError } from '../methods/divergence.ts';
import { fitsInMemory } from '../methods/linear-theory.ts';
import type { Progress } from '../methods/solver.ts';
import type { Cuts, Dial } from '../methods/theory.ts';
import { affordableChoice, choiceFor, cutsOf, dialsOf } from './choices.ts';
import type { Point } from './open.ts';
import { NOISE, normOf, type Outcome, relativeDifference } from './outcome.ts';
import { type Recipe, solveWith } from './solve.ts';

export interface Solution {
  readonly outcome: Outcome;
  readonly recipe: Recipe;
}

/** The share of the tolerance that is left for each truncation, errors adding in quadrature. */
const SHARE = 0.6;
/** Where a step changes less than this share of the tolerance, other truncations are settled without it. */
const NEEDLESS_SHARE = 0.35;
/** The search gives up before a step that is estimated to take longer than this. */
const LONGEST_STEP_SECONDS = 1200;
/** Changes are taken to fall at least this quickly from step to step. */
const SLOWEST_RATIO = 0.75;
const MOST_DIVERGENCES = 4;

interface Step {
  readonly value: number;
  readonly change: number;
}

/** Datasets that are a rounding error beside the others, such as an observable that vanishes by symmetry, do not count. */
function largestChange(coarse: Outcome, fine: Outcome): number {
  const [before, after] =
    coarse.exact && fine.exact ? [coarse.exact, fine.exact] : [coarse.datasets, fine.datasets];
  const sizes = after.map(normOf);
  const matters = (index: number) => sizes[index] >= NOISE * sizes[0];
  return Math.max(
    ...after.map((dataset, index) => (matters(index) ? relativeDifference(before[index], dataset) : 0)),
  );
}

/** The last change; or, where changes fall slowly, the sum of those still to come. */
function errorAfter(steps: readonly Step[]): number {
  const [last, before] = [steps.at(-1), steps.at(-2)];
  if (!last || !before?.change) return last?.change ?? 0;
  const ratio = Math.min(SLOWEST_RATIO, last.change / before.change);
  return last.change * Math.max(1, ratio / (1 - ratio));
}

class Search {
  private readonly point: Point;
  private readonly plan: Plan;
  private readonly slice: Slice;
  private readonly progress: Progress;
  private readonly history = new Map<Dial, Step[]>();
  /** The time steps under the pulses are checked once for each size of the system, whatever the theory's truncations. */
  private readonly findings = new Map<number, Recipe['findings']>();
  private runs = 0;

  constructor(point: Point, plan: Plan, slice: Slice, progress: Progress) {
    this.point = point;
    this.plan = plan;
    this.slice = slice;
    this.progress = progress;
  }

  run(): Solution {
    const dials = dialsOf(this.point, this.plan);
    const first = cutsOf(this.point, dials, (dial) => dial.first);
    if (dials.length === 0) return this.solveAt(first, this.progress);
    let solution = this.stableFrom(first, dials);
    for (const dial of dials) solution = this.settle(solution, dial, dial === dials.at(-1));
    return { ...solution, outcome: this.reported(solution.outcome) };
  }

  private solveAt(cuts: Cuts, progress: Progress): Solution {
    const findings = entryOf(this.findings, cuts.quanta, () => new Map());
    const recipe = { cuts, choice: affordableChoice(this.point, this.plan, cuts), findings };
    return { recipe, outcome: solveWith(this.point, this.plan, this.slice, recipe, progress) };
  }

  /** A hierarchy that is cut too early can be unstable. All truncations are then raised together. */
  private stableFrom(cuts: Cuts, dials: readonly Dial[], divergences = 0): Solution {
    // How many runs it takes is not known, so each gets a third of what is left of the progress bar.
    const left = (2 / 3) ** this.runs++;
    try {
      return this.solveAt(cuts, (fraction) => this.progress(1 - left * (1 - fraction / 3)));
    } catch (error) {
      if (!(error instanceof DivergenceError) || divergences >= MOST_DIVERGENCES) throw error;
      const raised = {
        ...cuts,
        ...Object.fromEntries(dials.map(({ key, next }) => [key, next(cuts[key]) ?? cuts[key]])),
      };
      if (!this.isWithinReach(raised)) throw error;
      return this.stableFrom(raised, dials, divergences + 1);
    }
  }

  private isWithinReach(cuts: Cuts): boolean {
    const cost = choiceFor(this.point, this.plan, cuts);
    return fitsInMemory(cost) && cost.seconds <= LONGEST_STEP_SECONDS;
  }

  private settle(start: Solution, dial: Dial, isLast: boolean): Solution {
    const { tolerance } = this.point;
    const steps = entryOf(this.history, dial, () => []);
    const earlier = [...this.history.keys()].slice(0, [...this.history.keys()].indexOf(dial));
    for (let solution = start; ;) {
      const value = dial.next(solution.recipe.cuts[dial.key]);
      if (value === undefined) return solution;
      const cuts = { ...solution.recipe.cuts, [dial.key]: value };
      const isPossible =
        steps.length > 0 ? this.isWithinReach(cuts) : fitsInMemory(choiceFor(this.point, this.plan, cuts));
      if (!isPossible) {
        if (steps.length === 0) steps.push({ value: solution.recipe.cuts[dial.key], change: NaN });
        return solution;
      }
      const finer = this.stableFrom(cuts, [dial]);
      steps.push({
        value: finer.recipe.cuts[dial.key],
        change: largestChange(solution.outcome, finer.outcome),
      });
      // The finer solution is at hand, but an ensemble would pay for it in every trajectory.
      const isReused = !isLast || this.point.trajectories !== undefined;
      if (isReused && errorAfter(steps) <= NEEDLESS_SHARE * tolerance) return solution;
      if (errorAfter(steps) <= SHARE * tolerance) return finer;
      solution = finer;
      // Changes that do not fall come from an earlier truncation, which is no longer enough.
      if (steps.length > 1 && steps.at(-1)!.change > SLOWEST_RATIO * steps.at(-2)!.change)
        for (const other of earlier) solution = this.settle(solution, other, true);
    }
  }

  private reported(outcome: Outcome): Outcome {
    const searches = [...this.history].filter(([, steps]) => steps.length > 0);
    const errors = searches.map(([, steps]) => errorAfter(steps) || 0);
    const shortfalls = searches.filter(([, steps]) => !(errorAfter(steps) <= this.point.tolerance));
    const convergence = searches.map(([dial, steps]) => {
      const changes = steps.map(
        ({ value, change }) =>
          `${shown(dial, value)} (${Number.isNaN(change) ? 'unchecked' : change.toExponential(1)})`,
      );
      return `${dial.noun} ${[shown(dial, dial.first), ...changes].join(' → ')}`;
    });
    return {
      ...outcome,
      settings: { ...outcome.settings, ...(searches.length > 0 && { convergence: convergence.join('; ') }) },
      warnings: [...outcome.warnings, ...shortfalls.map(([dial, steps]) => shortfall(dial, steps.at(-1)!))],
      errorEstimate: Math.hypot(outcome.errorEstimate, ...errors),
    };
  }
}

function shown(dial: Dial, value: number): string {
  return dial.describe?.(value) ?? `${value}`;
}

function shortfall(dial: Dial, { value, change }: Step): string {
  const state = Number.isNaN(change)
    ? 'memory allowed no check of it'
    : `its last step still changed the result by ${change.toPrecision(1)}`;
  return `The search for enough ${dial.noun} stopped at ${shown(dial, value)}, where ${state}. Set "${dial.field}" to go further.`;
}

export function solve(point: Point, plan: Plan, slice: Slice, progress: Progress): Solution {
  return new Search(point, plan, slice, progress).run();
}
