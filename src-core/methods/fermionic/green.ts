/**
 * G(t) = −i Tr[a exp(Lt) X], with X = {a†, ρ}. Its transform, i Tr[a (L + iω)⁻¹ X], is solved at a few energies, whose
 * solutions then span a small model that serves all others. So no decay is waited for, however low the temperature.
 * Source: Dan et al. 2023, Eqs. 10-14; Eq. 14 is Eq. 13 once the operators of odd tier change sign.
 */
import { addScaled, copyInto, multiplyInto, norm, product, scaleInto } from '../../numerics/algebra.ts';
import { type Complex, complex, I, magnitude, minus, times } from '../../numerics/complex.ts';
import { orthogonalise } from '../../numerics/gmres.ts';
import { factorLu, solveLu } from '../../numerics/lu.ts';
import {
  adjointOf,
  copyOf,
  identity,
  type Matrix,
  transposeOf,
  uninitialized,
  zeros,
} from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Progress } from '../solver.ts';
import type { FermionicEquations } from './equations.ts';
import { electronsIn } from './layout.ts';
import type { Resolvent } from './resolvent.ts';

const MOST_SOLUTIONS = 80;
/** The model is trusted once this many new solutions in a row have hardly changed it. */
const QUIET_SOLUTIONS = 2;

/** X, for the first spin. */
export function withElectronAdded(
  scope: Scope,
  even: FermionicEquations,
  odd: FermionicEquations,
  state: Matrix,
): Matrix {
  const added = zeros(scope, odd.layout.size, 1);
  const [from, to] = [state.data, added.data];
  const { starts, kets, bras } = even.layout;
  for (let member = 0; member < even.hierarchy.size.members; member++) {
    for (let element = starts[member]; element < starts[member + 1]; element++) {
      const add = (ket: number, sign: number) => {
        const at = 2 * odd.layout.find(member, ket);
        to[at] += sign * from[2 * element];
        to[at + 1] += sign * from[2 * element + 1];
      };
      if (electronsIn(kets[element], 0) === 0) add(kets[element] + 1, 1);
      if (electronsIn(bras[element], 0) === 1)
        add(kets[element], even.hierarchy.used[member] % 2 === 0 ? 1 : -1);
    }
  }
  return added;
}

/** The row −i Tr[a ·]. */
export function greenReader({ layout }: FermionicEquations): SparseMatrix {
  const builder = new SparseBuilder(1, layout.size);
  for (let element = 0; element < layout.starts[1]; element++) builder.add(0, element, 0, -1);
  return builder.build();
}

/** Galerkin's projection of L on the solutions so far, which are orthonormal rows. */
class SmallModel {
  count = 0;
  private readonly basis: Matrix;
  private readonly images: Matrix;
  private readonly generator: Matrix;
  private readonly projected: Matrix;
  private readonly source: Matrix;
  private readonly apply: (out: Matrix, x: Matrix) => void;
  private readonly topElements: number;

  constructor(scope: Scope, resolvent: Resolvent, source: Matrix, bias: number) {
    [this.basis, this.images] = [0, 1].map(() => uninitialized(scope, MOST_SOLUTIONS, resolvent.size));
    this.generator = zeros(scope, MOST_SOLUTIONS, MOST_SOLUTIONS);
    this.projected = zeros(scope, MOST_SOLUTIONS, 1);
    this.source = source;
    this.apply = resolvent.operator(scope, bias, 0);
    this.topElements = resolvent.equations.layout.starts[1];
  }

  /** False if the solution holds nothing new. */
  add(solution: Matrix): boolean {
    const [last, size] = [this.count, solution.rows];
    const row = this.basis.rowRange(last, 1);
    copyInto(row, solution.reshaped(1, size));
    if (last > 0) orthogonalise(row, this.basis.rowRange(0, last));
    if (!(norm(row) > 1e-11 * norm(solution))) return false;
    scaleInto(row, row, complex(1 / norm(row)));
    this.apply(this.images.rowRange(last, 1).reshaped(size, 1), row.reshaped(size, 1));
    const count = ++this.count;
    withScope((scope) => {
      const conjugated = adjointOf(scope, row);
      const upward = product(
        scope,
        this.basis.rowRange(0, count),
        adjointOf(scope, this.images.rowRange(last, 1)),
      );
      copyInto(
        this.generator.block(last, 1, 0, count),
        transposeOf(scope, product(scope, this.images.rowRange(0, count), conjugated)),
      );
      copyInto(this.generator.block(0, count, last, 1), transposeOf(scope, adjointOf(scope, upward)));
      multiplyInto(this.projected.rowRange(last, 1), conjugated.reshaped(1, size), this.source);
    });
    return true;
  }

  /** The first `length` elements of the solution at an energy. */
  solutionAt(scope: Scope, energy: number, length = this.basis.columns): Matrix {
    const { count } = this;
    if (count === 0) return zeros(scope, length, 1);
    const shifted = copyOf(scope, this.generator.block(0, count, 0, count));
    addScaled(shifted, identity(scope, count), complex(0, energy));
    const weights = solveLu(scope, factorLu(scope, shifted), this.projected.rowRange(0, count));
    return product(scope, weights.reshaped(1, count), this.basis.block(0, count, 0, length)).reshaped(
      length,
      1,
    );
  }

  greenAt(energy: number): Complex {
    return withScope((scope) => {
      const { data } = this.solutionAt(scope, energy, this.topElements);
      const sumOf = (part: number) =>
        data.reduce((sum, value, at) => (at % 2 === part ? sum + value : sum), 0);
      return times(I, complex(sumOf(0), sumOf(1)));
    });
  }
}

/** The transform at each energy, and the largest change that the last solutions made, as a share of its peak. */
export function greenSpectrum(
  resolvent: Resolvent,
  source: Matrix,
  {
    bias,
    energies,
    accuracy,
  }: { readonly bias: number; readonly energies: readonly number[]; readonly accuracy: number },
  progress: Progress,
): { values: Complex[]; error: number } {
  return withScope((scope) => {
    const model = new SmallModel(scope, resolvent, source, bias);
    const untried = new Set(energies.keys());
    const changes: number[] = [];
    const recent = () => Math.max(...changes.slice(-QUIET_SOLUTIONS));
    let values = energies.map(() => complex(0));
    // The Fermi level comes first, where the sharpest feature is.
    let doubts = energies.map((energy) => -Math.abs(energy));
    while (
      untried.size > 0 &&
      model.count < MOST_SOLUTIONS &&
      (changes.length <= QUIET_SOLUTIONS || recent() > accuracy)
    ) {
      progress(1 - 0.93 ** model.count);
      const next = [...untried].reduce((a, b) => (doubts[b] > doubts[a] ? b : a));
      untried.delete(next);
      withScope((work) => {
        const solution = model.solutionAt(work, energies[next]);
        resolvent.solve(solution, source, bias, energies[next], accuracy / 10);
        model.add(solution);
      });
      const before = values;
      values = energies.map((energy) => model.greenAt(energy));
      doubts = values.map((value, at) => magnitude(minus(value, before[at])));
      changes.push(
        doubts.reduce((a, b) => Math.max(a, b)) /
          values.reduce((most, value) => Math.max(most, magnitude(value)), 0),
      );
    }
    return { values, error: untried.size > 0 ? recent() : 0 };
  });
}
