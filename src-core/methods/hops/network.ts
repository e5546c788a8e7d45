/** A system as tables by state, so that a trajectory touches only the states that it occupies. */
import { InputError } from '../../data/input-error.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import { manifoldIndices, type QuantumSystem } from '../../systems/quantum-system.ts';
import type { BathModes, Mode } from './modes.ts';

export interface Coupling {
  readonly bath: number;
  /** The state's element of the bath's diagonal operator L. */
  readonly strength: number;
}

function couplingsByState({ baths, hamiltonian }: QuantumSystem): Coupling[][] {
  const couplings = Array.from({ length: hamiltonian.rows }, (): Coupling[] => []);
  baths.forEach(({ operator }, bath) =>
    forEachEntry(operator, (row, column, strength) => {
      if (row !== column)
        throw new InputError(
          ['method', 'kind'],
          '"hops" needs baths that are coupled through diagonal operators. Use "heom" or "redfield".',
        );
      couplings[row].push({ bath, strength });
    }),
  );
  return couplings;
}

/** Gershgorin's bounds on the energies of each manifold. */
function bandsOf({ hamiltonian, manifolds }: QuantumSystem): { low: number; high: number }[] {
  const [energies, radii] = [new Float64Array(hamiltonian.rows), new Float64Array(hamiltonian.rows)];
  forEachEntry(hamiltonian, (row, column, re, im) => {
    if (row === column) energies[row] = re;
    else radii[row] += Math.hypot(re, im);
  });
  return manifolds.map((states) => ({
    low: states.reduce((low, state) => Math.min(low, energies[state] - radii[state]), Infinity),
    high: states.reduce((high, state) => Math.max(high, energies[state] + radii[state]), -Infinity),
  }));
}

/**
 * A response function needs a ket and a bra, which move under the same noise. They are the halves of one vector, whose
 * slot s is state s of the ket, and whose slot size + s is state s of the bra. Source: Chen et al. 2022, Eq. 29.
 */
export class Network {
  readonly size: number;
  readonly hamiltonian: SparseMatrix;
  readonly manifolds: QuantumSystem['manifolds'];
  readonly manifoldOf: Int32Array;
  readonly couplings: readonly (readonly Coupling[])[];
  readonly baths: readonly BathModes[];
  /** The modes of all baths in a row, the bath of each, and where each bath's begin. */
  readonly modes: readonly Mode[];
  readonly bathOfMode: readonly number[];
  readonly firstModes: readonly number[];
  /** Manifold n is seen in a frame that turns at n times this. */
  readonly frequency: number;
  /** The farthest that an energy can be from its frame. */
  readonly reach: number;
  private readonly origin: number;

  constructor(system: QuantumSystem, baths: readonly BathModes[]) {
    this.size = system.hamiltonian.rows;
    this.hamiltonian = system.hamiltonian;
    this.manifolds = system.manifolds;
    this.manifoldOf = manifoldIndices(system.manifolds);
    this.couplings = couplingsByState(system);
    this.baths = baths;
    this.modes = baths.flatMap(({ modes }) => modes);
    this.bathOfMode = baths.flatMap(({ modes }, bath) => modes.map(() => bath));
    let count = 0;
    this.firstModes = baths.map(({ modes }) => (count += modes.length) - modes.length);

    const bands = bandsOf(system);
    const middles = bands.map(({ low, high }) => (low + high) / 2);
    this.origin = middles[0];
    this.frequency = (middles[1] ?? middles[0]) - middles[0];
    this.reach = bands.reduce(
      (most, { low, high }, manifold) =>
        Math.max(most, high - this.frameOf(manifold), this.frameOf(manifold) - low),
      0,
    );
  }

  frameOf(manifold: number): number {
    return this.origin + manifold * this.frequency;
  }

  /** Visits the slots that the Hamiltonian joins to one, itself included, with H[slot, other]. */
  forEachHop(slot: number, visit: (other: number, re: number, im: number) => void): void {
    const { rowStart, columnIndex, values } = this.hamiltonian;
    const state = slot % this.size;
    for (let entry = rowStart[state]; entry < rowStart[state + 1]; entry++)
      visit(slot - state + columnIndex[entry], values[2 * entry], values[2 * entry + 1]);
  }
}
