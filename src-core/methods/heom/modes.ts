/** The modes of a hierarchy: one for each rate at which C(t) or its conjugate decays. */
import { type Complex, conjugate, magnitude, minus, plus, ZERO } from '../../numerics/complex.ts';
import type { Exponentials } from '../../systems/baths/exponentials.ts';

/** C(t) = Σ ket exp(−rate t), and its conjugate is Σ bra exp(−rate t). */
export interface Mode {
  /** The number of its bath. */
  readonly bath: number;
  readonly rate: Complex;
  readonly ket: Complex;
  readonly bra: Complex;
  readonly markovian: boolean;
}

export interface WeightedMode extends Mode {
  /** What one quantum takes of the depth. */
  readonly weight: number;
  /** Whether it acts as white noise on the members that have no room for it. */
  readonly isClosed: boolean;
}

export interface Cut {
  readonly depth: number;
  /** Whether weak modes count for more than one level, as they do when the depth is automatic. */
  readonly isWeighted: boolean;
  /** The spread of the system's energies. */
  readonly bandwidth: number;
}

/** The factor by which a level of depth typically lowers the error. */
const GAIN_PER_LEVEL = 0.15;
export const HEAVIEST = 3;
const SLOWEST_SQUARED = 0.03;

/** With a complex rate, the amplitude on the bra is the conjugate of that of the term with the conjugate rate. */
export function modesOf({ terms }: Exponentials, bath: number): Mode[] {
  const modes: Mode[] = [];
  const add = (rate: Complex, markovian: boolean, side: 'ket' | 'bra', amplitude: Complex) => {
    const isAlike = (mode: Mode) =>
      mode.markovian === markovian && magnitude(minus(mode.rate, rate)) <= 1e-12 * magnitude(rate);
    if (!modes.some(isAlike)) modes.push({ bath, rate, markovian, ket: ZERO, bra: ZERO });
    const index = modes.findIndex(isAlike);
    modes[index] = { ...modes[index], [side]: plus(modes[index][side], amplitude) };
  };
  for (const { amplitude, rate, markovian = false } of terms) {
    add(rate, markovian, 'ket', amplitude);
    add(conjugate(rate), markovian, 'bra', conjugate(amplitude));
  }
  return modes.filter((mode) => sizeOf(mode) > 0);
}

/** With real rates every auxiliary operator stays Hermitian; otherwise it mirrors another. */
export function keepsHermitian(modes: readonly Mode[]): boolean {
  return modes.every(({ rate }) => rate.im === 0);
}

export function sizeOf({ ket, bra }: Mode): number {
  return Math.max(magnitude(ket), magnitude(bra));
}

/**
 * Roughly the mean number of each mode's quanta, |c|/|ν|². One that oscillates within the band can be driven resonantly.
 * A very slow one only has as long to act as the strongest allows.
 */
export function importancesOf(modes: readonly Mode[], bandwidth: number): number[] {
  const slowest = SLOWEST_SQUARED * modes.reduce((most, mode) => Math.max(most, sizeOf(mode)), 0);
  return modes.map((mode) => {
    const { re, im } = mode.rate;
    const detuning = Math.abs(im) < 1.5 * bandwidth ? im / 2 : im;
    return sizeOf(mode) / Math.max(slowest, re ** 2 + detuning ** 2);
  });
}

/** The lightest first, as `Hierarchy` needs them. A Markovian mode takes the whole depth, so it is only ever alone. */
export function weighted(modes: readonly Mode[], { depth, isWeighted, bandwidth }: Cut): WeightedMode[] {
  const importances = importancesOf(modes, bandwidth);
  const gain = Math.min(
    GAIN_PER_LEVEL,
    importances.reduce((a, b) => Math.max(a, b), 0),
  );
  const withWeights = modes.map((mode, index) => {
    if (mode.markovian) return { ...mode, weight: Math.max(1, depth), isClosed: false };
    const levels = isWeighted ? Math.floor(Math.log(importances[index]) / Math.log(gain) + 0.3) : 1;
    const weight = Math.max(1, Math.min(HEAVIEST, depth, levels));
    return { ...mode, weight, isClosed: weight > 1 && mode.rate.im === 0 && mode.rate.re > bandwidth / 2 };
  });
  return withWeights.sort((a, b) => a.weight - b.weight);
}
