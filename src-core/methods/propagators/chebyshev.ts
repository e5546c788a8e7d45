/** Direct propagation of large or stiff motions, such as hierarchies, by Chebyshev series on ellipses. */
import { copyInto, fillZero, multiplyInto, norm } from '../../numerics/algebra.ts';
import { copyOf, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { LinearOperator } from '../../numerics/operator.ts';
import { asRows } from '../../numerics/slices.ts';
import { DivergenceError } from '../divergence.ts';
import type { LargeMotion } from '../generator.ts';
import type { Progress } from '../solver.ts';
import { type Moment, type SeriesTask, sumSeries } from './chebyshev-series.ts';
import { ellipseFor, type Extent, timeWithin } from './ellipse.ts';
import { MOST_GROWTH, neverDecays } from './marching-transform.ts';
import {
  fourierWeights,
  type Interval,
  lagrangeCoefficients,
  MAX_NODES,
  nodeTimes,
  type Spectrum,
} from './panel-weights.ts';
import type { Observer, Panel, Space, Step } from './space.ts';
import { SteppingSpace } from './stepping-space.ts';

/** Longer series are hardly more efficient. */
const MOST_TERMS = 160;
/** Each whole state that a step gives costs a pass over every term. */
const MOST_OUTPUTS = 12;
/** An ellipse that proves too small is enlarged by this factor, at most this often. */
const WIDENING = 1.3;
const MOST_WIDENINGS = 12;
/** A spectrum is given up if its signal outlasts this many steps. */
const MOST_STEPS = 3000;
/** Auxiliary operators can be far larger than the state that they belong to, but not by this much. */
const MOST_STATE_GROWTH = 1e12;
/** A state that has decayed to this share of the tolerance is followed no further. */
const GONE = 1e-3;

type Wanted = Pick<SeriesTask, 'moments' | 'source' | 'watched'>;

/** The least that a series misses of a state, at this tolerance. */
export const negligibleAt = (tolerance: number): number => Math.max(1e-15, 1e-4 * tolerance);

/** Applications of the operator over a long time, for an estimate. */
export function termsPerTime(extent: Extent, tolerance: number): number {
  return MOST_TERMS / timeWithin(MOST_TERMS, extent, negligibleAt(tolerance));
}

export class ChebyshevSpace extends SteppingSpace implements Observer {
  readonly observer: Observer = this;
  readonly leadingRows: number;
  declare protected readonly motion: LargeMotion;
  private readonly negligible = negligibleAt(this.tolerance);
  private readonly longestStep: number;

  constructor(motion: LargeMotion, tolerance: number) {
    super(motion, tolerance);
    this.leadingRows = motion.leadingRows;
    this.longestStep = timeWithin(MOST_TERMS, motion.extent, this.negligible);
  }

  transposed(): Space {
    return new ChebyshevSpace({ ...this.motion, offset: this.motion.offset.transposed() }, this.tolerance);
  }

  panelStep(_scope: Scope, { length, frame, nodes, outputs }: Panel): Step {
    const detuning = frame - this.motion.frequency;
    const count = Math.ceil(length / Math.min(this.longestStep, MOST_TERMS / (2 * Math.abs(detuning))));
    const step = length / count;
    const stepOf = (fraction: number) => Math.min(count - 1, Math.floor(fraction * count));
    return (out, input) =>
      withScope((scope) => {
        const width = input.columns / (nodes + 1);
        const state = copyOf(scope, input.columnRange(0, width));
        const samples = asRows(scope, state, nodes, (node) => input.columnRange((node + 1) * width, width));
        for (let index = 0, done = 0; index < count; index++) {
          const times = outputs
            .filter((fraction) => stepOf(fraction) === index)
            .map((fraction) => fraction * length - index * step);
          const polynomials = lagrangeCoefficients(nodes, index / count).map((row) =>
            row.map((value, power) => value / count ** power),
          );
          const moments = [...times, ...(index < count - 1 ? [step] : [])].map((time) => ({
            time,
            angle: detuning * time,
          }));
          const source = nodes > 0 ? { samples, polynomials, detuning } : undefined;
          this.advance(state, step, { moments, source }, out.columnRange(done * width, times.length * width));
          done += times.length;
        }
      });
  }

  observe(
    values: Matrix,
    readers: LinearOperator,
    state: Matrix,
    times: readonly number[],
    progress: Progress,
  ): void {
    const startSize = norm(state);
    for (let now = 0, done = 0; done < times.length;) {
      progress(now / (times.at(-1)! || 1));
      const [start, first] = [now, done];
      now = this.nextStop(start, times.at(-1)!);
      while (done < times.length && times[done] <= now) done++;
      const watched = {
        readers,
        moments: this.momentsOf(times.slice(first, done), start),
        values: values.rowRange(first, done - first),
      };
      this.advance(state, now - start, { moments: [{ time: now - start, angle: 0 }], watched });
      const left = norm(state);
      if (!(left <= MOST_STATE_GROWTH * startSize)) throw new DivergenceError();
      if (left < GONE * this.tolerance * startSize && done < times.length)
        return fillZero(values.rowRange(done, times.length - done));
    }
  }

  observeSpectrum(
    values: Matrix,
    readers: LinearOperator,
    state: Matrix,
    { frequencies, damping }: Omit<Spectrum, 'carrier'>,
    progress: Progress,
  ): void {
    const spectrum = { frequencies, damping, carrier: this.motion.frequency };
    const startSize = norm(state);
    const step = Math.min(this.longestStep, -Math.log(this.tolerance / 100) / damping);
    fillZero(values);
    for (let count = 0, left = startSize; left > (this.tolerance / 100) * startSize; count++) {
      progress(Math.max(0, Math.log(left / startSize) / Math.log(this.tolerance / 100)));
      if (count > MOST_STEPS) throw neverDecays();
      const intervals = this.intervalsIn(count * step, step);
      withScope((scope) => {
        const times = intervals.flatMap((interval) => nodeTimes(interval, MAX_NODES));
        const samples = uninitialized(scope, times.length, values.columns);
        const watched = { readers, moments: this.momentsOf(times, count * step), values: samples };
        this.advance(state, step, { moments: [{ time: step, angle: 0 }], watched });
        multiplyInto(values, fourierWeights(scope, intervals, MAX_NODES, spectrum), samples, true);
      });
      left = norm(state) * Math.exp(-damping * (count + 1) * step);
      if (!(left <= MOST_GROWTH * startSize)) throw new DivergenceError();
    }
  }

  protected evolve(out: Matrix, state: Matrix, times: readonly number[]): void {
    withScope((scope) => {
      const current = copyOf(scope, state);
      const width = state.columns;
      for (let now = 0, done = 0; done < times.length;) {
        const [start, first] = [now, done];
        now = this.nextStop(start, times[Math.min(times.length, done + MOST_OUTPUTS) - 1]);
        while (done < times.length && times[done] <= now) done++;
        const onward = done < times.length ? [{ time: now - start, angle: 0 }] : [];
        const moments = [...this.momentsOf(times.slice(first, done), start), ...onward];
        this.advance(
          current,
          now - start,
          { moments },
          out.columnRange(first * width, (done - first) * width),
        );
      }
      if (!(norm(current) <= MOST_STATE_GROWTH * norm(state))) throw new DivergenceError();
    });
  }

  /** The end of the first of the equal steps that lead to `goal`. */
  private nextStop(now: number, goal: number): number {
    const steps = Math.ceil((goal - now) / this.longestStep);
    return steps > 1 ? now + (goal - now) / steps : goal;
  }

  /** Times of a step that begins at `start`, in the laboratory frame. */
  private momentsOf(times: readonly number[], start: number): Moment[] {
    return times.map((time) => ({ time: time - start, angle: -this.motion.frequency * time }));
  }

  /** Short enough for a polynomial to follow every oscillation; and at first, while fast terms die away, shorter. */
  private intervalsIn(start: number, step: number): Interval[] {
    const { decay, spread } = this.motion.extent;
    const count = Math.ceil((step * spread) / (14 * this.tolerance ** (1 / MAX_NODES))) || 1;
    const intervals = Array.from({ length: count }, (_, index) => ({
      start: start + (index * step) / count,
      length: step / count,
    }));
    while (intervals[0].start === 0 && intervals[0].length * decay > 4) {
      const length = intervals[0].length / 2;
      intervals.splice(0, 1, { start: 0, length }, { start: length, length });
    }
    return intervals;
  }

  /** Writes the first moments to the slices of `out`, and leaves the state at the last moment. */
  private advance(state: Matrix, step: number, wanted: Wanted, out?: Matrix): void {
    withScope((scope) => {
      const sums = uninitialized(scope, wanted.moments.length, state.rows * state.columns);
      const task = { ...wanted, operator: this.motion.offset, negligible: this.negligible, state, sums };
      this.sumWithin({ ...task, step: Math.max(step, 1e-9 * this.longestStep) });
      const stateAt = (moment: number) => sums.rowRange(moment, 1).reshaped(state.rows, state.columns);
      for (let slice = 0; slice * state.columns < (out?.columns ?? 0); slice++)
        copyInto(out!.columnRange(slice * state.columns, state.columns), stateAt(slice));
      copyInto(state, stateAt(sums.rows - 1));
    });
  }

  /** The extent is an estimate. What a step learns of it is not kept, so that no result depends on earlier runs. */
  private sumWithin(task: Omit<SeriesTask, 'ellipse'>): void {
    const { decay, spread } = this.motion.extent;
    for (let widenings = 0; widenings <= MOST_WIDENINGS; widenings++) {
      const growth = WIDENING ** widenings;
      const extent = {
        decay: decay * Math.sqrt(growth),
        spread: Math.max(spread * growth, Math.abs(task.source?.detuning ?? 0)),
      };
      if (sumSeries({ ...task, ellipse: ellipseFor(extent, task.step, this.negligible) })) return;
    }
    throw new DivergenceError();
  }
}
