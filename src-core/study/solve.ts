/** Runs an experiment on one system, with given truncations. */
import { DivergenceError } from '../methods/divergence.ts';
import type { Bench, Slice } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import type { Finding } from '../methods/perturbative/convergence.ts';
import type { Diagnostics, Progress } from '../methods/solver.ts';
import type { Choice, Cuts } from '../methods/theory.ts';
import { besideExact } from './exact.ts';
import { modelFor } from './model-cache.ts';
import type { Point } from './open.ts';
import { normOf, type Outcome } from './outcome.ts';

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
  return besideExact(outcome, exact.datasets, solver.exact.remedy, point.tolerance);
}
