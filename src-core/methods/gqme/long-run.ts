/** From short runs to the observables at any time, with the memory that this takes. */
import { addScaled, norm } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { copyOf, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { DivergenceError } from '../divergence.ts';
import { partOf, type Progress } from '../solver.ts';
import { shortRuns, type Source } from './short-runs.ts';
import { STENCIL } from './stencil.ts';
import type { Projection } from './subset.ts';
import { type Inputs, TransferTensors } from './transfer-tensors.ts';

export interface MemoryPlan {
  readonly step: number;
  /** In steps: the memory that is given, or the first guess. */
  readonly memory: number;
  readonly isGiven: boolean;
  readonly tolerance: number;
}

export interface LongRun {
  readonly tensors: TransferTensors;
  readonly memory: number;
  /** A row for each step, flat over (observable, start). */
  readonly values: Matrix;
  /** What the last part of the memory changed, and for a sampled source what its noise does; both relative. */
  readonly error: number;
  readonly samplingError?: number;
}

/** A memory is checked against this share of itself, and is lengthened by its inverse squared. */
const SHORTER = 0.75;
const MOST_MEMORY = 4000;

function distance(a: Matrix, b: Matrix): number {
  return withScope((scope) => {
    const difference = copyOf(scope, a);
    addScaled(difference, b, complex(-1));
    const ratio = norm(difference) / (norm(b) || 1);
    return ratio < 1 ? ratio : 1;
  });
}

const timesOf = (memory: number, step: number) =>
  Array.from({ length: memory + 1 }, (_, index) => index * step);

/** The memory grows until its last quarter no longer matters. */
function fromExactSource(
  scope: Scope,
  source: Source,
  projection: Projection,
  count: number,
  plan: MemoryPlan,
  progress: Progress,
): LongRun {
  for (
    let memory = Math.min(count, plan.memory), round = 0;
    ;
    memory = Math.min(count, MOST_MEMORY, Math.ceil(memory / SHORTER ** 2)), round++
  ) {
    const report = (fraction: number) =>
      progress(plan.isGiven ? fraction : 1 - (1 - fraction / 2) / 2 ** round);
    const tensors = new TransferTensors(
      scope,
      shortRuns(scope, source, projection, timesOf(memory, plan.step), report),
    );
    const values = tensors.propagate(scope, count, memory);
    const error =
      memory < count
        ? withScope((work) => distance(tensors.propagate(work, count, Math.round(SHORTER * memory)), values))
        : 0;
    if (plan.isGiven || error <= plan.tolerance || memory >= MOST_MEMORY)
      return { tensors, memory, values, error };
    scope.release();
  }
}

/**
 * A longer memory only takes in more of a sampled source's noise, and of its own error. So the memory is the one at
 * which the result is most nearly level. The source's two halves give the sampling error.
 */
function fromSampledSource(
  scope: Scope,
  halves: readonly Source[],
  projection: Projection,
  count: number,
  plan: MemoryPlan,
  progress: Progress,
): LongRun {
  const longest = Math.min(count, plan.memory);
  const parts = halves.map((half, index) =>
    shortRuns(scope, half, projection, timesOf(longest, plan.step), partOf(progress, index, 2)),
  );
  const steps = parts[0].steps.map((step, index) => {
    const mean = uninitialized(scope, step.rows, step.columns);
    mean.data.set(step.data.map((value, at) => (value + parts[1].steps[index].data[at]) / 2));
    return mean;
  });
  const whole: Inputs = { ...parts[0], steps };
  const tensors = new TransferTensors(scope, whole);
  const memories = (plan.isGiven ? [0, 1] : [0, 1, 2, 3, 4]).map((shorter) =>
    Math.ceil(longest * SHORTER ** shorter),
  );
  const results = memories.map((memory) => tensors.propagate(scope, count, memory));
  const changes = results.slice(1).map((shorter, index) => distance(shorter, results[index]));
  const best = changes.indexOf(Math.min(...changes));
  const [first, second] = parts.map((part) =>
    new TransferTensors(scope, part).propagate(scope, count, memories[best]),
  );
  return {
    tensors,
    memory: memories[best],
    values: results[best],
    error: changes[best],
    samplingError: distance(first, second) / 2,
  };
}

/** `sources` is one exact source, or the two halves of a sampled one. The scope must be this run's alone. */
export function longRun(
  scope: Scope,
  sources: readonly Source[],
  projection: Projection,
  duration: number,
  plan: MemoryPlan,
  progress: Progress,
): LongRun {
  const count = Math.ceil(duration / plan.step) + STENCIL;
  const run =
    sources.length > 1
      ? fromSampledSource(scope, sources, projection, count, plan, progress)
      : fromExactSource(scope, sources[0], projection, count, plan, progress);
  if (!Number.isFinite(norm(run.values))) throw new DivergenceError();
  return run;
}
