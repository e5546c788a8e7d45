/** Chirp correction: S'(λ, t) = S(λ, t + t₀(λ)), interpolated linearly between the measured delays. */
import { bracketOf, quantityText, refuse, roundingOf, sortAxis } from '../data/analysis/axes.ts';
import type { MeasuredDataset } from '../data/measurement.ts';
import type { Dataset } from '../data/result.ts';
import { boundsOf, quantileOf } from '../data/series.ts';
import { fitPolynomial } from './polynomial.ts';
import type { StepOf } from './schema.ts';
import { averageInBands, endOfRise, fitRise } from './time-zero.ts';
import { mapArrays, realTraces, type StepOutcome, timePosition, tracesAlong } from './traces.ts';

const REWEIGHTINGS = 12;
/** Tukey's biweight gives no weight to a point this many median residuals away. */
const OUTLIER = 7;

interface Points {
  readonly positions: Float64Array;
  readonly times: Float64Array;
  /** Of points that were found rather than given. */
  readonly errors?: Float64Array;
}

function findPoints(
  dataset: MeasuredDataset,
  position: number,
  places: Float64Array,
  before?: number,
): Points {
  const delays = dataset.axes[position].values;
  const bands = averageInBands(realTraces(dataset, position), places);
  const end = before ?? endOfRise(bands, delays);
  const rises = bands.flatMap(({ centre, trace }) => {
    const rise = fitRise(trace, delays, end);
    return rise ? [{ centre, ...rise }] : [];
  });
  if (rises.length < Math.min(3, places.length))
    refuse(
      `No clear rise was found before ${quantityText(end, dataset.axes[position].unit)}. Set "before", or give "points".`,
    );
  return {
    positions: Float64Array.from(rises, ({ centre }) => centre),
    times: Float64Array.from(rises, ({ timeZero }) => timeZero),
    errors: Float64Array.from(rises, ({ standardError }) => standardError),
  };
}

/** Found points are fitted robustly: where bands of opposite sign meet, the rise is no measure of time zero. */
function polynomialThrough({ positions, times, errors }: Points, degree: number) {
  if (!errors) return { polynomial: fitPolynomial(positions, times, degree), used: positions };
  const typical = quantileOf(errors, 0.5);
  const certainty = errors.map((error) => 1 / Math.max(error, typical));
  let weights = certainty;
  for (let pass = 0; pass < REWEIGHTINGS; pass++) {
    const trial = fitPolynomial(positions, times, degree, weights);
    const distances = times.map((time, k) => Math.abs(time - trial(positions[k])));
    const limit = OUTLIER * Math.max(quantileOf(distances, 0.5), typical / 4);
    const next = certainty.map((own, k) => own * Math.max(0, 1 - (distances[k] / limit) ** 2));
    if (next.filter((weight) => weight > 0).length > degree) weights = next;
  }
  const used = positions.filter((_, k) => weights[k] > 0);
  return { polynomial: fitPolynomial(positions, times, degree, weights), used };
}

function curveThrough(points: Points, degree: StepOf<'chirp'>['degree']): (position: number) => number {
  if (degree === 'interpolate') {
    const sorted = sortAxis({ values: points.positions });
    return (position) => {
      const { lower, upper, weight } = bracketOf(sorted, position);
      return (1 - weight) * points.times[lower] + weight * points.times[upper];
    };
  }
  const { polynomial, used } = polynomialThrough(
    points,
    Math.min(degree, new Set(points.positions).size - 1),
  );
  const [low, high] = boundsOf(used);
  const step = 1e-6 * (high - low) || 1;
  // Beyond the outermost points a polynomial runs wild, so its tangent takes over.
  return (position) => {
    const edge = Math.min(Math.max(position, low), high);
    return (
      polynomial(edge) +
      ((position - edge) * (polynomial(edge + step) - polynomial(edge - step))) / (2 * step)
    );
  };
}

function shifted(dataset: MeasuredDataset, position: number, timeZeros: Float64Array): MeasuredDataset {
  const axis = dataset.axes[position];
  const sorted = sortAxis(axis);
  // The whole grid moves with the typical time zero, so that its dense part stays on the rise.
  const typical = quantileOf(timeZeros, 0.5);
  const [first, last] = [sorted.values[0] - roundingOf(sorted), sorted.values.at(-1)! + roundingOf(sorted)];
  const { starts, stride } = tracesAlong(dataset, position);
  const moved = mapArrays(dataset, (values, array) => {
    const target = new Float64Array(values.length);
    starts.forEach((start, trace) =>
      axis.values.forEach((delay, k) => {
        const source = delay + (timeZeros[trace] - typical);
        const { lower, upper, weight } =
          source === delay ? { lower: k, upper: k, weight: 0 } : bracketOf(sorted, source);
        const [below, above] = [values[start + lower * stride], values[start + upper * stride]];
        const between = source >= first && source <= last ? below + weight * (above - below) : NaN;
        target[start + k * stride] = array === 'weights' ? Math.min(below, above) : between;
      }),
    );
    return target;
  });
  return {
    ...moved,
    axes: dataset.axes.with(position, { ...axis, values: axis.values.map((delay) => delay - typical) }),
  };
}

export function correctChirp(dataset: MeasuredDataset, step: StepOf<'chirp'>): StepOutcome {
  const position = timePosition(dataset);
  if (dataset.axes.length > 2) refuse('This needs at most two axes. Cut the data along another axis first.');
  const others = dataset.axes.toSpliced(position, 1);
  const places = others[0]?.values ?? Float64Array.of(0);
  const column = (index: number) => Float64Array.from(step.points!, (point) => point[index]);
  const points = step.points
    ? { positions: column(0), times: column(1) }
    : findPoints(dataset, position, places, step.before);
  const timeZeros = places.map(curveThrough(points, step.degree));

  const { unit } = dataset.axes[position];
  const [earliest, latest] = boundsOf(timeZeros);
  const isChirp = latest > earliest;
  const curve: Dataset = { name: 'timeZero', label: 'Time zero', unit, axes: others, re: timeZeros };
  const axes = others.map((axis) => ({ ...axis, values: points.positions }));
  const found: Dataset = {
    ...curve,
    name: 'rises',
    label: 'Rises found',
    axes,
    re: points.times,
    standardError: points.errors,
  };
  const span = [earliest, latest].map((time) => Number(time.toPrecision(4)));
  return {
    dataset: { ...shifted(dataset, position, timeZeros), ...(isChirp && { isChirpCorrected: true }) },
    notes: [`Time zero was at ${isChirp ? span.join(' to ') : span[0]} ${unit}.`],
    warnings:
      dataset.isChirpCorrected && isChirp ? ['The chirp was corrected before; this is a second pass.'] : [],
    analyses: others.length === 0 ? [] : points.errors ? [curve, found] : [curve],
  };
}
