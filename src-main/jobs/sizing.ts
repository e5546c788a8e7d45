import { availableParallelism, totalmem } from 'node:os';

/** The share of the machine's memory that one run's workers may take together. */
const MEMORY_SHARE = 0.75;

/** How many workers to give a study whose estimate is `bytes`, each of which may need that much. */
export function workersFor(bytes: number, most = availableParallelism()): number {
  return Math.max(1, Math.min(most, Math.floor((MEMORY_SHARE * totalmem()) / bytes)));
}
