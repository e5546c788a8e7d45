import { copyInto, product } from '../../numerics/algebra.ts';
import { scaled } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import { diagonalOf, eigenstatesOf, submatrix } from '../../systems/states.ts';
import { readWhileEvolving } from '../free-motion.ts';
import { stateIn } from '../propagators/space.ts';
import type { ComplexArray, Progress } from '../solver.ts';
import type { WavefunctionModel } from './network.ts';

/** Columns ψ_k for which ρ = Σ |ψ_k⟩⟨ψ_k|. */
function pureParts(scope: Scope, density: SparseMatrix): Matrix {
  const occupied = diagonalOf(density).flatMap((population, state) => (population > 0 ? [state] : []));
  const parts = eigenstatesOf(submatrix(density, occupied, occupied)).filter((part) => part.energy > 1e-14);
  const kets = zeros(scope, density.rows, parts.length);
  parts.forEach(({ energy: weight, amplitudes }, column) => {
    amplitudes.forEach((amplitude, index) => {
      const { re, im } = scaled(amplitude, Math.sqrt(weight));
      kets.set(occupied[index], column, re, im);
    });
  });
  return kets;
}

/** Adds Σ_k ⟨ψ_k|O|ψ_k⟩ at each time to one row. */
function addMeans(out: Matrix, observable: SparseMatrix, kets: Matrix): void {
  const [means, data] = [out.data, kets.data];
  const width = kets.columns / out.columns;
  forEachEntry(observable, (row, column, re, im) => {
    for (
      let k = 0, bra = 2 * row * kets.stride, ket = 2 * column * kets.stride;
      k < kets.columns;
      k++, bra += 2, ket += 2
    ) {
      const overlapRe = data[bra] * data[ket] + data[bra + 1] * data[ket + 1];
      const overlapIm = data[bra] * data[ket + 1] - data[bra + 1] * data[ket];
      const time = 2 * Math.floor(k / width);
      means[time] += re * overlapRe - im * overlapIm;
      means[time + 1] += re * overlapIm + im * overlapRe;
    }
  });
}

export function wavefunctionExpectations(
  { system, dynamics, propagator }: WavefunctionModel,
  density: SparseMatrix,
  observables: readonly SparseMatrix[],
  times: readonly number[],
  progress: Progress,
): ComplexArray {
  return withScope((scope) => {
    const kets = pureParts(scope, density);
    const populations = diagonalOf(density);
    const starts = system.manifolds.flatMap((states, manifold) => {
      if (states.every((state) => populations[state] <= 0)) return [];
      const space = propagator.spaceOf(dynamics.sectorOf(manifold)!);
      const part = matrixFrom(scope, states.length, kets.columns, (row, column) =>
        kets.get(states[row], column),
      );
      return [{ states, space, state: stateIn(scope, space, part) }];
    });
    const read = (work: Scope, slices: readonly Matrix[]) => {
      const whole = zeros(work, density.rows, slices[0].columns);
      starts.forEach(({ states, space }, index) => {
        const part = space.vectors ? product(work, space.vectors, slices[index]) : slices[index];
        states.forEach((state, row) => copyInto(whole.rowRange(state, 1), part.rowRange(row, 1)));
      });
      const means = zeros(work, observables.length, whole.columns / kets.columns);
      observables.forEach((observable, row) => addMeans(means.rowRange(row, 1), observable, whole));
      return means;
    };
    return readWhileEvolving(starts, times, observables.length, read, progress);
  });
}
