/**
 * One trajectory of the mapping variables z, with i dz/dt = (H + Σ Q × the bath's shift) z. A bath feels
 * Q̄ + ½ Σ |z_j|² (Q_j − Q̄), with Q̄ the mean over the states. The step splits the coupling from the free motions.
 */
import { memoized } from '../../data/collections.ts';
import { scaleInto } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { matrixExponential } from '../../numerics/exponential.ts';
import { withScope } from '../../numerics/memory.ts';
import type { Random } from '../../numerics/random.ts';
import { denseOf, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Oscillators } from './oscillators.ts';

export interface ClassicalBath {
  readonly oscillators: Oscillators;
  /** The diagonal of Q. */
  readonly couplings: readonly number[];
}

export class MappingTrajectory {
  /** As (re, im) pairs. */
  z: Float64Array;
  private spare: Float64Array;
  private readonly baths: readonly (ClassicalBath & { readonly mean: number })[];
  private readonly longestStep: number;
  private readonly freeMotion: (step: number) => Float64Array;
  /** The second half of the last step's coupling, which each bath has yet to feel. */
  private readonly pushes: Float64Array;

  constructor(hamiltonian: SparseMatrix, baths: readonly ClassicalBath[], longestStep: number) {
    this.z = new Float64Array(2 * hamiltonian.rows);
    this.spare = this.z.slice();
    this.baths = baths.map((bath) => ({
      ...bath,
      mean: bath.couplings.reduce((a, b) => a + b) / hamiltonian.rows,
    }));
    this.longestStep = longestStep;
    this.pushes = new Float64Array(baths.length);
    const exponential = (step: number) =>
      withScope((scope) => {
        const exponent = denseOf(scope, hamiltonian);
        scaleInto(exponent, exponent, complex(0, -step));
        return matrixExponential(scope, exponent).data.slice();
      });
    this.freeMotion = memoized(exponential, (step) => Math.round((1e9 * step) / longestStep));
  }

  /** Each part of z has the variance ¼. */
  start(random: Random): void {
    for (let at = 0; at < this.z.length; at++) this.z[at] = random.normal() / 2;
    for (const { oscillators } of this.baths) oscillators.draw(random);
    this.pushes.fill(0);
  }

  advance(duration: number): void {
    const count = Math.ceil(duration / this.longestStep);
    const step = duration / count;
    const free = count > 0 ? this.freeMotion(step) : undefined;
    for (let index = 0; index < count; index++) {
      this.couple(index === 0 ? step / 2 : step);
      this.moveFreely(free!, step);
    }
    if (count > 0) this.couple(step / 2);
  }

  private couple(time: number): void {
    const { z, baths, pushes } = this;
    for (let bath = 0; bath < baths.length; bath++) pushes[bath] += time * baths[bath].mean;
    for (let state = 0; 2 * state < z.length; state++) {
      const [re, im] = [z[2 * state], z[2 * state + 1]];
      let angle = 0;
      for (let bath = 0; bath < baths.length; bath++) {
        const coupling = time * (baths[bath].couplings[state] - baths[bath].mean);
        angle -= coupling * baths[bath].oscillators.shift;
        pushes[bath] += (coupling * (re * re + im * im)) / 2;
      }
      z[2 * state] = re * Math.cos(angle) - im * Math.sin(angle);
      z[2 * state + 1] = re * Math.sin(angle) + im * Math.cos(angle);
    }
  }

  private moveFreely(free: Float64Array, step: number): void {
    const { z, spare, baths, pushes } = this;
    for (let bath = 0; bath < baths.length; bath++) baths[bath].oscillators.advance(pushes[bath], step);
    pushes.fill(0);
    for (let row = 0, at = 0; row < z.length; row += 2) {
      spare[row] = spare[row + 1] = 0;
      for (let column = 0; column < z.length; column += 2, at += 2) {
        spare[row] += free[at] * z[column] - free[at + 1] * z[column + 1];
        spare[row + 1] += free[at] * z[column + 1] + free[at + 1] * z[column];
      }
    }
    [this.z, this.spare] = [spare, z];
  }
}
