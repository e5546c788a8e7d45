import type { Matrix } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import type { Motion } from '../generator.ts';
import { marchingTransform } from './marching-transform.ts';
import type { Panel, Step, Space } from './space.ts';

/** What the matrix-free propagators share: they keep the generator's coordinates, and only ever apply L. */
export abstract class SteppingSpace implements Space {
  readonly size: number;
  readonly cost: number;
  protected readonly motion: Motion;
  /** The relative error that results should stay well within. */
  protected readonly tolerance: number;

  constructor(motion: Motion, tolerance: number) {
    this.motion = motion;
    this.tolerance = tolerance;
    this.size = motion.offset.rows;
    this.cost = 8 * (motion.cost + 10 * this.size);
  }

  protected abstract evolve(out: Matrix, state: Matrix, times: readonly number[]): void;
  abstract panelStep(scope: Scope, panel: Panel): Step;
  abstract transposed(): Space;

  reach(frame: number): number {
    return this.motion.radius + Math.abs(frame - this.motion.frequency);
  }

  evolution(_scope: Scope, times: readonly number[]): Step {
    return (out, state) => this.evolve(out, state, times);
  }

  transform(_scope: Scope, frequencies: readonly number[], damping: number): Step {
    const spectrum = { frequencies, damping, carrier: this.motion.frequency };
    return (out, state) => marchingTransform(this, out, state, spectrum, this.tolerance / 10);
  }

  protected transposedMotion(): Motion {
    return { ...this.motion, offset: this.motion.offset.transposed() };
  }
}
