/**
 * Runge-Kutta-Euler: the field acts in small kicks, with adaptive Runge-Kutta steps between them. It shares no
 * quadrature with the other propagators, which makes it a cross-check. Source: Rose and Krich 2021, Eq. 22. The paper
 * kicks at the end of each step; here the kick is in the middle, so that the error falls as the step squared.
 */
import { addScaled, copyInto, scaleInto } from '../../numerics/algebra.ts';
import { complex, phaseFactor } from '../../numerics/complex.ts';
import { copyOf, type Matrix } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { integrateAdaptive } from '../../numerics/runge-kutta.ts';
import type { Panel, Step, Space } from './space.ts';
import { SteppingSpace } from './stepping-space.ts';

export class RungeKuttaSpace extends SteppingSpace {
  transposed(): Space {
    return new RungeKuttaSpace(this.transposedMotion(), this.tolerance);
  }

  /** The panel has at most one node, its middle. */
  panelStep(_scope: Scope, { length, frame, nodes, outputs }: Panel): Step {
    return (out, input) => {
      const width = input.columns / (nodes + 1);
      outputs.forEach((fraction, index) => {
        const state = out.columnRange(index * width, width);
        const step = fraction * length;
        copyInto(state, input.columnRange(0, width));
        this.advance(state, step / 2, frame);
        if (nodes > 0) addScaled(state, input.columnRange(width, width), complex(step));
        this.advance(state, step / 2, frame);
      });
    };
  }

  protected evolve(out: Matrix, state: Matrix, times: readonly number[]): void {
    withScope((scope) => {
      const current = copyOf(scope, state);
      const { frequency } = this.motion;
      times.forEach((time, index) => {
        this.advance(current, time - (times[index - 1] ?? 0), frequency);
        scaleInto(
          out.columnRange(index * state.columns, state.columns),
          current,
          phaseFactor(-frequency * time),
        );
      });
    });
  }

  private advance(state: Matrix, time: number, frame: number): void {
    if (time <= 0) return;
    const options = {
      tolerance: Math.max(1e-14, 1e-4 * this.tolerance),
      firstStep: Math.min(time, 0.5 / this.reach(frame)),
    };
    const inFrame = { scale: 1, shift: 0, turn: frame - this.motion.frequency, keep: 0 };
    integrateAdaptive(
      (out, current) => this.motion.offset.recur(out, current, current, inFrame),
      state,
      0,
      time,
      options,
    );
  }
}
