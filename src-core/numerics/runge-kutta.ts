/** The embedded Runge-Kutta pair 5(4) of Dormand and Prince (J. Comput. Appl. Math. 6, 19, 1980). */
import { copyInto, multiplyInto, norm } from './algebra.ts';
import { type Matrix, uninitialized, zeros } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';

/** Must overwrite all of `out` with d(state)/dt, and leave `state` alone. */
export type Derivative = (out: Matrix, state: Matrix, time: number) => void;

export interface StepOptions {
  /** The error allowed in one step, relative to the norm of the state. */
  readonly tolerance: number;
  readonly firstStep?: number;
  /** Set it below the length of any pulse that might otherwise fall between two steps. */
  readonly maxStep?: number;
}

const STAGES = 7;
/** When stages 2 to 7 are taken, and from which earlier slopes. The last is at the fifth-order solution. */
const STAGE_TIMES = [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGE_WEIGHTS = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
/** The fifth-order weights less the fourth-order ones. */
const ERROR_WEIGHTS = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

const SAFETY = 0.9;
const MOST_GROWTH = 5;
const MOST_SHRINKAGE = 0.2;
const SOURCE_SAMPLES = 8;
/** Errors in a state that has fallen below this norm are no longer relative: its digits are about to underflow. */
const SMALLEST_SCALE = 1e-290;

/** Holds the state and the slopes as rows of one matrix, so that combining them is one pass over memory. */
class Stepper {
  readonly state: Matrix;
  readonly trial: Matrix;
  private readonly derivative: Derivative;
  private readonly slopes: Matrix[];
  private readonly trialRow: Matrix;
  private readonly errorRow: Matrix;
  /** Element k combines the state and k + 1 slopes. */
  private readonly sums: { weights: Matrix; terms: Matrix }[];

  constructor(scope: Scope, derivative: Derivative, initial: Matrix, time: number) {
    const { rows, columns } = initial;
    const stack = zeros(scope, STAGES + 1, rows * columns);
    this.derivative = derivative;
    this.state = stack.rowRange(0, 1).reshaped(rows, columns);
    this.slopes = Array.from({ length: STAGES }, (_, stage) =>
      stack.rowRange(stage + 1, 1).reshaped(rows, columns),
    );
    this.sums = this.slopes.map((_, stage) => ({
      weights: zeros(scope, 1, stage + 2),
      terms: stack.rowRange(0, stage + 2),
    }));
    this.trialRow = uninitialized(scope, 1, rows * columns);
    this.errorRow = uninitialized(scope, 1, rows * columns);
    this.trial = this.trialRow.reshaped(rows, columns);
    copyInto(this.state, initial);
    derivative(this.slopes[0], this.state, time);
  }

  /** The norm of the derivative of the present state at another time. */
  slopeAt(time: number): number {
    this.derivative(this.trial, this.state, time);
    return norm(this.trial);
  }

  /** Puts the state at time + step in `trial`, and returns the norm of its estimated error. */
  attempt(time: number, step: number): number {
    for (let stage = 1; stage < STAGES; stage++) {
      this.combine(this.trialRow, 1, step, STAGE_WEIGHTS[stage - 1]);
      this.derivative(this.slopes[stage], this.trial, time + STAGE_TIMES[stage - 1] * step);
    }
    this.combine(this.errorRow, 0, step, ERROR_WEIGHTS);
    return norm(this.errorRow);
  }

  /** The last slope of one step is the first of the next. */
  accept(): void {
    copyInto(this.state, this.trial);
    copyInto(this.slopes[0], this.slopes[STAGES - 1]);
  }

  private combine(out: Matrix, stateWeight: number, step: number, slopeWeights: readonly number[]): void {
    const { weights, terms } = this.sums[slopeWeights.length - 1];
    weights.data[0] = stateWeight;
    for (let index = 0; index < slopeWeights.length; index++)
      weights.data[2 * index + 2] = step * slopeWeights[index];
    multiplyInto(out, weights, terms);
  }
}

/**
 * A state that starts from zero has no size to measure errors against. A small part of what its source can add
 * over the interval stands in, so that the onset of a pulse need not be resolved to relative accuracy.
 */
function scaleFromSource(stepper: Stepper, start: number, stop: number): number {
  let strongest = 0;
  for (let sample = 0.5; sample < SOURCE_SAMPLES; sample++) {
    strongest = Math.max(strongest, stepper.slopeAt(start + ((stop - start) * sample) / SOURCE_SAMPLES));
  }
  return 1e-4 * strongest * (stop - start);
}

/** The error of a step goes as its fifth power. An error that is NaN, from overflow, shrinks the step most. */
function stepFactor(errorOverAllowed: number): number {
  if (Number.isNaN(errorOverAllowed)) return MOST_SHRINKAGE;
  return Math.min(Math.max(SAFETY * errorOverAllowed ** -0.2, MOST_SHRINKAGE), MOST_GROWTH);
}

function advance(stepper: Stepper, start: number, stop: number, options: StepOptions): number {
  const { tolerance, maxStep = Infinity } = options;
  const smallestStep = 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(stop));
  let stateNorm = norm(stepper.state);
  const smallestScale = Math.max(stateNorm === 0 ? scaleFromSource(stepper, start, stop) : 0, SMALLEST_SCALE);
  let proposed = Math.min(Math.max(options.firstStep ?? (stop - start) / 100, smallestStep), maxStep);
  let wasRejected = false;
  for (let time = start; time < stop;) {
    const isLast = proposed >= stop - time - smallestStep;
    const end = isLast ? stop : time + proposed;
    const step = end - time;
    const error = stepper.attempt(time, step);
    const trialNorm = norm(stepper.trial);
    const ratio =
      trialNorm < Infinity ? error / (tolerance * Math.max(stateNorm, trialNorm, smallestScale)) : NaN;
    const next = step * Math.min(stepFactor(ratio), wasRejected ? 1 : MOST_GROWTH);
    wasRejected = !(ratio <= 1);
    if (!wasRejected) {
      stepper.accept();
      stateNorm = trialNorm;
      time = end;
    }
    // A last step that was cut short says little about the next.
    proposed = Math.min(isLast && !wasRejected ? Math.max(next, proposed) : next, maxStep);
    if (time < stop && proposed < (wasRejected ? 4 : 0.5) * smallestStep) {
      throw new Error(
        `The time step collapsed at t = ${time}: the solution diverges, the equations give NaN, ` +
          `or the tolerance ${tolerance} cannot be met.`,
      );
    }
  }
  return proposed;
}

/** Advances `state` in place from `start` to `stop` ≥ `start`, and returns a good `firstStep` for what follows. */
export function integrateAdaptive(
  derivative: Derivative,
  state: Matrix,
  start: number,
  stop: number,
  options: StepOptions,
): number {
  const { tolerance, firstStep = Infinity, maxStep = Infinity } = options;
  if (!(Number.isFinite(stop - start) && stop >= start))
    throw new RangeError(`Cannot integrate from ${start} to ${stop}.`);
  if (!(tolerance >= Number.EPSILON && firstStep > 0 && maxStep > 0)) {
    throw new RangeError(
      'The tolerance of an integration must be above rounding error, and its steps positive.',
    );
  }
  if (stop === start) return Math.min(firstStep, maxStep);
  return withScope((work) => {
    const stepper = new Stepper(work, derivative, state, start);
    const nextStep = advance(stepper, start, stop, options);
    copyInto(state, stepper.state);
    return nextStep;
  });
}
