import { entryCount, forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import { narrowestBathWidth } from '../baths/line-extent.ts';
import { lossOperator, manifoldIndices, type QuantumSystem, type SystemOutline } from '../quantum-system.ts';
import { diagonalOf, largestEntry } from '../states.ts';

/** The changes of manifold that relaxation can make on the ket. */
function manifoldChanges({ manifolds, jumps, dissipator, hamiltonian }: QuantumSystem): Set<number> {
  const manifoldOf = manifoldIndices(manifolds);
  const changes = new Set<number>();
  const note = (matrix: SparseMatrix, ketOf: (index: number) => number) =>
    forEachEntry(matrix, (row, column) =>
      changes.add(Math.sign(manifoldOf[ketOf(row)] - manifoldOf[ketOf(column)])),
    );
  for (const { operator } of jumps) note(operator, (state) => state);
  if (dissipator) note(dissipator, (element) => Math.floor(element / hamiltonian.rows));
  return changes;
}

/** The outline of a system that is small enough to have been built. */
export function outlineOfBuilt(system: QuantumSystem, hasOwnStart: boolean): SystemOutline {
  const { manifolds, hamiltonian, jumps, dissipator } = system;
  const size = hamiltonian.rows;
  const energies = diagonalOf(hamiltonian);
  const radii = new Float64Array(size);
  forEachEntry(hamiltonian, (row, column, re, im) => (radii[row] += row === column ? 0 : Math.hypot(re, im)));
  const lowOf = (states: readonly number[]) =>
    states.reduce((low, state) => Math.min(low, energies[state] - radii[state]), Infinity);
  const band = manifolds[1] ?? manifolds[0];
  const [low, high] = [
    lowOf(band),
    band.reduce((most, state) => Math.max(most, energies[state] + radii[state]), -Infinity),
  ];
  const fastestDecay = largestEntry(lossOperator(system)) + (dissipator ? largestEntry(dissipator) : 0);
  const changes = manifoldChanges(system);
  const baths = system.baths.map(({ bath }) => bath);
  return {
    baths,
    manifoldSizes: manifolds.map((states) => states.length),
    couplingsPerState: entryCount(hamiltonian) / size,
    jumpEntriesPerElement: jumps.reduce(
      (sum, { operator }) => sum + (entryCount(operator) / size) ** 2,
      dissipator ? entryCount(dissipator) / size ** 2 : 0,
    ),
    jumpCount: jumps.length,
    dipoleDirections: system.raising.filter((component) => entryCount(component) > 0).length,
    transitionFrequency: (low + high) / 2 - lowOf(manifolds[0]),
    bandwidth: high - low,
    slowestDecay: fastestDecay / 4 + narrowestBathWidth(baths),
    fastestDecay,
    isClosed: fastestDecay === 0 && baths.length === 0,
    isUncoupled: false,
    hasSuperoperator: dissipator !== undefined,
    changesManifold: changes.has(1) || changes.has(-1),
    startsThermal: !hasOwnStart && !changes.has(1),
    thermalStates: system.thermalEnergy > 0 ? manifolds[0].length : 1,
  };
}
