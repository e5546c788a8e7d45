/** UF²: in the eigenbasis of L every mode moves on its own, exactly. Source: Rose and Krich 2021, Sec. II A. */
import { type Matrix, uninitialized } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { mixSlicesByRow } from '../../numerics/slices.ts';
import { exponentialWeights, MAX_NODES } from './panel-weights.ts';
import type { Panel, Step, Space } from './space.ts';

/** Eigenvalues this close to the imaginary axis, relative to the largest, are taken to lie on it. */
const ROUNDING = 1e-13;

export class ModalSpace implements Space {
  readonly size: number;
  readonly vectors?: Matrix;
  readonly inverse?: Matrix;
  readonly cost: number;
  private readonly values: Matrix;
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  constructor(basis: { readonly values: Matrix; readonly vectors?: Matrix; readonly inverse?: Matrix }) {
    ({ values: this.values, vectors: this.vectors, inverse: this.inverse } = basis);
    this.size = this.values.rows;
    this.cost = this.size * MAX_NODES;
    this.re = Float64Array.from({ length: this.size }, (_, mode) => this.values.get(mode, 0).re);
    this.im = Float64Array.from({ length: this.size }, (_, mode) => this.values.get(mode, 0).im);
    const rounding = ROUNDING * this.reach(0);
    this.re = this.re.map((rate) => (Math.abs(rate) < rounding ? 0 : rate));
  }

  reach(frame: number): number {
    return Math.sqrt(
      this.re.reduce((most, re, mode) => Math.max(most, re ** 2 + (this.im[mode] + frame) ** 2), 0),
    );
  }

  evolution(scope: Scope, times: readonly number[]): Step {
    return this.modeFactors(scope, times, (factors, at, mode, time) => {
      const size = Math.exp(this.re[mode] * time);
      factors[at] = size * Math.cos(this.im[mode] * time);
      factors[at + 1] = size * Math.sin(this.im[mode] * time);
    });
  }

  /** Each mode gives 1/(η − iω − z). One that neither decays nor is detuned is dark, or the run was refused. */
  transform(scope: Scope, frequencies: readonly number[], damping: number): Step {
    const rounding = ROUNDING * this.reach(0);
    return this.modeFactors(scope, frequencies, (factors, at, mode, frequency) => {
      const width = damping - this.re[mode];
      const detuning = frequency + this.im[mode];
      const squared = width * width + detuning * detuning;
      const inverse = squared > rounding * rounding ? 1 / squared : 0;
      factors[at] = width * inverse;
      factors[at + 1] = detuning * inverse;
    });
  }

  panelStep(scope: Scope, panel: Panel): Step {
    const weights = exponentialWeights(scope, this.values, panel);
    return (out, input) => mixSlicesByRow(out, input, weights, input.columns / (panel.nodes + 1));
  }

  transposed(): Space {
    return this;
  }

  private modeFactors(
    scope: Scope,
    points: readonly number[],
    write: (factors: Float64Array, at: number, mode: number, point: number) => void,
  ): Step {
    const factors = uninitialized(scope, this.size, points.length);
    const data = factors.data;
    for (let mode = 0, at = 0; mode < this.size; mode++) {
      for (let index = 0; index < points.length; index++, at += 2) write(data, at, mode, points[index]);
    }
    return (out, state) => mixSlicesByRow(out, state, factors, state.columns);
  }
}
