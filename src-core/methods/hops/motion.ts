/** Moves waves forward under one record of noise, in a full basis or an adaptive one. */
import { kernels } from '../../numerics/kernels/load.ts';
import { heap, type Scope, withScope } from '../../numerics/memory.ts';
import { DivergenceError } from '../divergence.ts';
import { type Basis, copyToKernels } from './basis.ts';
import type { Noise } from './noise.ts';
import { selected, type Selection } from './selection.ts';
import type { Space } from './space.ts';
import { projected, squaredNorm, type Wave } from './wave.ts';

/** Sees a wave on its way. It must not keep it, since the vector is the one that the kernels work on. */
export type Watcher = (wave: Wave) => void;

/** The vector and five more, which a step works in. */
export const VECTORS = 6;
/** Progress is reported, and a run can be stopped, after about this many amplitudes have been stepped. */
const AMPLITUDES_PER_TICK = 2e6;

export class Motion {
  readonly space: Space;
  /** Whether the norm of a wave is a mere factor, so that expectations are divided by it. */
  readonly isNonlinear: boolean;
  /** Sums over the steps so far. */
  readonly tally = { steps: 0, states: 0, auxiliaries: 0 };
  private readonly noise?: Noise;
  private readonly tick: () => void;
  private work = 0;

  /** Without noise the equation is the linear one. */
  constructor(space: Space, noise: Noise | undefined, tick: () => void) {
    this.space = space;
    this.noise = noise;
    this.isNonlinear = noise !== undefined && space.method.equation !== 'linear';
    this.tick = tick;
  }

  /** `repeats` times over, each in equal steps that are no longer than that of the space. `watch` sees the end of each. */
  advance(wave: Wave, duration: number, repeats = 1, watch?: Watcher): Wave {
    const count = Math.ceil(duration / this.space.step - 1e-9);
    if (count <= 0) {
      for (let repeat = 0; repeat < repeats; repeat++) watch?.(wave);
      return wave;
    }
    let done = 0;
    // Rounding lets steps that are equal but for their last digits share their weights.
    const step = Number((duration / count).toPrecision(12));
    return this.march(wave, step, count * repeats, watch && ((now) => ++done % count === 0 && watch(now)));
  }

  private march(start: Wave, step: number, count: number, watch?: Watcher): Wave {
    const { bounds, method } = this.space;
    if (!bounds) return this.steps(start, step, count, watch);
    let wave = start;
    for (let left = count; left > 0;) {
      const sinceEarly = wave.age - method.earlySteps;
      const sinceUpdate = sinceEarly < 0 ? 0 : sinceEarly % method.updateSteps;
      if (sinceEarly < 0) wave = this.grown(wave);
      else if (sinceUpdate === 0) wave = this.within(wave, this.selection(wave));
      const run = sinceEarly < 0 ? 1 : Math.min(left, method.updateSteps - sinceUpdate);
      wave = this.steps(wave, step, run, watch);
      left -= run;
    }
    return wave;
  }

  private within(wave: Wave, selection: Selection): Wave {
    return projected(wave, this.space.basisOf(selection), this.space.network);
  }

  /** An empty element sends no flux on, so a young basis is grown by trial steps. Source: Citty et al. 2024, III F. */
  private grown(start: Wave): Wave {
    let wave = start;
    for (let trial = 0; trial < this.space.method.earlyIterations; trial++) {
      const { slots, members } = wave.basis;
      const wanted = this.selection(trial === 0 ? wave : this.steps(wave, this.space.step, 1));
      const union = {
        slots: [...new Set([...slots, ...wanted.slots])],
        members: [...new Set([...members, ...wanted.members])],
      };
      if (trial > 0 && union.slots.length + union.members.length === slots.length + members.length) break;
      wave = this.within(wave, union);
    }
    return wave;
  }

  private selection(wave: Wave): Selection {
    return withScope((scope) => {
      const { table, vector, address, noise } = this.load(scope, wave, 2);
      const { vectorLength, baths } = wave.basis;
      this.noise?.sampler(baths)(heap(), noise / 8, wave.time);
      kernels().pureStateSlope(table, address + 8 * vectorLength, address, noise);
      const slope = heap().subarray(address / 8 + vectorLength, address / 8 + 2 * vectorLength);
      return selected({ ...wave, vector }, slope, this.space, this.space.bounds!);
    });
  }

  private load(scope: Scope, { basis, vector }: Wave, vectors: number) {
    const table = basis.load(scope, this.isNonlinear ? this.space.method.equation : 'linear');
    const noise = copyToKernels(scope, new Float64Array(6 * basis.baths.length));
    const address = scope.allocate(8 * vectors * basis.vectorLength);
    const view = heap().subarray(address / 8, address / 8 + basis.vectorLength);
    view.set(vector);
    return { table, noise, address, vector: view };
  }

  private steps(start: Wave, step: number, count: number, watch?: Watcher): Wave {
    const { basis } = start;
    return withScope((scope) => {
      const { table, vector, address, noise } = this.load(scope, start, VECTORS);
      const weights = copyToKernels(scope, basis.weightsFor(step));
      const sample = this.noise?.sampler(basis.baths);
      const wave = { ...start, vector };
      for (let done = 0; done < count; done++) {
        for (let half = 0; sample && half < 3; half++)
          sample(heap(), noise / 8 + 2 * half * basis.baths.length, wave.time + (half * step) / 2);
        kernels().pureStateStep(table, address, weights, noise);
        wave.time = start.time + (done + 1) * step;
        this.keepInRange(wave);
        this.count(basis);
        watch?.(wave);
      }
      return { ...wave, vector: vector.slice(), age: start.age + count };
    });
  }

  /** The norm of a nonlinear wave may grow or fall without bound. */
  private keepInRange(wave: Wave): void {
    const norm = squaredNorm(wave);
    if (!Number.isFinite(norm)) throw new DivergenceError();
    if (!this.isNonlinear || (norm > 1e-50 && norm < 1e50)) return;
    for (let at = 0; at < wave.basis.driftStart; at++) wave.vector[at] /= Math.sqrt(norm);
  }

  private count({ slots, members, vectorLength }: Basis): void {
    this.tally.steps++;
    this.tally.states += slots.length;
    this.tally.auxiliaries += members.length;
    this.work += vectorLength;
    if (this.work < AMPLITUDES_PER_TICK) return;
    this.work = 0;
    this.tick();
  }
}
