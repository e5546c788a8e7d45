/** Moves the parameters of a circuit in time. */

/** The time derivative of the parameters. */
export type Flow = (parameters: Float64Array, time: number) => Float64Array;

export interface Pace {
  /** The first step; or every step, by the midpoint rule, if there is no `accuracy`. Noisy answers allow no error control. */
  readonly step: number;
  /** The error allowed in any parameter in one step. */
  readonly accuracy?: number;
}

/** Of the first step. Where the equations are singular a step this short is taken whatever its error. */
const SHORTEST = 1e-3;
const LONGEST = 30;

export class Stepper {
  time = 0;
  steps = 0;
  parameters: Float64Array;
  private readonly flow: Flow;
  private readonly pace: Pace;
  private length: number;
  private slope?: Float64Array;

  constructor(flow: Flow, parameters: Float64Array, pace: Pace) {
    this.flow = flow;
    this.parameters = parameters;
    this.pace = pace;
    this.length = pace.step;
  }

  /** Goes on from other parameters. */
  restart(parameters: Float64Array): void {
    this.parameters = parameters;
    this.slope = undefined;
  }

  advanceTo(stop: number, afterStep: (time: number) => void, longest = Infinity): void {
    while (this.time < stop) {
      const count = Math.max(1, Math.ceil((stop - this.time) / Math.min(longest, this.length) - 1e-9));
      const duration = (stop - this.time) / count;
      if (!this.tryStep(duration)) continue;
      this.time = count === 1 ? stop : this.time + duration;
      this.steps++;
      afterStep(this.time);
    }
  }

  /** The embedded pair 3(2) of Bogacki and Shampine 1989, whose second stage is that of the midpoint rule. */
  private tryStep(duration: number): boolean {
    const { flow, time, parameters } = this;
    const { step, accuracy } = this.pace;
    const moved = (speedAt: (index: number) => number) =>
      parameters.map((value, at) => value + duration * speedAt(at));
    const first = (this.slope ??= flow(parameters, time));
    const second = flow(
      moved((at) => first[at] / 2),
      time + duration / 2,
    );
    if (accuracy === undefined) {
      this.restart(moved((at) => second[at]));
      return true;
    }
    const third = flow(
      moved((at) => 0.75 * second[at]),
      time + 0.75 * duration,
    );
    const end = moved((at) => (2 * first[at] + 3 * second[at] + 4 * third[at]) / 9);
    const last = flow(end, time + duration);
    const slip = first.reduce(
      (most, own, at) => Math.max(most, Math.abs(-5 * own + 6 * second[at] + 8 * third[at] - 9 * last[at])),
      0,
    );
    const ratio = (duration * slip) / (72 * accuracy);
    const proposed = duration * Math.max(0.2, Math.min(4, 0.85 * ratio ** (-1 / 3)));
    this.length = Math.max(SHORTEST * step, Math.min(LONGEST * step, proposed));
    if (ratio > 1 && duration > 1.001 * SHORTEST * step) return false;
    [this.parameters, this.slope] = [end, last];
    return true;
  }
}
