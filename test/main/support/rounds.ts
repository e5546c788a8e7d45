import type { Result } from '../../../src-core/data/result.ts';
import { datasetOf, evenAxis, resultOf } from '../../formats/samples.ts';

// What the endless writer writes. Each spans many pages, so that a torn write would show.

export function sourceOfRound(round: number): string {
  return `${round} `.repeat(20_000);
}

const BLANK = datasetOf('spectrum', [evenAxis('frequency', 0, 1, 10_000)], () => 0);

export function resultOfRound(round: number): Result {
  return resultOf({ ...BLANK, re: BLANK.re.slice().fill(round) });
}
