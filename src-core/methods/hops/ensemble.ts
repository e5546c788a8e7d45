/** Some trajectories of one system, and what they have needed. */
import { Random } from '../../numerics/random.ts';
import type { Progress } from '../solver.ts';
import { Motion } from './motion.ts';
import type { Space } from './space.ts';

/** A bath's noise is the stream of its own number. */
const CHOICES_STREAM = -1;

export interface Trajectory {
  readonly motion: Motion;
  /** For its start, orientation and cluster. Absent without noise, where these are summed over. */
  readonly random?: Random;
  /** Of the mean. */
  readonly share: number;
}

export class Ensemble {
  readonly space: Space;
  /** Absent where one trajectory without noise gives the answer. */
  readonly numbers?: readonly number[];
  /** The largest mean size of a trajectory's basis. */
  readonly sizes = { states: 0, auxiliaries: 0 };

  constructor(space: Space, numbers?: readonly number[]) {
    this.space = space;
    this.numbers = numbers;
  }

  /** No wave of a trajectory may run for longer than `duration`. */
  forEach(duration: number, progress: Progress, visit: (trajectory: Trajectory) => void): void {
    const { space, numbers = [undefined], sizes } = this;
    numbers.forEach((number, done) => {
      const report = () => progress(done / numbers.length);
      report();
      space.tidy();
      const isNoisy = number !== undefined;
      const motion = new Motion(space, isNoisy ? space.noiseOf(number, duration) : undefined, report);
      const random = isNoisy ? new Random(space.method.seed, number, CHOICES_STREAM) : undefined;
      visit({ motion, random, share: 1 / numbers.length });
      for (const key of ['states', 'auxiliaries'] as const)
        sizes[key] = Math.max(sizes[key], Math.round(motion.tally[key] / (motion.tally.steps || 1)));
    });
  }
}
