/** Eigenstates, thermal states and the states that users describe. */
import { InputError, type Path } from '../data/input-error.ts';
import type { SquareMatrix } from '../data/values.ts';
import { product } from '../numerics/algebra.ts';
import { type Complex, complex, conjugate, ONE, scaled, times } from '../numerics/complex.ts';
import { hermitianEigen } from '../numerics/hermitian-eigen.ts';
import { adjointOf, matrixFrom } from '../numerics/matrix.ts';
import { withScope } from '../numerics/memory.ts';
import {
  denseOf,
  forEachEntry,
  SparseBuilder,
  sparseAdjoint,
  type SparseMatrix,
  sparseSum,
} from '../numerics/sparse.ts';
import type { InitialState } from './common-schema.ts';

export interface Eigenstate {
  readonly energy: number;
  /** Over the states that were diagonalised, in their order. */
  readonly amplitudes: readonly Complex[];
}

export interface WeightedState extends Eigenstate {
  readonly weight: number;
}

export function sparseOf({ size, re, im }: SquareMatrix): SparseMatrix {
  const builder = new SparseBuilder(size, size);
  re.forEach((value, index) => builder.add(Math.floor(index / size), index % size, value, im[index]));
  return builder.build();
}

export function diagonalMatrix(values: readonly number[]): SparseMatrix {
  const builder = new SparseBuilder(values.length, values.length);
  values.forEach((value, index) => builder.add(index, index, value, 0));
  return builder.build();
}

export function diagonalOf(matrix: SparseMatrix): number[] {
  const values = Array.from({ length: matrix.rows }, () => 0);
  forEachEntry(matrix, (row, column, re) => {
    if (row === column) values[row] = re;
  });
  return values;
}

export function largestEntry(matrix: SparseMatrix): number {
  return matrix.values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

export function isHermitian(matrix: SparseMatrix): boolean {
  if (matrix.isDiagonal) return true;
  const difference = sparseSum(matrix.rows, matrix.columns, [
    { factor: ONE, matrix },
    { factor: complex(-1), matrix: sparseAdjoint(matrix) },
  ]);
  return largestEntry(difference) <= 1e-12 * largestEntry(matrix);
}

/** The part of a matrix that lies in the listed rows and columns. */
export function submatrix(
  matrix: SparseMatrix,
  rows: readonly number[],
  columns: readonly number[],
): SparseMatrix {
  const position = new Int32Array(matrix.columns).fill(-1);
  columns.forEach((column, index) => (position[column] = index));
  const builder = new SparseBuilder(rows.length, columns.length);
  rows.forEach((row, index) => {
    for (let entry = matrix.rowStart[row]; entry < matrix.rowStart[row + 1]; entry++) {
      const column = position[matrix.columnIndex[entry]];
      if (column >= 0) builder.add(index, column, matrix.values[2 * entry], matrix.values[2 * entry + 1]);
    }
  });
  return builder.build();
}

/** All eigenstates of a Hermitian matrix, by ascending energy. */
export function eigenstatesOf(hamiltonian: SparseMatrix): Eigenstate[] {
  return withScope((scope) => {
    const { values, vectors } = hermitianEigen(scope, denseOf(scope, hamiltonian));
    return Array.from(values, (energy, column) => ({
      energy,
      amplitudes: Array.from({ length: vectors.rows }, (_, row) => vectors.get(row, column)),
    }));
  });
}

const LARGEST_DIAGONALISED = 200;

/** The highest energy among some states less the lowest; for many states, Gershgorin's bound on that. */
export function spreadWithin(hamiltonian: SparseMatrix, states: readonly number[]): number {
  const part = submatrix(hamiltonian, states, states);
  if (states.length <= LARGEST_DIAGONALISED) {
    const { values } = withScope((scope) => hermitianEigen(scope, denseOf(scope, part)));
    return values.at(-1)! - values[0];
  }
  const [lows, highs] = [diagonalOf(part), diagonalOf(part)];
  forEachEntry(part, (row, column, re, im) => {
    const radius = row === column ? 0 : Math.hypot(re, im);
    lows[row] -= radius;
    highs[row] += radius;
  });
  return highs.reduce((a, b) => Math.max(a, b)) - lows.reduce((a, b) => Math.min(a, b));
}

/** Normalised exp(−E/kT), formed from energy differences. At kT = 0 degenerate lowest states share the weight. */
export function boltzmannWeights(energies: readonly number[], thermalEnergy: number): number[] {
  const lowest = energies.reduce((a, b) => Math.min(a, b));
  const rounding = 1e-11 * energies.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const weights = energies.map((energy) =>
    energy - lowest <= rounding ? 1 : Math.exp(-(energy - lowest) / thermalEnergy),
  );
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / total);
}

/** Σ weight |ψ⟩⟨ψ|, with the amplitudes placed on `states` of a basis of `size`. */
function mixtureOf(
  mixture: readonly Omit<WeightedState, 'energy'>[],
  states: readonly number[],
  size: number,
): SparseMatrix {
  return withScope((scope) => {
    const amplitude = (row: number, column: number) =>
      scaled(mixture[column].amplitudes[row], Math.sqrt(mixture[column].weight));
    const kets = matrixFrom(scope, states.length, mixture.length, amplitude);
    const density = product(scope, kets, adjointOf(scope, kets)).data;
    const builder = new SparseBuilder(size, size);
    let at = 0;
    for (const row of states)
      for (const column of states) builder.add(row, column, density[at++], density[at++]);
    return builder.build();
  });
}

/** The eigenstates of one manifold with their Boltzmann weights, less the highest, which together weigh `negligible`. */
export function thermalEigenstates(
  hamiltonian: SparseMatrix,
  states: readonly number[],
  thermalEnergy: number,
  negligible: number,
): WeightedState[] {
  const eigenstates = eigenstatesOf(submatrix(hamiltonian, states, states));
  const energies = eigenstates.map((state) => state.energy);
  const weights = boltzmannWeights(energies, thermalEnergy);
  let count = weights.length;
  for (let dropped = weights[count - 1]; count > 1 && dropped <= negligible; dropped += weights[count - 1])
    count--;
  return eigenstates.slice(0, count).map((state, index) => ({ ...state, weight: weights[index] }));
}

/** exp(−H/kT), normalised within one manifold. */
export function thermalState(
  hamiltonian: SparseMatrix,
  states: readonly number[],
  thermalEnergy: number,
): SparseMatrix {
  return mixtureOf(thermalEigenstates(hamiltonian, states, thermalEnergy, 1e-16), states, hamiltonian.rows);
}

function pureState(amplitudes: readonly Complex[], path: Path): SparseMatrix {
  const squaredNorm = amplitudes.reduce((sum, value) => sum + times(value, conjugate(value)).re, 0);
  if (squaredNorm === 0) throw new InputError(path, 'all amplitudes are zero; make at least one non-zero.');
  return mixtureOf([{ weight: 1 / squaredNorm, amplitudes }], [...amplitudes.keys()], amplitudes.length);
}

function checkedDensity(matrix: SquareMatrix, path: Path): SparseMatrix {
  const density = sparseOf(matrix);
  const trace = diagonalOf(density).reduce((a, b) => a + b);
  if (!isHermitian(density) || Math.abs(trace - 1) > 1e-6 || eigenstatesOf(density)[0].energy < -1e-9) {
    throw new InputError(
      path,
      'a density matrix must be Hermitian, with trace 1 and no negative eigenvalue.',
    );
  }
  return density;
}

/** The density matrix that `initial` describes over the basis of `hamiltonian`, whose states are called `noun`s. */
export function describedState(
  initial: InitialState,
  hamiltonian: SparseMatrix,
  noun: string,
  path: Path,
): SparseMatrix {
  const size = hamiltonian.rows;
  const { site, exciton, state } = initial;
  const place = [...path, Object.keys(initial)[0]];
  const counted = site ?? exciton ?? state;
  if (typeof counted === 'number') {
    if (counted > size) throw new InputError(place, `is ${counted}, but there are only ${size} ${noun}s.`);
    if (exciton !== undefined) return pureState(eigenstatesOf(hamiltonian)[exciton - 1].amplitudes, place);
    return diagonalMatrix(Array.from({ length: size }, (_, index) => (index === counted - 1 ? 1 : 0)));
  }
  if (typeof counted !== 'object')
    throw new InputError(place, `give a ${noun} number, amplitudes or a density matrix.`);
  const given = 'size' in counted ? counted.size : counted.length;
  if (given !== size) throw new InputError(place, `covers ${given} ${noun}s, but the system has ${size}.`);
  return 'size' in counted ? checkedDensity(counted, place) : pureState(counted, place);
}
