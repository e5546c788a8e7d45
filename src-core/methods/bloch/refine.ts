import { partOf, type Progress } from '../solver.ts';

export interface Refined<Value> {
  readonly value: Value;
  readonly count: number;
  /** What the last refinement changed; 0 if the count was given. */
  readonly change: number;
}

export interface Refinement<Value> {
  readonly first: number;
  readonly most: number;
  readonly tolerance: number;
  readonly progress: Progress;
  solve(count: number, progress: Progress): Value;
  changeBetween(coarse: Value, fine: Value): number;
}

const GROWTH = 1.5;

/** Raises a count of nodes until the answer stops changing. Each solve gets half of what is left of the progress bar. */
export function refine<Value>(
  { first, most, tolerance, progress, solve, changeBetween }: Refinement<Value>,
  known?: Value,
): Refined<Value> {
  let refined = { value: known ?? solve(first, partOf(progress, 0, 2)), count: first, change: Infinity };
  for (let left = 0.5; !(refined.change <= tolerance) && refined.count < most; left /= 2) {
    const count = Math.min(most, Math.ceil(GROWTH * refined.count));
    const value = solve(count, (fraction) => progress(1 - left * (1 - fraction / 2)));
    refined = { value, count, change: changeBetween(refined.value, value) };
  }
  return refined;
}

export function shortfallOf({ count, change }: Refined<unknown>, tolerance: number, field: string): string[] {
  if (change <= tolerance) return [];
  return [
    `The search for enough ${field} stopped at ${count}, where the result still changed by ${change.toPrecision(1)}. Set "${field}" to go further.`,
  ];
}
