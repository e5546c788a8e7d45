import { copyInto, fillZero } from '../../numerics/algebra.ts';
import { type Matrix, uninitialized } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { addScaledSlices } from '../../numerics/slices.ts';
import { type Coupling, type Node, pulseOf } from './network.ts';

/** The source terms V Σ weight × field × y on one panel. */
export class Drive {
  /** The nodes that have been solved on this panel, at its Gauss-Legendre nodes. */
  readonly samples = new Map<Node, Matrix>();
  private readonly scope: Scope;
  private readonly fields: ReadonlyMap<number, Float64Array>;
  private readonly width: number;
  private readonly factors: Matrix;
  private scratch: Matrix;

  /** `fields` holds each pulse's samples: at each node, one for each of the `variants` that share a batch evenly. */
  constructor(
    scope: Scope,
    fields: ReadonlyMap<number, Float64Array>,
    nodes: number,
    width: number,
    variants: number,
  ) {
    this.scope = scope;
    this.fields = fields;
    this.width = width;
    this.factors = uninitialized(scope, 1, nodes * variants);
    this.scratch = uninitialized(scope, 0, nodes * width);
  }

  /** The input of a node's panel step: its state, then its source if it has one. Nothing if both are zero. */
  inputOf(node: Node, state: Matrix | undefined): Matrix | undefined {
    let input: Matrix | undefined;
    for (const coupling of node.couplings) {
      const sum = this.sumOfSources(coupling);
      if (sum === undefined) continue;
      const isFirst = input === undefined;
      input ??= uninitialized(this.scope, node.space.size, this.width + sum.columns);
      coupling.operator.apply(input.columnRange(this.width, sum.columns), sum, !isFirst);
    }
    if (input === undefined) return state;
    if (state) copyInto(input.columnRange(0, this.width), state);
    else fillZero(input.columnRange(0, this.width));
    return input;
  }

  private sumOfSources({ operator, sources }: Coupling): Matrix | undefined {
    let sum: Matrix | undefined;
    const factors = this.factors.data;
    for (const { node, field, weight } of sources) {
      const samples = this.samples.get(node);
      const values = samples && this.fields.get(pulseOf(field));
      if (samples === undefined || values === undefined) continue;
      const { re, im } = weight;
      const sign = field % 2 === 0 ? 1 : -1;
      for (let at = 0; at < values.length; at += 2) {
        factors[at] = re * values[at] - im * sign * values[at + 1];
        factors[at + 1] = re * sign * values[at + 1] + im * values[at];
      }
      const isFirst = sum === undefined;
      sum ??= this.scratchOf(operator.columns);
      addScaledSlices(sum, samples, this.factors, sum.columns / this.factors.columns, !isFirst);
    }
    return sum;
  }

  private scratchOf(rows: number): Matrix {
    if (rows > this.scratch.rows) this.scratch = uninitialized(this.scope, rows, this.scratch.columns);
    return this.scratch.rowRange(0, rows);
  }
}
