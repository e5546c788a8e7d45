/** The elements that a GQME propagates, and the runs of its source that give their motion. */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import {
  type Complex,
  complex,
  conjugate,
  I,
  ONE,
  plus,
  scaled,
  times,
  ZERO,
} from '../../numerics/complex.ts';
import {
  entryCount,
  forEachEntry,
  SparseBuilder,
  sparseAdjoint,
  type SparseMatrix,
  sparseProduct,
} from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { diagonalOf, eigenstatesOf, isHermitian, sparseOf, submatrix } from '../../systems/states.ts';

export interface SubsetSettings {
  readonly subset: 'all' | 'populations' | readonly (readonly [number, number])[];
  readonly basis?: readonly (readonly number[])[];
}

/** Σ factor × the run of that number. */
export type Combination = readonly (readonly [run: number, factor: Complex])[];

/** All that the short runs must give. */
export interface Projection {
  readonly names: readonly string[];
  /** The elements' observables, and then the experiment's. */
  readonly rows: readonly SparseMatrix[];
  /** The states that the source starts from, and how they make the start in each element and then the actual starts. */
  readonly runs: readonly SparseMatrix[];
  readonly columns: readonly Combination[];
  readonly starts: readonly SparseMatrix[];
  /** The frame in which the elements are slow. */
  readonly frequency: number;
}

export const MOST_ELEMENTS = 400;

export function traceOf(observable: SparseMatrix, density: SparseMatrix): Complex {
  let trace = ZERO;
  forEachEntry(
    sparseProduct(observable, density),
    (row, column, re, im) => (trace = row === column ? plus(trace, complex(re, im)) : trace),
  );
  return trace;
}

function elementsOf({ subset }: SubsetSettings, count: number): (readonly [number, number])[] {
  const all = Array.from({ length: count }, (_, index) => index);
  if (subset === 'populations') return all.map((index) => [index, index]);
  if (subset === 'all') return all.flatMap((ket) => all.map((bra) => [ket, bra] as const));
  return subset.map(([ket, bra], place) => {
    const path = ['method', 'subset', place];
    if (Math.max(ket, bra) > count)
      throw new InputError(path, `does not exist: the states are numbered 1 to ${count}.`);
    if (subset.findIndex((other) => other[0] === ket && other[1] === bra) < place)
      throw new InputError(path, 'is listed twice; remove one.');
    return [ket - 1, bra - 1];
  });
}

function vectorsOf({ basis }: SubsetSettings, count: number): (readonly Complex[])[] {
  if (!basis)
    return Array.from({ length: count }, (_, own) =>
      Array.from({ length: count }, (_other, at) => (at === own ? ONE : ZERO)),
    );
  const isSquare = basis.length === count && basis.every((row) => row.length === count);
  const matrix = isSquare && sparseOf({ size: count, re: basis.flat(), im: basis.flat().fill(0) });
  if (matrix && isHermitian(matrix)) return eigenstatesOf(matrix).map(({ amplitudes }) => amplitudes);
  throw new InputError(['method', 'basis'], `must be a symmetric matrix of ${count} rows.`);
}

/** Any source can start from a pure state: |l⟩⟨m| = P(l + m) + i P(l + im) − (1 + i)(P(l) + P(m))/2. Explicit modes count as bath. */
export function dynamicsProjection(
  system: QuantumSystem,
  settings: SubsetSettings,
  density: SparseMatrix,
  observables: readonly SparseMatrix[],
): Projection {
  const count = system.occupations().length;
  const [elements, vectors] = [elementsOf(settings, count), vectorsOf(settings, count)];
  const runs: SparseMatrix[] = [];
  const numbers = new Map<string, number>();
  const runOf = (first: number, second: number, phase: Complex) =>
    entryOf(numbers, `${first} ${second} ${phase.im}`, () => {
      const state = vectors[first].map((value, at) =>
        first === second ? value : scaled(plus(value, times(phase, vectors[second][at])), Math.SQRT1_2),
      );
      return runs.push(system.prepare({ state }, ['method', 'subset'])) - 1;
    });
  const columns = elements.map(([ket, bra]): Combination => {
    if (ket === bra) return [[runOf(ket, ket, ONE), ONE]];
    const [low, high, sign] = ket < bra ? [ket, bra, 1] : [bra, ket, -1];
    const populations = [low, high].map(
      (state) => [runOf(state, state, ONE), complex(-0.5, -sign / 2)] as const,
    );
    return [[runOf(low, high, ONE), ONE], [runOf(low, high, I), complex(0, sign)], ...populations];
  });
  const readerOf = ([ket, bra]: readonly [number, number]) => {
    const entries = vectors[bra].flatMap((row) =>
      vectors[ket].map((column) => times(row, conjugate(column))),
    );
    return system.operator(
      { size: count, re: entries.map(({ re }) => re), im: entries.map(({ im }) => im) },
      ['method', 'subset'],
    );
  };
  return {
    names: elements.map(([ket, bra]) => `${ket + 1}${count > 9 ? ',' : ''}${bra + 1}`),
    rows: [...elements.map(readerOf), ...observables],
    runs: [...runs, density],
    columns: [...columns, [[runs.length, ONE]]],
    starts: [density],
    frequency: 0,
  };
}

/** The coherences between the first manifold and the ground state. The starts are μ₊ρ along each axis, read by each of `dipoles`. */
export function opticalProjection(system: QuantumSystem, dipoles: readonly SparseMatrix[]): Projection {
  const { manifolds, hamiltonian, raising } = system;
  for (const { operator } of system.baths) {
    if (entryCount(submatrix(operator, manifolds[0], manifolds[0])) > 0)
      throw new InputError(
        ['method', 'kind'],
        '"gqme" gives absorption only where no bath acts on the ground state. Use its source by itself.',
      );
  }
  const elements = manifolds[1].flatMap((ket) => manifolds[0].map((bra) => [ket, bra]));
  const runs = elements.map(([ket, bra]) => {
    const builder = new SparseBuilder(hamiltonian.rows, hamiltonian.rows);
    builder.add(ket, bra, 1, 0);
    return builder.build();
  });
  const readers = runs.map(sparseAdjoint);
  const equilibrium = system.equilibrium();
  const starts = raising.map((component) => sparseProduct(component, equilibrium));
  const energies = diagonalOf(hamiltonian);
  return {
    names: elements.map(
      ([ket, bra]) =>
        `${manifolds[1].indexOf(ket) + 1}${manifolds[0].length > 1 ? `,${manifolds[0].indexOf(bra)}` : ''}`,
    ),
    rows: [...readers, ...dipoles.map(sparseAdjoint)],
    runs,
    columns: [
      ...runs.map((_, run): Combination => [[run, ONE]]),
      ...starts.map((start) => readers.map((reader, run) => [run, traceOf(reader, start)] as const)),
    ],
    starts,
    frequency: elements.reduce((sum, [ket, bra]) => sum + energies[ket] - energies[bra], 0) / elements.length,
  };
}
