/** Sorts a user's levels into manifolds, and takes the exciting part of their dipole. */
import { InputError } from '../../data/input-error.ts';
import { forEachEntry, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import { diagonalOf, isHermitian } from '../states.ts';

export interface Grading {
  readonly manifolds: number[][];
  readonly raising: SparseMatrix[];
  readonly warnings: string[];
}

function keepEntries(matrix: SparseMatrix, keep: (row: number, column: number) => boolean): SparseMatrix {
  const builder = new SparseBuilder(matrix.rows, matrix.columns);
  forEachEntry(matrix, (row, column, re, im) => {
    if (keep(row, column)) builder.add(row, column, re, im);
  });
  return builder.build();
}

/** For each level, the levels it is tied to and how many excitations more they have. */
type Links = { level: number; rise: number }[][];

function linksOf(hamiltonian: SparseMatrix, raising: readonly SparseMatrix[]): Links {
  const links: Links = Array.from({ length: hamiltonian.rows }, () => []);
  const tie = (rise: number) => (row: number, column: number) => {
    links[column].push({ level: row, rise });
    links[row].push({ level: column, rise: -rise });
  };
  forEachEntry(hamiltonian, tie(0));
  for (const component of raising) forEachEntry(component, tie(1));
  return links;
}

/** The levels connected to `start`, each with its excitations relative to it. */
function connectedLevels(links: Links, start: number): Map<number, number> {
  const relative = new Map([[start, 0]]);
  for (const [from, excitations] of relative) {
    for (const { level, rise } of links[from]) {
      if ((relative.get(level) ?? excitations + rise) !== excitations + rise) {
        const problem = `the dipole and Hamiltonian disagree on how many excitations level ${level + 1} has. Say so in "manifolds".`;
        throw new InputError(['system', 'dipole'], problem);
      }
      relative.set(level, excitations + rise);
    }
  }
  return relative;
}

/** Levels that light does not connect to the lowest bright one join the manifold nearest in energy. */
function inferExcitations(hamiltonian: SparseMatrix, raising: readonly SparseMatrix[]): number[] {
  const links = linksOf(hamiltonian, raising);
  const energies = diagonalOf(hamiltonian);
  const brightness = links.map((own) => Number(own.some((link) => link.rise !== 0)));
  const order = [...energies.keys()].sort(
    (a, b) => brightness[b] - brightness[a] || energies[a] - energies[b],
  );
  const assigned = new Map<number, number>();
  for (const start of order) {
    if (assigned.has(start)) continue;
    const distance = (level: number) => Math.abs(energies[level] - energies[start]);
    const nearest = [...assigned.keys()].reduce(
      (best, level) => (distance(level) < distance(best) ? level : best),
      order[0],
    );
    const offset = assigned.get(nearest) ?? 0;
    for (const [level, excitations] of connectedLevels(links, start))
      assigned.set(level, offset + excitations);
  }
  const lowest = Math.min(...assigned.values());
  return energies.map((_, level) => assigned.get(level)! - lowest);
}

function checkExcitations(excitations: readonly number[], hamiltonian: SparseMatrix): void {
  const path = ['system', 'manifolds'];
  if (excitations.length !== hamiltonian.rows) {
    throw new InputError(
      path,
      `has ${excitations.length} entries, but there are ${hamiltonian.rows} levels.`,
    );
  }
  if (new Set(excitations).size !== Math.max(...excitations) + 1) {
    throw new InputError(path, 'must use 0, 1, 2, ... without a gap.');
  }
  forEachEntry(hamiltonian, (row, column) => {
    if (excitations[row] === excitations[column]) return;
    throw new InputError(
      path,
      `the Hamiltonian couples levels ${row + 1} and ${column + 1}; put them in one manifold.`,
    );
  });
}

export function gradeLevels(
  hamiltonian: SparseMatrix,
  dipole: readonly SparseMatrix[],
  given: readonly number[] | undefined,
): Grading {
  if (given !== undefined) checkExcitations(given, hamiltonian);
  const energies = diagonalOf(hamiltonian);
  const upward = (component: SparseMatrix) =>
    isHermitian(component)
      ? keepEntries(component, (row, column) => energies[row] > energies[column])
      : component;
  const excitations = given ?? inferExcitations(hamiltonian, dipole.map(upward));

  const manifolds: number[][] = [];
  excitations.forEach((count, level) => (manifolds[count] ??= []).push(level));
  const rise = (row: number, column: number) => excitations[row] - excitations[column];
  const dropped = dipole.map((component) =>
    keepEntries(component, (row, column) => Math.abs(rise(row, column)) !== 1),
  );
  const warning =
    'Dipole elements that do not join neighbouring manifolds are left out (rotating-wave approximation).';
  return {
    manifolds,
    raising: dipole.map((component) => keepEntries(component, (row, column) => rise(row, column) === 1)),
    warnings: dropped.some((component) => component.values.length > 0) ? [warning] : [],
  };
}
