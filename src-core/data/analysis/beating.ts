/**
 * Beating maps: S(Ω) = ∫ dT exp(iΩT) [S(T) − kinetics(T)], by the trapezoid rule, so waiting times may be uneven.
 * A coherence exp(−iΩT) appears at +Ω, as it does along the detection axis; real data are symmetric in Ω.
 */
import { max, maxIndex, range as countUpTo } from 'd3-array';
import type { Axis, Dataset } from '../result.ts';
import { UNITS } from '../units.ts';
import { delayAxisOf, positionOf, quantityText, refuse, sortAxis, strideOf, subAxis } from './axes.ts';
import { backgroundBasis, fitLifetimes, residualOf, type Samples } from './background.ts';
import { combineAlong, type Stencil, trapezoidWeights } from './stencils.ts';

export const MOST_EXPONENTIALS = 3;
const FEWEST_TIMES = 10;
/** The lifetimes are fitted to evenly scattered traces with about this many values in all. */
const FITTED_VALUES = 30_000;
const MOST_VALUES = 5e7;
const FEWEST_TRACES = 64;
const GOLDEN_RATIO = 0.618033988749895;
/** Frequencies in each resolution element 2π/span. */
const OVERSAMPLING = 4;

export interface BeatingOptions {
  /** The times to use, which may leave out pulse overlap and a sparse tail. All from zero on by default. */
  readonly from?: number;
  readonly to?: number;
  /** How many decays are subtracted besides a constant; 2 by default. */
  readonly exponentials?: number;
  /** Fades the end out with cos², which trades resolution for less ringing. */
  readonly taper?: boolean;
}

/** What was decided from a whole dataset. It serves that dataset and any cut that keeps the time axis. */
export interface BeatingPlan extends Samples {
  readonly timeAxis: Axis;
  /** Of the times used, in the data. */
  readonly indices: readonly number[];
  readonly lifetimes: readonly number[];
  readonly taper: boolean;
  /** Up to the Nyquist limit of the longest step, with negative ones for complex data. */
  readonly frequencies: Float64Array;
  /** The smallest difference of frequencies that the time span tells apart. */
  readonly resolution: number;
  readonly unit: string;
}

function angularOf({ unit }: Axis): number {
  return UNITS[unit === 'fs' ? 'spectroscopic' : 'natural'].angular;
}

function scatteredTraces(dataset: Dataset, position: number, indices: readonly number[]): Float64Array[] {
  const { length } = dataset.axes[position].values;
  const stride = strideOf(dataset.axes, position);
  const total = dataset.re.length / length;
  const count = Math.min(total, Math.max(FEWEST_TRACES, Math.floor(FITTED_VALUES / indices.length)));
  const traces = countUpTo(count).flatMap((sample) => {
    const trace = count === total ? sample : Math.floor(((sample * GOLDEN_RATIO) % 1) * total);
    const start = Math.floor(trace / stride) * length * stride + (trace % stride);
    const parts = dataset.im ? [dataset.re, dataset.im] : [dataset.re];
    return parts.map((values) => Float64Array.from(indices, (index) => values[start + index * stride]));
  });
  return traces.filter((trace) => trace.every(Number.isFinite));
}

function frequencyGrid(times: Float64Array, angular: number, isComplex: boolean) {
  const span = times[times.length - 1] - times[0];
  const longestStep = max(times.subarray(1), (time, index) => time - times[index])!;
  const count = Math.ceil((OVERSAMPLING * span) / (2 * longestStep) - 1e-9);
  const step = Math.PI / (longestStep * angular * count);
  const frequencies = Float64Array.from(
    countUpTo(isComplex ? -count : 0, count + 1),
    (index) => index * step,
  );
  return { frequencies, resolution: (2 * Math.PI) / (span * angular) };
}

export function planBeating(dataset: Dataset, options: BeatingOptions = {}): BeatingPlan {
  const { from = 0, to = Infinity, exponentials = 2, taper = false } = options;
  const timeAxis =
    delayAxisOf(dataset) ?? refuse(`"${dataset.name}" has no waiting time or delay to transform.`);
  if (!Number.isInteger(exponentials) || exponentials < 0 || exponentials > MOST_EXPONENTIALS)
    refuse(`The number of exponentials must be a whole number from 0 to ${MOST_EXPONENTIALS}.`);
  const indices = sortAxis(timeAxis).order.filter(
    (index) => timeAxis.values[index] >= from && timeAxis.values[index] <= to,
  );
  const times = Float64Array.from(indices, (index) => timeAxis.values[index]);
  const count = new Set(times).size;
  if (count < FEWEST_TIMES) {
    const remedy = 'Compute more of them, in steps below half the period of the beat';
    refuse(
      `Beats need at least ${FEWEST_TIMES} values of ${timeAxis.label} in the range, which has ${count}. ${remedy}.`,
    );
  }
  const samples = { times, weights: trapezoidWeights(times) };
  const traces = scatteredTraces(dataset, positionOf(dataset, timeAxis.name), indices);
  return {
    ...samples,
    ...frequencyGrid(times, angularOf(timeAxis), dataset.im !== undefined),
    timeAxis,
    indices,
    taper,
    lifetimes: fitLifetimes(samples, traces, exponentials),
    unit: timeAxis.unit === 'fs' ? 'cm⁻¹' : '',
  };
}

/** Subtracting the kinetics is a symmetric projection, so it is applied to the wave, once, instead of to every trace. */
function waveStencils(
  plan: BeatingPlan,
  frequencies: Float64Array,
  wave: (phase: number) => number,
): Stencil[] {
  const { times, weights, indices, taper } = plan;
  const basis = backgroundBasis(plan, plan.lifetimes);
  const quarterTurn = Math.PI / 2 / (times[times.length - 1] - times[0]);
  const fade = times.map((time) => (taper ? Math.cos(quarterTurn * (time - times[0])) ** 2 : 1));
  return Array.from(frequencies, (frequency) => {
    const angular = frequency * angularOf(plan.timeAxis);
    const kernel = residualOf(
      plan,
      basis,
      times.map((time, index) => fade[index] * wave(angular * time)),
    );
    return indices.map((index, sample) => [index, weights[sample] * kernel[sample]] as const);
  });
}

function timesUnit(unit: string, timeUnit: string): string {
  const raised = { fs: 'fs²', 'fs²': 'fs³' }[/fs²?$/.exec(unit)?.[0] ?? ''];
  return raised && timeUnit === 'fs' ? unit.replace(/fs²?$/, raised) : `${unit} ${timeUnit}`.trim();
}

/** Replaces the time axis by `beating`, at the plan's frequencies or at those given. The result is complex. */
export function beatingOf(dataset: Dataset, plan: BeatingPlan, frequencies = plan.frequencies): Dataset {
  const limit = plan.frequencies[plan.frequencies.length - 1];
  if (!frequencies.every((frequency) => Math.abs(frequency) <= limit * (1 + 1e-9))) {
    const remedy = 'Compute closer times, or end the range before they thin out.';
    refuse(`The longest time step resolves beats only up to ${quantityText(limit, plan.unit)}. ${remedy}`);
  }
  if ((dataset.re.length / plan.timeAxis.values.length) * frequencies.length > MOST_VALUES)
    refuse(
      `Maps at ${frequencies.length} beating frequencies are too large. Name the frequencies that you want.`,
    );
  const axis = { name: 'beating', label: 'Beating frequency', unit: plan.unit, values: frequencies };
  const position = positionOf(dataset, plan.timeAxis.name);
  const [cosine, sine] = [Math.cos, Math.sin].map((wave) =>
    combineAlong(
      { ...dataset, standardError: undefined },
      position,
      waveStencils(plan, frequencies, wave),
      axis,
    ),
  );
  if (cosine.im && sine.im) {
    for (let index = 0; index < cosine.re.length; index++) {
      cosine.re[index] -= sine.im[index];
      sine.re[index] += cosine.im[index];
    }
  }
  const heading = { name: `${dataset.name}Beating`, label: `${dataset.label} beats` };
  return { ...cosine, ...heading, unit: timesUnit(dataset.unit, plan.timeAxis.unit), im: sine.re };
}

/** The beats of a dataset along its waiting time or delay, at the `frequencies` given or at all that its steps resolve. */
export function beatingMap(
  dataset: Dataset,
  options: BeatingOptions & { readonly frequencies?: readonly number[] } = {},
): Dataset {
  const { frequencies } = options;
  return beatingOf(dataset, planBeating(dataset, options), frequencies && Float64Array.from(frequencies));
}

/** The index of the plan's frequency that has the most power, judged from traces scattered over the dataset. */
export function strongestBeat(dataset: Dataset, plan: BeatingPlan): number {
  const traces = scatteredTraces(dataset, positionOf(dataset, plan.timeAxis.name), plan.indices);
  const axes = [
    { ...plan.timeAxis, name: 'trace', values: new Float64Array(traces.length) },
    subAxis(plan.timeAxis, plan.indices),
  ];
  const sample = {
    ...dataset,
    axes,
    re: Float64Array.from(traces.flatMap((trace) => [...trace])),
    im: undefined,
  };
  const { re, im } = beatingOf(sample, { ...plan, indices: [...plan.indices.keys()] });
  const power = new Float64Array(plan.frequencies.length);
  for (let index = 0; index < re.length; index++)
    power[index % power.length] += re[index] ** 2 + im![index] ** 2;
  // Real and imaginary parts count as separate traces, so the two signs of a frequency tie.
  return maxIndex(power, (value, index) => (plan.frequencies[index] > 0 ? value : 0));
}
