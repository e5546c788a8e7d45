/** A point without draws, cut along its last delay where that is worth while. */
import type { Estimate } from './estimate.ts';
import type { Point } from './open.ts';
import { joinSlices, withDerived } from './outcome.ts';
import type { Job } from './session.ts';

/** Each slice repeats the set-up, so a run is only cut into slices at least this long. */
const SLICE_SECONDS = 2.5;
const MOST_SLICES = 8;

/** Each slice settles its own truncations, so their number must depend on the study alone. */
export function sliceCount({ experiment }: Point, estimate: Estimate, pointCount: number): number {
  const worthwhile = Math.floor(estimate.secondsEach / SLICE_SECONDS / pointCount);
  return Math.max(1, Math.min(experiment.divisible?.length ?? 1, MOST_SLICES, worthwhile));
}

/** Solves the slices that are missing, or only those that `isOurs` picks. */
export async function solveSlices(job: Job, isOurs: (index: number) => boolean = () => true): Promise<void> {
  const { dispatcher, at, work } = job;
  const count = sliceCount(job.point, job.estimate, job.pointCount);
  const ours = Array.from({ length: count }, (_, index) => index).filter(isOurs);
  const share = job.share / ours.length;
  await dispatcher.forEach(ours.length, async (place) => {
    const slice = { index: ours[place], count };
    if (work.slices.has(slice.index)) return dispatcher.credit(share);
    const threads = dispatcher.threadsFor(share);
    const { outcome } = await dispatcher.run<'solve'>({ kind: 'solve', ...at, slice, threads }, share);
    work.slices.set(slice.index, outcome);
    job.advance();
  });
}

export async function completeSlices(job: Job): Promise<void> {
  await solveSlices(job);
  const { work, point } = job;
  const slices = Array.from({ length: work.slices.size }, (_, index) => work.slices.get(index)!);
  const joined = joinSlices(slices, point.experiment.divisible?.name);
  work.outcome = withDerived(joined, point.experiment);
  work.slices.clear();
}
