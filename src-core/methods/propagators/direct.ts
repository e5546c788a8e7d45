/**
 * Direct propagation by Taylor series. For dy/dt = A y + f with polynomial f, the terms over a step δ obey
 * c_(k+1) = δ (A c_k + f_k)/(k + 1): one application of A each, and together they give y anywhere within the step.
 */
import { copyInto, multiplyInto, norm, scaleInto } from '../../numerics/algebra.ts';
import { complex, ONE, phaseFactor } from '../../numerics/complex.ts';
import { matrixExponential } from '../../numerics/exponential.ts';
import { copyOf, type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { matrixOf } from '../../numerics/operator.ts';
import { mixSlices } from '../../numerics/slices.ts';
import { lagrangeCoefficients } from './panel-weights.ts';
import type { Panel, Step, Space } from './space.ts';
import { SteppingSpace } from './stepping-space.ts';

/** By this term the series of the longest step has shrunk below rounding. */
const MAX_TERMS = 64;
const TYPICAL_TERMS = 35;

/** Rows a power of two apart would all compete for the same few cache lines, so each gets one line more. */
function roomForTerms(scope: Scope, size: number, width: number): Matrix {
  return uninitialized(scope, size, MAX_TERMS * width + 4).columnRange(0, MAX_TERMS * width);
}

/** Entry (i, k) is phase(uᵢ) uᵢᵏ. */
function powersOf(scope: Scope, points: readonly number[], phase = (_point: number) => ONE): Matrix {
  const powers = uninitialized(scope, points.length, MAX_TERMS);
  const data = powers.data;
  points.forEach((point, row) => {
    let { re, im } = phase(point);
    for (let at = 2 * row * MAX_TERMS; at < 2 * (row + 1) * MAX_TERMS; re *= point, im *= point) {
      data[at++] = re;
      data[at++] = im;
    }
  });
  return powers;
}

/** One of the equal steps of a panel. */
interface Substep {
  /** From the source samples to its coefficients f_k. */
  readonly source: Matrix;
  readonly firstOutput: number;
  /** For the outputs that lie in this step. */
  readonly powers: Matrix;
}

function substepsOf(scope: Scope, panel: Panel, count: number): Substep[] {
  const stepOf = (fraction: number) => Math.min(count - 1, Math.floor(fraction * count));
  return Array.from({ length: count }, (_, step) => {
    const coefficients = lagrangeCoefficients(panel.nodes, step / count);
    const points = panel.outputs
      .filter((fraction) => stepOf(fraction) === step)
      .map((fraction) => fraction * count - step);
    return {
      source: matrixFrom(scope, panel.nodes, panel.nodes, (power, node) =>
        complex(coefficients[node][power] / count ** power),
      ),
      firstOutput: panel.outputs.filter((fraction) => stepOf(fraction) < step).length,
      powers: powersOf(scope, points),
    };
  });
}

/** Evaluates a series at the points that `powers` stands for. */
function evaluate(out: Matrix, series: Matrix, powers: Matrix, width: number): void {
  if (powers.rows > 0) mixSlices(out, series, powers.columnRange(0, series.columns / width), width);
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
    const atEnd = powersOf(scope, [1]);
    return (out, input) =>
      withScope((work) => {
        const width = input.columns / (panel.nodes + 1);
        const terms = roomForTerms(work, this.size, width);
        const state = copyOf(work, input.columnRange(0, width));
        const samples = input.columnRange(width, panel.nodes * width);
        substeps.forEach(({ source, firstOutput, powers }, step) => {
          if (panel.nodes > 0) mixSlices(terms.columnRange(width, samples.columns), samples, source, width);
          const series = this.expand(terms, state, panel.nodes, panel.length / count, panel.frame);
          evaluate(out.columnRange(firstOutput * width, powers.rows * width), series, powers, width);
          if (step < count - 1) evaluate(state, series, atEnd, width);
        });
      });
  }

  protected evolve(out: Matrix, state: Matrix, times: readonly number[]): void {
    withScope((scope) => {
      const width = state.columns;
      const terms = roomForTerms(scope, this.size, width);
      const current = copyOf(scope, state);
      const atEnd = powersOf(scope, [1]);
      const { frequency, radius } = this.motion;
      for (let now = 0, done = 0; done < times.length;) {
        if (this.isWorthJumping(times[done] - now, width)) {
          this.jump(current, times[done] - now);
          now = times[done];
        }
        const end = Math.min(now + this.stepReach / radius, times.at(-1)!);
        const [start, step, first] = [now, end - now, done];
        while (done < times.length && times[done] <= end) done++;
        const series = this.expand(terms, current, 0, step, frequency);
        withScope((work) => {
          const points = times.slice(first, done).map((time) => (step > 0 ? (time - start) / step : 0));
          const powers = powersOf(work, points, (point) => phaseFactor(-frequency * (start + point * step)));
          evaluate(out.columnRange(first * width, points.length * width), series, powers, width);
        });
        evaluate(current, series, atEnd, width);
        now = end;
      }
    });
  }

  /** Sums the series from `state`, with the source's coefficients waiting in the slices after the first. */
  private expand(terms: Matrix, state: Matrix, sourceTerms: number, step: number, frame: number): Matrix {
    const width = state.columns;
    let term = terms.columnRange(0, width);
    copyInto(term, state);
    let count = 1;
    let total = norm(state);
    let previous = Infinity;
    while (count < MAX_TERMS) {
      const next = terms.columnRange(count * width, width);
      this.applyInFrame(next, term, frame, count <= sourceTerms);
      scaleInto(next, next, complex(step / count));
      // The first terms give the scale where the state is still zero; the series cannot end before its source does.
      const size = count <= 2 || count >= sourceTerms - 1 ? norm(next) : Infinity;
      if (count <= 2) total = Math.max(total, size);
      term = next;
      count++;
      if (count > sourceTerms && size + previous <= this.negligible * total) break;
      previous = size;
    }
    return terms.columnRange(0, count * width);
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
