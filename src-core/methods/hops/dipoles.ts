/** Dipole operators on the ket and the bra of a wave, for which ρ is |ket⟩⟨bra|. */
import { entryOf } from '../../data/collections.ts';
import type { Action } from '../../fields/diagrams.ts';
import { type Complex, complex, conjugate, isZero, plus, times, ZERO } from '../../numerics/complex.ts';
import { sparseAdjoint, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Basis } from './basis.ts';
import type { Space } from './space.ts';
import { emptied, type Wave } from './wave.ts';

/** The weights of μx, μy and μz. */
export type Direction = readonly Complex[];

/** μ₊, or μ₋, by axis. */
type Ladder = readonly SparseMatrix[];

/** Visits column `state` of Σ direction × μ, given the adjoint of each μ. */
function forEachInColumn(
  adjoints: Ladder,
  direction: Direction,
  state: number,
  visit: (row: number, value: Complex) => void,
): void {
  adjoints.forEach(({ rowStart, columnIndex, values }, axis) => {
    if (isZero(direction[axis])) return;
    for (let entry = rowStart[state]; entry < rowStart[state + 1]; entry++)
      visit(columnIndex[entry], times(direction[axis], complex(values[2 * entry], -values[2 * entry + 1])));
  });
}

/** ⟨bra|μ|ket⟩ in one basis: offsets of the two amplitudes, and then (re, im) of the element between them. */
export type Reading = readonly number[];

export class Dipoles {
  readonly raising: Ladder;
  private readonly lowering: Ladder;
  private readonly size: number;

  constructor(raising: Ladder) {
    this.raising = raising;
    this.lowering = raising.map(sparseAdjoint);
    this.size = raising[0].rows;
  }

  /**
   * Acts on every auxiliary, and leaves the drifts and the clock alone. `only` restricts a raising to some of the states
   * that it reaches. Nothing if nothing is left.
   */
  act(
    wave: Wave,
    space: Space,
    action: Action,
    direction: Direction,
    only?: readonly number[],
  ): Wave | undefined {
    const { basis } = wave;
    const offset = action[0] === 'K' ? 0 : this.size;
    const weights = action[0] === 'K' ? direction : direction.map(conjugate);
    const isActedOn = (slot: number) => slot >= offset && slot < offset + this.size;
    const moves: { from: number; slot: number; value: Complex }[] = [];
    if (only) {
      for (const state of only) {
        forEachInColumn(this.raising, weights.map(conjugate), state, (source, value) => {
          const from = basis.slotPlaces.get(source + offset);
          if (from !== undefined) moves.push({ from, slot: state + offset, value: conjugate(value) });
        });
      }
    } else {
      const adjoints = action[1] === 'u' ? this.lowering : this.raising;
      basis.slots.forEach((slot, from) => {
        if (isActedOn(slot))
          forEachInColumn(adjoints, weights, slot - offset, (row, value) =>
            moves.push({ from, slot: row + offset, value }),
          );
      });
    }
    if (moves.length === 0) return undefined;
    basis.slots.forEach((slot, from) => isActedOn(slot) || moves.push({ from, slot, value: complex(1) }));

    const target = space.basisHolding([...new Set(moves.map(({ slot }) => slot))], basis.members);
    const { vector, ...rest } = emptied(wave, target, space.network);
    for (const { from, slot, value } of moves) {
      const [source, first] = [from * basis.columnLength, target.slotPlaces.get(slot)! * basis.columnLength];
      for (let at = 0; at < basis.columnLength; at += 2) {
        vector[first + at] += value.re * wave.vector[source + at] - value.im * wave.vector[source + at + 1];
        vector[first + at + 1] +=
          value.re * wave.vector[source + at + 1] + value.im * wave.vector[source + at];
      }
    }
    return { ...rest, vector, age: 0 };
  }

  /** Tr[μ ρ], whichever side the action is on. It goes through the more excited half, whose states have few ways down. */
  reading({ slots, slotPlaces, columnLength }: Basis, action: Action, direction: Direction): Reading {
    const isKetHigher = action === 'Kd' || action === 'Bu';
    const [higher, lower] = isKetHigher ? [0, this.size] : [this.size, 0];
    const weights = isKetHigher ? direction : direction.map(conjugate);
    return slots.flatMap((slot, place) => {
      if (slot < higher || slot >= higher + this.size) return [];
      const elements = new Map<number, Complex>();
      forEachInColumn(this.raising, weights, slot - higher, (state, value) => {
        const other = slotPlaces.get(state + lower);
        if (other !== undefined)
          elements.set(
            other,
            plus(
              entryOf(elements, other, () => ZERO),
              value,
            ),
          );
      });
      return [...elements].flatMap(([other, { re, im }]) =>
        isKetHigher
          ? [other * columnLength, place * columnLength, re, im]
          : [place * columnLength, other * columnLength, re, -im],
      );
    });
  }
}

/** Adds weight × ⟨bra|μ|ket⟩ to the pair at `at`. */
export function addReading(
  out: Float64Array,
  at: number,
  reading: Reading,
  vector: Float64Array,
  weight: number,
): void {
  for (let entry = 0; entry < reading.length; entry += 4) {
    const bra = reading[entry];
    const ket = reading[entry + 1];
    const re = vector[bra] * vector[ket] + vector[bra + 1] * vector[ket + 1];
    const im = vector[bra] * vector[ket + 1] - vector[bra + 1] * vector[ket];
    out[at] += weight * (reading[entry + 2] * re - reading[entry + 3] * im);
    out[at + 1] += weight * (reading[entry + 2] * im + reading[entry + 3] * re);
  }
}
