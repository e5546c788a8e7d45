/**
 * For dy/dt = A y + f with polynomial f, the terms of the Taylor series over a step δ obey
 * c_(k+1) = δ (A c_k + f_k)/(k + 1): one application of A each, and together they give y anywhere within the step.
 */
import { copyInto, multiplyByRealInto, norm } from '../../numerics/algebra.ts';
import { Matrix, type Shape, uninitialized } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import type { RecurringOperator } from '../../numerics/operator.ts';

/** By this term the series of the longest step has shrunk below rounding. */
const MAX_TERMS = 64;

/** Terms this far above the negligible are measured only now and then. */
const FAR_FROM_END = 100;

/** Entry (i, k) is uᵢᵏ. */
export function powersOf(scope: Scope, points: readonly number[]): Matrix {
  const powers = uninitialized(scope, points.length, MAX_TERMS);
  const data = powers.data;
  points.forEach((point, row) => {
    for (let at = 2 * row * MAX_TERMS, power = 1; at < 2 * (row + 1) * MAX_TERMS; power *= point) {
      data[at++] = power;
      data[at++] = 0;
    }
  });
  return powers;
}

/** The series of one batch of states, step after step. Each term, and each value, is a row that holds a whole batch. */
export class TaylorSeries {
  private readonly operator: RecurringOperator;
  private readonly shape: Shape;
  private readonly negligible: number;
  private readonly terms: Matrix;
  private count = 1;

  /** A series ends when its terms fall below the share `negligible` of the state. */
  constructor(scope: Scope, operator: RecurringOperator, state: Matrix, negligible: number) {
    const elements = state.rows * state.columns;
    this.operator = operator;
    this.shape = state;
    this.negligible = negligible;
    // Rows a power of two apart would all compete for the same few cache lines, so each gets one line more.
    this.terms = uninitialized(scope, MAX_TERMS, elements + 4).columnRange(0, elements);
    this.restart(state);
  }

  restart(state: Matrix): void {
    copyInto(this.batchIn(this.terms, 0), state);
  }

  /** For the operator plus i × turn. Row k of `source` is f_k, with time counted in steps. */
  expand(step: number, turn: number, source?: Matrix): void {
    const sourceTerms = source?.rows ?? 0;
    let term = this.batchIn(this.terms, 0);
    let total = norm(term);
    let nextCheck = Math.max(2, sourceTerms);
    for (this.count = 1; this.count < MAX_TERMS;) {
      const order = this.count++;
      const next = this.batchIn(this.terms, order);
      const scale = step / order;
      const isDriven = order <= sourceTerms;
      const driving = isDriven ? this.batchIn(source!, order - 1) : term;
      this.operator.recur(next, term, driving, { scale, shift: 0, turn, keep: isDriven ? scale : 0 });
      // The first terms give the scale where the state is still zero; the series cannot end before its source does.
      if (order <= 2) total = Math.max(total, norm(next));
      if (order >= nextCheck) {
        const [size, allowed] = [norm(next), this.negligible * total];
        if (size <= allowed && size + norm(term) <= allowed) return;
        nextCheck = order + (size > FAR_FROM_END * allowed ? 3 : 1);
      }
      term = next;
    }
  }

  /** The batch at each of the points that `powers` stands for. */
  valuesAt(scope: Scope, powers: Matrix): Matrix[] {
    const values = uninitialized(scope, powers.rows, this.terms.columns);
    multiplyByRealInto(values, powers.columnRange(0, this.count), this.terms.rowRange(0, this.count));
    return Array.from({ length: values.rows }, (_, row) => this.batchIn(values, row));
  }

  private batchIn(rows: Matrix, row: number): Matrix {
    return new Matrix(rows.address + row * rows.step, this.shape.rows, this.shape.columns);
  }
}
