/** One map of a stack, such as one waiting time of a 2D spectrum. It comes sooner than the whole, on the same axes. */
import type { Result } from '../data/result.ts';
import type { Slice } from '../experiments/experiment.ts';
import { assemble } from './assemble.ts';
import type { Executor } from './dispatcher.ts';
import { SOLE_METHOD } from './ledger.ts';
import { OpenStudy } from './open.ts';
import { isSampled } from './sampling.ts';
import { type Job, workOnPoints } from './session.ts';

/** Value `index` of the `count` that the axis of this name has. */
export interface Frame extends Slice {
  readonly axis: string;
}

function hasFrame(study: OpenStudy, { axis, index, count }: Frame): boolean {
  if (study.parsed.compare || study.sweepAxes().length > 0) return false;
  const point = study.point(0);
  const { divisible } = point.experiment;
  return !isSampled(point) && divisible?.name === axis && divisible.length === count && index < count;
}

async function solveFrame({ dispatcher, at, point, work }: Job, slice: Slice): Promise<void> {
  const { outcome } = await dispatcher.run<'solve'>({ kind: 'solve', ...at, slice, threads: 1 }, 1);
  work.outcome = { ...outcome, datasets: point.experiment.derive?.(outcome.datasets) ?? outcome.datasets };
}

/** Its datasets have one value on the frame's axis. Undefined if the study cannot be cut there. */
export async function computeFrame(
  study: unknown,
  frame: Frame,
  executor: Executor,
  signal?: AbortSignal,
): Promise<Result | undefined> {
  const opened = new OpenStudy(study);
  if (!hasFrame(opened, frame)) return undefined;
  const setting = { executor, signal, ledger: new Map() };
  const solve = (job: Job) => solveFrame(job, frame);
  return assemble(opened, await workOnPoints(opened, SOLE_METHOD, () => [0], setting, solve));
}
