/** The time scales of a problem, from what is known before anything moves. Each is a rule of thumb. */
import { magnitude } from '../../numerics/complex.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import { lineExtent } from '../../systems/baths/line-extent.ts';
import { phaseLimits } from '../response/drive.ts';
import { exponentOf, guessedLines, type Line } from './lines.ts';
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
const longestPhase = (order: number) => (order > 1 ? 600 : 3000);
/** The share of its expected decay that a line is trusted to have, and the spacing of the times that are looked at. */
const CAUTION = 0.8;
const TIME_RATIO = 1.05;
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

export interface Setting {
  readonly method: HopsMethod;
  readonly tolerance: number;
  readonly baths: readonly Bath[];
  readonly modes: readonly BathModes[];
  /** The spread of the energies of one excitation, and the farthest that any energy is from its frame. */
  readonly bandwidth: number;
  readonly reach: number;
  readonly isNoisy: boolean;
  /** Guessed if absent. */
  lines?(): readonly Line[];
}

/**
 * The last time at which the absorption is above the floor. In a higher order any line can come to matter, and so can its
 * echo. Nothing if that is beyond reach.
 */
function decayTime(setting: Setting, bandwidth: number, damping: number, order: number): number | undefined {
  const lines = setting.lines?.() ?? guessedLines(setting.baths, setting.modes, setting.bandwidth);
  const leftOf = (line: Line, time: number, isEcho: boolean) =>
    Math.exp(-CAUTION * exponentOf(line, time, isEcho) - (isEcho ? 2 : 1) * damping * time);
  const remains = (time: number) =>
    order > 1
      ? largest(lines.flatMap((line) => [leftOf(line, time, false), leftOf(line, time, true)]))
      : lines.reduce((sum, line) => sum + line.share * leftOf(line, time, false), 0);
  const hasGone = (time: number) => remains(time) < FLOOR_SHARE * setting.tolerance;
  let time = longestPhase(order) / bandwidth;
  if (!hasGone(time)) return undefined;
  while (time * bandwidth > 1 && hasGone(time / TIME_RATIO)) time /= TIME_RATIO;
  return time;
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
  const decayed = method.window ?? decayTime(setting, bandwidth, damping, order);
  const duration = decayed ?? longestPhase(order) / bandwidth;
  const isCutShort = isNoisy && decayed === undefined;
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
