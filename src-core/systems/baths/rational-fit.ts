/**
 * C(t) = Σ (a + ib) exp(−νt) for any spectral density and temperature. In x = ω² both J coth = 2δ + Σ 2aν/(x + ν²) and
 * J/ω = −Σ 2b/(x + ν²) are rational with the same poles, so rates come real or in conjugate pairs, and a hierarchy needs
 * no second set for the bra. AAA finds the poles, and vector fitting then moves them.
 */
import type { SampledFunction } from '../../numerics/aaa.ts';
import {
  type Complex,
  complex,
  I,
  minus,
  reciprocal,
  scaled,
  squareRoot,
  times,
} from '../../numerics/complex.ts';
import { partialFractions, poleSets, withConjugates } from '../../numerics/vector-fitting.ts';
import type { Exponentials } from './exponentials.ts';

export interface FitTarget {
  readonly frequencies: Float64Array;
  /** J coth(ω/2kT), and J/ω. */
  readonly symmetric: SampledFunction;
  readonly perFrequency: SampledFunction;
}

/** A pole whose imaginary part is below this share of its size is real. */
const REAL = 1e-7;

/** The real poles and one of each conjugate pair. One on the positive axis would not decay, and is mirrored. */
function representatives(poles: readonly Complex[]): Complex[] {
  return poles.flatMap((pole) => {
    if (Math.abs(pole.im) <= REAL * Math.abs(pole.re)) return [complex(-Math.abs(pole.re))];
    return pole.im > 0 ? [pole] : [];
  });
}

/** White noise of negative strength is no noise at all, so the remainder is left out where it would be negative. */
function exponentialsWith(
  points: Float64Array,
  target: FitTarget,
  poles: readonly Complex[],
  hasConstant: boolean,
): Exponentials {
  const even = partialFractions(points, { ...target.symmetric, hasConstant }, poles);
  if (even.constant < 0) return exponentialsWith(points, target, poles, false);
  const [real, imaginary] = [even, partialFractions(points, target.perFrequency, poles)].map(({ residues }) =>
    withConjugates(residues, poles),
  );
  const terms = withConjugates(poles, poles).map((pole, index) => {
    const rate = squareRoot(scaled(pole, -1));
    return {
      rate,
      amplitude: scaled(minus(times(real[index], reciprocal(rate)), times(I, imaginary[index])), 0.5),
    };
  });
  return { terms, remainder: even.constant / 2 };
}

/** For 1, 2, 3, ... exponentials, some fits to choose from. */
export function* fittedExponentials(target: FitTarget, hasRemainder: boolean): Generator<Exponentials[]> {
  const points = target.frequencies.map((frequency) => frequency ** 2);
  const functions = [{ ...target.symmetric, hasConstant: true }, target.perFrequency];
  for (const sets of poleSets(points, functions, representatives))
    yield sets.map((poles) => exponentialsWith(points, target, poles, hasRemainder));
}
