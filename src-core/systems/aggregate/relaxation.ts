/** Lindblad terms from their physical names. Source: Rose and Krich 2021, Sec. III B. */
import type { Term } from '../../data/operator-text.ts';
import type { Units } from '../../data/units.ts';
import { conjugate, times } from '../../numerics/complex.ts';
import type { SparseMatrix } from '../../numerics/sparse.ts';
import { diagonalOf, eigenstatesOf } from '../states.ts';
import type { Aggregate } from './schema.ts';
import { a, ad, displacedLadder, n, term } from './terms.ts';

export interface JumpTerms {
  readonly terms: readonly Term[];
  readonly rate: number;
}

/** The rate at which each site empties, by its lifetime and into its trap. */
export function lossRates({ sites, relaxation }: Aggregate): number[] {
  return sites.map(
    ({ lifetime = relaxation.lifetime ?? Infinity, trappingTime = Infinity }) =>
      1 / lifetime + 1 / trappingTime,
  );
}

/** L[a] empties a site at its rate; a third level decays twice as fast. */
function decay(aggregate: Aggregate): JumpTerms[] {
  return lossRates(aggregate).map((rate, i) => ({ terms: [term(1, a(i))], rate }));
}

/** γ L[n] damps a coherence at (γ/2) Δn², so γ = 2/T₂*. */
function dephasing({ sites, relaxation }: Aggregate): JumpTerms[] {
  const { opticalDephasingTime = Infinity, siteDephasingTime = Infinity } = relaxation;
  const occupations = sites.map((_, i) => term(1, n(i)));
  return [
    { terms: occupations, rate: 2 / opticalDephasingTime },
    ...occupations.map((occupation) => ({ terms: [occupation], rate: 2 / siteDephasingTime })),
  ];
}

/** The share 1/(1 + exp(ΔE/kT)) of a pair's total rate that goes to the state ΔE higher. */
function thermalShare(rise: number, thermalEnergy: number): number {
  return rise === 0 ? 0.5 : 1 / (1 + Math.exp(rise / thermalEnergy));
}

function siteTransfer(siteMatrix: SparseMatrix, totalRate: number, thermalEnergy: number): JumpTerms[] {
  const energies = diagonalOf(siteMatrix);
  return energies.flatMap((target, to) =>
    energies.map((source, from) => ({
      terms: [term(1, ad(to), a(from))],
      rate: to === from ? 0 : totalRate * thermalShare(target - source, thermalEnergy),
    })),
  );
}

/**
 * A†_α A_β, with A†_α = Σ c_iα a†_i. Within a degenerate level the terms with α = β are kept too: only then is the sum
 * the same for every choice of the level's basis.
 */
function excitonTransfer(siteMatrix: SparseMatrix, totalRate: number, thermalEnergy: number): JumpTerms[] {
  const excitons = eigenstatesOf(siteMatrix);
  const rounding = 1e-11 * Math.max(Math.abs(excitons[0].energy), Math.abs(excitons.at(-1)!.energy));
  return excitons.flatMap((target) => {
    const level = excitons.filter((other) => Math.abs(other.energy - target.energy) <= rounding);
    const sources = excitons.filter((source) => source !== target || level.length > 1);
    return sources.map((source) => ({
      terms: target.amplitudes.flatMap((ket, i) =>
        source.amplitudes.map((bra, j) => ({
          coefficient: times(ket, conjugate(bra)),
          factors: [ad(i), a(j)],
        })),
      ),
      rate:
        totalRate * thermalShare(level.includes(source) ? 0 : target.energy - source.energy, thermalEnergy),
    }));
  });
}

/** γ (N + 1) L[B] + γ N L[B†], with N the Bose occupation. The paper's Eq. 24 prints b for the displaced B. */
function vibrationalDamping(
  { modes, relaxation }: Aggregate,
  thermalEnergy: number,
  units: Units,
): JumpTerms[] {
  return modes.flatMap((mode, index) => {
    const rate = 1 / (mode.dampingTime ?? relaxation.vibrationalDampingTime ?? Infinity);
    const occupation = 1 / Math.expm1((mode.frequency * units.angular) / thermalEnergy);
    const { lower, raise } = displacedLadder(mode, index);
    return [
      { terms: lower, rate: rate * (occupation + 1) },
      { terms: raise, rate: rate * occupation },
    ];
  });
}

/**
 * The energy that sets the Boltzmann weight of a vibrational state, given as the modes that hold its quanta. Damping
 * has one rate for the whole ladder, so a damped mode is stationary with harmonic weights even if it is anharmonic.
 */
export function thermalisingEnergy({ modes, relaxation }: Aggregate, quanta: readonly number[]): number {
  return quanta.reduce((energy, index, place) => {
    const { frequency, anharmonicity, dampingTime = relaxation.vibrationalDampingTime } = modes[index];
    const below = place - quanta.indexOf(index);
    return energy + frequency - (dampingTime === undefined ? below * anharmonicity : 0);
  }, 0);
}

export function namedJumps(
  aggregate: Aggregate,
  siteMatrix: SparseMatrix,
  thermalEnergy: number,
  units: Units,
): JumpTerms[] {
  const { transferTime, transferBasis } = aggregate.relaxation;
  const transfer = transferBasis === 'sites' ? siteTransfer : excitonTransfer;
  return [
    ...decay(aggregate),
    ...dephasing(aggregate),
    ...(transferTime === undefined ? [] : transfer(siteMatrix, 1 / transferTime, thermalEnergy)),
    ...vibrationalDamping(aggregate, thermalEnergy, units),
  ];
}
