/** Shares a study out among shards that cannot talk to each other: first its points, then their slices or draws. */
import { InputError } from '../data/input-error.ts';
import { contributeToEnsemble, type Seat } from './ensemble.ts';
import { estimateOpenStudy, priceVariants } from './estimate.ts';
import { SOLE_METHOD } from './ledger.ts';
import { OpenStudy } from './open.ts';
import { completePoint } from './run.ts';
import { askedDraws, FIRST_DRAWS, isSampled, typicalDraws } from './sampling.ts';
import type { Study } from './schema.ts';
import { type Job, type Setting, workOnPoints } from './session.ts';
import { sliceCount, solveSlices } from './slices.ts';

/** Shard `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The study itself, or each method that it compares. */
export function methodsOf(study: unknown): { label: string; opened: OpenStudy }[] {
  const opened = new OpenStudy(study);
  if (!opened.parsed.compare) return [{ label: SOLE_METHOD, opened }];
  return priceVariants(study as Study).priced.map(({ label, study: variant }) => ({
    label,
    opened: new OpenStudy(variant),
  }));
}

/** The points are dealt out like cards; where there are more shards than points, the shards are dealt to the points. */
function dealt(place: number, shards: number, points: number): { indices: number[]; seat: Seat } {
  const first = place % points;
  const indices = Array.from(
    { length: Math.ceil((points - first) / shards) },
    (_, turn) => first + turn * shards,
  );
  return {
    indices,
    seat: { member: Math.floor(place / points), members: Math.ceil((shards - first) / points) },
  };
}

async function contribute(job: Job, seat: Seat): Promise<void> {
  const { member, members } = seat;
  if (members === 1) return completePoint(job);
  if (job.point.experiment.inspect || job.estimate.lineShares)
    return member === 0 ? completePoint(job) : undefined;
  if (isSampled(job.point)) return contributeToEnsemble(job, seat);
  return solveSlices(job, (index) => index % members === member);
}

/** Enters one shard's work into the setting's ledger. */
export async function computeShard(study: unknown, { index, count }: Shard, setting: Setting): Promise<void> {
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count)
    throw new InputError([], `There is no shard ${index} of ${count}. Count them from 1.`);
  const methods = methodsOf(study);
  for (const [turn, { label, opened }] of methods.entries()) {
    // Each method starts the deal at another shard, so that those that cannot be split still run side by side.
    const place = (index - 1 + turn * (count - 1)) % count;
    let seat: Seat;
    const pick = (points: number) => {
      const hand = dealt(place, count, points);
      seat = hand.seat;
      return hand.indices;
    };
    const onProgress = (fraction: number) => setting.onProgress?.((turn + fraction) / methods.length);
    try {
      await workOnPoints(opened, label, pick, { ...setting, onProgress }, (job) => contribute(job, seat));
    } catch (error) {
      const account = setting.ledger.get(label);
      if (label === SOLE_METHOD || !account || !(error instanceof InputError)) throw error;
      account.refusal = { path: error.path, problem: error.problem };
      account.points.clear();
    }
  }
}

export interface Division {
  /** With more shards than this, some have nothing to do. */
  readonly pieces: number;
  /** What each shard repeats that shares a point with others: the search for truncations, and any first round. */
  readonly sharedSeconds: number;
  /** The estimate for the busiest of so many shards. */
  longestSeconds(shards: number): number;
}

function divisionOfMethod(study: OpenStudy): Division {
  const [point, estimate] = [study.point(0), estimateOpenStudy(study)];
  const pointCount = estimate.lineShares ?? study.pointCount;
  const secondsPerPoint = estimate.seconds / pointCount;
  const hasDraws = isSampled(point) && !point.experiment.inspect;
  const piecesEach = hasDraws ? typicalDraws(point) : sliceCount(point, estimate, pointCount);
  const sharedOut = piecesEach - (askedDraws(point) ? 0 : FIRST_DRAWS);
  const sharedSeconds = hasDraws ? Math.max(0, secondsPerPoint - sharedOut * estimate.secondsEach) : 0;
  const longestSeconds = (shards: number) => {
    if (shards <= pointCount) return Math.ceil(pointCount / shards) * secondsPerPoint;
    const ownPieces = Math.ceil(piecesEach / Math.floor(shards / pointCount));
    return sharedSeconds + ((secondsPerPoint - sharedSeconds) * ownPieces) / piecesEach;
  };
  return { pieces: pointCount * piecesEach, sharedSeconds, longestSeconds };
}

export function divisionOf(study: unknown): Division {
  const divisions = methodsOf(study).map(({ opened }) => divisionOfMethod(opened));
  const sum = (term: (division: Division) => number) =>
    divisions.reduce((total, each) => total + term(each), 0);
  return {
    pieces: Math.max(divisions.length, ...divisions.map(({ pieces }) => pieces)),
    sharedSeconds: sum(({ sharedSeconds }) => sharedSeconds),
    longestSeconds: (shards) => sum((division) => division.longestSeconds(shards)),
  };
}
