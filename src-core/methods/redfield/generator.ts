/** A Lindblad equation among the excitons, with the Redfield tensor added. States and observables come in the site basis. */
import { ONE } from '../../numerics/complex.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { SparseBuilder, type SparseMatrix, sparseSum } from '../../numerics/sparse.ts';
import { type QuantumSystem, withoutLoss } from '../../systems/quantum-system.ts';
import { thermalState } from '../../systems/states.ts';
import type { Sector, SectorState } from '../generator.ts';
import { LindbladGenerator } from '../lindblad/generator.ts';
import { isStationary, longTimeLimit } from '../stationary-state.ts';
import type { ExcitonBasis } from './exciton-basis.ts';
import type { RedfieldTensor } from './tensor.ts';

export class RedfieldGenerator extends LindbladGenerator {
  private readonly original: QuantumSystem;
  private readonly basis: ExcitonBasis;
  private readonly tensor: RedfieldTensor;

  constructor(system: QuantumSystem, basis: ExcitonBasis, tensor: RedfieldTensor) {
    super(basis.rotatedSystem(system));
    this.original = system;
    this.basis = basis;
    this.tensor = tensor;
  }

  override liouvillian(sector: Sector): SparseMatrix {
    const builder = new SparseBuilder(sector.size, sector.size);
    for (const block of sector.blocks) {
      const first = this.layout.offsetOf(sector, block);
      this.tensor.addBlock(block, (row, column, re, im) => builder.add(first + row, first + column, re, im));
    }
    const terms = [super.liouvillian(sector), builder.build()].map((matrix) => ({ factor: ONE, matrix }));
    return sparseSum(sector.size, sector.size, terms);
  }

  /** The stationary state of the first manifold, which is Boltzmann's for the secular tensor alone. */
  override relaxed(scope: Scope): SectorState {
    const { hamiltonian, manifolds, thermalEnergy } = this.original;
    const lossless = new RedfieldGenerator(withoutLoss(this.original), this.basis, this.tensor);
    const { sector, vector } = lossless.embed(scope, thermalState(hamiltonian, manifolds[1], thermalEnergy));
    return withScope((work) => {
      const motion = lossless.motion(work, sector);
      return { sector, vector: isStationary(motion, vector) ? vector : longTimeLimit(scope, motion, vector) };
    });
  }

  override embed(scope: Scope, density: SparseMatrix): SectorState {
    return super.embed(scope, this.basis.rotated(density));
  }

  override traces(sector: Sector, observables: readonly SparseMatrix[]): SparseMatrix {
    return super.traces(
      sector,
      observables.map((observable) => this.basis.rotated(observable)),
    );
  }
}
