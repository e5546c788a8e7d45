/** Complex vectors in ordinary memory, for work on states too small to repay the kernels. */
import { type Complex, complex } from './complex.ts';
import type { SparseMatrix } from './sparse.ts';

/** With (re, im) interleaved. */
export type Ket = Float64Array;

export function basisKet(size: number, state = 0): Ket {
  const ket = new Float64Array(2 * size);
  ket[2 * state] = 1;
  return ket;
}

/** Of real vectors; for kets it is Re⟨a|b⟩. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** ⟨bra|ket⟩. */
export function overlap(bra: Ket, ket: Ket): Complex {
  let re = 0;
  let im = 0;
  for (let at = 0; at < ket.length; at += 2) {
    re += bra[at] * ket[at] + bra[at + 1] * ket[at + 1];
    im += bra[at] * ket[at + 1] - bra[at + 1] * ket[at];
  }
  return complex(re, im);
}

/** total += factor × ket. Returns the total. */
export function addKet(total: Ket, ket: Ket, { re, im }: Complex): Ket {
  for (let at = 0; at < ket.length; at += 2) {
    total[at] += re * ket[at] - im * ket[at + 1];
    total[at + 1] += re * ket[at + 1] + im * ket[at];
  }
  return total;
}

export function normalised(ket: Ket): Ket {
  const size = Math.sqrt(dot(ket, ket));
  return ket.map((value) => value / size);
}

export function probabilitiesOf(ket: Ket): Float64Array {
  const probabilities = new Float64Array(ket.length / 2);
  for (let state = 0; state < probabilities.length; state++)
    probabilities[state] = ket[2 * state] ** 2 + ket[2 * state + 1] ** 2;
  return probabilities;
}

export function applied({ rows, rowStart, columnIndex, values }: SparseMatrix, ket: Ket): Ket {
  const result = new Float64Array(2 * rows);
  for (let row = 0; row < rows; row++) {
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      const at = 2 * columnIndex[entry];
      result[2 * row] += values[2 * entry] * ket[at] - values[2 * entry + 1] * ket[at + 1];
      result[2 * row + 1] += values[2 * entry] * ket[at + 1] + values[2 * entry + 1] * ket[at];
    }
  }
  return result;
}
