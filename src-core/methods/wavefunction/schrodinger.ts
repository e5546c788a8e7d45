import type { ComplexVector } from '../../data/values.ts';
import { type Action, type Block, blockAfter } from '../../fields/diagrams.ts';
import { complex, I, times } from '../../numerics/complex.ts';
import { hermitianEigen } from '../../numerics/hermitian-eigen.ts';
import { adjointOf, copyOf, matrixFrom } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../../numerics/operator.ts';
import { denseOf, sparseAdjoint, type SparseMatrix, sparseSum } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { submatrix } from '../../systems/states.ts';
import type { Eigenbasis, LinearDynamics, Motion, Sector, Transition } from '../generator.ts';
import { projected, sparseMotion } from '../sparse-motion.ts';

/** dψ/dt = −iHψ. A sector is one manifold, and only the ket is acted on. */
export class Schrodinger implements LinearDynamics {
  private readonly system: QuantumSystem;

  constructor(system: QuantumSystem) {
    this.system = system;
  }

  sectorOf(manifold: number): Sector | undefined {
    const states = this.system.manifolds[manifold];
    return states && { key: `${manifold}`, blocks: [{ ket: manifold, bra: 0 }], size: states.length };
  }

  /** The part of an operator that leads from one sector to another. */
  between(operator: SparseMatrix, source: Sector, target: Sector): SparseMatrix {
    const { manifolds } = this.system;
    return submatrix(operator, manifolds[target.blocks[0].ket], manifolds[source.blocks[0].ket]);
  }

  motion(scope: Scope, sector: Sector): Motion {
    const matrix = this.between(this.system.hamiltonian, sector, sector);
    return sparseMotion(scope, sparseSum(sector.size, sector.size, [{ factor: complex(0, -1), matrix }]));
  }

  eigenbasis(scope: Scope, sector: Sector): Eigenbasis {
    return withScope((work) => {
      const { values, vectors } = hermitianEigen(
        work,
        denseOf(work, this.between(this.system.hamiltonian, sector, sector)),
      );
      const rates = matrixFrom(scope, sector.size, 1, (mode) => complex(0, -values[mode]));
      return { values: rates, vectors: copyOf(scope, vectors), inverse: adjointOf(scope, vectors) };
    });
  }

  sectorAfter(blocks: readonly Block[], action: Action): Sector | undefined {
    return action[0] === 'K' ? this.sectorOf(blockAfter(blocks[0], action).ket) : undefined;
  }

  interaction(
    scope: Scope,
    { action, source, target }: Transition,
    direction: ComplexVector,
  ): LinearOperator {
    const dipole = action === 'Ku' ? this.system.raising : this.system.raising.map(sparseAdjoint);
    const [x, y, z] = direction.map((value) => times(I, value));
    return sparseOperator(scope, this.between(projected(dipole, [x, y, z]), source, target));
  }
}
