/** Bounded Gauss-Newton descent in a trust region, scaled by the Jacobian's columns. Source: Moré 1978. */
import { dot } from '../../numerics/ket.ts';
import { boundedStep, predictedFall, type Quadratic } from './bounded-step.ts';
import { type Differences, linearise, type Linearised, sizeOf } from './jacobian.ts';
import { bestOf, clamped, type Objective, type Trial } from './objective.ts';

export interface DescentOptions {
  readonly differences: Differences;
  /** It ends where a step promises less than this share of the cost of one standard error. */
  readonly threshold: number;
  readonly iterations: number;
  /** A parameter that keeps its value. */
  readonly held?: number;
  readonly reaches?: Float64Array;
}

export interface Descent {
  readonly trial: Trial;
  /** At that trial. */
  readonly linearised: Linearised;
  readonly isConverged: boolean;
}

/** The first step may change the model by about this share of the data. */
const FIRST_RADIUS = 0.5;
/** A step that gains this many times what it promised is tried again at up to `LONGEST` times its length. */
const LONG_GAIN = 1.5;
const LONGEST = 8;
/** A parameter that changes the model by less than this over its own size has no effect but rounding. */
const NO_EFFECT = 1e-6;

export function hasEffect(
  objective: Objective,
  trial: Trial,
  { reaches }: Linearised,
  index: number,
): boolean {
  return sizeOf(trial.values[index], objective.ranges[index]) > NO_EFFECT * reaches[index];
}

/** The size of all the data, in standard deviations. */
export function signalOf({ groups }: Trial): number {
  return Math.sqrt(groups.reduce((sum, { precision, size }) => sum + precision * size ** 2, 0));
}

/** The model in variables whose unit changes the residuals by about the size of the data. */
function scaledModel(
  objective: Objective,
  trial: Trial,
  linearised: Linearised,
  scales: Float64Array,
): Quadratic {
  const { gradient, curvature } = linearised;
  const squared = signalOf(trial) ** 2;
  const moves = (index: number) =>
    curvature[index][index] > 0 && hasEffect(objective, trial, linearised, index);
  const edge = (side: 'min' | 'max') =>
    scales.map((scale, index) =>
      moves(index) ? (objective.ranges[index][side] - trial.values[index]) * scale : 0,
    );
  const inverse = scales.map((scale, index) => (moves(index) ? 1 / scale : 0));
  return {
    gradient: gradient.map((value, index) => (value * inverse[index]) / squared),
    curvature: curvature.map((row, first) =>
      row.map((value, second) => (value * inverse[first] * inverse[second]) / squared),
    ),
    lower: edge('min'),
    upper: edge('max'),
  };
}

/** A step that ends on the box lands exactly on the bound. */
function valuesAfter(
  objective: Objective,
  from: Trial,
  model: Quadratic,
  step: Float64Array,
  scales: Float64Array,
) {
  return from.values.map((value, index) => {
    const range = objective.ranges[index];
    if (step[index] === 0) return value;
    if (step[index] === model.lower[index]) return range.min;
    return step[index] === model.upper[index]
      ? range.max
      : clamped(value + step[index] / scales[index], range);
  });
}

/** Where residuals stay large, JᵀJ overstates the curvature. The gain shows by how much: the true one is 2 − gain times it. */
async function extended(objective: Objective, from: Trial, to: Trial, gain: number): Promise<Trial> {
  const factor = 1 / Math.max(2 - gain, 1 / LONGEST);
  const values = from.values.map((value, index) =>
    clamped(value + factor * (to.values[index] - value), objective.ranges[index]),
  );
  return bestOf([to, (await objective.evaluate(values, to)) ?? to]);
}

export async function descend(objective: Objective, start: Trial, options: DescentOptions): Promise<Descent> {
  const free = objective.ranges.map((_, index) => index !== options.held);
  let { reaches } = options;
  let [trial, radius] = [start, FIRST_RADIUS];
  let scales: Float64Array = new Float64Array(free.length);

  /** Shrinks the region until a step lowers the cost. Nothing if no step promises enough. */
  async function improve(model: Quadratic): Promise<Trial | undefined> {
    for (;;) {
      const step = boundedStep(model, radius);
      const promised = predictedFall(model, step) * signalOf(trial) ** 2;
      if (!(promised > options.threshold * trial.level)) return undefined;
      const next = await objective.evaluate(valuesAfter(objective, trial, model, step, scales), trial);
      const gain = next ? (trial.cost - next.cost) / promised : -Infinity;
      const length = Math.sqrt(dot(step, step));
      if (gain < 0.25) radius = length / (gain > 0 ? 2 : 4);
      else if (gain > 0.75) radius = Math.max(radius, 2 * length);
      if (next && gain > 0) return gain > LONG_GAIN ? extended(objective, trial, next, gain) : next;
    }
  }

  for (let iteration = 0; ; iteration++) {
    const linearised = await linearise(objective, trial, { free, kind: options.differences, reaches });
    reaches = linearised.reaches;
    if (iteration >= options.iterations) return { trial, linearised, isConverged: false };
    // A parameter with a weak effect is still kept from leaping far beyond its own size.
    scales = scales.map((earlier, index) =>
      Math.max(
        earlier / 2,
        Math.sqrt(linearised.curvature[index][index]) / signalOf(trial),
        0.5 /
          sizeOf(trial.values[index], objective.ranges[index]) /
          (objective.ranges[index].start ? 1 : 100),
      ),
    );
    const next = await improve(scaledModel(objective, trial, linearised, scales));
    if (!next) return { trial, linearised, isConverged: true };
    trial = next;
  }
}
