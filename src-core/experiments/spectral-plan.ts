/** Frequency axes and broadening from a system's lines and the pulses that select among them. */
import { InputError } from '../data/input-error.ts';
import { type Pulse, pulseSpectrum } from '../fields/pulse.ts';
import { magnitude } from '../numerics/complex.ts';
import type { Line } from '../systems/optical-lines.ts';
import type { Context } from './experiment.ts';
import { type Band, NO_PLAN, type Plan, roundedDown } from './plan.ts';

/** How an axis is drawn: out to where lines fall to `floor` of the highest, with `perWidth` points per half width. */
export interface Detail {
  readonly floor: number;
  readonly perWidth: number;
  /** The share of the extent of a bath's side bands that is shown at least. */
  readonly sideBands: number;
  readonly fewest: number;
  readonly most: number;
}

export const CURVE: Detail = { floor: 2e-3, perWidth: 8, sideBands: 1, fewest: 400, most: 4000 };
export const SERIES: Detail = { floor: 1e-2, perWidth: 5, sideBands: 0.7, fewest: 160, most: 600 };
export const MAP: Detail = { floor: 4e-2, perWidth: 3, sideBands: 0.5, fewest: 96, most: 256 };

export interface AxisNeed {
  readonly lines: readonly Line[];
  /** The pulses whose spectra multiply the lines on this axis. */
  readonly pulses: readonly Pulse[];
  /** Whether the study leaves this axis to us. */
  readonly isAutomatic: boolean;
  /** 2 for a two-quantum axis. */
  readonly quanta?: number;
}

/** Lines with less than this share of the strongest one's strength do not decide anything. */
const SIGNIFICANT = 1e-3;

function significantLines({ lines, pulses, quanta = 1 }: AxisNeed): Line[] {
  const passed = ({ frequency }: Line) =>
    pulses.reduce((share, pulse) => share * magnitude(pulseSpectrum(pulse, frequency / quanta)), 1);
  const filtered = lines.map((line) => ({ ...line, strength: line.strength * passed(line) }));
  const weighted = filtered.some((line) => line.strength > 0) ? filtered : lines;
  const strongest = Math.max(...weighted.map((line) => line.strength));
  return weighted.filter((line) => line.strength > SIGNIFICANT * strongest);
}

/** The frequencies that the pulses reach at all. */
function pulseRange({ pulses, quanta = 1 }: AxisNeed): [number, number] {
  const edges = (sign: number) =>
    pulses.map(({ carrier, envelope }) => quanta * (carrier + sign * (envelope?.bandEdge(0.01) ?? Infinity)));
  return pulses.length > 0 ? [Math.min(...edges(-1)), Math.max(...edges(1))] : [-Infinity, Infinity];
}

/** A line that nothing damps is a delta function, which no grid can show; it gets a small width, and the result says so. */
function broadeningFor(
  lines: readonly Line[],
  given: number | undefined,
  { system, units }: Context,
): number {
  const isUndamped = lines.some((line) => line.width === 0);
  if (given === 0 && isUndamped) {
    throw new InputError(
      ['experiment', 'broadening'],
      'is 0, but some lines are not damped at all. Raise it, or add dephasing.',
    );
  }
  if (given !== undefined || !isUndamped) return (given ?? 0) * units.angular;
  const frequencies = lines.map((line) => line.frequency);
  const spread = Math.max(...frequencies) - Math.min(...frequencies);
  const scale =
    Math.max(spread / 100, (system.ensemble?.widest ?? 0) / 10, Math.abs(frequencies[0]) / 2000) || 0.01;
  return roundedDown(scale / units.angular) * units.angular;
}

function bandOf(
  need: AxisNeed,
  lines: readonly Line[],
  broadening: number,
  detail: Detail,
  { system, units }: Context,
): Band {
  const { widest = 0, narrowest = 0 } = system.ensemble ?? {};
  const heightOf = (line: Line) => line.strength / (line.width + broadening + narrowest);
  const floor = detail.floor * Math.max(...lines.map(heightOf));
  const visible = lines.filter((line) => heightOf(line) > floor / 10);
  const reachOf = (line: Line, sideBand = 0) => {
    const width = line.width + broadening;
    const lorentzian = Math.max(2 * width, Math.sqrt((line.strength * width) / floor));
    const reach =
      sideBand > 0
        ? Math.min(
            Math.max(lorentzian, detail.sideBands * sideBand),
            1.5 * detail.sideBands * sideBand + 2 * width,
          )
        : lorentzian;
    return reach + 3 * widest * (need.quanta ?? 1);
  };
  let low = Math.min(...visible.map((line) => line.frequency - reachOf(line, line.below)));
  let high = Math.max(...visible.map((line) => line.frequency + reachOf(line, line.above)));
  if (visible.every((line) => line.frequency > 3 * line.width)) low = Math.max(low, 0);
  const [from, to] = pulseRange(need);
  [low, high] = from < high && to > low ? [Math.max(low, from), Math.min(high, to)] : [from, to];
  const step = (Math.min(...visible.map((line) => line.width)) + broadening + narrowest) / detail.perWidth;
  return {
    low: low / units.angular,
    high: high / units.angular,
    step: step / units.angular,
    fewest: detail.fewest,
    most: detail.most,
  };
}

/** A width that the coarsest allowed grid can show, if the lines are hopelessly narrower than that grid's step; else 0. */
function widthToShow({ low, high, step, most }: Band, detail: Detail): number {
  const coarsest = (high - low) / most;
  return coarsest > 4 * step * detail.perWidth ? roundedDown(1.5 * coarsest) : 0;
}

export function spectralPlan(
  needs: Readonly<Record<string, AxisNeed>>,
  given: number | undefined,
  detail: Detail,
  context: Context,
): Plan {
  const axes = Object.entries(needs).map(([name, need]) => ({ name, need, lines: significantLines(need) }));
  if (axes.some(({ lines }) => lines.length === 0)) {
    throw new InputError(
      ['system'],
      'has no transition that this experiment could see. Check its dipoles and "maxExcitations".',
    );
  }
  const allLines = axes.flatMap(({ lines }) => lines);
  const bandsWith = (width: number) =>
    axes.map(({ need, lines }) => bandOf(need, lines, width, detail, context));
  const least = broadeningFor(allLines, given, context);
  const shown = bandsWith(least).map((band, index) =>
    given === undefined && axes[index].need.isAutomatic ? widthToShow(band, detail) : 0,
  );
  const broadening = Math.max(least, ...shown.map((width) => width * context.units.angular));
  const bands = Object.fromEntries(bandsWith(broadening).map((band, index) => [axes[index].name, band]));
  const finestWidth = detail.perWidth * Math.min(...Object.values(bands).map((band) => band.step));
  return { ...NO_PLAN, bands, broadening, finestWidth };
}
