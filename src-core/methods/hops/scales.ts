/** The time scales of a problem, from what is known before anything moves. Each is a rule of thumb. */
import { magnitude } from '../../numerics/complex.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import type { Exponentials } from '../../systems/baths/exponentials.ts';
import { lineExtent } from '../../systems/baths/line-extent.ts';
import { phaseLimits } from '../response/drive.ts';
import type { BathModes } from './modes.ts';
import type { Extent } from './response.ts';
import type { HopsMethod } from './schema.ts';

/** The phase of the fastest motion over a step, at a tolerance of 0.02. */
const STEP_PHASE = 0.8;
/** Standard deviations of the noise that count as fast motion. */
const DEVIATIONS = 2.5;
/** A sampled coherence is followed until this share of the tolerance should be left. */
const FLOOR_SHARE = 0.25;
/** One that does not decay is followed for this many radians of its bandwidth. */
const LONGEST_PHASE = 600;
/** The far half of a side band is so weak that it need not be resolved to the tolerance. */
const SIDE_BAND_SHARE = 0.55;
const RELAXATION_DECAYS = 10;

const largest = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), 0);

function speedOf({ modes, instant }: BathModes, excitations: number): number {
  const variance = modes.reduce((sum, { amplitude }) => sum + magnitude(amplitude), 0);
  const turning = largest(
    modes.map(({ amplitude, rate }) => Math.min(Math.abs(rate.im), 10 * Math.sqrt(magnitude(amplitude)))),
  );
  return DEVIATIONS * Math.sqrt(excitations * variance) + turning + 10 * excitations * magnitude(instant);
}

/** `reach` is the farthest that an energy is from its frame, and `strength` the largest Σ L² of a state. */
export function firstStep(
  baths: readonly BathModes[],
  reach: number,
  strength: number,
  tolerance: number,
): number {
  const speed = reach + largest([...new Set(baths)].map((bath) => speedOf(bath, strength)));
  return (STEP_PHASE * Math.min(1, (tolerance / 0.02) ** 0.25)) / (speed || 1);
}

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

export interface Setting {
  readonly method: HopsMethod;
  readonly tolerance: number;
  readonly baths: readonly Bath[];
  readonly modes: readonly BathModes[];
  /** The spread of the energies of one excitation, and the farthest that any energy is from its frame. */
  readonly bandwidth: number;
  readonly reach: number;
  readonly isNoisy: boolean;
}

/** An exciton on n sites dephases n times more slowly than one site. It spreads to about 2 (V/σ)^(2/3) of them. */
function sitesSharing({ baths, bandwidth }: Setting): number {
  const width = [...new Set(baths)].reduce((least, bath) => Math.min(least, bath.lineWidth()), Infinity);
  return Math.max(1, Math.min(baths.length, 1 + 2 * (bandwidth / 4 / width) ** (2 / 3)));
}

/** The last time at which a coherence, or with `hasEcho` its echo, is above the floor. */
function durationOf(setting: Setting, bandwidth: number, damping: number, hasEcho: boolean): number {
  const expansions = [...new Set(setting.modes)].map(({ expansion }) => expansion);
  const sharing = sitesSharing(setting);
  const exponentAt = (time: number) => {
    const exponents = expansions.map((bath) => {
      const free = dephasingAt(bath, time) / sharing + damping * time;
      const echo = (4 * dephasingAt(bath, time) - dephasingAt(bath, 2 * time)) / sharing + 2 * damping * time;
      return hasEcho ? Math.min(free, echo) : free;
    });
    return exponents.length > 0 ? Math.min(...exponents) : damping * time;
  };
  let phase = LONGEST_PHASE;
  while (phase > 1 && exponentAt((phase - 1) / bandwidth) > -Math.log(FLOOR_SHARE * setting.tolerance))
    phase--;
  return phase / bandwidth;
}

/** How a response of some order is sampled. */
export function extentOf(
  setting: Setting,
  order: number,
  damping: number,
): Omit<Extent, 'horizon'> & { isCutShort: boolean } {
  const { method, baths, reach, tolerance, isNoisy } = setting;
  const sideBands = [...new Set(baths)].map(lineExtent).flatMap(({ below, above }) => [below, above]);
  const bandwidth = reach + SIDE_BAND_SHARE * largest(sideBands) + damping || 1;
  const duration = method.window ?? durationOf(setting, bandwidth, damping, order > 1);
  const isCutShort = isNoisy && method.window === undefined && duration * bandwidth > LONGEST_PHASE - 0.5;
  // The nodes of a linear response cost nothing, since they are interpolated from its steps.
  const width = phaseLimits(tolerance).interpolation / bandwidth / (order > 1 ? 1 : 3);
  const isFixed = isNoisy || method.window !== undefined;
  return {
    bandwidth,
    duration: () => duration,
    fixedPanels: isFixed ? { width, fades: method.window !== undefined || isCutShort } : undefined,
    isCutShort,
  };
}

/** Until the slowest bath has followed the excitation. */
export function relaxationTimeOf({ method, modes }: Pick<Setting, 'method' | 'modes'>): number {
  const times = [...new Set(modes)].flatMap((bath) => bath.modes.map(({ rate }) => 1 / rate.re));
  return method.relaxationTime ?? RELAXATION_DECAYS * largest(times);
}
