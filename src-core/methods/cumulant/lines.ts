/** The optical lines of a state whose baths have settled round it. */
import { entryOf } from '../../data/collections.ts';
import type { Lineshape } from '../../systems/baths/lineshape.ts';
import type { Picture } from './picture.ts';
import type { Dipoles } from './states.ts';

/**
 * |end⟩⟨start| goes as exp(−i frequency t − decay t − Σ contrast × g). With Δ = q_end − q_start the contrast is Δ², and
 * the frequency is E_end − E_start − 2 Σ λ Δ·q_start, which for emission holds the Stokes shift.
 */
export interface Line {
  readonly start: number;
  readonly end: number;
  readonly population: number;
  /** The population times the squared dipole. */
  readonly strength: number;
  /** 1 upwards, and −1 downwards. */
  readonly direction: number;
  readonly frequency: number;
  readonly decay: number;
  /** By family. */
  readonly contrasts: readonly number[];
}

/** Lines below this share of the tolerance in amplitude are dark. */
const DARK_SHARE = 1e-3;

export function linesFrom(
  picture: Picture,
  dipoles: Dipoles,
  populations: ReadonlyMap<number, number>,
): Line[] {
  const { states, families, relaxation, tolerance } = picture;
  const dipole = new Float64Array(6);
  const pairs = [...populations].flatMap(([start, population]) =>
    [1, -1].flatMap((direction) =>
      states.in(states.manifoldOf[start] + direction).map((end) => ({
        start,
        end,
        population,
        direction,
        strength: population * dipoles.write(dipole, end, start),
      })),
    ),
  );
  const least =
    (DARK_SHARE * tolerance) ** 2 * pairs.reduce((most, { strength }) => Math.max(most, strength), 0);
  return pairs
    .filter(({ strength }) => strength > least)
    .map((pair) => {
      const { start, end } = pair;
      const { re, im } = relaxation.exponentOf(end, start);
      const frequency = families.reduce(
        (sum, family) =>
          sum - 2 * family.reorganization * (family.overlap(end, start) - family.overlap(start, start)),
        im,
      );
      return {
        ...pair,
        frequency,
        decay: re,
        contrasts: families.map((family) => family.contrast(end, start)),
      };
    });
}

/** The mean over lines, by their strength. */
export function meanOver(lines: readonly Line[], valueOf: (line: Line) => number): number {
  const total = lines.reduce((sum, { strength }) => sum + strength, 0);
  return lines.reduce((sum, line) => sum + (line.strength / total) * valueOf(line), 0);
}

/** Roughly the half width that the baths give to lines. */
export function widthOf({ families }: Picture, lines: readonly Line[]): number {
  return families.reduce((width, { lineshape }, family) => {
    const contrast = meanOver(lines, (line) => line.contrasts[family]);
    return contrast > 0 ? Math.hypot(width, lineshape.bath.lineWidth(contrast)) : width;
  }, 0);
}

/** The middle of some lines, and how far they spread round it. */
export function bandOf(picture: Picture, lines: readonly Line[]): { frequency: number; bandwidth: number } {
  const frequency = meanOver(lines, (line) => line.direction * line.frequency);
  const spread = Math.sqrt(meanOver(lines, (line) => (line.direction * line.frequency - frequency) ** 2));
  const bandwidth = 2 * Math.hypot(spread, widthOf(picture, lines)) + meanOver(lines, (line) => line.decay);
  return {
    frequency,
    bandwidth: bandwidth > 1e-9 * Math.abs(frequency) ? bandwidth : 1e-4 * Math.abs(frequency) || 1,
  };
}

/** What is left of some lines at a time, given Re g of each family. */
export function envelopeOf(lines: readonly Line[], time: number, decays: readonly number[]): number {
  return meanOver(lines, ({ decay, contrasts }) =>
    Math.exp(contrasts.reduce((sum, contrast, family) => sum - contrast * decays[family], -decay * time)),
  );
}

/** An echo of two equal times goes as exp(−4 g(t) + g(2t)). This is the share of each time, if that is the slower decay. */
export function echoDecay(atTime: number, atTwice: number): number {
  return Math.max(0, Math.min(atTime, 2 * atTime - atTwice / 2));
}

/** Times are tried in these steps, up to this factor beyond the last at which something was left. */
const STEPS_PER_DOUBLING = 8;
const LOOK_AHEAD = 12;
/** In radians at the bandwidth. */
const LONGEST_PHASE = 1e6;

const decaysByStep = new WeakMap<Lineshape, Map<number, number>>();

function decayAt(lineshape: Lineshape, step: number): number {
  if (!decaysByStep.has(lineshape)) decaysByStep.set(lineshape, new Map());
  return entryOf(
    decaysByStep.get(lineshape)!,
    step,
    () => lineshape.exactly(2 ** (step / STEPS_PER_DOUBLING)).re,
  );
}

/** The time after which less than `floor` is left of some lines, revivals and, if asked for, echoes included. */
export function durationOf(
  { families }: Picture,
  lines: readonly Line[],
  {
    bandwidth,
    damping,
    floor,
    hasEcho,
  }: { bandwidth: number; damping: number; floor: number; hasEcho: boolean },
): number {
  let duration = 1 / (bandwidth + damping);
  for (let step = Math.ceil(STEPS_PER_DOUBLING * Math.log2(duration)); ; step++) {
    const time = 2 ** (step / STEPS_PER_DOUBLING);
    if (time > LOOK_AHEAD * duration || (damping === 0 && time * bandwidth > LONGEST_PHASE)) return duration;
    const decays = families.map(({ lineshape }) =>
      hasEcho
        ? echoDecay(decayAt(lineshape, step), decayAt(lineshape, step + STEPS_PER_DOUBLING))
        : decayAt(lineshape, step),
    );
    if (envelopeOf(lines, time, decays) * Math.exp(-damping * time) > floor)
      duration = time * 2 ** (1 / STEPS_PER_DOUBLING);
  }
}
