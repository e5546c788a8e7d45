/** How quickly the coherence of each exciton is likely to decay. It decides how long a sampled response is followed. */
import { entryOf } from '../../data/collections.ts';
import { type Complex, conjugate, magnitude, plus, scaled, times, ZERO } from '../../numerics/complex.ts';
import { forEachEntry } from '../../numerics/sparse.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import { type Exponentials, halfTransformAt } from '../../systems/baths/exponentials.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { type Eigenstate, eigenstatesOf, submatrix } from '../../systems/states.ts';
import type { BathModes } from './modes.ts';
import type { Network } from './network.ts';

export interface Line {
  /** Of the absorption. */
  readonly share: number;
  /** By the golden rule: half the rate of leaving the state. */
  readonly decay: number;
  /** For each kind of bath, Σ ⟨L⟩², which dephases, and Σ ⟨L²⟩, which is all the coupling that there is. */
  readonly baths: ReadonlyMap<Exponentials, { dephasing: number; whole: number }>;
}

/** More states than this are not diagonalised. */
export const MOST_LINES = 48;

/** Re g(t), for g = ∫₀ᵗ ds ∫₀ˢ C = Σ (g/w²)(exp(−wt) + wt − 1) + remainder t. */
function dephasingAt({ terms, remainder }: Exponentials, time: number): number {
  return terms.reduce((sum, { amplitude, rate }) => {
    const decay = Math.exp(-rate.re * time);
    const re = decay * Math.cos(rate.im * time) + rate.re * time - 1;
    const im = rate.im * time - decay * Math.sin(rate.im * time);
    const angle = Math.atan2(amplitude.im, amplitude.re) - 2 * Math.atan2(rate.im, rate.re);
    return (
      sum + (magnitude(amplitude) / magnitude(rate) ** 2) * (re * Math.cos(angle) - im * Math.sin(angle))
    );
  }, remainder * time);
}

/** The exponent of a line's decay, or of its echo's. The golden rule overrates a slow bath, so one site alone is the limit. */
export function exponentOf({ decay, baths }: Line, time: number, isEcho: boolean): number {
  let [own, limit] = [(isEcho ? 2 : 1) * decay * time, 0];
  for (const [bath, { dephasing, whole }] of baths) {
    const free = dephasingAt(bath, time);
    const exponent = isEcho ? 4 * free - dephasingAt(bath, 2 * time) : free;
    own += dephasing * exponent;
    limit += whole * exponent;
  }
  return Math.min(own, limit);
}

/** An exciton on n sites dephases n times more slowly than one site. It spreads to about 2 (V/σ)^(2/3) of them. */
export function guessedLines(baths: readonly Bath[], modes: readonly BathModes[], bandwidth: number): Line[] {
  const width = [...new Set(baths)].reduce((least, bath) => Math.min(least, bath.lineWidth()), Infinity);
  const sites = Math.max(1, Math.min(baths.length, 1 + 2 * (bandwidth / 4 / width) ** (2 / 3)));
  const kinds = [...new Set(modes)].map(({ expansion }) => [
    [expansion, { dephasing: 1 / sites, whole: 1 }] as const,
  ]);
  return (kinds.length > 0 ? kinds : [[]]).map((kind) => ({ share: 1, decay: 0, baths: new Map(kind) }));
}

function strengthOf({ amplitudes }: Eigenstate, { raising, manifolds }: QuantumSystem): number {
  return raising.reduce((strength, component) => {
    const elements = new Map<number, Complex>();
    forEachEntry(submatrix(component, manifolds[1], manifolds[0]), (row, column, re, im) =>
      elements.set(column, plus(elements.get(column) ?? ZERO, times(conjugate(amplitudes[row]), { re, im }))),
    );
    return [...elements.values()].reduce((sum, element) => sum + magnitude(element) ** 2, strength);
  }, 0);
}

/** ⟨a|L|b⟩ of each bath that acts on either. */
function elementsOf(a: Eigenstate, b: Eigenstate, { manifolds, couplings }: Network): Map<number, Complex> {
  const elements = new Map<number, Complex>();
  manifolds[1].forEach((state, at) => {
    const overlap = times(conjugate(a.amplitudes[at]), b.amplitudes[at]);
    for (const { bath, strength } of couplings[state])
      elements.set(bath, plus(elements.get(bath) ?? ZERO, scaled(overlap, strength)));
  });
  return elements;
}

export function excitonLines(system: QuantumSystem, network: Network): Line[] {
  const states = system.manifolds[1];
  const excitons = eigenstatesOf(submatrix(system.hamiltonian, states, states));
  const strengths = excitons.map((exciton) => strengthOf(exciton, system));
  const total = strengths.reduce((a, b) => a + b);
  return excitons.map((exciton, index) => {
    const baths = new Map<Exponentials, { dephasing: number; whole: number }>();
    let decay = 0;
    for (const other of excitons) {
      for (const [bath, element] of elementsOf(exciton, other, network)) {
        const [{ expansion }, squared] = [network.baths[bath], magnitude(element) ** 2];
        const sums = entryOf(baths, expansion, () => ({ dephasing: 0, whole: 0 }));
        sums.whole += squared;
        if (other === exciton) sums.dephasing += squared;
        else decay += squared * Math.max(0, halfTransformAt(expansion, exciton.energy - other.energy).re);
      }
    }
    return { share: strengths[index] / total, decay, baths };
  });
}
