/** Runs an experiment on one system, with given truncations. */
import { DivergenceError } from '../methods/divergence.ts';
import { type Bench, type Slice, WHOLE } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import type { Finding } from '../methods/perturbative/convergence.ts';
import { partOf, type Diagnostics, type Progress } from '../methods/solver.ts';
import type { Choice, Cuts } from '../methods/theory.ts';
import { normalQuantile, scrambledHalton } from '../numerics/random.ts';
import { besideExact } from './exact.ts';
import { modelFor } from './model-cache.ts';
import type { Point } from './open.ts';
import { accumulate, multiplied, normOf, type Outcome } from './outcome.ts';
import { truncationOf } from './planning.ts';
import { REPLICATES } from './sampling.ts';

/** The truncations that proved enough for one system, and that systems like it can use unchecked. */
export interface Recipe {
  readonly cuts: Cuts;
  readonly choice: Choice;
  readonly findings: Map<string, Finding>;
}

function measured(
  { experiment, units }: Point,
  plan: Plan,
  slice: Slice,
  bench: Bench,
): Pick<Outcome, 'datasets' | 'extras'> {
  try {
    const datasets = experiment.measure(plan, slice, bench);
    return {
      datasets: [...datasets, ...(bench.solver.averages?.(units) ?? [])],
      extras: bench.solver.extras?.(units),
    };
  } finally {
    bench.solver.release?.();
  }
}

export function solveWith(
  point: Point,
  plan: Plan,
  slice: Slice,
  { cuts, choice, findings }: Recipe,
  progress: Progress,
  trajectories?: readonly number[],
): Outcome {
  const model = modelFor(point, cuts, choice.approach);
  const solver = model.solver(findings, trajectories);
  const reports: Diagnostics[] = [];
  const bench = { solver, built: model.system, truncation: cuts, tolerance: point.tolerance, progress };
  const { datasets, extras } = measured(point, plan, slice, { ...bench, report: (own) => reports.push(own) });
  if (!datasets.every((dataset) => Number.isFinite(normOf(dataset)))) throw new DivergenceError();
  const diagnostics = reports[0] ?? solver.diagnostics();
  const settings = {
    method: point.method.kind,
    ...(reports.length === 0 && choice.settings),
    tolerance: point.tolerance,
    statesByManifold: model.system.manifolds.map((states) => states.length).join(', '),
    ...(cuts.quanta > 0 && { maxQuanta: cuts.quanta }),
    ...diagnostics.settings,
  };
  const outcome = { ...diagnostics, settings, datasets, extras };
  if (!solver.exact || reports.length > 0) return outcome;
  const exact = measured(point, plan, slice, {
    ...bench,
    solver: solver.exact.solver,
    progress: () => progress(1),
    report() {},
  });
  return besideExact(
    outcome,
    { ...solver.exact.solver.diagnostics(), ...exact },
    solver.exact.remedy,
    point.tolerance,
  );
}

/** The sum over consecutive draws of one replicate. They are seeded by their numbers alone. */
export function sumOfDraws(
  point: Point,
  plan: Plan,
  recipe: Recipe,
  { replicate, first, count }: { replicate: number; first: number; count: number },
  report: Progress,
): Outcome {
  const { ensemble } = point.system;
  const numbers = Array.from({ length: count }, (_, at) => (first + at) * REPLICATES + replicate);
  // Trajectories of one system are solved together, so that its set-up and its datasets are paid for once.
  if (!ensemble) return multiplied(solveWith(point, plan, WHOLE, recipe, report, numbers), count);
  const uniformsOf = scrambledHalton(point.method.seed, replicate, ensemble.dimensions);
  const solveDraw = (index: number) => {
    const system = ensemble.draw(uniformsOf(first + index).map(normalQuantile));
    const progress = partOf(report, index, count);
    return solveWith({ ...point, system }, plan, WHOLE, recipe, progress, [numbers[index]]);
  };
  let sum = solveDraw(0);
  for (let index = 1; index < count; index++) sum = accumulate(sum, solveDraw(index));
  return sum;
}

/** A method that expands no bath itself is shown what a hierarchy would choose. */
export function inspect(point: Point, plan: Plan): Outcome {
  const { method, tolerance } = point;
  const found = point.experiment.inspect!(plan, {
    outline: point.system.outline(truncationOf(point)),
    expansion: 'terminator' in method ? method : { expansion: 'auto', terminator: true },
    tolerance,
  });
  return { ...found, errorEstimate: 0, warnings: [], citations: [] };
}
