/**
 * A lead's correlation functions as sums of exponentials, for unit coupling and μ = 0:
 * C⁺(t) = ∫ exp(iωt) Γ f dω/2π = Σ filled exp(−rate t), and the conjugate of C⁻ is the same with 1 − f and `empty`.
 */
import { type Complex, complex, minus, plus, reciprocal, times } from '../../numerics/complex.ts';
import { leastSquares } from '../../numerics/least-squares.ts';
import type { QuadratureRule } from '../../numerics/quadrature.ts';
import { padePoles, type ThermalPole } from '../baths/thermal-poles.ts';
import { type Band, fermiFunction, quadratureOver } from './band.ts';

export interface LeadTerm {
  readonly rate: Complex;
  readonly filled: Complex;
  readonly empty: Complex;
}

/** Γ f or Γ (1 − f) at an energy, as the terms have it. */
export function spectrumOf(terms: readonly LeadTerm[], side: 'filled' | 'empty', energy: number): number {
  let sum = 0;
  for (const term of terms) sum += 2 * times(term[side], reciprocal(plus(term.rate, complex(0, energy)))).re;
  return sum;
}

export const fermiPadePoles = (count: number): ThermalPole[] => padePoles(count, 'fermi');

export function fermiMatsubaraPoles(count: number): ThermalPole[] {
  return Array.from({ length: count }, (_, index) => ({ position: Math.PI * (2 * index + 1), weight: 1 }));
}

/** A term of Im C⁺ alone, which adds to Γ f what it takes from Γ (1 − f). */
const oddTerm = (rate: number, size: number): LeadTerm => ({
  rate: complex(rate),
  filled: complex(0, size),
  empty: complex(0, -size),
});

/** The pole of a Lorentzian band, and those of the Fermi function as approximated. Source: Ye et al. 2017, Eq. A1. */
export function residueTerms(
  halfWidth: number,
  thermal: readonly ThermalPole[],
  thermalEnergy: number,
): LeadTerm[] {
  const odd = thermal.map(({ position, weight }) => {
    const rate = position * thermalEnergy;
    return oddTerm(rate, (weight * thermalEnergy * halfWidth ** 2) / (rate ** 2 - halfWidth ** 2));
  });
  const filled = complex(halfWidth / 4, -odd.reduce((sum, term) => sum + term.filled.im, 0));
  return [{ rate: complex(halfWidth), filled, empty: minus(complex(halfWidth / 2), filled) }, ...odd];
}

/** The Matsubara series is summed out to this many band widths, and its tail as an integral. */
const SUMMED_WIDTHS = 100;
const MOST_SUMMED = 2e6;
const SCAN_STEPS = 120;
const REFINEMENTS = 3;

/** Low-frequency logarithmic discretization. Source: Ye et al. 2017, Eqs. 7-18 and A4. */
export class LogarithmicTerms {
  private readonly band: Band;
  private readonly thermalEnergy: number;
  private readonly rule: QuadratureRule;
  private readonly exactMoments: number[] = [];

  constructor(band: Band, thermalEnergy: number) {
    this.band = band;
    this.thermalEnergy = thermalEnergy;
    this.rule = quadratureOver(band, thermalEnergy);
  }

  /** Eq. 18, ∫ |δC|² dt, by Parseval's theorem. */
  squaredError(terms: readonly LeadTerm[]): number {
    const missAt = (energy: number) =>
      spectrumOf(terms, 'filled', energy) - this.band.at(energy) * fermiFunction(energy, this.thermalEnergy);
    return (
      this.rule.nodes.reduce((sum, energy, at) => sum + this.rule.weights[at] * missAt(energy) ** 2, 0) /
      (4 * Math.PI)
    );
  }

  /** The band's pole, `pade` Padé terms, and `count` with rates a decade apart. The error can have several minima, so it is scanned. */
  terms(pade: number, count: number): LeadTerm[] {
    const poles = fermiPadePoles(pade);
    const fixed = residueTerms(this.band.halfWidth, poles, this.thermalEnergy);
    if (count === 0) return fixed;
    const moments = Array.from({ length: count }, (_, power) => this.missingMoment(power, poles));
    const termsAt = (logRate: number) => [...fixed, ...pinnedTerms(Math.exp(logRate), moments)];
    let [low, high] = [
      Math.log(this.thermalEnergy),
      Math.log(1e3 * Math.max(this.band.halfWidth, this.thermalEnergy)),
    ];
    for (let pass = 0, steps = SCAN_STEPS; pass < REFINEMENTS; pass++, steps = 10) {
      const spacing = (high - low) / steps;
      const errors = Array.from(
        { length: steps + 1 },
        (_, step) => this.squaredError(termsAt(low + step * spacing)) || Infinity,
      );
      const best = low + errors.indexOf(Math.min(...errors)) * spacing;
      [low, high] = [best - spacing, best + spacing];
    }
    return termsAt((low + high) / 2);
  }

  /** Σ Im(amplitude)/rateⁿ of what the Padé terms leave out. */
  private missingMoment(power: number, poles: readonly ThermalPole[]): number {
    if (power === 0) return 0;
    const [width, thermal] = [this.band.halfWidth, this.thermalEnergy];
    // (W⁻ⁿ − ξ⁻ⁿ)/(ξ² − W²), written so that ξ = W is no exception.
    const momentOf = (rate: number) => {
      let sum = 0;
      for (let own = 1; own <= power; own++) sum += rate ** -own * width ** (own - power - 1);
      return (-thermal * width ** 2 * sum) / (rate + width);
    };
    if (this.exactMoments[power] === undefined) {
      const count = Math.min(MOST_SUMMED, 100 + Math.ceil((SUMMED_WIDTHS * width) / (2 * Math.PI * thermal)));
      const end = 2 * Math.PI * thermal * count;
      let sum = (-(width ** 2) * (width ** -power - end ** -power / (power + 1))) / (2 * Math.PI * end);
      for (let index = count - 1; index >= 0; index--) sum += momentOf(Math.PI * (2 * index + 1) * thermal);
      this.exactMoments[power] = sum;
    }
    return poles.reduce(
      (rest, { position, weight }) => rest - weight * momentOf(position * thermal),
      this.exactMoments[power],
    );
  }
}

/** Solves the Vandermonde system of Eq. 17. Each row is scaled by the slowest rate's power, which makes its largest entry 1. */
function pinnedTerms(fastest: number, moments: readonly number[]): LeadTerm[] {
  const rates = moments.map((_, index) => fastest / 10 ** index);
  const slowest = rates.at(-1)!;
  const columns = rates.map((rate) => Float64Array.from(moments, (_, power) => (slowest / rate) ** power));
  const sizes = leastSquares(
    columns,
    Float64Array.from(moments, (moment, power) => moment * slowest ** power),
  );
  return rates.map((rate, index) => oddTerm(rate, sizes[index]));
}
