/** A junction's hierarchy in time. Stretch by stretch, the auxiliary operators that would stay small are left out. */
import { addScaled, scaleRowsInto } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { copyOf, type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { sparseOperator } from '../../numerics/operator.ts';
import { integrateAdaptive } from '../../numerics/runge-kutta.ts';
import { entryCount, forEachEntry, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import { ChebyshevSpace } from '../propagators/chebyshev.ts';
import type { Extent } from '../propagators/ellipse.ts';
import type { ComplexArray, Progress } from '../solver.ts';
import { type FermionicEquations, scaleOf } from './equations.ts';
import type { Index } from './indices.ts';
import type { Transient } from './request.ts';

export interface Stepping extends Pick<Transient, 'bias' | 'times'> {
  readonly tolerance: number;
  readonly isDropping: boolean;
}

/** A stretch lasts this many lifetimes of the level. */
const STRETCH = 4;
/** The allowance for what is dropped, as a share of the tolerance. Currents then change by a third of it or less. */
const DROPPED_SHARE = 0.5;

/** How far the leads shift a frequency within a hierarchy. An index that decays quickly only damps. */
export function shiftOf(indices: readonly Index[], depth: number): number {
  const total = indices.reduce((sum, index) => sum + scaleOf(index) ** 2, 0);
  return Math.sqrt(
    depth *
      indices.reduce((sum, index) => sum + (scaleOf(index) ** 2 * total) / (total + index.rate.re ** 2), 0),
  );
}

/**
 * The elements to keep. Tier by tier, each is taken to grow to what the others can feed it. One of size x that decays at
 * γ gives back a rate of about x² (γ + Γ), and the smallest are dropped until their sum reaches the allowance.
 */
function elementsToKeep(
  { links, decays, layout, indices, impurity }: FermionicEquations,
  state: Matrix,
  tolerance: number,
): number[] {
  const { data } = state;
  const squares = decays.map((_, at) => data[2 * at] ** 2 + data[2 * at + 1] ** 2);
  const isFirstTier = (element: number) => element < layout.starts[indices.length + 1];
  // A level that starts in one state soon visits all.
  squares.fill(1 / layout.starts[1], 0, layout.starts[1]);
  for (let row = layout.starts[1]; row < layout.size; row++) {
    let inflow = 0;
    for (
      let entry = links.rowStart[row];
      entry < links.rowStart[row + 1] && links.columnIndex[entry] < row;
      entry++
    )
      inflow +=
        (links.values[2 * entry] ** 2 + links.values[2 * entry + 1] ** 2) * squares[links.columnIndex[entry]];
    squares[row] = Math.max(squares[row], inflow / (decays[row] + impurity.width) ** 2);
  }
  const scores = squares.map((square, at) =>
    isFirstTier(at) ? Infinity : square * (1 + decays[at] / impurity.width),
  );
  let allowance = DROPPED_SHARE * tolerance;
  const threshold = scores
    .slice()
    .sort()
    .find((score) => (allowance -= score) < 0)!;
  return [...scores.keys()].filter((element) => scores[element] >= threshold);
}

/** The equations among some of the elements. */
class Stretch {
  private readonly scope: Scope;
  private readonly kept: readonly number[];
  private readonly equations: FermionicEquations;
  private readonly places: Int32Array;

  constructor(scope: Scope, equations: FermionicEquations, kept: readonly number[]) {
    this.scope = scope;
    this.kept = kept;
    this.equations = equations;
    this.places = new Int32Array(equations.layout.size).fill(-1);
    kept.forEach((element, place) => (this.places[element] = place));
  }

  /** Moves the whole state from `start` through the times, and gives a row of readings at each. */
  run(whole: Matrix, readers: SparseMatrix, start: number, { bias, times, tolerance }: Stepping): Matrix {
    const { scope, kept } = this;
    const state = matrixFrom(scope, kept.length, 1, (place) => whole.get(kept[place], 0));
    const reading = new SparseBuilder(readers.rows, kept.length);
    forEachEntry(readers, (row, column, re, im) => reading.add(row, this.places[column], re, im));
    const read = sparseOperator(scope, reading.build());
    const values = uninitialized(scope, times.length, readers.rows);
    if (typeof bias === 'number') {
      const generator = this.generatorAt(bias);
      const extent = this.extentAt(bias);
      const motion = {
        offset: sparseOperator(scope, generator),
        extent,
        frequency: 0,
        radius: Math.hypot(extent.decay, extent.spread),
        cost: entryCount(generator),
        leadingRows: kept.length,
      };
      new ChebyshevSpace(motion, tolerance).observe(
        values,
        read,
        state,
        times.map((time) => time - start),
        () => {},
      );
    } else {
      const derivative = this.derivativeUnder(bias);
      let firstStep: number | undefined;
      times.forEach((time, row) => {
        firstStep = integrateAdaptive(derivative, state, times[row - 1] ?? start, time, {
          tolerance: tolerance / 100,
          firstStep,
        });
        read.apply(values.rowRange(row, 1).reshaped(readers.rows, 1), state);
      });
    }
    whole.data.fill(0);
    kept.forEach((element, place) =>
      whole.data.set(state.data.subarray(2 * place, 2 * place + 2), 2 * element),
    );
    return values;
  }

  private generatorAt(bias: number): SparseMatrix {
    const { links, decays, frequencies, biasShares } = this.equations;
    const { kept, places } = this;
    const most = kept.reduce(
      (count, element) => count + 1 + links.rowStart[element + 1] - links.rowStart[element],
      0,
    );
    const [rowStart, columnIndex, values] = [
      new Int32Array(kept.length + 1),
      new Int32Array(most),
      new Float64Array(2 * most),
    ];
    let count = 0;
    const add = (column: number, re: number, im: number) => {
      values[2 * count] = re;
      values[2 * count + 1] = im;
      columnIndex[count++] = column;
    };
    const addLinks = (first: number, end: number) => {
      for (let entry = first; entry < end; entry++) {
        const source = places[links.columnIndex[entry]];
        if (source >= 0) add(source, links.values[2 * entry], links.values[2 * entry + 1]);
      }
    };
    kept.forEach((element, place) => {
      const [first, end] = [links.rowStart[element], links.rowStart[element + 1]];
      let above = first;
      while (above < end && links.columnIndex[above] < element) above++;
      addLinks(first, above);
      add(place, -decays[element], bias * biasShares[element] - frequencies[element]);
      addLinks(above, end);
      rowStart[place + 1] = count;
    });
    return {
      rows: kept.length,
      columns: kept.length,
      rowStart,
      columnIndex: columnIndex.subarray(0, count),
      values: values.subarray(0, 2 * count),
    };
  }

  private extentAt(bias: number): Extent {
    const { decays, frequencies, biasShares, indices, hierarchy } = this.equations;
    const largest = (valueOf: (element: number) => number) =>
      this.kept.reduce((most, element) => Math.max(most, valueOf(element)), 0);
    const turning = largest((element) => Math.abs(frequencies[element] - bias * biasShares[element]));
    return {
      decay: 1.02 * largest((element) => decays[element]),
      spread: turning + shiftOf(indices, hierarchy.used.at(-1)!),
    };
  }

  /** A bias V(t) lowers the rate of an index by iσV. Source: Ye et al. 2017, Eq. 1. */
  private derivativeUnder(biasAt: (time: number) => number) {
    const unbiased = sparseOperator(this.scope, this.generatorAt(0));
    const shares = matrixFrom(this.scope, this.kept.length, 1, (place) =>
      complex(0, this.equations.biasShares[this.kept[place]]),
    );
    const work = uninitialized(this.scope, this.kept.length, 1);
    return (out: Matrix, state: Matrix, time: number) => {
      unbiased.apply(out, state);
      scaleRowsInto(work, state, shares);
      addScaled(out, work, complex(biasAt(time)));
    };
  }
}

/** The readings flat over (time, reader), and the most elements that any stretch kept. */
export function evolve(
  equations: FermionicEquations,
  start: Matrix,
  readers: SparseMatrix,
  stepping: Stepping,
  progress: Progress,
): ComplexArray & { kept: number } {
  const { times, isDropping, tolerance } = stepping;
  const [re, im] = [0, 1].map(() => new Float64Array(times.length * readers.rows));
  const end = times.at(-1)!;
  const count = Math.max(1, Math.min(20, Math.round((end * equations.impurity.width) / STRETCH)));
  let mostKept = 0;
  withScope((outer) => {
    const state = copyOf(outer, start);
    for (let stretch = 0, done = 0; stretch < count; stretch++) {
      progress(stretch / count);
      const [first, stop] = [done, stretch === count - 1 ? end : (end * (stretch + 1)) / count];
      while (done < times.length && times[done] <= stop) done++;
      const kept = isDropping ? elementsToKeep(equations, state, tolerance) : [...equations.decays.keys()];
      mostKept = Math.max(mostKept, kept.length);
      withScope((scope) => {
        const own = { ...stepping, times: [...times.slice(first, done), stop] };
        const { data } = new Stretch(scope, equations, kept).run(
          state,
          readers,
          (end * stretch) / count,
          own,
        );
        for (let at = first * readers.rows, from = 0; at < done * readers.rows; at++)
          [re[at], im[at]] = [data[from++], data[from++]];
      });
    }
  });
  return { re, im, kept: mostKept };
}
