/** C(t) of a rational spectral density, by residues: a term for each pole of J, and one for each of the Bose function. */
import { memoized } from '../../data/collections.ts';
import {
  type Complex,
  complex,
  I,
  minus,
  plus,
  reciprocal,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import { SparseBuilder } from '../../numerics/sparse.ts';
import { eigenstatesOf } from '../states.ts';
import type { Pole } from './densities.ts';
import type { DecayTerm } from './exponentials.ts';

/** One term 2 weight x/(x² + position²) of 1/(1 − exp(−x)) − 1/x − 1/2. */
export interface ThermalPole {
  readonly position: number;
  readonly weight: number;
}

export function matsubaraPoles(count: number): ThermalPole[] {
  return Array.from({ length: count }, (_, index) => ({ position: 2 * Math.PI * (index + 1), weight: 1 }));
}

/** 2/eigenvalue, ascending, for the positive eigenvalues of the matrix with 1/√(b_m b_(m+1)) beside its diagonal. */
function padeRoots(size: number, first: number): number[] {
  const builder = new SparseBuilder(size, size);
  for (let row = 0; row + 1 < size; row++) {
    const value = 1 / Math.sqrt((first + 2 * row) * (first + 2 * row + 2));
    builder.add(row, row + 1, value, 0);
    builder.add(row + 1, row, value, 0);
  }
  const largestFirst = eigenstatesOf(builder.build()).reverse();
  return largestFirst.slice(0, size >> 1).map(({ energy }) => 2 / energy);
}

function padePolesFrom(count: number, first: number): ThermalPole[] {
  if (count === 0) return [];
  const positions = padeRoots(2 * count, first);
  const zeros = padeRoots(2 * count - 1, first + 2);
  return positions.map((position) => {
    const others = positions.filter((other) => other !== position);
    const ratios = zeros.map(
      (zero, index) => (zero ** 2 - position ** 2) / (others[index] ** 2 - position ** 2),
    );
    return { position, weight: ratios.reduce((a, b) => a * b, count * (count + first / 2)) };
  });
}

const knownPadePoles = memoized(padePolesFrom, (count, first) => `${count} ${first}`);

/**
 * The [N−1/N] approximant of the Bose function, or of ½ less the Fermi function.
 * Source: Kramer et al. 2018, Eqs. 27-31, with ζ² − ξ² in the numerator of Eq. 29.
 */
export function padePoles(count: number, statistics: 'bose' | 'fermi' = 'bose'): ThermalPole[] {
  return knownPadePoles(count, statistics === 'bose' ? 3 : 1);
}

/** cot(a + ib) = (sin 2a − i sinh 2b)/(cosh 2b − cos 2a), arranged to neither overflow nor cancel. */
function cotangent({ re, im }: Complex): Complex {
  if (Math.abs(im) > 20) return complex(0, -Math.sign(im));
  const denominator = 2 * (Math.sinh(im) ** 2 + Math.sin(re) ** 2);
  return complex(Math.sin(2 * re) / denominator, -Math.sinh(2 * im) / denominator);
}

/**
 * A pole of J gives weight (cot(rate/2kT) − i), with the true cotangent. A thermal pole at ν = position × kT gives
 * 2 kT η Σ 2 weight ν/(ν² − rate²). Source: Kramer et al. 2018, Eqs. 17-20 and 32, extended to complex rates.
 */
export function residueTerms(
  poles: readonly Pole[],
  thermal: readonly ThermalPole[],
  thermalEnergy: number,
): DecayTerm[] {
  const own = poles.map(({ rate, weight }) => ({
    rate,
    amplitude: times(weight, minus(cotangent(scaled(rate, 0.5 / thermalEnergy)), I)),
  }));
  const fromTemperature = thermal.map(({ position, weight: share }) => {
    const frequency = position * thermalEnergy;
    const fractions = poles.map(({ rate, weight }) =>
      times(weight, reciprocal(minus(complex(frequency ** 2), times(rate, rate)))),
    );
    return {
      rate: complex(frequency),
      amplitude: complex(4 * thermalEnergy * share * frequency * fractions.reduce(plus, ZERO).re),
    };
  });
  return [...own, ...fromTemperature];
}

/** The limit cot x → 1/x, with no thermal terms. Source: Kreisbeck et al. 2011, Eq. 31, with 2λkT for its 2λ/kT. */
export function highTemperatureTerms(poles: readonly Pole[], thermalEnergy: number): DecayTerm[] {
  return poles.map(({ rate, weight }) => ({
    rate,
    amplitude: times(weight, minus(scaled(reciprocal(rate), 2 * thermalEnergy), I)),
  }));
}
