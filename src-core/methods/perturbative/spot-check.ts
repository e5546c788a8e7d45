/** Estimates a signal's error by computing a few telling points of it again, more finely. */
import type { ComplexArray, DelayAxis, SignalRequest } from '../solver.ts';
import { shapeOfSignal } from './evaluate.ts';

/** The mean square of each row of detected values. */
function rowPowers({ re, im }: ComplexArray, length: number): Float64Array {
  const powers = new Float64Array(re.length / length);
  for (let row = 0; row < powers.length; row++) {
    let sum = 0;
    for (let at = row * length; at < (row + 1) * length; at++) sum += re[at] * re[at] + im[at] * im[at];
    powers[row] = sum / length;
  }
  return powers;
}

function powerAlong(powers: Float64Array, shape: readonly number[], axis: number): Float64Array {
  const inner = shape.slice(axis + 1, -1).reduce((a, b) => a * b, 1);
  const along = new Float64Array(shape[axis]);
  powers.forEach((power, row) => (along[Math.floor(row / inner) % along.length] += power));
  return along;
}

function quantile(power: Float64Array, fraction: number): number {
  let remaining = fraction * power.reduce((a, b) => a + b);
  return Math.max(
    0,
    power.findIndex((value) => (remaining -= value) <= 0),
  );
}

/** The place of the time whose size is nearest to `size`. */
function nearestTo(times: readonly number[], size: number): number {
  const distance = (index: number) => Math.abs(Math.abs(times[index]) - size);
  return times.reduce((best, _, index) => (distance(index) < distance(best) ? index : best), 0);
}

/**
 * Where the signal is. For a plain delay also where the pulses overlap most, and where they have just parted: pulses
 * that are off resonance give little signal there, but as much error as ever.
 */
function tellingIndices(axis: DelayAxis, power: Float64Array, apart: number): number[] {
  if ('frequencies' in axis)
    return [...new Set([0.1, 0.5, 0.9].map((fraction) => quantile(power, fraction)))];
  return [...new Set([nearestTo(axis.times, 0), quantile(power, 0.6), nearestTo(axis.times, 1.3 * apart)])];
}

/**
 * The largest difference between `signal` and what `finer` gives at a few of its delays, relative to the signal there
 * or, where that is weaker, to its mean over all delays. No pulses overlap at a delay of `apart`.
 */
export function spotError(
  request: SignalRequest,
  signal: ComplexArray,
  apart: number,
  finer: (spots: SignalRequest) => ComplexArray,
): number {
  const shape = shapeOfSignal(request);
  const length = shape.at(-1)!;
  const powers = rowPowers(signal, length);
  const picks = request.delays.map((axis, index) =>
    tellingIndices(axis, powerAlong(powers, shape, index + 1), apart),
  );
  const delays = request.delays.map((axis, index): DelayAxis => {
    const pick = (values: readonly number[]) => picks[index].map((at) => values[at]);
    return 'times' in axis ? { times: pick(axis.times) } : { frequencies: pick(axis.frequencies) };
  });
  const fine = finer({ ...request, delays });

  const channels = Array.from({ length: shape[0] }, (_, channel) => channel);
  const rows = picks.reduce(
    (outer, picked, axis) => outer.flatMap((row) => picked.map((at) => row * shape[axis + 1] + at)),
    channels,
  );
  const difference = { re: fine.re.slice(), im: fine.im.slice() };
  rows.forEach((row, index) => {
    for (let column = 0; column < length; column++) {
      difference.re[index * length + column] -= signal.re[row * length + column];
      difference.im[index * length + column] -= signal.im[row * length + column];
    }
  });
  const mean = powers.reduce((a, b) => a + b, 0) / powers.length;
  const local = rowPowers(fine, length);
  const ratios = rowPowers(difference, length).map((error, row) =>
    error === 0 ? 0 : error / Math.max(local[row], mean),
  );
  return Math.sqrt(ratios.reduce((a, b) => Math.max(a, b), 0));
}
