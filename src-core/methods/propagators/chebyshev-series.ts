/** One step of a batch of states by the series of `ellipse.ts`. It holds only a few terms at a time. */
import { copyInto, fillZero, multiplyInto, norm } from '../../numerics/algebra.ts';
import {
  type Complex,
  complex,
  minus,
  ONE,
  phaseFactor,
  plus,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { LinearOperator, RecurringOperator } from '../../numerics/operator.ts';
import { coefficientsAt, type Ellipse } from './ellipse.ts';

/** A polynomial source Σ_j ℓ_j(t) samples_j, in a frame that turns at `detuning` against the operator's own. */
export interface Source {
  /** A row for each sample, which is a whole batch. */
  readonly samples: Matrix;
  /** Entry [j][m] is the coefficient of (t/step)^m in ℓ_j. */
  readonly polynomials: readonly (readonly number[])[];
  readonly detuning: number;
}

/** A time within the step, and the angle by which the state there is turned. */
export interface Moment {
  readonly time: number;
  readonly angle: number;
}

export interface SeriesTask {
  readonly operator: RecurringOperator;
  readonly ellipse: Ellipse;
  readonly step: number;
  readonly negligible: number;
  readonly state: Matrix;
  readonly source?: Source;
  /** `sums` gets the whole state at each of these moments, as a row. */
  readonly moments: readonly Moment[];
  readonly sums: Matrix;
  /** `values` gets readers × (the state's leading rows) at each of these. */
  readonly watched?: {
    readonly readers: LinearOperator;
    readonly moments: readonly Moment[];
    readonly values: Matrix;
  };
}

/** A spectrum that juts out of the ellipse takes more terms than planned, and this many more are allowed. */
const OVERRUN = 1.3;
const SPARE_TERMS = 8;
const SMALL_STATE = 2 ** 13;

function weightsAt(scope: Scope, ellipse: Ellipse, moments: readonly Moment[], count: number): Matrix {
  const weights = uninitialized(scope, moments.length, count);
  const data = weights.data;
  let at = 0;
  for (const { time, angle } of moments) {
    const { re, im } = phaseFactor(angle);
    for (const coefficient of coefficientsAt(ellipse, time, count)) {
      data[at++] = coefficient * re;
      data[at++] = coefficient * im;
    }
  }
  return weights;
}

const factorOf = (order: number, { flattening }: Ellipse) =>
  order === 1 ? 0 : order === 2 ? -2 * flattening : -flattening;

/** The powers of time are further states, which the same recurrence advances. Row k weights the samples for term k + 1. */
function sourceWeights(
  scope: Scope,
  { polynomials, detuning }: Source,
  { ellipse, step }: SeriesTask,
  count: number,
): Matrix {
  const own = complex(ellipse.centre, -detuning);
  const powers: Complex[][] = [polynomials.map((_, power) => (power === 0 ? ONE : ZERO))];
  for (let order = 1; order < count; order++) {
    const [last, before = last] = [powers[order - 1], powers[order - 2]];
    powers.push(
      last.map((value, power) => {
        const moved = plus(times(own, value), scaled(last[power - 1] ?? ZERO, power / step));
        return minus(scaled(moved, 1 / ellipse.radius), scaled(before[power], -factorOf(order, ellipse)));
      }),
    );
  }
  const lagrange = matrixFrom(scope, polynomials.length, polynomials.length, (power, sample) =>
    complex(polynomials[sample][power] / ellipse.radius),
  );
  const weights = uninitialized(scope, count, polynomials.length);
  multiplyInto(
    weights,
    matrixFrom(scope, count, polynomials.length, (order, power) => powers[order][power]),
    lagrange,
  );
  return weights;
}

/** Follows the sizes of the terms, to tell when the series has ended or is losing its digits. */
class Monitor {
  private readonly coefficients: Float64Array;
  private readonly scale: number;
  private readonly negligible: number;
  private readonly earliest: number;
  private quiet = 0;
  isSound = true;

  constructor({ ellipse, step, negligible, state, source }: SeriesTask, count: number) {
    this.coefficients = coefficientsAt(ellipse, step, count);
    this.scale = norm(state) + (source ? (step * norm(source.samples)) / Math.sqrt(source.samples.rows) : 0);
    this.negligible = negligible;
    // Below this order the coefficients oscillate or grow, so a small term means nothing.
    this.earliest = Math.max(
      step * ellipse.radius * (1 - ellipse.flattening),
      0.7 * ellipse.terms,
      (source?.samples.rows ?? 0) + 1,
    );
  }

  hasEnded(order: number, term: Matrix): boolean {
    if (order < this.earliest && order % 8 > 0) return false;
    if (this.quiet === 0 && order % 2 > 0) return false;
    const size = Math.abs(this.coefficients[order]) * norm(term);
    this.isSound = size * 1e-16 <= 10 * this.negligible * this.scale;
    this.quiet = order >= this.earliest && size <= this.negligible * this.scale ? this.quiet + 1 : 0;
    return this.quiet >= 2 || !this.isSound;
  }
}

/** False if the spectrum lies too far outside the ellipse. The state itself is left as it is. */
export function sumSeries(task: SeriesTask): boolean {
  const { operator, ellipse, state, source, sums, watched } = task;
  const count = Math.ceil(OVERRUN * ellipse.terms) + SPARE_TERMS + 2 * (source?.samples.rows ?? 0);
  return withScope((scope) => {
    const elements = state.rows * state.columns;
    const ring = uninitialized(scope, elements > SMALL_STATE ? 3 : 8, elements);
    const rows = Array.from({ length: ring.rows }, (_, slot) => ring.rowRange(slot, 1));
    const terms = rows.map((row) => row.reshaped(state.rows, state.columns));
    const weights = weightsAt(scope, ellipse, task.moments, count);
    const driving = source && sourceWeights(scope, source, task, count);
    const readings = watched && zeros(scope, count, watched.values.columns);
    const monitor = new Monitor(task, count);
    const recurrence = (order: number) => ({
      scale: 1 / ellipse.radius,
      shift: ellipse.centre,
      turn: 0,
      keep: factorOf(order, ellipse),
    });

    copyInto(terms[0], state);
    fillZero(sums);
    for (let order = 0; order < count; order++) {
      const slot = order % ring.rows;
      const term = terms[slot];
      if (order > 0)
        operator.recur(term, terms.at(slot - 1)!, terms.at(slot - Math.min(order, 2))!, recurrence(order));
      if (order > 0 && driving)
        multiplyInto(rows[slot], driving.rowRange(order - 1, 1), source.samples, true);
      if (readings) {
        const { readers } = watched;
        readers.apply(
          readings.rowRange(order, 1).reshaped(readers.rows, state.columns),
          term.rowRange(0, readers.columns),
        );
      }
      const hasEnded = monitor.hasEnded(order, term);
      if (hasEnded || slot === ring.rows - 1)
        multiplyInto(sums, weights.columnRange(order - slot, slot + 1), ring.rowRange(0, slot + 1), true);
      if (!hasEnded) continue;
      if (readings) multiplyInto(watched.values, weightsAt(scope, ellipse, watched.moments, count), readings);
      return monitor.isSound;
    }
    return false;
  });
}
