/** Finds when a transient signal rises. */
import { refuse, sortAxis } from '../data/analysis/axes.ts';
import type { MeasuredDataset } from '../data/measurement.ts';
import { boundsOf, counting, quantileOf } from '../data/series.ts';
import { smoothedDecay } from '../numerics/error-function.ts';
import { amplitudesOf, fitSeparable, squaredResidual } from './separable-fit.ts';
import { realTraces, timePosition, type Trace } from './traces.ts';

const BANDS = 48;
const FIRST_GUESSES = 30;
const FEWEST_DELAYS = 8;
/** The step must be this many times the scatter about it. */
const CLEAR_STEP = 3;

export interface Band {
  readonly centre: number;
  readonly trace: Trace;
}

/** The means of the traces in equal intervals of their positions. */
export function averageInBands(traces: readonly Trace[], positions: Float64Array): Band[] {
  const [low, high] = boundsOf(positions);
  const bandOf = (position: number) =>
    Math.min(BANDS - 1, Math.floor((BANDS * (position - low)) / (high - low || 1)));
  const usable = [...traces.keys()].filter((which) => traces[which].weights.some((weight) => weight > 0));
  return Array.from({ length: BANDS }, (_, band) =>
    usable.filter((which) => bandOf(positions[which]) === band),
  )
    .filter((members) => members.length > 0)
    .map((members) => {
      const total = (valueOf: (trace: Trace, k: number) => number) =>
        traces[0].values.map((_, k) => members.reduce((sum, which) => sum + valueOf(traces[which], k), 0));
      const counts = total(({ weights }, k) => Number(weights[k] > 0));
      const values = total((trace, k) => trace.values[k]).map((sum, k) => sum / (counts[k] || 1));
      const centre = members.reduce((sum, which) => sum + positions[which], 0) / members.length;
      return { centre, trace: { values, weights: counts.map((count) => Number(count > 0)) } };
    });
}

/** When each of the stronger traces first gets half as far from its first values as it ever does. */
export function halfRiseTimes(traces: readonly Trace[], delays: Float64Array): Float64Array {
  const { order } = sortAxis({ values: delays });
  const rises = traces.flatMap(({ values, weights }) => {
    const used = order.filter((k) => weights[k] > 0);
    // A running median of three keeps a spike of noise from counting as the rise.
    const smooth = used.map((_, k) =>
      quantileOf(
        Float64Array.from(used.slice(Math.max(0, k - 1), k + 2), (j) => values[j]),
        0.5,
      ),
    );
    const heights = smooth.map((value) => Math.abs(value - smooth[Math.min(1, smooth.length - 1)]));
    const [, height] = boundsOf(heights);
    const jitter = quantileOf(
      Float64Array.from(used.slice(1), (j, k) => Math.abs(values[j] - values[used[k]])),
      0.5,
    );
    const time = delays[used[heights.findIndex((own) => own >= height / 2)]];
    return height > 0 ? [{ time, clarity: height / (jitter + 1e-3 * height) }] : [];
  });
  const threshold = quantileOf(
    Float64Array.from(rises, ({ clarity }) => clarity),
    0.3,
  );
  return Float64Array.from(
    rises.filter(({ clarity }) => clarity >= threshold),
    ({ time }) => time,
  );
}

/** The distance between neighbouring delays around this one. */
export function spacingNear(delays: Float64Array, time: number): number {
  const nearest = [...new Set(delays)].sort(
    (first, second) => Math.abs(first - time) - Math.abs(second - time),
  );
  const [low, high] = boundsOf(nearest.slice(0, 3));
  return (high - low) / 2 || 1;
}

/** A delay by which the signal has risen everywhere, and has hardly decayed. */
export function endOfRise(bands: readonly Band[], delays: Float64Array): number {
  const times = halfRiseTimes(
    bands.map(({ trace }) => trace),
    delays,
  );
  if (times.length === 0) refuse('The signal does not change with the delay.');
  const [early, late] = [quantileOf(times, 0.1), quantileOf(times, 0.75)];
  return late + Math.max(1.5 * (late - early), 10 * spacingNear(delays, late));
}

export interface Rise {
  readonly timeZero: number;
  readonly standardError: number;
}

/** Fits a Gaussian-smoothed step and an offset to the delays up to `before`. Undefined if no step stands out. */
export function fitRise(whole: Trace, allDelays: Float64Array, before: number): Rise | undefined {
  const early = (values: Float64Array) =>
    values.filter((_, k) => allDelays[k] <= before && whole.weights[k] > 0);
  const [delays, trace] = [early(allDelays), { values: early(whole.values), weights: early(whole.weights) }];
  if (delays.length < FEWEST_DELAYS) return undefined;
  const unit = 2 * spacingNear(delays, quantileOf(delays, 0.7));
  const constant = delays.map(() => 1);
  const basis = ([centre, logWidth]: Float64Array) => [
    delays.map((delay) => smoothedDecay(delay / unit - centre, 0, 0.1 + Math.exp(logWidth))),
    constant,
  ];
  const guesses = Array.from({ length: FIRST_GUESSES }, (_, k) =>
    Float64Array.of(quantileOf(delays, (k + 0.5) / FIRST_GUESSES) / unit, 0),
  );
  const costs = guesses.map((guess) => squaredResidual([trace], basis(guess)));
  const fit = fitSeparable([trace], basis, guesses[costs.indexOf(Math.min(...costs))]);
  const timeZero = fit.parameters[0] * unit;
  const [height] = amplitudesOf(basis(fit.parameters), trace);
  const isClear = Math.abs(height) > CLEAR_STEP * Math.sqrt(fit.squaredResidual / delays.length);
  const isInside = [-1, 1].every(
    (side) => delays.filter((delay) => side * (delay - timeZero) > 0).length > 1,
  );
  const standardError = Math.hypot(fit.standardErrors[0], 0.05) * unit;
  return isClear && isInside && Number.isFinite(standardError) ? { timeZero, standardError } : undefined;
}

/** Delays that safely enclose the rise at all wavelengths, as far as a rough look can tell. */
export function riseSpanOf(dataset: MeasuredDataset): readonly [before: number, after: number] | undefined {
  if (dataset.im || dataset.axes.length > 2) return undefined;
  const position = timePosition(dataset);
  const delays = dataset.axes[position].values;
  const traces = realTraces(dataset, position);
  const bands = averageInBands(traces, counting(traces.length)).map(({ trace }) => trace);
  const times = halfRiseTimes(bands, delays);
  if (times.length === 0) return undefined;
  const [early, late] = [quantileOf(times, 0.1), quantileOf(times, 0.75)];
  const margin = Math.max(1.5 * (late - early), 12 * spacingNear(delays, early));
  const [first, last] = boundsOf(delays);
  return [Math.max(first, early - margin), Math.min(last, late + 2 * margin)];
}
