/** The states that carry line shapes and populations: the excitons, or for Förster theory the sites. */
import { groupedBy } from '../../data/collections.ts';
import { copyInto, product } from '../../numerics/algebra.ts';
import { hermitianEigen } from '../../numerics/hermitian-eigen.ts';
import { adjointOf, identity, type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { sparseOperator } from '../../numerics/operator.ts';
import { denseOf, forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { diagonalOf, submatrix } from '../../systems/states.ts';

interface Basis {
  readonly energies: readonly number[];
  /** A column for each state. */
  readonly vectors: Matrix;
}

/** The sets of rows that the entries of a symmetric matrix join. */
function connectedParts(matrix: SparseMatrix): number[][] {
  const leaders = Array.from({ length: matrix.rows }, (_, row) => row);
  const leaderOf = (row: number) => {
    let leader = row;
    while (leaders[leader] !== leader) leader = leaders[leader] = leaders[leaders[leader]];
    return leader;
  };
  forEachEntry(matrix, (row, column) => (leaders[leaderOf(row)] = leaderOf(column)));
  return [...groupedBy(leaders.keys(), leaderOf).values()];
}

/** Parts that nothing couples are diagonalised apart, so that equal energies never mix them. */
function eigenbasis(scope: Scope, hamiltonian: SparseMatrix): Basis {
  const vectors = zeros(scope, hamiltonian.rows, hamiltonian.rows);
  return withScope((work) => {
    const found = connectedParts(hamiltonian).flatMap((rows) => {
      const part = hermitianEigen(work, denseOf(work, submatrix(hamiltonian, rows, rows)));
      return Array.from(part.values, (energy, column) => ({ energy, column, rows, data: part.vectors.data }));
    });
    found.sort((a, b) => a.energy - b.energy);
    const target = vectors.data;
    found.forEach(({ column, rows, data }, state) => {
      for (let place = 0; place < rows.length; place++) {
        const [from, to] = [2 * (place * rows.length + column), 2 * (rows[place] * found.length + state)];
        target[to] = data[from];
        target[to + 1] = data[from + 1];
      }
    });
    return { energies: found.map(({ energy }) => energy), vectors };
  });
}

/** States are numbered manifold by manifold: excitons by ascending energy, and sites in their order. */
export class States {
  readonly energies: Float64Array;
  readonly manifoldOf: Int32Array;
  /** The numbers of the states of each manifold. */
  readonly members: readonly (readonly number[])[];
  private readonly rows: QuantumSystem['manifolds'];
  private readonly vectors: readonly Matrix[];

  /** Those up to manifold `top`. They last as long as the scope. */
  constructor(scope: Scope, { hamiltonian, manifolds }: QuantumSystem, top: number, areSites: boolean) {
    this.rows = manifolds.slice(0, top + 1);
    const bases = this.rows.map((rows): Basis => {
      const block = submatrix(hamiltonian, rows, rows);
      return areSites
        ? { energies: diagonalOf(block), vectors: identity(scope, rows.length) }
        : eigenbasis(scope, block);
    });
    let count = 0;
    this.members = this.rows.map((rows) => rows.map(() => count++));
    this.vectors = bases.map(({ vectors }) => vectors);
    this.energies = Float64Array.from(bases.flatMap(({ energies }) => energies));
    this.manifoldOf = Int32Array.from(this.rows.flatMap((rows, manifold) => rows.map(() => manifold)));
  }

  get count(): number {
    return this.energies.length;
  }

  /** Those of a manifold, which may not exist. */
  in(manifold: number): readonly number[] {
    return this.members[manifold] ?? [];
  }

  /** ⟨a|operator|b⟩ = (left · right)[a, b] between two manifolds; nothing if it does not join them. */
  factorsOf(scope: Scope, operator: SparseMatrix, to: number, from: number): [Matrix, Matrix] | undefined {
    const { rowStart } = operator;
    const places = [...this.rows[to].keys()].filter(
      (place) => rowStart[this.rows[to][place] + 1] > rowStart[this.rows[to][place]],
    );
    const part = submatrix(
      operator,
      places.map((place) => this.rows[to][place]),
      this.rows[from],
    );
    if (part.values.length === 0) return undefined;
    const bras = uninitialized(scope, places.length, this.rows[to].length);
    places.forEach((place, row) => copyInto(bras.rowRange(row, 1), this.vectors[to].rowRange(place, 1)));
    const applied = uninitialized(scope, part.rows, part.columns);
    sparseOperator(scope, part).apply(applied, this.vectors[from]);
    return [adjointOf(scope, bras), applied];
  }

  /** Calls `use` with ⟨a|operator|b⟩ between two manifolds, as (re, im) pairs row by row, if it joins them. */
  withElements(
    operator: SparseMatrix,
    to: number,
    from: number,
    use: (elements: Float64Array) => void,
  ): void {
    withScope((scope) => {
      const factors = this.factorsOf(scope, operator, to, from);
      if (factors) use(product(scope, ...factors).data);
    });
  }

  /** ⟨a|operator|b⟩ for all states, as (re, im) pairs row by row. */
  matrixOf(operator: SparseMatrix): Float64Array {
    const matrix = new Float64Array(2 * this.count ** 2);
    for (const [to, rows] of this.members.entries()) {
      for (const [from, columns] of this.members.entries()) {
        const width = 2 * columns.length;
        this.withElements(operator, to, from, (elements) =>
          rows.forEach((row, place) =>
            matrix.set(
              elements.subarray(place * width, (place + 1) * width),
              2 * (row * this.count + columns[0]),
            ),
          ),
        );
      }
    }
    return matrix;
  }

  /** ⟨a|operator|a⟩ for all states, as (re, im) pairs. */
  meansOf(operator: SparseMatrix): Float64Array {
    const means = new Float64Array(2 * this.count);
    this.rows.forEach((rows, manifold) => {
      const { data } = this.vectors[manifold];
      const [first, width] = [2 * this.members[manifold][0], 2 * rows.length];
      forEachEntry(submatrix(operator, rows, rows), (row, column, re, im) => {
        for (let at = 0, bra = row * width, ket = column * width; at < width; at += 2, bra += 2, ket += 2) {
          const real = data[bra] * data[ket] + data[bra + 1] * data[ket + 1];
          const imaginary = data[bra] * data[ket + 1] - data[bra + 1] * data[ket];
          means[first + at] += re * real - im * imaginary;
          means[first + at + 1] += re * imaginary + im * real;
        }
      });
    });
    return means;
  }
}

/** A vector operator that joins neighbouring manifolds, between states. */
export class Dipoles {
  private readonly states: States;
  /** For each state, ⟨it|μ|lower⟩ for each state of the manifold below: (re, im) of x, y and z. */
  private readonly rows: Float64Array[];
  private readonly lengths: (Float64Array | undefined)[] = [];

  constructor(states: States, raising: readonly SparseMatrix[]) {
    this.states = states;
    this.rows = Array.from(
      states.manifoldOf,
      (manifold) => new Float64Array(6 * states.in(manifold - 1).length),
    );
    for (let manifold = 1; manifold < states.members.length; manifold++) {
      raising.forEach((component, axis) =>
        states.withElements(component, manifold, manifold - 1, (elements) => {
          let at = 0;
          for (const upper of states.in(manifold)) {
            const row = this.rows[upper];
            for (let place = 2 * axis; place < row.length; place += 6) {
              row[place] = elements[at++];
              row[place + 1] = elements[at++];
            }
          }
        }),
      );
    }
  }

  /** The length of the dipole between a state and each of the others, by their numbers. */
  lengthsFrom(state: number): Float64Array {
    if (this.lengths[state]) return this.lengths[state];
    const { states } = this;
    const [lengths, dipole] = [new Float64Array(states.count), new Float64Array(6)];
    for (const rise of [-1, 1]) {
      for (const other of states.in(states.manifoldOf[state] + rise))
        lengths[other] = Math.sqrt(this.write(dipole, state, other));
    }
    return (this.lengths[state] = lengths);
  }

  /** Writes ⟨left|μ|right⟩, and returns its squared length. */
  write(out: Float64Array, left: number, right: number): number {
    const lower = Math.min(left, right);
    const row = this.rows[Math.max(left, right)];
    const first = 6 * (lower - this.states.members[this.states.manifoldOf[lower]][0]);
    const sign = left > right ? 1 : -1;
    let strength = 0;
    for (let at = 0; at < 6; at += 2) {
      const re = (out[at] = row[first + at]);
      const im = (out[at + 1] = sign * row[first + at + 1]);
      strength += re * re + im * im;
    }
    return strength;
  }
}

/** out = Σ vector[axis] × tensor[axis, ...], for complex entries. */
export function contractInto(out: Float64Array, tensor: Float64Array, vector: Float64Array): Float64Array {
  const size = out.length;
  for (let at = 0; at < size; at += 2) {
    let re = 0;
    let im = 0;
    for (let axis = 0, place = at; axis < 6; axis += 2, place += size) {
      re += vector[axis] * tensor[place] - vector[axis + 1] * tensor[place + 1];
      im += vector[axis] * tensor[place + 1] + vector[axis + 1] * tensor[place];
    }
    out[at] = re;
    out[at + 1] = im;
  }
  return out;
}
