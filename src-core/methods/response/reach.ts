/** The delays at which fields can act in a given order, and the times of the response that they then reach. */
import type { SignalRequest } from '../solver.ts';
import { windowOf } from './drive.ts';
import type { Field } from './orderings.ts';

export type Range = readonly [number, number];

export function rangeOf(values: readonly number[]): Range {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The range of the time from the centre of one pulse to that of another. */
export function leadOf(delays: readonly Range[], from: number, to: number): Range {
  const between = delays.slice(Math.min(from, to), Math.max(from, to));
  const [low, high] = [0, 1].map((end) => between.reduce((sum, range) => sum + range[end], 0));
  return from <= to ? [low, high] : [-high, -low];
}

/** Nothing if the order never occurs. */
export function delayRanges(
  { pulses, delays }: SignalRequest,
  fields: readonly Field[],
  accuracy: number,
): Range[] | undefined {
  const windows = pulses.map((pulse) => windowOf(pulse, accuracy));
  const ranges = delays.map((axis): Range => ('times' in axis ? rangeOf(axis.times) : [0, Infinity]));
  for (const [place, { pulse: earlier }] of fields.entries()) {
    for (const { pulse: later } of fields.slice(place + 1)) {
      const slack = leadOf(ranges, earlier, later)[1] + windows[later][1] - windows[earlier][0];
      if (slack < -1e-9 * (1 + windows[later][1]) || (slack <= 0 && earlier > later)) return undefined;
      for (let index = later; index < earlier; index++) {
        const [low, high] = ranges[index];
        ranges[index] = [low, Math.min(high, low + slack)];
      }
    }
  }
  const isInterrupted = fields.some(({ pulse }, place) => {
    const previous = fields.slice(0, place).map((field) => field.pulse);
    return !pulses[pulse].envelope && previous.includes(pulse) && previous.at(-1) !== pulse;
  });
  return isInterrupted ? undefined : ranges;
}
