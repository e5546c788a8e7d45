/** A pulse's shape in time and in frequency, as it is drawn and measured. */
import { evenlySpaced } from '../../src-core/data/values.ts';
import type { Envelope } from '../../src-core/fields/envelope.ts';
import type { Complex } from '../../src-core/numerics/complex.ts';
import type { Beam } from './train.ts';

export type Span = readonly [from: number, to: number];

/** Heights at ascending places, scaled to a peak of 1. */
export interface Profile {
  readonly places: readonly number[];
  readonly heights: readonly number[];
}

/** A pulse is drawn, and shown to overlap, over the times that hold all but this share of its area. */
const VISIBLE_FRACTION = 1e-3;
const POINTS = 301;

const sizeOf = ({ re, im }: Complex) => Math.hypot(re, im);

export function scaledToPeak(places: readonly number[], values: readonly number[]): Profile {
  const peak = values.reduce((most, value) => Math.max(most, value), 0) || 1;
  return { places, heights: values.map((value) => value / peak) };
}

/** The times that a beam takes up, counted from its centre. */
export function extentOf({ pulse }: Beam, fraction = VISIBLE_FRACTION): Span {
  return pulse?.envelope?.window(fraction) ?? [0, 0];
}

/** |A(t)|, or with a power of 2 the intensity. */
export function timeProfile(envelope: Envelope, power = 1): Profile {
  const times = evenlySpaced(...envelope.window(VISIBLE_FRACTION), POINTS);
  return scaledToPeak(
    times,
    times.map((time) => sizeOf(envelope.at(time)) ** power),
  );
}

/** The intensity |ε(ω)|² against the angular detuning from the carrier. */
export function spectralProfile(envelope: Envelope): Profile {
  const edge = envelope.bandEdge(0.02);
  const detunings = evenlySpaced(-edge, edge, POINTS);
  return scaledToPeak(
    detunings,
    detunings.map((detuning) => sizeOf(envelope.spectrum(detuning)) ** 2),
  );
}

/** From where a profile first rises above a height to where it last falls below it. */
export function spanAbove({ places, heights }: Profile, level: number): Span {
  const isAbove = heights.map((height) => height >= level);
  const crossing = (inside: number, outside: number) => {
    if (heights[outside] === undefined) return places[inside];
    const share = (heights[inside] - level) / (heights[inside] - heights[outside]);
    return places[inside] + share * (places[outside] - places[inside]);
  };
  const [first, last] = [isAbove.indexOf(true), isAbove.lastIndexOf(true)];
  return [crossing(first, first - 1), crossing(last, last + 1)];
}

export function fullWidthAtHalfMaximum(profile: Profile): number {
  const [from, to] = spanAbove(profile, 0.5);
  return to - from;
}
