/** Follows a low-rank density matrix in time, adapting its rank and its step (Gravina and Savona 2023, Sec. II B). */
import { copyOf, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { type Complex, complex } from '../../numerics/complex.ts';
import { overlap } from '../../numerics/ket.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../../numerics/operator.ts';
import { Random } from '../../numerics/random.ts';
import { largestEntry } from '../../systems/states.ts';
import type { Motion } from '../many-body/frame.ts';
import { LowRankEquation, type Step } from './equation.ts';
import { distanceBetween, factorOf, type Spectrum } from './factors.ts';

export interface Limits {
  readonly tolerance: number;
  /** The longest time over which errors add up. */
  readonly duration: number;
  readonly maxRank: number;
  /** Whether the rank is `maxRank` throughout. */
  readonly isFixed: boolean;
  readonly seed: number;
}

/** The shares of the tolerance for the weight that leaks, and for the error of the steps. */
const LEAK_SHARE = 0.7;
const STEP_SHARE = 0.5;
const SHRINKING_SHARE = 0.8;
/** A step is checked against two of half its length this often, and more often while the length changes. */
const STEPS_PER_CHECK = 12;
const MOST_GROWTH = 2;
/** Steps no shorter than this share of the fastest period are taken, whatever their error. */
const SHORTEST_PHASE = 1e-3;

export class LowRankEvolution {
  time = 0;
  steps = 0;
  highestRank = 0;
  /** The leak, less what relaxation has made good since; and its highest value so far. */
  lostWeight = 0;
  mostLost = 0;
  state: Spectrum;
  /** The slowest rate at which errors are forgotten. */
  readonly relaxation: number;
  private readonly scope = new Scope();
  private stateScope = new Scope();
  private readonly limits: Limits;
  private readonly equation: LowRankEquation;
  private readonly observables: readonly LinearOperator[];
  private readonly random: Random;
  private stepLength: number;
  private stepsToCheck = 0;

  constructor(motion: Motion, limits: Limits) {
    const { size, start, jumps } = motion;
    const rates = jumps.map((jump) => largestEntry(jump) ** 2);
    this.limits = { ...limits, maxRank: Math.min(limits.maxRank, size) };
    this.relaxation = Math.max(rates.length > 0 ? Math.min(...rates) : 0, 1 / limits.duration);
    this.equation = new LowRankEquation(this.scope, motion, 1e-3 * limits.tolerance);
    this.observables = motion.observables.map((observable) => sparseOperator(this.scope, observable));
    this.random = new Random(limits.seed);
    this.stepLength = 1 / this.equation.radius;
    const kept = start.slice(0, limits.maxRank);
    const held = kept.reduce((sum, { weight }) => sum + weight, 0);
    this.mostLost = this.lostWeight = start.slice(kept.length).reduce((sum, { weight }) => sum + weight, 0);
    this.state = {
      columns: matrixFrom(this.stateScope, size, kept.length, (row, column) =>
        complex(kept[column].ket[2 * row], kept[column].ket[2 * row + 1]),
      ),
      weights: kept.map(({ weight }) => weight / held),
    };
  }

  advanceTo(stop: number, onStep: (time: number) => void): void {
    while (this.time < stop) {
      const count = Math.max(1, Math.ceil((stop - this.time) / this.stepLength - 1e-9));
      const duration = (stop - this.time) / count;
      const isTaken = withScope((work) => this.tryStep(work, duration));
      if (isTaken) this.time = count === 1 ? stop : this.time + duration;
      onStep(this.time);
    }
  }

  /** Tr[Oρ] of each observable. */
  expectations(): Complex[] {
    return withScope((scope) => {
      const factor = factorOf(scope, this.state);
      const image = uninitialized(scope, factor.rows, factor.columns);
      return this.observables.map((observable) => {
        observable.apply(image, factor);
        return overlap(factor.data, image.data);
      });
    });
  }

  release(): void {
    this.scope.release();
    this.stateScope.release();
  }

  private tryStep(scope: Scope, duration: number): boolean {
    const allowedLeak = LEAK_SHARE * this.limits.tolerance * this.relaxation * duration;
    const step = this.grownStep(scope, duration, allowedLeak);
    if (this.stepsToCheck-- <= 0 && !this.isShortEnough(scope, step, duration)) return false;
    const { state, leak } = this.shrunk(step, allowedLeak);
    const next = new Scope();
    const columns = copyOf(next, state.columns);
    this.stateScope.release();
    [this.stateScope, this.state] = [next, { ...refilled(state, leak), columns }];
    this.lostWeight = this.lostWeight * Math.exp(-this.relaxation * duration) + leak;
    this.mostLost = Math.max(this.mostLost, this.lostWeight);
    this.highestRank = Math.max(this.highestRank, state.weights.length);
    this.steps++;
    return true;
  }

  /** A step that leaks too much is taken again with more columns. */
  private grownStep(scope: Scope, duration: number, allowedLeak: number): Step {
    const { maxRank, isFixed } = this.limits;
    const rank = this.state.weights.length;
    const room = maxRank - rank;
    for (let spare = isFixed ? room : 0; ; spare = Math.min(room, Math.max(2 * spare, 2 + (rank >> 3)))) {
      const accepted = withScope((work) => {
        const step = this.equation.step(work, this.state, duration, spare, this.random);
        if (step.leak > allowedLeak && spare < room) return undefined;
        return { ...step, state: { ...step.state, columns: copyOf(scope, step.state.columns) } };
      });
      if (accepted) return accepted;
    }
  }

  /** Two half steps leave a quarter of the error of one, so their difference from it is three quarters. Sets the next length. */
  private isShortEnough(scope: Scope, whole: Step, duration: number): boolean {
    const rank = whole.state.weights.length;
    const halved = (state: Spectrum) =>
      this.equation.step(scope, state, duration / 2, Math.max(0, rank - state.weights.length), this.random);
    const first = halved(this.state);
    const second = halved(first.state);
    const distance = distanceBetween(refilled(whole.state, 0), refilled(second.state, 0));
    // What the two differ by through leaking is not the fault of the step's length.
    const error = (4 / 3) * Math.max(0, distance - whole.leak / Math.sqrt(rank));
    const ratio = error / (STEP_SHARE * this.limits.tolerance * this.relaxation * duration);
    const factor = Math.max(0.2, Math.min(MOST_GROWTH, 0.9 / Math.sqrt(ratio)));
    const shortest = SHORTEST_PHASE / this.equation.radius;
    const isCutShort = duration < this.stepLength / MOST_GROWTH && ratio <= 1;
    if (!isCutShort) this.stepLength = Math.max(shortest, duration * factor);
    const isSteady = isCutShort || (factor > 0.85 && factor < 1.5);
    this.stepsToCheck = ratio > 1 ? 0 : Math.min(isSteady ? STEPS_PER_CHECK : 2, this.steps >> 1);
    return ratio <= 1 || duration <= shortest;
  }

  /** Drops the lightest states, as long as they fit well within what the step may leak. */
  private shrunk({ state, leak }: Step, allowedLeak: number): Step {
    const { weights, columns } = state;
    let [rank, dropped] = [weights.length, 0];
    const isSpare = () => leak + dropped + weights[rank - 1] < SHRINKING_SHARE * allowedLeak;
    while (!this.limits.isFixed && rank > 1 && isSpare()) dropped += weights[--rank];
    return {
      state: { columns: columns.columnRange(0, rank), weights: weights.slice(0, rank) },
      leak: leak + dropped,
    };
  }
}

/** The leak is shared equally among the states, as by the multiplier of Eq. 6; the trace is then 1 but for the step's own error. */
function refilled({ columns, weights }: Spectrum, leak: number): Spectrum {
  const trace = weights.reduce((a, b) => a + b, leak);
  return { columns, weights: weights.map((weight) => (weight + leak / weights.length) / trace) };
}
