/** Runs an experiment on one system, with enough vibrational quanta. */
import { InputError } from '../data/input-error.ts';
import type { Slice } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import { LinearSolver } from '../methods/linear-solver.ts';
import type { Finding } from '../methods/perturbative/convergence.ts';
import type { Progress } from '../methods/solver.ts';
import { type Choice, MEMORY_BUDGET_BYTES } from '../methods/theories.ts';
import type { Truncation } from '../systems/quantum-system.ts';
import { affordableChoice, choiceFor } from './estimate.ts';
import { modelFor } from './model-cache.ts';
import type { Point } from './open.ts';
import { NOISE, normOf, type Outcome, relativeDifference } from './outcome.ts';
import { truncationOf } from './planning.ts';

/** The truncations that proved enough for one system, and that systems like it can use unchecked. */
export interface Recipe {
  readonly truncation: Truncation;
  readonly choice: Choice;
  readonly findings: Map<string, Finding>;
}

export interface Solution {
  readonly outcome: Outcome;
  readonly recipe: Recipe;
}

/** The share of the tolerance that is left for quanta, errors adding in quadrature. */
const QUANTA_SHARE = 0.6;
/** The search gives up before a step that is estimated to take longer than this. */
const LONGEST_STEP_SECONDS = 1200;

export function solveWith(
  point: Point,
  plan: Plan,
  slice: Slice,
  recipe: Recipe,
  progress: Progress,
): Outcome {
  const { truncation, choice, findings } = recipe;
  const model = modelFor(point, truncation, choice);
  const solver = new LinearSolver(model, {
    tolerance: point.tolerance,
    pulsePoints: point.method.pulsePoints,
    findings,
  });
  const datasets = point.experiment.measure(plan, slice, { solver, built: model.system, progress });
  const diagnostics = solver.diagnostics();
  const settings = {
    method: 'lindblad',
    propagator: choice.name,
    ...(choice.reason && { propagatorReason: choice.reason }),
    tolerance: point.tolerance,
    statesByManifold: model.system.manifolds.map((states) => states.length).join(', '),
    ...(truncation.quanta > 0 && { maxQuanta: truncation.quanta }),
    ...diagnostics.settings,
  };
  const outcome = { ...diagnostics, settings, datasets };
  if (datasets.every((dataset) => Number.isFinite(normOf(dataset)))) return outcome;
  throw new InputError(
    ['system'],
    'its motion grows beyond any number. Look for gain in the dissipator, or for a slip in a unit.',
  );
}

function solveAt(
  point: Point,
  plan: Plan,
  slice: Slice,
  truncation: Truncation,
  progress: Progress,
): Solution {
  const recipe = { truncation, choice: affordableChoice(point, plan, truncation), findings: new Map() };
  return { recipe, outcome: solveWith(point, plan, slice, recipe, progress) };
}

/** Datasets that are a rounding error beside the others, such as an observable that vanishes by symmetry, do not count. */
function largestChange(before: Outcome, after: Outcome): number {
  const sizes = after.datasets.map(normOf);
  const matters = (index: number) => sizes[index] >= NOISE * sizes[0];
  return Math.max(
    ...after.datasets.map((dataset, index) =>
      matters(index) ? relativeDifference(before.datasets[index], dataset) : 0,
    ),
  );
}

function withQuantaError({ outcome, recipe }: Solution, change: number, tolerance: number): Solution {
  const warning = `The search for enough vibrational quanta stopped at ${recipe.truncation.quanta}, where its last step still changed the result by ${change.toPrecision(1)}. Set "maxQuanta" to go further.`;
  const warnings = change > tolerance ? [...outcome.warnings, warning] : outcome.warnings;
  return {
    recipe,
    outcome: { ...outcome, warnings, errorEstimate: Math.hypot(outcome.errorEstimate, change) },
  };
}

/** Adds quanta until the result stops changing, unless their number is given. */
export function solve(point: Point, plan: Plan, slice: Slice, progress: Progress): Solution {
  const quanta = point.system.quanta(point.tolerance);
  if (typeof quanta === 'number') return solveAt(point, plan, slice, truncationOf(point), progress);
  // How many steps it takes is not known, so each gets a third of what is left of the progress bar.
  const stepProgress = (step: number) => (fraction: number) =>
    progress(1 - (2 / 3) ** step * (1 - fraction / 3));
  let solution = solveAt(point, plan, slice, truncationOf(point), stepProgress(0));
  for (let step = 1, change = Infinity; ; step++) {
    const now = solution.recipe.truncation;
    const next = {
      ...now,
      quanta: Math.min(quanta.most, Math.max(now.quanta + 1, Math.round(1.15 * now.quanta))),
    };
    const cost = choiceFor(point, plan, next);
    const isBeyondReach =
      next.quanta === now.quanta || cost.bytes > MEMORY_BUDGET_BYTES || cost.seconds > LONGEST_STEP_SECONDS;
    if (change <= QUANTA_SHARE * point.tolerance || (step > 1 && isBeyondReach))
      return withQuantaError(solution, change, point.tolerance);
    const finer = solveAt(point, plan, slice, next, stepProgress(step));
    change = largestChange(solution.outcome, finer.outcome);
    solution = finer;
  }
}
