import { availableParallelism, totalmem } from 'node:os';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import type { Estimate } from '../api/records.ts';

/** Studies estimated to take at most this long are recomputed at every edit. */
export const LIVE_SECONDS = 1;
/** A preview has no Cancel button, so one whose estimate was wrong is stopped. */
export const PREVIEW_LIMIT_MILLISECONDS = 15_000;
/** The share of the machine's memory that one run's workers may take together. */
const MEMORY_SHARE = 0.75;

export function estimateJob(study: unknown): Estimate {
  const { seconds, bytes } = estimateStudy(study);
  return { seconds, bytes, isLive: seconds <= LIVE_SECONDS };
}

/** How many workers to give a study whose estimate is `bytes`, each of which may need that much. */
export function workersFor(bytes: number, most = availableParallelism()): number {
  return Math.max(1, Math.min(most, Math.floor((MEMORY_SHARE * totalmem()) / bytes)));
}
