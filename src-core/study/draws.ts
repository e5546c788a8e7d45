import { InputError } from '../data/input-error.ts';
import { isSampled } from './sampling.ts';
import type { Study } from './schema.ts';
import { methodsOf } from './shards.ts';

/** Whether the result is a mean over disorder or trajectories, under any of its methods. */
export function hasDraws(study: unknown): boolean {
  return methodsOf(study).some(({ opened }) => isSampled(opened.point(0)));
}

/** The study with this many draws of disorder, or trajectories. */
export function withDraws(study: unknown, draws: number): Study {
  if (!hasDraws(study)) throw new InputError([], 'This study has neither disorder nor trajectories to draw.');
  const { method = {}, compare } = study as Study;
  const namesSampledTheory =
    !compare && (method.kind ?? 'auto') !== 'auto' && methodsOf(study)[0].opened.point(0).trajectories;
  const field = 'trajectories' in method || namesSampledTheory ? 'trajectories' : 'samples';
  return { ...(study as Study), method: { ...method, [field]: draws } };
}
