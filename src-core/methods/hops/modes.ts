/** What each bath comes to: modes of the hierarchy, a part that acts at once, and the spectrum of the noise. */
import { memoized } from '../../data/collections.ts';
import { type Complex, complex, magnitude, plus, reciprocal, times } from '../../numerics/complex.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import { type Expansion, ladderOf } from '../../systems/baths/expansions.ts';
import type { DecayTerm } from '../../systems/baths/exponentials.ts';
import type { Filter, HopsMethod } from './schema.ts';

export interface Mode extends DecayTerm {
  /** What one quantum takes of the depth. */
  readonly weight: number;
  readonly filters: readonly Filter[];
}

export interface BathModes {
  /** All of C(t), which the noise has. */
  readonly expansion: Expansion;
  readonly modes: readonly Mode[];
  /** G = ∫₀^∞ dt of the part of C(t) that has no mode. Source: Citty et al. 2024, Eq. 29. */
  readonly instant: Complex;
}

export interface Expanding {
  readonly method: HopsMethod;
  /** The spread of the system's energies. */
  readonly bandwidth: number;
  readonly tolerance: number;
}

const HEAVIEST = 4;
/** However slow a mode is, the system moves on before it has gathered more quanta than this. */
const MOST_MEAN_QUANTA = 5;

/** Where the tail of a Poisson distribution of mean |g|/|w|² falls below the tolerance. */
export function quantaNeeded({ amplitude, rate }: DecayTerm, tolerance: number): number {
  const mean = 1 / (magnitude(rate) ** 2 / magnitude(amplitude) + 1 / MOST_MEAN_QUANTA);
  let quanta = 0;
  for (let term = Math.exp(-mean), tail = 1 - term; tail > tolerance / 4 || quanta < 1; tail -= term)
    term *= mean / ++quanta;
  return quanta;
}

/** The term −i Im C(0) exp(−t/time). Source: Varvelo et al. 2021, Eqs. 16 and 17. */
function withFastMode(expansion: Expansion, time?: number): Expansion {
  const imaginary = expansion.terms.reduce((sum, { amplitude }) => sum + amplitude.im, 0);
  if (time === undefined || imaginary === 0) return expansion;
  const fast = { amplitude: complex(0, -imaginary), rate: complex(1 / time), markovian: true };
  return { ...expansion, terms: [...expansion.terms, fast] };
}

const decaysWithin = ({ rate }: DecayTerm, time = 0) => rate.re * time > 1;

/** Alike baths share one answer. With an automatic depth, a quantum of a weak mode counts for several levels. */
export function modesOfBaths(
  baths: readonly Bath[],
  { method, bandwidth, tolerance }: Expanding,
): BathModes[] {
  const expansionOf = memoized((bath: Bath) =>
    withFastMode(ladderOf(bath, method, bandwidth).within(tolerance), method.fastModeTime),
  );
  const most = [...new Set(baths)]
    .flatMap((bath) => expansionOf(bath).terms)
    .reduce((quanta, term) => Math.max(quanta, quantaNeeded(term, tolerance)), 1);
  const modeOf = (term: DecayTerm): Mode => {
    const filters = method.filters.filter(({ fasterThan }) => decaysWithin(term, fasterThan));
    const share = method.depth === undefined ? Math.floor(most / quantaNeeded(term, tolerance)) : 1;
    return {
      ...term,
      markovian: term.markovian || filters.some(({ kind }) => kind === 'markovian'),
      weight: Math.min(HEAVIEST, share),
      filters: filters.filter(({ kind }) => kind !== 'markovian'),
    };
  };
  const isInstant = (term: DecayTerm) => decaysWithin(term, method.lowTemperatureCorrection);
  return baths.map(
    memoized((bath: Bath) => {
      const expansion = expansionOf(bath);
      return {
        expansion,
        modes: expansion.terms.filter((term) => !isInstant(term)).map(modeOf),
        instant: expansion.terms
          .filter(isInstant)
          .map(({ amplitude, rate }) => times(amplitude, reciprocal(rate)))
          .reduce(plus, complex(expansion.remainder)),
      };
    }),
  );
}
