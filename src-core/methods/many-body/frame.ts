/**
 * Takes the optical carrier out of a system, and the states that cannot be reached. In the frame that turns at ω times the
 * number N of excitations, H becomes H − ωN, and the part of an observable that adds Δ excitations turns as exp(iωΔt).
 */
import { entryOf } from '../../data/collections.ts';
import { complex, ONE, phaseFactor } from '../../numerics/complex.ts';
import {
  forEachEntry,
  SparseBuilder,
  sparseAdjoint,
  sparseIdentity,
  type SparseMatrix,
  sparseProduct,
  sparseSum,
  sparseTranspose,
} from '../../numerics/sparse.ts';
import { type BathCoupling, manifoldIndices, type QuantumSystem } from '../../systems/quantum-system.ts';
import { diagonalMatrix, diagonalOf, submatrix } from '../../systems/states.ts';
import type { ComplexArray } from '../solver.ts';
import { type Mixture, mixtureOf } from './mixture.ts';

/** dρ/dt = K ρ + ρ K† + Σ L ρ L†, beside whatever the baths do; where it starts, and what is read of it. */
export interface Motion {
  readonly size: number;
  readonly hamiltonian: SparseMatrix;
  /** Each L, with the root of its rate. */
  readonly jumps: readonly SparseMatrix[];
  readonly baths: readonly BathCoupling[];
  readonly preparation?: SparseMatrix;
  readonly start: Mixture;
  readonly observables: readonly SparseMatrix[];
}

/** K = −iH − ½ Σ L†L. */
export function driftOf({
  size,
  hamiltonian,
  jumps,
}: Pick<Motion, 'size' | 'hamiltonian' | 'jumps'>): SparseMatrix {
  const losses = jumps.map((jump) => ({
    factor: complex(-0.5),
    matrix: sparseProduct(sparseAdjoint(jump), jump),
  }));
  return sparseSum(size, size, [{ factor: complex(0, -1), matrix: hamiltonian }, ...losses]);
}

/** The largest sum of magnitudes in a row, which bounds the eigenvalues. */
export function radiusOf(matrix: SparseMatrix): number {
  const sums = new Float64Array(matrix.rows);
  forEachEntry(matrix, (row, _column, re, im) => (sums[row] += Math.hypot(re, im)));
  return sums.reduce((a, b) => Math.max(a, b), 0);
}

const meanOf = (values: readonly number[]) => values.reduce((a, b) => a + b, 0) / values.length;

/** From the ground manifold to the middle of the first. */
export function carrierOf({ manifolds, hamiltonian }: QuantumSystem): number {
  if (!manifolds[1]?.length) return 0;
  const energies = diagonalOf(hamiltonian);
  const [ground, first] = manifolds
    .slice(0, 2)
    .map((states) => meanOf(states.map((state) => energies[state])));
  return first - ground;
}

/** The parts of an operator, by the excitations that they add. */
function partsOf(operator: SparseMatrix, manifoldOf: Int32Array): Map<number, SparseMatrix> {
  const builders = new Map<number, SparseBuilder>();
  forEachEntry(operator, (row, column, re, im) => {
    const added = manifoldOf[row] - manifoldOf[column];
    entryOf(builders, added, () => new SparseBuilder(operator.rows, operator.columns)).add(
      row,
      column,
      re,
      im,
    );
  });
  return new Map([...builders].map(([added, builder]) => [added, builder.build()]));
}

/** Whether each jump adds or removes a fixed number of excitations, so that the frame leaves it as it is. */
export function hasRotatingFrame({ manifolds, jumps }: QuantumSystem): boolean {
  const manifoldOf = manifoldIndices(manifolds);
  return jumps.every(({ operator }) => partsOf(operator, manifoldOf).size <= 1);
}

function reachableStates({ size, hamiltonian, jumps, baths, start }: Motion): number[] {
  const reached = new Set<number>();
  for (const { ket } of start)
    for (let state = 0; state < size; state++) if (ket[2 * state] || ket[2 * state + 1]) reached.add(state);
  const moves = [hamiltonian, ...jumps, ...baths.map(({ operator }) => operator)].map(sparseTranspose);
  for (const state of reached)
    for (const { rowStart, columnIndex } of moves)
      for (let entry = rowStart[state]; entry < rowStart[state + 1]; entry++) reached.add(columnIndex[entry]);
  return [...reached].sort((a, b) => a - b);
}

function restricted(motion: Motion, states: readonly number[]): Motion {
  const within = (matrix: SparseMatrix) => submatrix(matrix, states, states);
  return {
    size: states.length,
    hamiltonian: within(motion.hamiltonian),
    jumps: motion.jumps.map(within).filter(({ values }) => values.length > 0),
    baths: motion.baths.map(({ operator, bath }) => ({ operator: within(operator), bath })),
    start: motion.start.map(({ weight, ket }) => ({
      weight,
      ket: Float64Array.from(states.flatMap((state) => [ket[2 * state], ket[2 * state + 1]])),
    })),
    observables: motion.observables.map(within),
  };
}

/** Without the mean energy, which only turns the overall phase. */
function centred(motion: Motion): Motion {
  const { size, hamiltonian } = motion;
  const mean = { factor: complex(-meanOf(diagonalOf(hamiltonian))), matrix: sparseIdentity(size) };
  return { ...motion, hamiltonian: sparseSum(size, size, [{ factor: ONE, matrix: hamiltonian }, mean]) };
}

/** Solves in the frame, and answers in the laboratory. `solve` gives values flat over (time, observable). */
export function inFrame(
  system: QuantumSystem,
  density: SparseMatrix,
  observables: readonly SparseMatrix[],
  times: readonly number[],
  solve: (motion: Motion) => ComplexArray,
): ComplexArray {
  const { hamiltonian, manifolds, baths, preparation } = system;
  const size = hamiltonian.rows;
  const jumps = system.jumps.map(({ operator, rate }) =>
    sparseSum(size, size, [{ factor: complex(Math.sqrt(rate)), matrix: operator }]),
  );
  const motion = { size, hamiltonian, jumps, baths, preparation, start: mixtureOf(density), observables };
  if (manifolds.length === 1) return solve(centred(motion));

  const manifoldOf = manifoldIndices(manifolds);
  const carrier = hasRotatingFrame(system) ? carrierOf(system) : 0;
  const parts = observables.flatMap((observable, index) =>
    [...partsOf(observable, manifoldOf)].map(([added, matrix]) => ({ index, added, matrix })),
  );
  const turning = {
    ...motion,
    hamiltonian: sparseSum(size, size, [
      { factor: ONE, matrix: hamiltonian },
      { factor: complex(-carrier), matrix: diagonalMatrix([...manifoldOf]) },
    ]),
    observables: parts.map(({ matrix }) => matrix),
  };
  const found = solve(centred(restricted(turning, reachableStates(motion))));
  const [re, im, standardError] = [0, 1, 2].map(() => new Float64Array(times.length * observables.length));
  times.forEach((time, row) =>
    parts.forEach(({ index, added }, part) => {
      const [from, to] = [row * parts.length + part, row * observables.length + index];
      const phase = phaseFactor(carrier * added * time);
      re[to] += phase.re * found.re[from] - phase.im * found.im[from];
      im[to] += phase.re * found.im[from] + phase.im * found.re[from];
      // The errors of the parts may be correlated, so they are added as they stand.
      standardError[to] += found.standardError?.[from] ?? 0;
    }),
  );
  return { re, im, ...(found.standardError && { standardError }) };
}
