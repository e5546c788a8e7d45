/** A point that is a mean over draws. A pilot settles the truncations; then draws are added in rounds. */
import { InputError } from '../data/input-error.ts';
import { WHOLE } from '../experiments/experiment.ts';
import { endOf, joinBlocks, type PointWork, reachOf, type Stretch } from './ledger.ts';
import { meanOutcome, replicatesOf } from './mean.ts';
import {
  askedDraws,
  drawNames,
  drawsIn,
  ensembleMean,
  FIRST_DRAWS,
  foreseenRounds,
  nextDraws,
  REPLICATES,
  samplingError,
} from './sampling.ts';
import type { Job } from './session.ts';

/** Draws go to a worker in chunks of about this length, or longer if a round would have more than so many. */
const CHUNK_SECONDS = 1;
const MOST_CHUNKS = 2048;
/** The sums of a finished ensemble are kept, to extend it, if those of the whole sweep hold no more values than this. */
const MOST_KEPT_VALUES = 2 ** 24;

/** A shard's place among those that share one point, counted from 0. */
export interface Seat {
  readonly member: number;
  readonly members: number;
}

/** More trajectories call for a tighter tolerance. If that changes the truncations, the earlier ones would bias the mean. */
async function settleTruncations({ dispatcher, at, point, work, share, advance }: Job): Promise<void> {
  const { tolerance } = point;
  if (work.pilot && work.pilot.tolerance <= tolerance) return;
  const threads = dispatcher.threadsFor(share);
  const { outcome, recipe } = await dispatcher.run<'solve'>(
    { kind: 'solve', ...at, slice: WHOLE, threads },
    0,
  );
  const { datasets: _datasets, ...diagnostics } = outcome;
  if (work.blocks.length > 0 && JSON.stringify(recipe.cuts) !== JSON.stringify(work.pilot?.recipe.cuts)) {
    work.blocks = [];
    const anew = `So many ${drawNames(point).noun} need higher truncations, so the earlier ones were computed again.`;
    diagnostics.warnings = [...diagnostics.warnings, anew];
  }
  work.pilot = { recipe, diagnostics, tolerance };
  advance();
}

/** What takes an ensemble from `before` draws to `round`, replicate by replicate. */
function stretchesOf(before: number, round: number): Stretch[] {
  return Array.from({ length: REPLICATES }, (_, replicate) => {
    const first = drawsIn(replicate, before);
    return { replicate, first, count: drawsIn(replicate, round) - first, round };
  });
}

function drawsOf(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, { count }) => sum + count, 0);
}

function isWanted({ wanted }: PointWork, block: Stretch): boolean {
  return endOf(block) <= drawsIn(block.replicate, wanted);
}

/** What the present round still lacks. */
function gapsIn(work: PointWork): Stretch[] {
  return stretchesOf(0, work.wanted).flatMap((whole) => {
    const blocks = work.blocks.filter(
      (block) => block.replicate === whole.replicate && isWanted(work, block),
    );
    const starts = [0, ...blocks.map(endOf)];
    const ends = [...blocks.map(({ first }) => first), whole.count];
    const gaps = starts.map((first, place) => ({ ...whole, first, count: ends[place] - first }));
    return gaps.filter(({ count }) => count > 0);
  });
}

/** In an order in which all the replicates grow together. */
function inChunks(stretches: readonly Stretch[], size: number): Stretch[] {
  const chunks = stretches.flatMap((stretch) =>
    Array.from({ length: Math.ceil(stretch.count / size) }, (_, index) => ({
      ...stretch,
      first: stretch.first + index * size,
      count: Math.min(size, stretch.count - index * size),
    })),
  );
  return chunks.sort((a, b) => a.first - b.first);
}

/** Cuts the stretches into chunks and computes them. `join` tidies the blocks after each. */
async function draw(job: Job, stretches: readonly Stretch[], share: number, join: () => void): Promise<void> {
  const { dispatcher, estimate, at, work } = job;
  const total = drawsOf(stretches);
  const chunks = inChunks(
    stretches,
    Math.ceil(Math.max(CHUNK_SECONDS / estimate.secondsEach, total / MOST_CHUNKS)),
  );
  await dispatcher.forEach(chunks.length, async (index) => {
    const { replicate, first, count } = chunks[index];
    const task = { kind: 'draws', ...at, recipe: work.pilot!.recipe, replicate, first, count } as const;
    const sum = await dispatcher.run<'draws'>(task, (share * count) / total);
    work.blocks.push({ ...chunks[index], sum });
    join();
    job.advance();
  });
}

/** Each replicate is summed from its start, so that the order in which chunks arrive does not change a digit. */
async function completeRound(job: Job, share: number): Promise<void> {
  const { work, dispatcher } = job;
  const join = () => joinBlocks(work, (earlier, later) => earlier.first === 0 && isWanted(work, later));
  join();
  const gaps = gapsIn(work);
  const fractionLeft = drawsOf(gaps) / work.wanted;
  dispatcher.credit(share * (1 - fractionLeft));
  await draw(job, gaps, share * fractionLeft, join);
}

/** The rounds that an automatic ensemble is likely to need after the present one; the first is certain. */
function roundsAhead({ work, point, estimate }: Job): number[] {
  const blocks = work.blocks.filter((block) => isWanted(work, block));
  const error = samplingError(ensembleMean(replicatesOf(blocks)));
  const next = nextDraws(work.wanted, error, point.samplingTolerance, estimate.secondsEach);
  if (next <= work.wanted) return [];
  const foreseen = foreseenRounds(work.wanted, error, point.samplingTolerance, estimate.secondsEach);
  return [next, ...foreseen.filter((round) => round > next)];
}

/** Completes rounds while `isDue` agrees, and gives those that remain and what is left of the share. */
async function growEnsemble(job: Job, isDue: (ahead: readonly number[]) => boolean) {
  const { work } = job;
  work.wanted = Math.max(work.wanted, FIRST_DRAWS);
  for (let left = job.share; ;) {
    // How many rounds it takes is not known, so each gets a part of what is left of the progress bar.
    const share = left * (work.wanted === FIRST_DRAWS ? 0.1 : 0.4);
    await completeRound(job, share);
    left -= share;
    const ahead = roundsAhead(job);
    if (ahead.length === 0 || !isDue(ahead)) return { ahead, left };
    work.wanted = ahead[0];
  }
}

function checkRoomFor({ work, point }: Job, asked: number): void {
  const least = reachOf(work);
  if (least <= asked) return;
  const { field, noun } = drawNames(point);
  throw new InputError(
    ['method', field],
    `is ${asked}, but the run has gone further. Ask for at least ${least} ${noun}.`,
  );
}

export async function completeEnsemble(job: Job): Promise<void> {
  const { work, point } = job;
  const asked = askedDraws(point);
  if (asked) checkRoomFor(job, asked);
  await settleTruncations(job);
  if (asked) {
    work.wanted = asked;
    await completeRound(job, job.share);
  } else job.dispatcher.credit((await growEnsemble(job, () => true)).left);
  work.blocks = work.blocks.filter((block) => isWanted(work, block));
  work.outcome = meanOutcome(point, work, { isFinished: true });
  const values = work.outcome.datasets.reduce((sum, { re, im }) => sum + re.length + (im?.length ?? 0), 0);
  if (job.pointCount * REPLICATES * values > MOST_KEPT_VALUES) work.blocks = [];
}

/** One of equal portions of the stretches laid end to end. It touches few replicates, so its part is small. */
function portionOf(stretches: readonly Stretch[], { member, members }: Seat): Stretch[] {
  const [from, to] = [member, member + 1].map((place) => Math.floor((drawsOf(stretches) * place) / members));
  let start = 0;
  return stretches.flatMap((stretch) => {
    const [low, high] = [Math.max(0, from - start), Math.min(stretch.count, to - start)];
    start += stretch.count;
    return high > low ? [{ ...stretch, first: stretch.first + low, count: high - low }] : [];
  });
}

/**
 * Shards cannot ask each other when to stop. Each repeats the first rounds, from which all foresee the same later ones
 * and share them out. Merging stops where a single run would, and leaves out the rest.
 */
async function foreseeStretches(job: Job, seat: Seat): Promise<{ stretches: Stretch[]; left: number }> {
  const { work } = job;
  const isCheap = (rounds: readonly number[]) =>
    2 * seat.members * (rounds[0] - work.wanted) <= rounds.at(-1)! - work.wanted;
  const { ahead, left } = await growEnsemble(job, isCheap);
  if (seat.member > 0) work.blocks = [];
  return {
    stretches: ahead.flatMap((round, place) => stretchesOf(ahead[place - 1] ?? work.wanted, round)),
    left,
  };
}

/** A shard's portion of an ensemble. */
export async function contributeToEnsemble(job: Job, seat: Seat): Promise<void> {
  const asked = askedDraws(job.point);
  if (asked && portionOf(stretchesOf(0, asked), seat).length === 0) return;
  await settleTruncations(job);
  const { stretches, left } = asked
    ? { stretches: stretchesOf(0, asked), left: job.share }
    : await foreseeStretches(job, seat);
  const join = () => joinBlocks(job.work, (earlier, later) => earlier.round === later.round);
  await draw(job, portionOf(stretches, seat), left, join);
}
