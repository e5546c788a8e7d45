/** A diagram's tensor as a sum of products of directions, of which a trajectory follows one. */
import {
  type Complex,
  complex,
  conjugate,
  magnitude,
  plus,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import type { Direction } from './dipoles.ts';

export interface Orientation {
  /** Of length 1, for each dipole operator but the last, which is read along any direction at no cost. */
  readonly directions: readonly Direction[];
  /** How large its part of the signal may be. */
  readonly weight: number;
}

const AXES = [0, 1, 2];

const entriesOf = (tensor: Float64Array): Complex[] =>
  Array.from({ length: tensor.length / 2 }, (_, at) => complex(tensor[2 * at], tensor[2 * at + 1]));

const lengthOf = (vector: readonly Complex[]) => Math.hypot(...vector.map(magnitude));

/** The direction in which the last dipole reads the part of a tensor that lies along the other directions. */
export function readingDirection(tensor: Float64Array, directions: readonly Direction[]): Direction {
  return directions.reduce((rest: readonly Complex[], direction) => {
    const block = rest.length / 3;
    return rest
      .slice(0, block)
      .map((_, at) =>
        AXES.map((axis) => times(conjugate(direction[axis]), rest[axis * block + at])).reduce(plus, ZERO),
      );
  }, entriesOf(tensor));
}

/** The lines of the tensor through its largest entry, which are its factors if it is a single product. */
function factorsOf(entries: readonly Complex[], acting: number): Direction[] {
  const largest = entries.reduce(
    (best, entry, at) => (magnitude(entry) > magnitude(entries[best]) ? at : best),
    0,
  );
  return Array.from({ length: acting }, (_, operator) => {
    const stride = 3 ** (acting - operator);
    const first = largest - (Math.floor(largest / stride) % 3) * stride;
    const line = AXES.map((axis) => entries[first + axis * stride]);
    return line.map((entry) => scaled(entry, 1 / lengthOf(line)));
  });
}

/** `strengths` are the sizes of the dipole along each axis. A fixed molecule has one orientation, and an average many. */
export function orientationsOf(tensor: Float64Array, strengths: readonly number[]): Orientation[] {
  const entries = entriesOf(tensor);
  const acting = Math.round(Math.log(entries.length) / Math.log(3)) - 1;
  const size = lengthOf(entries);
  if (size === 0) return [];
  const factors = factorsOf(entries, acting);
  if (lengthOf(readingDirection(tensor, factors)) > (1 - 1e-12) * size)
    return [{ directions: factors, weight: 1 }];
  return Array.from({ length: 3 ** acting }, (_, index) => {
    const axes = factors.map((_factor, operator) => Math.floor(index / 3 ** (acting - 1 - operator)) % 3);
    const read = lengthOf(AXES.map((axis) => scaled(entries[3 * index + axis], strengths[axis])));
    return {
      directions: axes.map((own) => AXES.map((axis) => complex(Number(axis === own)))),
      weight: axes.reduce((product, axis) => product * strengths[axis], read),
    };
  });
}
