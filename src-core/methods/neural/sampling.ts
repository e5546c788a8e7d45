/** The elements of ρ that a step is judged on: all of them, or those that a Metropolis walk visits. */
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Random } from '../../numerics/random.ts';
import type { DensityNetwork } from './network.ts';

/** An element on or above the diagonal. It stands for its mirror image too. */
export interface Visit {
  readonly row: number;
  readonly column: number;
  readonly weight: number;
}

export interface Sampler {
  /** Weighted by |ρ(σ, η)|². */
  elements(network: DensityNetwork): Visit[];
  /** Weighted by ρ(σ, σ). */
  diagonal(network: DensityNetwork): Visit[];
}

function squareOf(network: DensityNetwork, row: number, column: number): number {
  const { re, im } = network.element(row, column);
  return re * re + im * im;
}

function withUnitSum(visits: readonly Visit[]): Visit[] {
  const total = visits.reduce((sum, { weight }) => sum + weight, 0);
  return visits.map(({ row, column, weight }) => ({ row, column, weight: weight / total }));
}

export function exactSums(spins: number): Sampler {
  const states = [...Array(2 ** spins).keys()];
  return {
    elements: (network) =>
      withUnitSum(
        states.flatMap((row) =>
          states.slice(row).map((column) => ({
            row,
            column,
            weight: (row === column ? 1 : 2) * squareOf(network, row, column),
          })),
        ),
      ),
    diagonal: (network) =>
      withUnitSum(states.map((row) => ({ row, column: row, weight: network.element(row, row).re }))),
  };
}

/** Samples that a walk discards after the parameters have changed. */
const BURN_IN = 20;

/**
 * A move flips one spin, or the spins that a term of the Hamiltonian flips; on the ket, on the bra or on both. The walk follows |ρ|, and
 * its visits are weighted by |ρ| again. One that followed |ρ|² would miss the small elements, and let the state collapse to a pure one.
 */
export function metropolis(spins: number, hamiltonian: SparseMatrix, count: number, random: Random): Sampler {
  const flips = new Set(Array.from({ length: spins }, (_, spin) => 1 << spin));
  forEachEntry(hamiltonian, (row, column) => row !== column && flips.add(row ^ column));
  const masks = [...flips];

  const walker = (isDiagonal: boolean) => {
    let [row, column] = [0, 0];
    return (network: DensityNetwork) => {
      const weightOf = (ket: number, bra: number) =>
        isDiagonal ? network.element(ket, ket).re : Math.sqrt(squareOf(network, ket, bra));
      const visits = new Map<number, Visit>();
      let weight = weightOf(row, column);
      for (let sample = -BURN_IN; sample < count; sample++) {
        // An odd number of moves, so that a walk that accepts them all does not keep its parity.
        for (let move = 0; move < 2 * spins + 1; move++) {
          const [mask, sides] = [masks[random.integer(masks.length)], isDiagonal ? 3 : 1 + random.integer(3)];
          const [ket, bra] = [sides & 1 ? row ^ mask : row, sides & 2 ? column ^ mask : column];
          const proposed = weightOf(ket, bra);
          if (proposed >= weight * random.uniform()) [row, column, weight] = [ket, bra, proposed];
        }
        if (sample < 0) continue;
        const [low, high] = [Math.min(row, column), Math.max(row, column)];
        const key = low * 2 ** spins + high;
        visits.set(key, {
          row: low,
          column: high,
          weight: (visits.get(key)?.weight ?? 0) + (isDiagonal ? 1 : weight),
        });
      }
      return withUnitSum([...visits.values()]);
    };
  };
  return { elements: walker(false), diagonal: walker(true) };
}
