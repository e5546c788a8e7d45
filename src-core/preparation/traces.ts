/** What the steps share: finding axes, and walking the one-dimensional traces along one of them. */
import { positionOf, refuse, strideOf } from '../data/analysis/axes.ts';
import { isSpectralAxis, isTimeAxis, type MeasuredDataset, weightAt } from '../data/measurement.ts';
import type { Dataset } from '../data/result.ts';
import type { StepRange } from './schema.ts';

/** What one step makes of the data. */
export interface StepOutcome {
  readonly dataset: MeasuredDataset;
  /** What was done or found, in sentences. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
  /** Datasets that the step found on the way, such as singular vectors. */
  readonly analyses?: readonly Dataset[];
}

/** Conversions of units leave an end of a range a rounding error away from the point that it names. */
const ROUNDING = 1e-12;

export function isWithin(value: number, [first, second]: StepRange): boolean {
  const ends = [first ?? -Infinity, second ?? Infinity];
  const slack = ROUNDING * Math.abs(value);
  return value >= Math.min(...ends) - slack && value <= Math.max(...ends) + slack;
}

/** The named axis, else the last spectral one, else the last. */
export function chosenPosition(dataset: MeasuredDataset, name: string | undefined): number {
  if (name !== undefined) return positionOf(dataset, name);
  if (dataset.axes.length === 0) refuse('The data are a single number, without an axis.');
  const spectral = dataset.axes.findLastIndex(isSpectralAxis);
  return spectral >= 0 ? spectral : dataset.axes.length - 1;
}

export function timePosition({ axes }: MeasuredDataset): number {
  const position = axes.findIndex(isTimeAxis);
  return position >= 0 ? position : refuse('This needs a time axis. Give the delays a unit such as ps.');
}

/** The axis along which light is dispersed: the last spectral one that is not the excitation. */
export function detectionPosition({ axes }: MeasuredDataset): number {
  return axes.findLastIndex((axis) => isSpectralAxis(axis) && axis.name !== 'excitation');
}

/** Where each trace along an axis starts in the flat arrays, and how far apart its points lie. */
export function tracesAlong({ axes, re }: Dataset, position: number): { starts: number[]; stride: number } {
  const stride = strideOf(axes, position);
  const block = stride * axes[position].values.length;
  const starts: number[] = [];
  for (let first = 0; first < re.length; first += block)
    for (let offset = 0; offset < stride; offset++) starts.push(first + offset);
  return { starts, stride };
}

/** Gives, for a flat index, the index on one axis. */
export function indexOnAxis({ axes }: Dataset, position: number): (index: number) => number {
  const [stride, length] = [strideOf(axes, position), axes[position].values.length];
  return (index) => Math.floor(index / stride) % length;
}

/** Changes every array of the dataset that it has, in the same way. */
export function mapArrays(
  dataset: MeasuredDataset,
  change: (values: Float64Array, name: 're' | 'im' | 'standardError' | 'weights') => Float64Array,
): MeasuredDataset {
  const { re, im, standardError, weights } = dataset;
  return {
    ...dataset,
    re: change(re, 're'),
    ...(im && { im: change(im, 'im') }),
    ...(standardError && { standardError: change(standardError, 'standardError') }),
    ...(weights && { weights: change(weights, 'weights') }),
  };
}

/** Multiplies the signal, and its errors alike. */
export function multiplied(dataset: MeasuredDataset, factorAt: (index: number) => number): MeasuredDataset {
  return mapArrays(dataset, (values, name) => {
    if (name === 'weights') return values;
    const products = values.map((value, index) => value * factorAt(index));
    return name === 'standardError' ? products.map(Math.abs) : products;
  });
}

export interface Trace {
  readonly values: Float64Array;
  /** 0 where a value is masked or missing; the value is then 0 too. */
  readonly weights: Float64Array;
}

/** The real traces along one axis of a curve or matrix. */
export function realTraces(dataset: MeasuredDataset, position: number): Trace[] {
  if (dataset.im) refuse('This needs real data, and these are complex.');
  if (dataset.axes.length > 2) refuse('This needs at most two axes. Cut the data along another axis first.');
  const { starts, stride } = tracesAlong(dataset, position);
  return starts.map((start) => {
    const weights = dataset.axes[position].values.map((_, k) => weightAt(dataset, start + k * stride));
    return { weights, values: weights.map((weight, k) => (weight > 0 ? dataset.re[start + k * stride] : 0)) };
  });
}

/** Lays traces along one axis out as the dataset's own values are. */
export function fromTraces(
  dataset: Dataset,
  position: number,
  traces: readonly Float64Array[],
): Float64Array {
  const { starts, stride } = tracesAlong(dataset, position);
  const values = new Float64Array(dataset.re.length);
  traces.forEach((trace, which) => trace.forEach((value, k) => (values[starts[which] + k * stride] = value)));
  return values;
}
