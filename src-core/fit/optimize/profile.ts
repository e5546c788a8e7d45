/**
 * Profile likelihood: an interval ends where the cost, minimised over all other parameters, has risen by as much as one
 * standard error raises it. The root of that rise is nearly linear in the distance, which guides the search.
 * Source: Venzon and Moolgavkar 1988.
 */
import type { Covariance } from './covariance.ts';
import { sizeOf } from './jacobian.ts';
import { clamped, type Objective, type Trial, withValue } from './objective.ts';
import { type Descent, descend } from './trust-region.ts';

const MOST_PROBES = 12;
/** Of the root of the rise. Within this the last probe is extrapolated. */
const CLOSE_ENOUGH = 0.03;
const MOST_GROWTH = 4;
const INNER = { differences: 'forward', threshold: 0.01, iterations: 15 } as const;

interface Probe {
  readonly distance: number;
  /** √(rise in cost / level); infinite where the model cannot be computed. */
  readonly root: number;
  readonly values: Float64Array;
}

function nextDistance(inside: Probe, outside: Probe | undefined): number {
  if (!outside) return inside.distance * Math.min(MOST_GROWTH, 1 / inside.root);
  const share = Number.isFinite(outside.root) ? (1 - inside.root) / (outside.root - inside.root) : 0.5;
  return inside.distance + Math.min(0.9, Math.max(0.1, share)) * (outside.distance - inside.distance);
}

/** One end of a parameter's interval. Nothing if the cost does not rise enough before a bound, or at all. */
export async function profileEnd(
  objective: Objective,
  { trial: best, linearised }: Descent,
  { matrix }: Covariance,
  { index, side }: { index: number; side: 1 | -1 },
): Promise<number | undefined> {
  const range = objective.ranges[index];
  const centre = best.values[index];
  const room = Math.abs((side > 0 ? range.max : range.min) - centre);
  const variance = matrix[index][index];
  let inside: Probe = { distance: 0, root: 0, values: best.values };
  let outside: Probe | undefined;

  /** The others start where the covariance expects them, or else where they were. */
  async function startAt(value: number): Promise<Trial | undefined> {
    const shift = variance > 0 ? (value - inside.values[index]) / variance : 0;
    const expected = inside.values.map((own, other) =>
      clamped(own + shift * matrix[index][other], objective.ranges[other]),
    );
    const guess = await objective.evaluate(withValue(expected, index, value));
    return guess ?? objective.evaluate(withValue(inside.values, index, value));
  }

  async function probeAt(distance: number): Promise<Probe> {
    const start = await startAt(clamped(centre + side * distance, range));
    if (!start) return { distance, root: Infinity, values: inside.values };
    const { trial } = await descend(objective, start, { ...INNER, held: index, reaches: linearised.reaches });
    return {
      distance,
      root: Math.sqrt(Math.max(0, trial.cost - best.cost) / best.level),
      values: trial.values,
    };
  }

  let distance = Math.min(Math.sqrt(variance) || Infinity, sizeOf(centre, range));
  for (let count = 0; count < MOST_PROBES && inside.distance < room; count++) {
    const probe = await probeAt(Math.min(distance, room));
    if (Math.abs(probe.root - 1) < CLOSE_ENOUGH)
      return clamped(centre + (side * probe.distance) / probe.root, range);
    if (probe.root < 1) inside = probe;
    else outside = probe;
    distance = nextDistance(inside, outside);
  }
  return outside && Number.isFinite(outside.root) ? centre + side * distance : undefined;
}
