/**
 * Compares a model with measured values. Scale, phase and baseline enter linearly, so they are solved for exactly at
 * every trial, and the optimizer never sees them. Source: Golub and Pereyra 1973.
 */
import { dot } from '../numerics/ket.ts';
import { extentOf, refuse, strideOf } from '../data/analysis/axes.ts';
import type { Part } from '../data/analysis/parts.ts';
import { InputError } from '../data/input-error.ts';
import { isSpectralAxis, type MeasuredDataset, weightAt } from '../data/measurement.ts';
import type { Dataset } from '../data/result.ts';
import { leastSquares } from '../numerics/least-squares.ts';
import type { ParsedTarget } from './schema.ts';

/** Laid out as the data. */
export type Values = Pick<Dataset, 're' | 'im'>;

/** What the target fixes. The rest is solved for. */
export interface Given {
  readonly scale?: number;
  readonly offset?: number;
  readonly phase?: number | 'auto';
}

export interface Projected {
  /** (data − model) × weight/error, of the values that count. */
  readonly residuals: Float64Array;
  /** At every value, real parts first. */
  readonly fitted: Float64Array;
  readonly scale: number;
  readonly offset: number;
  readonly phase?: number;
}

/** Data that vary by less than this share of their size are constant. */
const CONSTANT = 1e-12;

/** One part of complex values, or all real parts followed by all imaginary ones. */
function flattened({ re, im }: Values, part: Part | 'both'): Float64Array {
  const imaginary = im ?? new Float64Array(re.length);
  if (part === 'absolute') return re.map((value, at) => Math.hypot(value, imaginary[at]));
  if (part !== 'both') return part === 'real' ? re : imaginary;
  const both = new Float64Array(2 * re.length);
  both.set(re);
  both.set(imaginary, re.length);
  return both;
}

function rotated({ re, im }: Values, angle: number): Values {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    re: re.map((value, at) => cos * value - sin * (im?.[at] ?? 0)),
    im: re.map((value, at) => sin * value + cos * (im?.[at] ?? 0)),
  };
}

/** The standard error of a complex value is shared by its two parts. */
function weightsOf(data: MeasuredDataset, noise: number | undefined): Float64Array {
  return data.re.map((_, at) => {
    const weight = weightAt(data, at);
    const error = noise ?? (data.standardError ? data.standardError[at] / (data.im ? Math.SQRT2 : 1) : 1);
    if (weight > 0 && !(error > 0))
      refuse(
        `Value ${at + 1} of the data has the standard error ${error}. Mask it, or give "noise" for all.`,
      );
    return weight > 0 ? weight / error : 0;
  });
}

/** Powers of the spectral axis, or else of the last, which runs from −1 to 1. */
function powersOf({ axes, re }: MeasuredDataset, powers: readonly number[]): Float64Array[] {
  const position = axes.map(isSpectralAxis).lastIndexOf(true);
  const axis = axes.at(position) ?? { values: new Float64Array(1) };
  const stride = position < 0 ? 1 : strideOf(axes, position);
  const [low, high] = extentOf(axis);
  const scaled = axis.values.map((value) => (2 * value - low - high) / (high - low || 1));
  return powers.map((power) => re.map((_, at) => scaled[Math.floor(at / stride) % scaled.length] ** power));
}

export class Projection {
  readonly part: Part | 'both';
  /** Of the values that count, and of the coefficients that are solved for. */
  readonly count: number;
  readonly unknowns: number;
  /** The 2-norm of the weighted data, less any baseline. */
  readonly size: number;
  /** Whether the weights hold true standard errors. */
  readonly hasErrors: boolean;
  /** At every value, as `fitted` is. A weight of 0 masks. */
  readonly measured: Float64Array;
  readonly weights: Float64Array;
  readonly #rows: Int32Array;
  readonly #baselines: readonly Float64Array[];
  readonly #constant: Float64Array;

  constructor(data: MeasuredDataset, { part, scale, offset, phase, baselineDegree, noise }: ParsedTarget) {
    if (phase === 'auto' && (scale !== undefined || part === 'absolute'))
      throw new InputError(
        ['phase'],
        'can only be solved for with the scale, and not from absolute values. Make it a parameter.',
      );
    this.part = part ?? (data.im ? 'both' : 'real');
    this.hasErrors = noise !== undefined || data.standardError !== undefined;
    this.measured = data.im ? flattened(data, this.part) : data.re;
    const weights = weightsOf(data, noise);
    const isComplex = this.part === 'both';
    this.weights = isComplex ? flattened({ re: weights, im: weights }, 'both') : weights;
    this.#rows = Int32Array.from(this.weights.keys()).filter((row) => this.weights[row] > 0);
    const inEachPart = (re: Float64Array) =>
      isComplex
        ? [flattened({ re }, 'both'), flattened({ re: new Float64Array(re.length), im: re }, 'both')]
        : [re];
    const [constant, ...slopes] = powersOf(data, [...Array(baselineDegree + 1).keys()]).map(inEachPart);
    this.#constant = constant[0];
    this.#baselines = [...(offset === undefined ? constant : []), ...slopes.flat()];
    this.count = this.#rows.length;
    this.unknowns = this.#baselines.length + Number(scale === undefined) + Number(phase === 'auto');
    if (this.count < Math.max(1, this.unknowns))
      refuse(`Only ${this.count} values of the data are neither masked nor missing, which is too few.`);
    const signal = this.#solve([], new Float64Array(this.measured.length)).residuals;
    const whole = this.#weighted(this.measured);
    this.size = Math.sqrt(dot(signal, signal));
    if (!(this.size > CONSTANT * Math.sqrt(dot(whole, whole))))
      refuse('The data are only a baseline, so there is nothing to fit.');
  }

  #weighted(values: Float64Array): Float64Array {
    const [rows, { weights }] = [this.#rows, this];
    const weighted = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) weighted[at] = weights[rows[at]] * values[rows[at]];
    return weighted;
  }

  /** Adds to `fitted` the best sum of these shapes and the baselines. */
  #solve(shapes: readonly Float64Array[], fitted: Float64Array) {
    const unexplained = () => this.#weighted(this.measured.map((value, at) => value - fitted[at]));
    const all = [...shapes, ...this.#baselines];
    const columns = all.map((shape) => this.#weighted(shape));
    const present = [...all.keys()].filter((index) => dot(columns[index], columns[index]) > 0);
    const solved = leastSquares(
      present.map((index) => columns[index]),
      unexplained(),
    );
    const coefficients = all.map((_, index) => solved[present.indexOf(index)] ?? 0);
    all.forEach((shape, index) => {
      for (let at = 0; at < fitted.length; at++) fitted[at] += coefficients[index] * shape[at];
    });
    return { coefficients, residuals: unexplained() };
  }

  /** A value that the model lacks, such as a ratio where there is no signal, makes the residuals NaN. */
  project(model: Values, { scale, offset, phase }: Given): Projected {
    const angles = phase === 'auto' ? [0, Math.PI / 2] : [phase ?? 0];
    const shapes = angles.map((angle) => flattened(angle === 0 ? model : rotated(model, angle), this.part));
    const fitted = this.#constant.map((one, at) => one * (offset ?? 0) + (scale ?? 0) * shapes[0][at]);
    const unscaled = scale === undefined ? shapes : [];
    const { coefficients, residuals } = this.#solve(unscaled, fitted);
    const [along, across] = coefficients;
    return {
      residuals,
      fitted,
      offset: offset ?? coefficients[unscaled.length],
      ...(phase === 'auto'
        ? { scale: Math.hypot(along, across), phase: Math.atan2(across, along) }
        : { scale: scale ?? along, phase }),
    };
  }
}
