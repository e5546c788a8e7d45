/** Velocity classes for a Doppler average in time. The trapezoidal rule on a Gaussian converges faster than any power. */
import { largestEntry } from '../../systems/states.ts';
import type { Master } from './master.ts';

/** In standard deviations; 6e-7 of the atoms are faster. */
const REACH = 5;
const FEWEST = 15;
const MOST_AT_FIRST = 129;

export interface VelocityClasses {
  readonly velocities: readonly number[];
  readonly weights: readonly number[];
}

export function velocityClasses({ driving: { speedSpread } }: Master, count: number): VelocityClasses {
  if (speedSpread === 0 || count === 1) return { velocities: [0], weights: [1] };
  const places = Array.from({ length: count }, (_, index) => REACH * ((2 * index) / (count - 1) - 1));
  const heights = places.map((place) => Math.exp(-(place ** 2) / 2));
  const total = heights.reduce((a, b) => a + b);
  return {
    velocities: places.map((place) => place * speedSpread),
    weights: heights.map((height) => height / total),
  };
}

/** Where a search starts: neighbouring classes should not come back into phase within the duration. */
export function firstClassCount({ driving, doppler }: Master, duration: number): number {
  if (driving.speedSpread === 0) return 1;
  const wavenumber = Math.max(
    largestEntry(doppler),
    ...driving.fields.map(({ beat }) => Math.abs(beat?.perSpeed ?? 0)),
  );
  const intervals = (REACH * driving.speedSpread * wavenumber * duration) / Math.PI;
  return Math.min(MOST_AT_FIRST, Math.max(FEWEST, Math.ceil(intervals) + 1));
}
