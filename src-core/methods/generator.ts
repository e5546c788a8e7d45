import type { ComplexVector } from '../data/values.ts';
import type { Action, Block } from '../fields/diagrams.ts';
import type { Folding } from '../numerics/folding.ts';
import type { Matrix } from '../numerics/matrix.ts';
import type { Scope } from '../numerics/memory.ts';
import type { LinearOperator, RecurringOperator } from '../numerics/operator.ts';
import type { SparseMatrix } from '../numerics/sparse.ts';
import type { Extent } from './propagators/ellipse.ts';

/** A set of blocks that free evolution does not leave: one block, unless there is relaxation between manifolds. */
export interface Sector {
  /** Equal for equal sectors. */
  readonly key: string;
  readonly blocks: readonly Block[];
  /** The length of a state vector. Its layout is the generator's own affair. */
  readonly size: number;
}

export interface SectorState {
  readonly sector: Sector;
  /** One column. */
  readonly vector: Matrix;
}

/** dy/dt = L y within a sector, split as L = offset − i frequency so that no optical phase sets a step. */
export interface Motion {
  readonly offset: RecurringOperator;
  readonly frequency: number;
  /** A bound on the size of the offset's eigenvalues. */
  readonly radius: number;
  /** Complex multiplications in one application to one column. */
  readonly cost: number;
}

/** A motion whose states are too large to hold many of. It may be stiff too, as a hierarchy is. */
export interface LargeMotion extends Motion {
  /** Roughly where the offset's eigenvalues lie. */
  readonly extent: Extent;
  /** No trace reads more of a state than these rows. */
  readonly leadingRows: number;
}

/** L = vectors × diag(values) × inverse. */
export interface Eigenbasis {
  readonly values: Matrix;
  readonly vectors: Matrix;
  readonly inverse: Matrix;
}

/** One interaction with the field, of the blocks `from` within the sector `source`. */
export interface Transition {
  readonly action: Action;
  readonly source: Sector;
  readonly from: readonly Block[];
  readonly target: Sector;
}

/** A linear equation of motion that light acts on: all that a propagator needs. */
export interface LinearDynamics {
  motion(scope: Scope, sector: Sector): Motion | LargeMotion;
  /** A short cut to the eigenbasis where the theory has one; `known` looks up those already found. */
  eigenbasis?(
    scope: Scope,
    sector: Sector,
    known: (other: Sector) => Eigenbasis | undefined,
  ): Eigenbasis | undefined;
  /** Where an interaction takes these blocks; nowhere if it leaves the manifolds that exist. */
  sectorAfter(blocks: readonly Block[], action: Action): Sector | undefined;
  /**
   * ρ → i (e·μ) ρ on the ket or ρ → −i ρ (e·μ) on the bra, with the part of μ that the action calls for, and with the
   * molecular-frame vector e as it stands. Source: Rose and Krich 2021, Eqs. 9 and 10.
   */
  interaction(scope: Scope, transition: Transition, direction: ComplexVector): LinearOperator;
}

/** Its motion is linear only over the real numbers. The folding is that of the leading rows. */
export interface FoldedStart extends SectorState {
  readonly motion: LargeMotion;
  readonly folding: Folding;
}

/** A linear theory of the density matrix, such as a Lindblad equation or a hierarchy. It gets every experiment. */
export interface Generator extends LinearDynamics {
  /** The stationary state before the first pulse. */
  equilibrium(scope: Scope): SectorState;
  /** The relaxed state of the first excited manifold, from which fluorescence is emitted. */
  relaxed(scope: Scope): SectorState;
  /** The state in which the system has this density matrix and is uncorrelated with its environment. */
  embed(scope: Scope, density: SparseMatrix): SectorState;
  /** The column c for which cᵀ y = Tr[observable ρ]; nothing if that vanishes throughout the sector. */
  trace(scope: Scope, sector: Sector, observable: SparseMatrix): Matrix | undefined;
  /** Those columns as the rows of one matrix, without the trailing elements that no trace reads. */
  traces(sector: Sector, observables: readonly SparseMatrix[]): SparseMatrix;
  /** The start from `embed` and its motion, on half the elements; nothing unless the whole state stays Hermitian. */
  folded?(scope: Scope, density: SparseMatrix): FoldedStart | undefined;
  /** Complete once `equilibrium` has been called. */
  readonly warnings: readonly string[];
}
