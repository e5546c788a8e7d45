/**
 * Isotropic averages of any even rank. The average of Π (e_k · R u_k) over rotations R is Σ_αβ F_α M_αβ G_β, where α
 * and β run over the ways to pair the vectors, F and G are the products of dot products of the laboratory and the
 * molecular vectors, and M is the (pseudo-)inverse of the pairings' Gram matrix, 3^(loops that α and β form).
 * For rank 4 this is M = (5δ_αβ − 1)/30.
 */
import type { ComplexVector } from '../data/values.ts';
import { type Complex, ONE, plus, scaled, times, ZERO } from '../numerics/complex.ts';
import { SparseBuilder } from '../numerics/sparse.ts';
import { eigenstatesOf } from '../systems/states.ts';

export const MAX_AVERAGE_RANK = 8;

/** The partner of each vector. */
type Pairing = readonly number[];

function pairingsOf(partners: Pairing): Pairing[] {
  const first = partners.indexOf(-1);
  if (first < 0) return [partners];
  return partners.flatMap((taken, second) => {
    if (taken >= 0 || second === first) return [];
    return pairingsOf(partners.map((partner, k) => (k === first ? second : k === second ? first : partner)));
  });
}

function loopCount(alpha: Pairing, beta: Pairing): number {
  const seen = new Set<number>();
  let loops = 0;
  for (const start of alpha.keys()) {
    if (!seen.has(start)) loops++;
    for (let k = start; !seen.has(k); k = beta[alpha[k]]) seen.add(k).add(alpha[k]);
  }
  return loops;
}

function inverseGram(pairings: readonly Pairing[]): number[][] {
  const gram = new SparseBuilder(pairings.length, pairings.length);
  pairings.forEach((alpha, row) =>
    pairings.forEach((beta, column) => gram.add(row, column, 3 ** loopCount(alpha, beta), 0)),
  );
  const modes = eigenstatesOf(gram.build()).filter((mode) => mode.energy > 1e-6);
  const element = (row: number, column: number) =>
    modes.reduce(
      (sum, { energy, amplitudes }) => sum + (amplitudes[row].re * amplitudes[column].re) / energy,
      0,
    );
  return pairings.map((_, row) => pairings.map((_, column) => element(row, column)));
}

const tensorsByRank = new Map<number, { pairings: Pairing[]; inverse: number[][] }>();

function isotropicTensors(rank: number) {
  if (!tensorsByRank.has(rank)) {
    const pairings = pairingsOf(Array.from({ length: rank }, () => -1));
    tensorsByRank.set(rank, { pairings, inverse: inverseGram(pairings) });
  }
  return tensorsByRank.get(rank)!;
}

/** No conjugate is taken: a conjugate field brings its own conjugate polarization. */
function dot(a: ComplexVector, b: ComplexVector): Complex {
  return a.map((value, axis) => times(value, b[axis])).reduce(plus);
}

/** Gives the mean over orientations of Π_k (laboratory[k] · molecular axis number axes[k]). */
export function isotropicWeights(laboratory: readonly ComplexVector[]): (axes: readonly number[]) => Complex {
  const { pairings, inverse } = isotropicTensors(laboratory.length);
  const products = pairings.map((pairing) =>
    pairing.map((partner, k) => (partner > k ? dot(laboratory[k], laboratory[partner]) : ONE)).reduce(times),
  );
  const coefficients = inverse.map((row) =>
    row.map((value, alpha) => scaled(products[alpha], value)).reduce(plus),
  );
  return (axes) =>
    coefficients
      .filter((_, beta) => pairings[beta].every((partner, k) => axes[partner] === axes[k]))
      .reduce(plus, ZERO);
}
