/** Where the eigenvalues of a hierarchy lie, roughly. The propagator copes with a miss, at some cost. */
import type { Extent } from '../propagators/ellipse.ts';
import { sizeOf, type WeightedMode } from './modes.ts';

/** The largest Σ n × value within the depth, which is an unbounded knapsack. */
function largestSum(
  modes: readonly WeightedMode[],
  depth: number,
  valueOf: (mode: WeightedMode) => number,
): number {
  const best = new Float64Array(depth + 1);
  for (const mode of modes) {
    for (let budget = mode.weight; budget <= depth; budget++)
      best[budget] = Math.max(best[budget], best[budget - mode.weight] + valueOf(mode));
  }
  return best[depth];
}

/** The largest eigenvalue of b + b† among n quanta: the last zero of a Hermite polynomial. */
function largestDisplacement(quanta: number): number {
  return quanta < 1
    ? 0
    : Math.SQRT2 * (Math.sqrt(2 * quanta + 3) - 1.8557 / (2 * quanta + 3) ** (1 / 6)) * 1.06;
}

/** How far each bath's modes shift a frequency, squared, for unit coupling. A mode that decays quickly only damps. */
export function shiftsByBath(modes: readonly WeightedMode[], depth: number, bathCount: number): Float64Array {
  const shifts = new Float64Array(bathCount);
  for (const mode of modes) {
    const squared = sizeOf(mode) * largestDisplacement(Math.floor(depth / mode.weight)) ** 2;
    shifts[mode.bath] += squared ** 2 / (squared + mode.rate.re ** 2);
  }
  return shifts;
}

/** `own` is the extent of the system by itself, and `shift` the most that the baths together shift any element. */
export function extentOf(modes: readonly WeightedMode[], depth: number, own: Extent, shift: number): Extent {
  return {
    decay: 1.02 * (own.decay + largestSum(modes, depth, ({ rate }) => rate.re)),
    spread:
      1.02 *
      (own.spread +
        Math.hypot(
          shift,
          largestSum(modes, depth, ({ rate }) => Math.abs(rate.im)),
        )),
  };
}
