/** Direct propagation by Taylor series. */
import { copyInto, multiplyByRealInto, multiplyInto, scaleInto } from '../../numerics/algebra.ts';
import { complex, phaseFactor } from '../../numerics/complex.ts';
import { matrixExponential } from '../../numerics/exponential.ts';
import { copyOf, type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { matrixOf } from '../../numerics/operator.ts';
import { asRows } from '../../numerics/slices.ts';
import { lagrangeCoefficients } from './panel-weights.ts';
import type { Panel, Step, Space } from './space.ts';
import { SteppingSpace } from './stepping-space.ts';
import { powersOf, TaylorSeries } from './taylor-series.ts';

const TYPICAL_TERMS = 35;
/** A batch is cut into strips of about this size, whose series stay in the second-level cache. */
const STRIP_ELEMENTS = 1536;

/** One of the equal steps of a panel. */
interface Substep {
  /** From the source samples to its coefficients f_k. */
  readonly source: Matrix;
  /** The numbers of the outputs that lie in this step. */
  readonly outputs: readonly number[];
  /** For those outputs; then for the end of the step, if another follows. */
  readonly powers: Matrix;
}

function substepsOf(scope: Scope, panel: Panel, count: number): Substep[] {
  const stepOf = (output: number) => Math.min(count - 1, Math.floor(panel.outputs[output] * count));
  return Array.from({ length: count }, (_, step) => {
    const coefficients = lagrangeCoefficients(panel.nodes, step / count);
    const outputs = [...panel.outputs.keys()].filter((output) => stepOf(output) === step);
    const points = outputs.map((output) => panel.outputs[output] * count - step);
    return {
      source: matrixFrom(scope, panel.nodes, panel.nodes, (power, node) =>
        complex(coefficients[node][power] / count ** power),
      ),
      outputs,
      powers: powersOf(scope, step < count - 1 ? [...points, 1] : points),
    };
  });
}

/** Some columns of a batch, picked out of any slice of a matrix of such batches. */
type Strip = (slices: Matrix, slice: number) => Matrix;

/** The kernels are quickest on whole groups of four columns. */
function stripsOf(size: number, width: number): Strip[] {
  const most = 4 * Math.ceil(STRIP_ELEMENTS / (4 * size));
  return Array.from({ length: Math.ceil(width / most) }, (_, index) => {
    const columns = Math.min(most, width - index * most);
    return (slices, slice) => slices.columnRange(slice * width + index * most, columns);
  });
}

export class DirectSpace extends SteppingSpace {
  /** A series ends when its terms fall below this share of the state. */
  private readonly negligible = Math.max(1e-16, 1e-3 * this.tolerance);
  /** ‖A‖δ of one step. Longer steps need fewer terms in all, but these can grow by exp(this) before they cancel. */
  private readonly stepReach = Math.min(14, Math.max(6, Math.log(this.negligible / 1e-15)));

  transposed(): Space {
    return new DirectSpace(this.transposedMotion(), this.tolerance);
  }

  panelStep(scope: Scope, panel: Panel): Step {
    const count = Math.max(1, Math.ceil((this.reach(panel.frame) * panel.length) / this.stepReach));
    const substeps = substepsOf(scope, panel, count);
    return (out, input) => {
      for (const strip of stripsOf(this.size, input.columns / (panel.nodes + 1)))
        withScope((work) => this.cross(work, out, input, strip, panel, substeps));
    };
  }

  protected evolve(out: Matrix, state: Matrix, times: readonly number[]): void {
    withScope((scope) => {
      const width = state.columns;
      const current = copyOf(scope, state);
      const series = new TaylorSeries(scope, this.motion.offset, current, this.negligible);
      const { frequency, radius } = this.motion;
      for (let now = 0, done = 0; done < times.length;) {
        if (this.isWorthJumping(times[done] - now, width)) {
          this.jump(current, times[done] - now);
          now = times[done];
        }
        const end = Math.min(now + this.stepReach / radius, times.at(-1)!);
        const [start, step, first] = [now, end - now, done];
        while (done < times.length && times[done] <= end) done++;
        series.restart(current);
        series.expand(step, 0);
        withScope((work) => {
          const points = times.slice(first, done).map((time) => (step > 0 ? (time - start) / step : 0));
          const values = series.valuesAt(work, powersOf(work, [...points, 1]));
          for (let index = first; index < done; index++) {
            const phase = phaseFactor(-frequency * times[index]);
            scaleInto(out.columnRange(index * width, width), values[index - first], phase);
          }
          copyInto(current, values.at(-1)!);
        });
        now = end;
      }
    });
  }

  private cross(
    scope: Scope,
    out: Matrix,
    input: Matrix,
    strip: Strip,
    { length, frame, nodes }: Panel,
    substeps: readonly Substep[],
  ): void {
    const state = strip(input, 0);
    const series = new TaylorSeries(scope, this.motion.offset, state, this.negligible);
    const samples = asRows(scope, state, nodes, (node) => strip(input, node + 1));
    const coefficients = uninitialized(scope, nodes, samples.columns);
    for (const { source, outputs, powers } of substeps) {
      multiplyByRealInto(coefficients, source, samples);
      series.expand(length / substeps.length, frame - this.motion.frequency, coefficients);
      withScope((work) => {
        const values = series.valuesAt(work, powers);
        outputs.forEach((output, index) => copyInto(strip(out, output), values[index]));
        if (values.length > outputs.length) series.restart(values.at(-1)!);
      });
    }
  }

  /** A long wait in a small sector is quicker by squaring the dense exp(L t). */
  private isWorthJumping(time: number, width: number): boolean {
    const steps = (this.motion.radius * time) / this.stepReach;
    const stepping = steps * TYPICAL_TERMS * ((this.motion.cost + 4 * this.size) * width + 300);
    return steps > 4 && (10 + Math.log2(steps)) * this.size ** 3 < 3 * stepping && this.size <= 1500;
  }

  private jump(state: Matrix, time: number): void {
    withScope((scope) => {
      const exponent = matrixOf(scope, this.motion.offset);
      scaleInto(exponent, exponent, complex(time));
      multiplyInto(state, matrixExponential(scope, exponent), copyOf(scope, state));
    });
  }
}
