/** Pauli strings and their sums. Qubit 0 is the most significant bit of a state's number, as spin 1 is. */
import { entryOf } from '../../data/collections.ts';
import {
  type Complex,
  complex,
  conjugate,
  I,
  magnitude,
  ONE,
  plus,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import type { Ket } from '../../numerics/ket.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';

/** X on the bits of `x` alone, Z on those of `z` alone, and Y on those of both. */
export interface Pauli {
  readonly x: number;
  readonly z: number;
}

export interface PauliTerm extends Pauli {
  readonly factor: Complex;
}

export type PauliSum = readonly PauliTerm[];

export const IDENTITY: Pauli = { x: 0, z: 0 };

const POWERS_OF_I = [ONE, I, complex(-1), complex(0, -1)];
/** Terms below this share of the largest are rounding error. */
const ROUNDING = 1e-12;

export function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** (−1) to the number of bits set. */
export function paritySign(bits: number): number {
  let folded = bits ^ (bits >>> 16);
  folded ^= folded >>> 8;
  folded ^= folded >>> 4;
  return 1 - 2 * ((0x6996 >> (folded & 15)) & 1);
}

export const weightOf = ({ x, z }: Pauli) => bitCount(x | z);
export const keyOf = ({ x, z }: Pauli) => x * 2 ** 24 + z;

/** P|s⟩ = phase × (−1)^(z·s) |s ⊕ x⟩. */
export const phaseOfString = ({ x, z }: Pauli) => POWERS_OF_I[bitCount(x & z) & 3];

/** From letters such as "XIZ". */
export function pauliFrom(letters: string): Pauli {
  const maskOf = (among: string) =>
    [...letters].reduce((mask, letter) => 2 * mask + Number(among.includes(letter)), 0);
  return { x: maskOf('XY'), z: maskOf('YZ') };
}

export function productOf(a: Pauli, b: Pauli): PauliTerm {
  const string = { x: a.x ^ b.x, z: a.z ^ b.z };
  const phase = times(times(phaseOfString(a), phaseOfString(b)), conjugate(phaseOfString(string)));
  return { ...string, factor: scaled(phase, paritySign(a.z & b.x)) };
}

/** Gathers like strings, and drops those that cancel. */
export function collected(terms: PauliSum): PauliTerm[] {
  const factors = new Map<number, PauliTerm>();
  for (const term of terms)
    factors.set(keyOf(term), {
      ...term,
      factor: plus(term.factor, factors.get(keyOf(term))?.factor ?? ZERO),
    });
  const largest = terms.reduce((most, { factor }) => Math.max(most, magnitude(factor)), 0);
  return [...factors.values()].filter(({ factor }) => magnitude(factor) > ROUNDING * largest);
}

export const scaledSum = (sum: PauliSum, by: Complex): PauliSum =>
  sum.map((term) => ({ ...term, factor: times(by, term.factor) }));

export const adjointSum = (sum: PauliSum): PauliSum =>
  sum.map((term) => ({ ...term, factor: conjugate(term.factor) }));

/** The complex conjugate of the matrix, in which each Y changes sign. */
export const conjugateSum = (sum: PauliSum): PauliSum =>
  sum.map((term) => ({ ...term, factor: scaled(conjugate(term.factor), paritySign(term.x & term.z)) }));

/** The same operator, with so many qubits after its own. */
export const shiftedSum = (sum: PauliSum, qubits: number): PauliSum =>
  sum.map(({ x, z, factor }) => ({ x: x << qubits, z: z << qubits, factor }));

export function sumProduct(left: PauliSum, right: PauliSum): PauliSum {
  return collected(
    left.flatMap((a) =>
      scaledSum(
        right.map((b) => scaledSum([productOf(a, b)], b.factor)[0]),
        a.factor,
      ),
    ),
  );
}

/** Replaces values f(s) by their Walsh coefficients, the means of (−1)^(z·s) f(s). */
export function walshTransform(values: Float64Array): Float64Array {
  for (let bit = 1; bit < values.length; bit *= 2) {
    for (let low = 0; low < values.length; low++) {
      if (low & bit) continue;
      const high = values[low + bit];
      values[low + bit] = (values[low] - high) / 2;
      values[low] = (values[low] + high) / 2;
    }
  }
  return values;
}

/** Of a matrix whose size is a power of two. */
export function pauliSumOf(matrix: SparseMatrix): PauliSum {
  const bands = new Map<number, Float64Array[]>();
  forEachEntry(matrix, (row, column, re, im) => {
    const band = entryOf(bands, row ^ column, () => [0, 1].map(() => new Float64Array(matrix.rows)));
    [band[0][column], band[1][column]] = [re, im];
  });
  const terms = [...bands].flatMap(([x, band]) => {
    const [re, im] = band.map(walshTransform);
    return [...re.keys()]
      .filter((z) => re[z] || im[z])
      .map((z) => ({ x, z, factor: times(complex(re[z], im[z]), conjugate(phaseOfString({ x, z }))) }));
  });
  return collected(terms);
}

/** total += factor × P ket. Returns the total. */
export function addString(total: Ket, string: Pauli, ket: Ket, factor: Complex): Ket {
  const { x, z } = string;
  const { re, im } = times(factor, phaseOfString(string));
  for (let state = 0; 2 * state < ket.length; state++) {
    const sign = paritySign(state & z);
    total[2 * (state ^ x)] += sign * (re * ket[2 * state] - im * ket[2 * state + 1]);
    total[2 * (state ^ x) + 1] += sign * (re * ket[2 * state + 1] + im * ket[2 * state]);
  }
  return total;
}

export const stringOn = (string: Pauli, ket: Ket): Ket =>
  addString(new Float64Array(ket.length), string, ket, ONE);

export function sumOn(sum: PauliSum, ket: Ket): Ket {
  return sum.reduce<Ket>(
    (total, term) => addString(total, term, ket, term.factor),
    new Float64Array(ket.length),
  );
}

/** Those of each sum, each once and without the identity: first those that flip qubits, and the lighter before the heavier. */
export function stringsOf(...sums: readonly PauliSum[]): Pauli[] {
  const distinct = new Map(sums.flat().map(({ x, z }) => [keyOf({ x, z }), { x, z }]));
  distinct.delete(0);
  return [...distinct.values()].sort(
    (a, b) => Number(a.x === 0) - Number(b.x === 0) || weightOf(a) - weightOf(b),
  );
}
