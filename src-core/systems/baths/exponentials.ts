/** A correlation function as a sum of exponentials, which is what hierarchies need. */
import {
  type Complex,
  complex,
  minus,
  plus,
  phaseFactor,
  reciprocal,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';

/** amplitude × exp(−rate t), for t ≥ 0. */
export interface DecayTerm {
  readonly amplitude: Complex;
  readonly rate: Complex;
  /** Whether a hierarchy keeps it to first order only. */
  readonly markovian?: boolean;
}

/** C(t) = Σ terms + 2 remainder δ(t). */
export interface Exponentials {
  readonly terms: readonly DecayTerm[];
  /** The terminator: what is too fast for the terms acts as −remainder [Q, [Q, ρ]]. */
  readonly remainder: number;
}

/** C(t) for t > 0. */
export function correlationAt(terms: readonly DecayTerm[], time: number): Complex {
  return terms
    .map(({ amplitude, rate }) =>
      times(amplitude, scaled(phaseFactor(-rate.im * time), Math.exp(-rate.re * time))),
    )
    .reduce(plus, ZERO);
}

/** ∫₀^∞ exp(iωt) C(t) dt. Twice its real part is the spectrum S(ω). */
export function halfTransformAt({ terms, remainder }: Exponentials, frequency: number): Complex {
  let sum = complex(remainder);
  for (const { amplitude, rate } of terms)
    sum = plus(sum, times(amplitude, reciprocal(minus(rate, complex(0, frequency)))));
  return sum;
}
