/** A target with its automatic choices held: those of its study, and the panels of its instrument response. */
import { dot } from '../numerics/ket.ts';
import { placedAt } from '../data/input-error.ts';
import type { Dataset } from '../data/result.ts';
import { DEFAULT_TOLERANCE } from '../methods/common-schema.ts';
import type { Diagnostics } from '../methods/solver.ts';
import type { Frozen } from '../study/frozen.ts';
import type { Projected } from './projection.ts';
import type { Assignment, Target } from './target.ts';
import type { Workers } from './workers.ts';

const FINEST_REFINEMENT = 16;

export interface FrozenTarget {
  readonly target: Target;
  readonly frozen: Frozen;
  readonly refinement: number;
  readonly diagnostics: Diagnostics;
}

export interface Comparison extends Projected {
  /** The study's own datasets, and the key of the request that gave them. */
  readonly datasets: readonly Dataset[];
  readonly key: string;
}

function inStudy(error: unknown): never {
  throw placedAt(['study'], error);
}

/** `near` spares the study's run if only the target's own settings differ. */
export async function compareAt(
  { target, frozen, refinement }: FrozenTarget,
  assignment: Assignment,
  workers: Workers,
  near?: Comparison,
): Promise<Comparison> {
  const request = target.requestAt(assignment, refinement);
  const study = { ...request.study, method: frozen.method };
  const names = target.neededAmong(frozen.names);
  const datasets =
    near?.key === request.key
      ? near.datasets
      : await workers.run<'repeat'>({ kind: 'repeat', study, frozen, names }).catch(inStudy);
  return { ...target.compare(datasets, request), datasets, key: request.key };
}

/** How far two models of a target differ, relative to its data. */
export function changeBetween({ projection }: Target, first: Projected, second: Projected): number {
  const difference = first.residuals.map((value, at) => value - second.residuals[at]);
  return Math.sqrt(dot(difference, difference)) / projection.size;
}

export function toleranceOf({ frozen }: FrozenTarget): number {
  return frozen.method.tolerance ?? DEFAULT_TOLERANCE;
}

/** Halves the panels of the response until that changes nothing. */
async function refined(start: FrozenTarget, assignment: Assignment, workers: Workers): Promise<FrozenTarget> {
  let [held, coarse] = [start, await compareAt(start, assignment, workers)];
  while (held.refinement < FINEST_REFINEMENT) {
    const finer = { ...held, refinement: 2 * held.refinement };
    const fine = await compareAt(finer, assignment, workers);
    if (changeBetween(held.target, coarse, fine) <= toleranceOf(held)) return held;
    [held, coarse] = [finer, fine];
  }
  const warning =
    'The model beats too quickly to be integrated over the instrument response. Give the study finite pulses.';
  return { ...held, diagnostics: { ...held.diagnostics, warnings: [...held.diagnostics.warnings, warning] } };
}

/** `earlier` keeps its theory, which "auto" might otherwise change on the way. */
export async function freezeTarget(
  target: Target,
  assignment: Assignment,
  workers: Workers,
  earlier?: FrozenTarget,
): Promise<FrozenTarget> {
  const { study } = target.requestAt(assignment, 1);
  const task = {
    kind: 'freeze',
    study: { ...study, method: earlier?.frozen.method ?? study.method },
  } as const;
  const frozen = await workers.run<'freeze'>(task).catch(inStudy);
  const held = { target, frozen, refinement: 1, diagnostics: frozen.diagnostics };
  return target.settings.responseFwhm === undefined ? held : refined(held, assignment, workers);
}
