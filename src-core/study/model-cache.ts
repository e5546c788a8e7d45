/** Keeps the last model, so that changing a pulse or a delay does not diagonalise again. */
import { theoryOf } from '../methods/theories.ts';
import type { Model } from '../methods/theory.ts';
import { bytesInUse } from '../numerics/memory.ts';
import type { Truncation } from '../systems/quantum-system.ts';
import type { Point } from './open.ts';

/** A search for enough quanta or depth visits several models in each run; more than one is kept only while they are small. */
const MOST_MODELS = 8;
const MOST_BYTES = 2 ** 26;

/** Least recently used first. */
const models = new Map<string, Model>();

export function modelFor(
  { system, units, method, tolerance }: Point,
  { excitations, quanta }: Truncation,
  approach: unknown,
): Model {
  const key = JSON.stringify([
    system.definition,
    units.name,
    excitations,
    quanta,
    method,
    approach,
    tolerance,
  ]);
  const known = models.get(key);
  models.delete(key);
  for (const [oldKey, old] of models) {
    if (models.size < MOST_MODELS && bytesInUse() <= MOST_BYTES) break;
    old.release();
    models.delete(oldKey);
  }
  const model =
    known ?? theoryOf(method).model(system.build({ excitations, quanta }), method, approach, tolerance);
  models.set(key, model);
  return model;
}
