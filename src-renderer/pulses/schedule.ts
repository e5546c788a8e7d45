/** When each pulse arrives in the one shot that the timeline shows, and where pulses overlap. */
import { extentOf, type Span } from './profiles.ts';
import type { Train } from './train.ts';

export interface Overlap {
  readonly beams: readonly [number, number];
  readonly span: Span;
}

export interface Schedule {
  /** One for each gap. */
  readonly delays: readonly number[];
  /** One for each beam. Zero is where the first delay with a grid starts, so that the axis reads that delay. */
  readonly centres: readonly number[];
  /** The length given to a time that has no grid. */
  readonly scanned: number;
  readonly overlaps: readonly Overlap[];
}

/** The delays at which the beams on either side of a gap overlap. */
export function overlappingDelays({ beams }: Train, gap: number, fraction?: number): Span {
  const [earlier, later] = [extentOf(beams[gap], fraction), extentOf(beams[gap + 1], fraction)];
  return [earlier[0] - later[1], earlier[1] - later[0]];
}

/** The first value at which the pulses have parted, or else the last. */
export function firstParted(train: Train, gap: number): number {
  const times = train.gaps[gap].times ?? [0];
  const parted = times.findIndex((time) => time > overlappingDelays(train, gap)[1]);
  return parted < 0 ? times.length - 1 : parted;
}

function overlapsOf({ beams }: Train, centres: readonly number[]): Overlap[] {
  const spans = beams.map((beam, index) => extentOf(beam).map((time) => time + centres[index]));
  return spans.flatMap(([start, end], first) =>
    spans.flatMap(([otherStart, otherEnd], second): Overlap[] => {
      const span: Span = [Math.max(start, otherStart), Math.min(end, otherEnd)];
      return first < second && span[0] <= span[1] ? [{ beams: [first, second], span }] : [];
    }),
  );
}

/** Long enough to part the pulses, and to be seen beside the other delays. */
export function scannedLength({ beams, gaps }: Train, shown: readonly number[], fallback: number): number {
  const longestPulse = Math.max(...beams.map((beam) => extentOf(beam)).map(([start, end]) => end - start));
  const longestDelay = Math.max(0, ...gaps.map(({ times }, gap) => Math.abs(times?.[shown[gap]] ?? 0)));
  return Math.max(1.3 * longestPulse, 0.4 * longestDelay) || fallback;
}

/** `shown` picks a value from each gap's grid. */
export function scheduleOf(train: Train, shown: readonly number[], scanned: number): Schedule {
  const delays = train.gaps.map(({ times }, gap) => times?.[shown[gap]] ?? scanned);
  const arrivals = delays.reduce((sums, delay, gap) => [...sums, sums[gap] + delay], [0]);
  const zero = arrivals[train.gaps.findIndex(({ path }) => path)] ?? 0;
  const centres = arrivals.map((arrival) => arrival - zero);
  return { delays, centres, scanned, overlaps: overlapsOf(train, centres) };
}

/** The times to draw: all pulses, the signal, and some room to drag into. */
export function viewOf({ beams }: Train, { centres, scanned }: Schedule): Span {
  const times = beams.flatMap((beam, index) => extentOf(beam).map((time) => time + centres[index]));
  const [from, to] = [Math.min(...times), Math.max(...times, centres.at(-1)! + scanned)];
  return [from - 0.06 * (to - from), to + 0.12 * (to - from)];
}

/**
 * The gap that changes when a beam is moved later, and whether it then grows (+1) or shrinks (−1): the nearest one
 * with a grid before the beam, or else after it.
 */
export function leverOf({ gaps }: Train, beam: number): { gap: number; sign: 1 | -1 } | undefined {
  const hasGrid = gaps.map(({ path }) => path !== undefined);
  const before = hasGrid.slice(0, beam).lastIndexOf(true);
  if (before >= 0) return { gap: before, sign: 1 };
  const after = hasGrid.indexOf(true);
  return after < 0 ? undefined : { gap: after, sign: -1 };
}
