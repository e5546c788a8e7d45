/** Expectation values without any field. */
import { memoized } from '../data/collections.ts';
import { copyInto, product } from '../numerics/algebra.ts';
import { copyOf, type Matrix, uninitialized } from '../numerics/matrix.ts';
import { type Scope, withScope } from '../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../numerics/operator.ts';
import type { SparseMatrix } from '../numerics/sparse.ts';
import type { DensityModel } from './perturbative/density-network.ts';
import { ChebyshevSpace } from './propagators/chebyshev.ts';
import { integralOf } from './propagators/long-time.ts';
import { covectorIn, type Observer, operatorBetween, type Space, stateIn } from './propagators/space.ts';
import type { ComplexArray, Progress } from './solver.ts';

const ELEMENTS_TOGETHER = 2 ** 20;
const FEWEST_REPORTS = 20;
/** The period over which an integral is found, in radians of the fastest motion. */
const INTEGRATING_PHASE = 200;

export interface Moving {
  readonly space: Space;
  readonly state: Matrix;
}

/**
 * Advances states through the times, in any order, a batch of times at once. `read` gets each state's slices at those
 * times, and returns a row for each observable and a column for each time. The result is flat over (time, observable).
 */
export function readWhileEvolving(
  starts: readonly Moving[],
  times: readonly number[],
  observableCount: number,
  read: (scope: Scope, slices: readonly Matrix[]) => Matrix,
  progress: Progress,
): ComplexArray {
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const elements = starts.reduce((sum, { state }) => sum + state.rows * state.columns, 0);
  const together = Math.ceil(Math.min(ELEMENTS_TOGETHER / elements, times.length / FEWEST_REPORTS));
  const result = {
    re: new Float64Array(times.length * observableCount),
    im: new Float64Array(times.length * observableCount),
  };
  withScope((scope) => {
    const moving = starts.map(({ space, state }) => ({ space, state: copyOf(scope, state) }));
    for (let first = 0; first < order.length; first += together) {
      progress(first / order.length);
      const batch = order.slice(first, first + together);
      const waits = batch.map((index) => times[index] - (first > 0 ? times[order[first - 1]] : 0));
      withScope((work) => {
        const slices = advanced(work, moving, waits);
        const values = read(work, slices);
        batch.forEach((time, column) => {
          for (let row = 0, at = time * observableCount; row < observableCount; row++, at++) {
            ({ re: result.re[at], im: result.im[at] } = values.get(row, column));
          }
        });
      });
    }
  });
  return result;
}

/** Each state after each wait, as slices. The states themselves move on to the last. */
export function advanced(scope: Scope, moving: readonly Moving[], waits: readonly number[]): Matrix[] {
  const evolutionIn = memoized((space: Space) => space.evolution(scope, waits));
  return moving.map(({ space, state }) => {
    const slices = uninitialized(scope, state.rows, waits.length * state.columns);
    evolutionIn(space)(slices, state);
    copyInto(state, slices.columnRange(slices.columns - state.columns, state.columns));
    return slices;
  });
}

export function densityExpectations(
  { generator, propagator }: DensityModel,
  density: SparseMatrix,
  observables: readonly SparseMatrix[],
  times: readonly number[],
  progress: Progress,
): ComplexArray {
  return withScope((scope) => {
    const folded = propagator.kind === 'direct' && generator.folded?.(scope, density);
    if (folded) {
      const rows = sparseOperator(
        scope,
        folded.folding.readers(generator.traces(folded.sector, observables)),
      );
      const observer = new ChebyshevSpace(folded.motion, propagator.tolerance);
      return unfolded(observed(observer, rows, folded.vector, times, progress), observables.length);
    }
    const { sector, vector } = generator.embed(scope, density);
    const space = propagator.spaceOf(sector);
    const columns = space.observer?.leadingRows ?? sector.size;
    const traces = sparseOperator(scope, { ...generator.traces(sector, observables), columns });
    const readers = operatorBetween(scope, space, {}, traces);
    if (space.observer) return observed(space.observer, readers, vector, times, progress);
    const read = (work: Scope, [slices]: readonly Matrix[]) => {
      const values = uninitialized(work, readers.rows, slices.columns);
      readers.apply(values, slices);
      return values;
    };
    const start = { space, state: stateIn(scope, space, vector) };
    return readWhileEvolving([start], times, observables.length, read, progress);
  });
}

/** Adds up the two readings that a `Folding` makes of each of `count` observables at each time. */
function unfolded(readings: ComplexArray, count: number): ComplexArray {
  const sum = (parts: Float64Array, sign: number) =>
    new Float64Array(parts.length / 2).map((_, at) => {
      const own = at + count * Math.floor(at / count);
      return parts[own] + sign * parts[own + count];
    });
  return { re: sum(readings.re, 1), im: sum(readings.im, -1) };
}

function observed(
  observer: Observer,
  readers: LinearOperator,
  state: Matrix,
  times: readonly number[],
  progress: Progress,
): ComplexArray {
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const [re, im] = [0, 1].map(() => new Float64Array(times.length * readers.rows));
  withScope((scope) => {
    const values = uninitialized(scope, times.length, readers.rows);
    observer.observe(
      values,
      readers,
      state,
      order.map((index) => times[index]),
      progress,
    );
    order.forEach((time, row) => {
      for (let column = 0, at = time * readers.rows; column < readers.rows; column++, at++)
        ({ re: re[at], im: im[at] } = values.get(row, column));
    });
  });
  return { re, im };
}

/** The observable is integrated backwards, which serves every start at once and never meets the states that do not decay. */
export function densityIntegrals(
  { generator, propagator }: DensityModel,
  densities: readonly SparseMatrix[],
  observable: SparseMatrix,
  tolerance: number,
  progress: Progress,
): Float64Array[] {
  return withScope((scope) => {
    const sector = withScope((work) => generator.embed(work, densities[0]).sector);
    const space = propagator.spaceOf(sector);
    const period = INTEGRATING_PHASE / space.reach(0);
    let covector = covectorIn(scope, space, generator.trace(scope, sector, observable)!);
    return [0, 1].map((power) => {
      progress(power / 2);
      covector = integralOf(scope, space.transposed(), covector, period, tolerance / 1000);
      const row = covector.reshaped(1, sector.size);
      return Float64Array.from(densities, (density) =>
        withScope(
          (work) =>
            product(work, row, stateIn(work, space, generator.embed(work, density).vector)).get(0, 0).re,
        ),
      );
    });
  });
}
