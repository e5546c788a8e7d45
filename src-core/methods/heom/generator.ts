/** The hierarchy as a generator. A state is every auxiliary operator in turn, the density matrix first. */
import type { ComplexVector } from '../../data/values.ts';
import type { Action, Block } from '../../fields/diagrams.ts';
import { copyInto, product, scaleInto } from '../../numerics/algebra.ts';
import { linkTable, repeatedOperator } from '../../numerics/block-operator.ts';
import { complex, ONE } from '../../numerics/complex.ts';
import { type Matrix, transposeOf, zeros } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import type { LinearOperator } from '../../numerics/operator.ts';
import { sparseIdentity, type SparseMatrix, sparseProduct, sparseSum } from '../../numerics/sparse.ts';
import type { Exponentials } from '../../systems/baths/exponentials.ts';
import { type QuantumSystem, withoutLoss } from '../../systems/quantum-system.ts';
import { spreadWithin, thermalState } from '../../systems/states.ts';
import type { FoldedStart, Generator, LargeMotion, Sector, SectorState, Transition } from '../generator.ts';
import { LindbladGenerator } from '../lindblad/generator.ts';
import { ChebyshevSpace } from '../propagators/chebyshev.ts';
import { relax } from '../propagators/long-time.ts';
import { isStationary } from '../stationary-state.ts';
import { type Equations, hierarchyMotion } from './equations.ts';
import { linksOf } from './links.ts';
import { type Cut, keepsHermitian, modesOf, weighted } from './modes.ts';

/** The period of the search for a stationary state, in radians of the fastest oscillation. */
export const RELAXING_PHASE = 60;
/** Slow modes amplify what is left of the residual, so it is brought this far below the tolerance. */
const RELAXING_SHARE = 1e-3;

export class HeomGenerator implements Generator {
  readonly warnings: readonly string[];
  readonly members: number;
  private readonly scope = new Scope();
  private readonly system: QuantumSystem;
  private readonly single: LindbladGenerator;
  private readonly equations: Equations;
  private readonly tolerance: number;
  private readonly resting: { equilibrium?: SectorState; relaxed?: SectorState } = {};

  /** `expansions` has one for each of the system's baths. */
  constructor(system: QuantumSystem, expansions: readonly Exponentials[], cut: Cut, tolerance: number) {
    const modes = weighted(expansions.flatMap(modesOf), cut);
    const links = linksOf(modes, cut.depth);
    this.system = system;
    this.tolerance = tolerance;
    this.single = new LindbladGenerator(system);
    this.warnings = this.single.warnings;
    this.members = links.starts.length - 1;
    this.equations = {
      modes,
      depth: cut.depth,
      operators: system.baths.map(({ operator }) => operator),
      remainders: expansions.map(({ remainder }) => remainder),
      links: linkTable(this.scope, links),
      linksPerMember: links.starts[this.members] / this.members,
      bandwidths: system.manifolds.map((states) => spreadWithin(system.hamiltonian, states)),
    };
  }

  release(): void {
    this.scope.release();
  }

  motion(scope: Scope, sector: Sector): LargeMotion {
    return hierarchyMotion(scope, this.single, this.equations, this.ofOne(sector));
  }

  sectorAfter(blocks: readonly Block[], action: Action): Sector | undefined {
    const sector = this.single.sectorAfter(blocks, action);
    return sector && this.ofAll(sector);
  }

  /** A dipole acts on every auxiliary operator. */
  interaction(scope: Scope, transition: Transition, direction: ComplexVector): LinearOperator {
    const ofOne = {
      ...transition,
      source: this.ofOne(transition.source),
      target: this.ofOne(transition.target),
    };
    return repeatedOperator(scope, this.members, this.single.interactionMatrix(ofOne, direction));
  }

  equilibrium(): SectorState {
    return (this.resting.equilibrium ??= withScope((work) =>
      this.atRest(this.single, this.single.equilibrium(work)),
    ));
  }

  /** The whole stationary hierarchy. The search starts from Boltzmann's state for H − Σ λ Q². Source: Kramer et al. 2018, Eq. 58. */
  relaxed(): SectorState {
    return (this.resting.relaxed ??= withScope((work) => {
      const { hamiltonian, baths, manifolds, thermalEnergy } = this.system;
      const shifts = baths.map(({ operator, bath }) => ({
        factor: complex(-bath.reorganization),
        matrix: sparseProduct(operator, operator),
      }));
      const lowered = sparseSum(hamiltonian.rows, hamiltonian.rows, [
        { factor: ONE, matrix: hamiltonian },
        ...shifts,
      ]);
      const lossless = new LindbladGenerator(withoutLoss(this.system));
      return this.atRest(lossless, lossless.embed(work, thermalState(lowered, manifolds[1], thermalEnergy)));
    }));
  }

  embed(scope: Scope, density: SparseMatrix): SectorState {
    return withScope((work) => {
      const { sector, vector } = this.single.embed(work, density);
      return { sector: this.ofAll(sector), vector: this.padded(scope, vector) };
    });
  }

  trace(scope: Scope, sector: Sector, observable: SparseMatrix): Matrix | undefined {
    return withScope((work) => {
      const covector = this.single.trace(work, this.ofOne(sector), observable);
      return covector && this.padded(scope, covector);
    });
  }

  traces(sector: Sector, observables: readonly SparseMatrix[]): SparseMatrix {
    return this.single.traces(this.ofOne(sector), observables);
  }

  folded(scope: Scope, density: SparseMatrix): FoldedStart | undefined {
    if (!keepsHermitian(this.equations.modes)) return undefined;
    const { sector, vector } = this.single.embed(scope, density);
    const folding = this.single.foldingOf(sector);
    const top = folding?.vector(scope, vector);
    if (!folding || !top) return undefined;
    const motion = hierarchyMotion(scope, this.single, this.equations, sector, folding);
    return { sector: this.ofAll(sector), vector: this.padded(scope, top), motion, folding };
  }

  private ofOne(sector: Sector): Sector {
    return { ...sector, size: sector.size / this.members };
  }

  private ofAll(sector: Sector): Sector {
    return { ...sector, size: sector.size * this.members };
  }

  private padded(scope: Scope, top: Matrix): Matrix {
    const whole = zeros(scope, top.rows * this.members, 1);
    copyInto(whole.rowRange(0, top.rows), top);
    return whole;
  }

  /** Lets the baths, and the system with them, come to rest from an uncorrelated start. */
  private atRest(single: LindbladGenerator, start: SectorState): SectorState {
    const vector = this.padded(this.scope, start.vector);
    withScope((work) => {
      const motion = hierarchyMotion(work, single, this.equations, start.sector);
      if (isStationary(motion, vector)) return;
      const slowest = this.equations.modes.reduce((least, { rate }) => Math.min(least, rate.re), Infinity);
      const period = motion.extent.spread > 0 ? RELAXING_PHASE / motion.extent.spread : 3 / slowest;
      relax(
        new ChebyshevSpace(motion, this.tolerance / 100),
        vector,
        period,
        RELAXING_SHARE * this.tolerance,
      );
      const traceRow = transposeOf(
        work,
        single.trace(work, start.sector, sparseIdentity(this.system.hamiltonian.rows))!,
      );
      scaleInto(
        vector,
        vector,
        complex(1 / product(work, traceRow, vector.rowRange(0, start.sector.size)).get(0, 0).re),
      );
    });
    return { sector: this.ofAll(start.sector), vector };
  }
}
