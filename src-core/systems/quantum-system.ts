import type { Path } from '../data/input-error.ts';
import type { OperatorDefinition } from '../data/operator-text.ts';
import { SparseBuilder, type SparseMatrix } from '../numerics/sparse.ts';
import type { InitialState } from './common-schema.ts';

/** Adds rate (O ρ O† − ½{O†O, ρ}) to dρ/dt. */
export interface Jump {
  readonly operator: SparseMatrix;
  readonly rate: number;
}

/** A system as matrices, with ħ = 1: energies are angular frequencies, in radians per unit of time. */
export interface QuantumSystem {
  /** The basis states with 0, 1, 2, ... excitations. The Hamiltonian does not mix manifolds. */
  readonly manifolds: readonly (readonly number[])[];
  readonly hamiltonian: SparseMatrix;
  /** The x, y and z components of μ₊, the part of the dipole that adds one excitation. */
  readonly raising: readonly SparseMatrix[];
  readonly jumps: readonly Jump[];
  /** A further term of the Liouvillian, acting on ρ flattened row by row. */
  readonly dissipator?: SparseMatrix;
  /** k_B T. */
  readonly thermalEnergy: number;
  /** The density matrix before the first pulse. */
  readonly equilibrium: SparseMatrix;
  readonly warnings: readonly string[];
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
  /** The Cartesian directions in which there is any dipole. */
  readonly dipoleDirections: number;
  /** The middle of the first absorption band. */
  readonly transitionFrequency: number;
  /** The spread of angular frequencies within the first excited manifold. */
  readonly bandwidth: number;
  /** Rough bounds on the decay rate of an optical coherence. */
  readonly slowestDecay: number;
  readonly fastestDecay: number;
  readonly isClosed: boolean;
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

/** Σ γ O†O: its expectation is the rate at which a state jumps. */
export function lossOperator({ hamiltonian, jumps }: QuantumSystem): SparseMatrix {
  const builder = new SparseBuilder(hamiltonian.rows, hamiltonian.rows);
  for (const { operator, rate } of jumps) {
    const { rows, rowStart, columnIndex, values } = operator;
    for (let row = 0; row < rows; row++) {
      for (let i = rowStart[row]; i < rowStart[row + 1]; i++) {
        const [re, im] = [rate * values[2 * i], -rate * values[2 * i + 1]];
        for (let j = rowStart[row]; j < rowStart[row + 1]; j++) {
          const [a, b] = [values[2 * j], values[2 * j + 1]];
          builder.add(columnIndex[i], columnIndex[j], re * a - im * b, re * b + im * a);
        }
      }
    }
  }
  return builder.build();
}
