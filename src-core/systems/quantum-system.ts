import type { Path } from '../data/input-error.ts';
import type { OperatorDefinition } from '../data/operator-text.ts';
import {
  entryCount,
  forEachEntry,
  sparseAdjoint,
  SparseBuilder,
  type SparseMatrix,
  sparseProduct,
} from '../numerics/sparse.ts';
import type { Bath } from './baths/bath.ts';
import type { InitialState } from './common-schema.ts';
import type { Impurity } from './junction/build.ts';

/** Adds rate (O ρ O† − ½{O†O, ρ}) to dρ/dt. */
export interface Jump {
  readonly operator: SparseMatrix;
  readonly rate: number;
}

/** Adds operator × (the bath's collective coordinate) to the Hamiltonian. The operator keeps every manifold. */
export interface BathCoupling {
  readonly operator: SparseMatrix;
  readonly bath: Bath;
}

/** A system as matrices, with ħ = 1: energies are angular frequencies, in radians per unit of time. */
export interface QuantumSystem {
  /** The basis states with 0, 1, 2, ... excitations. The Hamiltonian does not mix manifolds. */
  readonly manifolds: readonly (readonly number[])[];
  readonly hamiltonian: SparseMatrix;
  /** Over the sites alone, with one excitation and no modes; or over the levels. */
  readonly partHamiltonian: SparseMatrix;
  /** The Hamiltonian before a quench, where the system names one. */
  readonly preparation?: SparseMatrix;
  /** The x, y and z components of μ₊, the part of the dipole that adds one excitation. */
  readonly raising: readonly SparseMatrix[];
  /** The same of Σ position × dipole, which circular dichroism reads. Absent unless every site has a position. */
  magnetic?(): SparseMatrix[];
  readonly jumps: readonly Jump[];
  /** Independent of one another. */
  readonly baths: readonly BathCoupling[];
  /** Of a junction, whose environment is its leads. */
  readonly impurity?: Impurity;
  /** A further term of the Liouvillian, acting on ρ flattened row by row. */
  readonly dissipator?: SparseMatrix;
  /** k_B T. */
  readonly thermalEnergy: number;
  readonly warnings: readonly string[];
  /** The density matrix before the first pulse. */
  equilibrium(): SparseMatrix;
  /** The occupation of each site, or of each level. */
  occupations(): SparseMatrix[];
  operator(definition: OperatorDefinition, path: Path): SparseMatrix;
  /** The density matrix that a dynamics experiment starts from. */
  prepare(initial: InitialState, path: Path): SparseMatrix;
}

/** Where the state space is cut. */
export interface Truncation {
  readonly excitations: number;
  readonly quanta: number;
}

/** What is known of a system without building it: enough to estimate time and memory. */
export interface SystemOutline {
  readonly manifoldSizes: readonly number[];
  /** Entries per row of the Hamiltonian in the first excited manifold. */
  readonly couplingsPerState: number;
  /** Entries per row that the jumps add to the Liouvillian, in the first excited manifold. */
  readonly jumpEntriesPerElement: number;
  readonly jumpCount: number;
  /** One for each independent bath; alike ones are the same object. */
  readonly baths: readonly Bath[];
  readonly impurity?: Impurity;
  /** Whether some bath couples as L a† + L† a, through an L that is not Hermitian. */
  readonly hasLadderBaths?: boolean;
  /** The Cartesian directions in which there is any dipole. */
  readonly dipoleDirections: number;
  /** The middle of the first absorption band. */
  readonly transitionFrequency: number;
  /** The spread of angular frequencies within the first excited manifold. */
  readonly bandwidth: number;
  /** Rough bounds on the decay rate of an optical coherence. The fastest leaves out the baths. */
  readonly slowestDecay: number;
  readonly fastestDecay: number;
  readonly isClosed: boolean;
  /** Whether baths and dephasing only shift levels that nothing else joins, but for the decay of independent sites. */
  readonly isUncoupled: boolean;
  /** Whether some relaxation is given as a superoperator, and not as jumps. */
  readonly hasSuperoperator: boolean;
  /** Whether relaxation can add or remove excitations. */
  readonly changesManifold: boolean;
  /** Whether the state before the pulses is the thermal one of the ground manifold, and stays within it. */
  readonly startsThermal: boolean;
  /** How many eigenstates that thermal state occupies. */
  readonly thermalStates: number;
}

/** The manifold of each basis state. */
export function manifoldIndices(manifolds: QuantumSystem['manifolds']): Int32Array {
  const indices = new Int32Array(manifolds.reduce((count, states) => count + states.length, 0));
  manifolds.forEach((states, manifold) => states.forEach((state) => (indices[state] = manifold)));
  return indices;
}

/** The system without the relaxation that adds or removes excitations. */
export function withoutLoss(system: QuantumSystem): QuantumSystem {
  const manifoldOf = manifoldIndices(system.manifolds);
  const keepsManifolds = ({ operator }: Jump) => {
    let keeps = true;
    forEachEntry(operator, (row, column) => (keeps &&= manifoldOf[row] === manifoldOf[column]));
    return keeps;
  };
  return { ...system, jumps: system.jumps.filter(keepsManifolds), dissipator: undefined };
}

/** Σ γ O†O: its expectation is the rate at which a state jumps. It is S†S, for the rows of all √γ O stacked in S. */
export function lossOperator({ hamiltonian, jumps }: QuantumSystem): SparseMatrix {
  const stacked = new SparseBuilder(
    jumps.reduce((rows, { operator }) => rows + entryCount(operator), 0),
    hamiltonian.rows,
  );
  let place = -1;
  for (const { operator, rate } of jumps) {
    let previous = -1;
    forEachEntry(operator, (row, column, re, im) => {
      if (row !== previous) place++;
      previous = row;
      stacked.add(place, column, Math.sqrt(rate) * re, Math.sqrt(rate) * im);
    });
  }
  const rows = stacked.build();
  return sparseProduct(sparseAdjoint(rows), rows);
}
