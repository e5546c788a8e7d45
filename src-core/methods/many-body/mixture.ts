/** A density matrix as weighted kets. */
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Ket } from '../../numerics/ket.ts';
import type { Random } from '../../numerics/random.ts';
import { PureDensity } from '../../systems/pure-density.ts';
import { eigenstatesOf, submatrix } from '../../systems/states.ts';

export interface Member {
  readonly weight: number;
  readonly ket: Ket;
}

/** The kets are orthonormal, and the heaviest comes first. */
export type Mixture = readonly Member[];

const NEGLIGIBLE_WEIGHT = 1e-9;

export function mixtureOf(density: SparseMatrix): Mixture {
  if (density instanceof PureDensity) return [{ weight: 1, ket: density.ket }];
  const occupied = new Set<number>();
  forEachEntry(density, (row) => occupied.add(row));
  const states = [...occupied];
  return eigenstatesOf(submatrix(density, states, states))
    .filter(({ energy }) => energy > NEGLIGIBLE_WEIGHT)
    .reverse()
    .map(({ energy: weight, amplitudes }) => {
      const ket = new Float64Array(2 * density.rows);
      amplitudes.forEach(({ re, im }, place) => ket.set([re, im], 2 * states[place]));
      return { weight, ket };
    });
}

/** An index, with a chance in proportion to its weight. */
export function drawn(weights: readonly number[], random: Random): number {
  let rest = random.uniform() * weights.reduce((a, b) => a + b);
  return Math.max(
    0,
    weights.findIndex((weight) => (rest -= weight) <= 0),
  );
}
