/** dρ/dt = G ρ + ρ G† + Σ γ O ρ O† + D ρ, with G = −iH − ½ Σ γ O†O. Source: Rose and Krich 2021, Eqs. 3-6. */
import { InputError } from '../../data/input-error.ts';
import type { ComplexVector } from '../../data/values.ts';
import { type Action, type Block, blockAfter } from '../../fields/diagrams.ts';
import { conjugateVector } from '../../fields/pulse.ts';
import { product, scaleInto } from '../../numerics/algebra.ts';
import { complex, I, ONE, times } from '../../numerics/complex.ts';
import { Folding } from '../../numerics/folding.ts';
import { type Matrix, transposeOf, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../../numerics/operator.ts';
import {
  denseOf,
  entryCount,
  forEachEntry,
  SparseBuilder,
  sparseAdjoint,
  sparseIdentity,
  type SparseMatrix,
  sparseSum,
} from '../../numerics/sparse.ts';
import { lossOperator, type QuantumSystem } from '../../systems/quantum-system.ts';
import { thermalState } from '../../systems/states.ts';
import type { Eigenbasis, Generator, Motion, Sector, SectorState, Transition } from '../generator.ts';
import { projected, sparseMotion } from '../sparse-motion.ts';
import { isStationary, longTimeLimit } from '../stationary-state.ts';
import { DensityLayout, type Piece, sameBlock } from './layout.ts';
import { mirroredEigenbasis, mirrorIndices, mirrorOf } from './mirror.ts';
import { pairsOn, type Sandwich, superoperator } from './superoperator.ts';

export class LindbladGenerator implements Generator {
  readonly warnings: string[] = [];
  private readonly system: QuantumSystem;
  protected readonly layout: DensityLayout;
  private readonly identity: Piece[];
  private readonly sandwiches: Sandwich[];
  private readonly dipoles: { readonly u: readonly SparseMatrix[]; readonly d: readonly SparseMatrix[] };
  private readonly reached = new Map<string, Block[]>();

  constructor(system: QuantumSystem) {
    this.system = system;
    this.layout = new DensityLayout(system.manifolds);
    this.identity = this.layout.identityPieces();
    this.dipoles = { u: system.raising, d: system.raising.map(sparseAdjoint) };
    const size = system.hamiltonian.rows;
    const effective = this.layout.piecesOf(
      sparseSum(size, size, [
        { factor: complex(0, -1), matrix: system.hamiltonian },
        { factor: complex(-0.5), matrix: lossOperator(system) },
      ]),
    );
    const jumps = system.jumps.map(({ operator, rate }) => {
      const pieces = this.layout.piecesOf(operator);
      return { left: pieces, right: pieces, weight: rate };
    });
    this.sandwiches = [
      { left: effective, right: this.identity, weight: 1 },
      { left: this.identity, right: effective, weight: 1 },
      ...jumps,
    ];
  }

  motion(scope: Scope, sector: Sector): Motion {
    return sparseMotion(scope, this.liouvillian(sector));
  }

  liouvillian(sector: Sector): SparseMatrix {
    const lindblad = this.within(sector, this.sandwiches);
    if (!this.system.dissipator) return lindblad;
    const own = new SparseBuilder(sector.size, sector.size);
    this.forEachDissipatorEntry((to, from, re, im) => {
      const column = this.layout.indexOf(sector, ...from);
      if (column >= 0) own.add(this.layout.indexOf(sector, ...to), column, re, im);
    });
    const terms = [lindblad, own.build()].map((matrix) => ({ factor: ONE, matrix }));
    return sparseSum(sector.size, sector.size, terms);
  }

  /** ρ → O ρ and ρ → ρ O†, for an operator that keeps every manifold. */
  sidesOf(operator: SparseMatrix, sector: Sector): SparseMatrix[] {
    const pieces = this.layout.piecesOf(operator);
    return [
      this.within(sector, [{ left: pieces, right: this.identity, weight: 1 }]),
      this.within(sector, [{ left: this.identity, right: pieces, weight: 1 }]),
    ];
  }

  eigenbasis(
    scope: Scope,
    sector: Sector,
    known: (other: Sector) => Eigenbasis | undefined,
  ): Eigenbasis | undefined {
    const mirror = known(mirrorOf(this.layout, sector));
    return mirror && mirroredEigenbasis(scope, this.layout, sector, mirror);
  }

  sectorAfter(blocks: readonly Block[], action: Action): Sector | undefined {
    const images = blocks
      .map((block) => blockAfter(block, action))
      .filter((block) => this.layout.exists(block));
    return images.length > 0 ? this.sectorAround(images) : undefined;
  }

  interaction(scope: Scope, transition: Transition, direction: ComplexVector): LinearOperator {
    return sparseOperator(scope, this.interactionMatrix(transition, direction));
  }

  /** On the bra, −i ρ (e·μ) = ρ (i conj(e)·μ†)†, so both sides take i times a dipole that raises or lowers that side. */
  interactionMatrix(transition: Transition, direction: ComplexVector): SparseMatrix {
    const onKet = transition.action[0] === 'K';
    const [x, y, z] = (onKet ? direction : conjugateVector(direction)).map((value) => times(I, value));
    const pieces = this.layout.piecesOf(
      projected(this.dipoles[transition.action[1] === 'u' ? 'u' : 'd'], [x, y, z]),
    );
    const sandwich = {
      left: onKet ? pieces : this.identity,
      right: onKet ? this.identity : pieces,
      weight: 1,
    };
    return superoperator(this.layout, [sandwich], transition);
  }

  equilibrium(scope: Scope): SectorState {
    const { sector, vector } = this.embed(scope, this.system.equilibrium());
    return withScope((work) => {
      const motion = this.motion(work, sector);
      if (isStationary(motion, vector)) return { sector, vector };
      const limit = longTimeLimit(scope, motion, vector);
      const traceRow = transposeOf(
        work,
        this.trace(work, sector, sparseIdentity(this.system.hamiltonian.rows))!,
      );
      const trace = product(work, traceRow, limit).get(0, 0).re;
      if (Math.abs(trace - 1) > 1e-3) {
        throw new InputError(
          ['system'],
          'the state before the pulses decays by itself. Remove the loss from the ground state.',
        );
      }
      scaleInto(limit, limit, complex(1 / trace));
      const warning =
        'The state before the pulses is not stationary under the given rates; the state it relaxes to was used.';
      if (!this.warnings.includes(warning)) this.warnings.push(warning);
      return { sector, vector: limit };
    });
  }

  /** Boltzmann's, since Lindblad terms need not single out any state. */
  relaxed(scope: Scope): SectorState {
    const { hamiltonian, manifolds, thermalEnergy } = this.system;
    return this.embed(scope, thermalState(hamiltonian, manifolds[1], thermalEnergy));
  }

  embed(scope: Scope, density: SparseMatrix): SectorState {
    const sector = this.sectorAround(
      this.layout.piecesOf(density).map(({ to, from }) => ({ ket: to, bra: from })),
    );
    const vector = zeros(scope, sector.size, 1);
    forEachEntry(density, (ket, bra, re, im) => vector.set(this.layout.indexOf(sector, ket, bra), 0, re, im));
    return { sector, vector };
  }

  trace(scope: Scope, sector: Sector, observable: SparseMatrix): Matrix | undefined {
    const row = this.traces(sector, [observable]);
    return entryCount(row) > 0 ? denseOf(scope, row).reshaped(sector.size, 1) : undefined;
  }

  traces(sector: Sector, observables: readonly SparseMatrix[]): SparseMatrix {
    const builder = new SparseBuilder(observables.length, sector.size);
    observables.forEach((observable, row) =>
      forEachEntry(observable, (bra, ket, re, im) => {
        const index = this.layout.indexOf(sector, ket, bra);
        if (index >= 0) builder.add(row, index, re, im);
      }),
    );
    return builder.build();
  }

  /** Nothing for a sector that is not its own mirror image. */
  foldingOf(sector: Sector): Folding | undefined {
    if (mirrorOf(this.layout, sector).key !== sector.key) return undefined;
    return new Folding(mirrorIndices(this.layout, sector));
  }

  private within(sector: Sector, sandwiches: readonly Sandwich[]): SparseMatrix {
    return superoperator(this.layout, sandwiches, { source: sector, from: sector.blocks, target: sector });
  }

  /** These blocks and all that relaxation takes them to. */
  private sectorAround(start: readonly Block[]): Sector {
    const blocks = [...start];
    for (const block of blocks) {
      for (const next of this.reachedFrom(block))
        if (!blocks.some((other) => sameBlock(other, next))) blocks.push(next);
    }
    return this.layout.sectorOf(blocks);
  }

  private reachedFrom(block: Block): Block[] {
    const key = `${block.ket},${block.bra}`;
    if (this.reached.has(key)) return this.reached.get(key)!;
    const blocks: Block[] = [];
    const reach = (next: Block) => blocks.some((other) => sameBlock(other, next)) || blocks.push(next);
    for (const { left, right } of pairsOn(block, this.sandwiches)) reach({ ket: left.to, bra: right.to });
    this.forEachDissipatorEntry(
      (to, from) => sameBlock(this.layout.blockOf(...from), block) && reach(this.layout.blockOf(...to)),
    );
    this.reached.set(key, blocks);
    return blocks;
  }

  private forEachDissipatorEntry(
    visit: (to: [number, number], from: [number, number], re: number, im: number) => void,
  ): void {
    const { dissipator, hamiltonian } = this.system;
    const statesOf = (element: number): [number, number] => [
      Math.floor(element / hamiltonian.rows),
      element % hamiltonian.rows,
    ];
    if (dissipator)
      forEachEntry(dissipator, (row, column, re, im) => visit(statesOf(row), statesOf(column), re, im));
  }
}
