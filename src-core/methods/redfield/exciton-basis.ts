/** The eigenstates of each manifold as a basis. The k-th of a manifold, by energy, takes the place of its k-th state. */
import { product } from '../../numerics/algebra.ts';
import { hermitianEigen } from '../../numerics/hermitian-eigen.ts';
import { adjointOf, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { sparseOperator } from '../../numerics/operator.ts';
import {
  denseOf,
  entryCount,
  forEachEntry,
  SparseBuilder,
  sparseAdjoint,
  type SparseMatrix,
  sparseProduct,
} from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { diagonalMatrix, largestEntry, submatrix } from '../../systems/states.ts';

/** Elements below this share of an operator's largest are the rounding error of an exact zero. */
const ROUNDING = 1e-14;

export class ExcitonBasis {
  readonly manifolds: QuantumSystem['manifolds'];
  /** For each manifold. */
  readonly energies: readonly Float64Array[];
  private readonly vectors: readonly Matrix[];
  private readonly adjoints: readonly Matrix[];

  /** It lasts as long as the scope. */
  constructor(scope: Scope, { hamiltonian, manifolds }: QuantumSystem) {
    const found = manifolds.map((states) =>
      hermitianEigen(scope, denseOf(scope, submatrix(hamiltonian, states, states))),
    );
    this.manifolds = manifolds;
    this.energies = found.map(({ values }) => values);
    this.vectors = found.map(({ vectors }) => vectors);
    this.adjoints = this.vectors.map((vectors) => adjointOf(scope, vectors));
  }

  /** ⟨a|operator|b⟩ between two manifolds; nothing if it does not join them. */
  block(scope: Scope, operator: SparseMatrix, to: number, from: number): Matrix | undefined {
    const part = submatrix(operator, this.manifolds[to], this.manifolds[from]);
    if (entryCount(part) === 0) return undefined;
    return withScope((work) => {
      const applied = uninitialized(work, part.rows, part.columns);
      sparseOperator(work, part).apply(applied, this.vectors[from]);
      return product(scope, this.adjoints[to], applied);
    });
  }

  rotated(operator: SparseMatrix): SparseMatrix {
    const builder = new SparseBuilder(operator.rows, operator.columns);
    const smallest = ROUNDING * largestEntry(operator);
    for (const [to, rows] of this.manifolds.entries()) {
      for (const [from, columns] of this.manifolds.entries()) {
        withScope((scope) => {
          const data = this.block(scope, operator, to, from)?.data ?? [];
          for (let at = 0; 2 * at < data.length; at++) {
            const [re, im] = [data[2 * at], data[2 * at + 1]];
            if (Math.abs(re) + Math.abs(im) > smallest)
              builder.add(rows[Math.floor(at / columns.length)], columns[at % columns.length], re, im);
          }
        });
      }
    }
    return builder.build();
  }

  /** The matrices that a Lindblad equation reads, in this basis. The system's states and operators stay as they were. */
  rotatedSystem(system: QuantumSystem): QuantumSystem {
    const energies = Array.from({ length: system.hamiltonian.rows }, () => 0);
    this.manifolds.forEach((states, manifold) =>
      states.forEach((state, place) => (energies[state] = this.energies[manifold][place])),
    );
    return {
      ...system,
      hamiltonian: diagonalMatrix(energies),
      raising: system.raising.map((component) => this.rotated(component)),
      jumps: system.jumps.map(({ operator, rate }) => ({ operator: this.rotated(operator), rate })),
      dissipator: system.dissipator && this.rotatedMap(system.dissipator),
    };
  }

  /** ρ → U ρ U† is U ⊗ conj U on ρ flattened row by row. */
  private rotatedMap(map: SparseMatrix): SparseMatrix {
    const size = Math.round(Math.sqrt(map.rows));
    const single = new SparseBuilder(size, size);
    this.manifolds.forEach((states, manifold) => {
      for (const [row, state] of states.entries()) {
        for (const [column, exciton] of states.entries()) {
          const { re, im } = this.vectors[manifold].get(row, column);
          single.add(state, exciton, re, im);
        }
      }
    });
    const unitary = single.build();
    const both = new SparseBuilder(map.rows, map.rows);
    forEachEntry(unitary, (i, a, re, im) =>
      forEachEntry(unitary, (j, b, otherRe, otherIm) =>
        both.add(i * size + j, a * size + b, re * otherRe + im * otherIm, im * otherRe - re * otherIm),
      ),
    );
    const change = both.build();
    return sparseProduct(sparseAdjoint(change), sparseProduct(map, change));
  }
}
