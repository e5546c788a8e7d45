/** Keeps the last model, so that changing a pulse or a delay does not diagonalise again. */
import type { Approach } from '../methods/cost.ts';
import type { LinearModel } from '../methods/linear-solver.ts';
import { createModel } from '../methods/theories.ts';
import { bytesInUse } from '../numerics/memory.ts';
import type { Truncation } from '../systems/quantum-system.ts';
import type { Point } from './open.ts';

/** A search for enough quanta visits several models in each run; more than one is kept only while they are small. */
const MOST_MODELS = 8;
const MOST_BYTES = 2 ** 27;

/** Least recently used first. */
const models = new Map<string, LinearModel>();

export function modelFor(
  { system, units, tolerance }: Point,
  truncation: Truncation,
  { isPure, propagator }: Approach,
): LinearModel {
  const key = JSON.stringify([system.definition, units.name, truncation, isPure, propagator, tolerance]);
  const known = models.get(key);
  models.delete(key);
  for (const [oldKey, old] of models) {
    if (models.size < MOST_MODELS && bytesInUse() <= MOST_BYTES) break;
    old.propagator.release();
    models.delete(oldKey);
  }
  const model = known ?? createModel(system.build(truncation), { isPure, propagator }, tolerance);
  models.set(key, model);
  return model;
}
