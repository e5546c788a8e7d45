/** Runs the source over the memory time, from every start that a projection needs. */
import { addScaled, scaleInto } from '../../numerics/algebra.ts';
import { complex, I, ONE, phaseFactor } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { sparseAdjoint, type SparseMatrix, sparseSum } from '../../numerics/sparse.ts';
import { isHermitian } from '../../systems/states.ts';
import { partOf, type Progress, type Solver } from '../solver.ts';
import { type Projection, traceOf } from './subset.ts';
import type { Inputs } from './transfer-tensors.ts';

export interface Source {
  readonly solver: Solver;
  /** Whether it takes any matrix for a density, as a linear equation of motion does. */
  readonly isLinear: boolean;
}

/** A column over (time, row) for each run. */
function oneByOne(
  scope: Scope,
  { solver }: Source,
  { runs, rows }: Projection,
  times: readonly number[],
  progress: Progress,
): Matrix[] {
  return runs.map((run, index) => {
    const { re, im } = solver.expectations(run, rows, times, partOf(progress, index, runs.length));
    return matrixFrom(scope, re.length, 1, (at) => complex(re[at], im[at]));
  });
}

/** ρ₁ + iρ₂ carries two Hermitian starts at once. They part again by ⟨O⟩₁ = (⟨O⟩ + conj⟨O†⟩)/2. */
function twoByTwo(
  scope: Scope,
  { solver }: Source,
  { runs, rows }: Projection,
  times: readonly number[],
  progress: Progress,
): Matrix[] {
  const read = [...rows];
  const adjoints = rows.map((row, index) => (isHermitian(row) ? index : read.push(sparseAdjoint(row)) - 1));
  const pairs = Math.ceil(runs.length / 2);
  return Array.from({ length: pairs }, (_, pair) => {
    const terms = runs
      .slice(2 * pair, 2 * pair + 2)
      .map((matrix: SparseMatrix, place) => ({ matrix, factor: place === 0 ? ONE : I }));
    const both = sparseSum(runs[0].rows, runs[0].rows, terms);
    const { re, im } = solver.expectations(both, read, times, partOf(progress, pair, pairs));
    return terms.map((_term, place) =>
      matrixFrom(scope, times.length * rows.length, 1, (at) => {
        const first = Math.floor(at / rows.length) * read.length;
        const [own, other] = [first + (at % rows.length), first + adjoints[at % rows.length]];
        return place === 0
          ? complex((re[own] + re[other]) / 2, (im[own] - im[other]) / 2)
          : complex((im[own] + im[other]) / 2, (re[other] - re[own]) / 2);
      }),
    );
  }).flat();
}

export function shortRuns(
  scope: Scope,
  source: Source,
  projection: Projection,
  times: readonly number[],
  progress: Progress,
): Inputs {
  const { rows, columns, names, starts, frequency } = projection;
  const all = zeros(scope, times.length * rows.length, columns.length);
  withScope((work) => {
    const canPair = source.isLinear && projection.runs.every(isHermitian);
    const answers = (canPair ? twoByTwo : oneByOne)(work, source, projection, times, progress);
    columns.forEach((combination, column) => {
      for (const [run, factor] of combination) addScaled(all.columnRange(column, 1), answers[run], factor);
    });
  });
  const steps = times.map((_, step) => all.rowRange(step * rows.length, rows.length));
  steps.forEach((step, index) => scaleInto(step, step, phaseFactor(frequency * times[index])));
  return {
    steps,
    starts: matrixFrom(scope, names.length, starts.length, (element, start) =>
      traceOf(rows[element], starts[start]),
    ),
  };
}
