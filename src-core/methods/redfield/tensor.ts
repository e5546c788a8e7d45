/**
 * The Redfield tensor among eigenstates: dρ/dt = Σ (Λ ρ Q + Q ρ Λ† − Q Λ ρ − ρ Λ† Q) over the baths, with
 * Λ_ac = Q_ac K(E_c − E_a) and K(ω) = ∫₀^∞ exp(iωt) C(t) dt. The secular form keeps the elements that join equal
 * frequencies. Source: Kramer et al. 2018, Eqs. 39-44, whose text has that last rule inverted.
 */
import { groupedBy, memoized } from '../../data/collections.ts';
import type { Block } from '../../fields/diagrams.ts';
import { multiplyInto } from '../../numerics/algebra.ts';
import type { Complex } from '../../numerics/complex.ts';
import { type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import type { BathCoupling } from '../../systems/quantum-system.ts';
import type { ExcitonBasis } from './exciton-basis.ts';

export interface TensorRules {
  readonly secular: boolean;
  /** K(ω). */
  transformOf(bath: Bath): (frequency: number) => Complex;
}

/** Adds to the element of a block's Liouvillian; rows and columns count the block row by row. */
export type AddEntry = (row: number, column: number, re: number, im: number) => void;

/** Frequencies that differ by less than this share of the energies are equal. */
const ROUNDING = 1e-11;

/** Q and Λ of one manifold for each bath that acts on it, and Σ Q Λ. */
export interface ManifoldTerms {
  readonly size: number;
  readonly couplings: readonly (Float64Array | undefined)[];
  readonly damped: readonly (Float64Array | undefined)[];
  readonly loss: Matrix;
}

function dampedBy(scope: Scope, coupling: Matrix, transforms: readonly Complex[]): Matrix {
  const damped = uninitialized(scope, coupling.rows, coupling.columns);
  const [from, to] = [coupling.data, damped.data];
  transforms.forEach(({ re, im }, at) => {
    to[2 * at] = from[2 * at] * re - from[2 * at + 1] * im;
    to[2 * at + 1] = from[2 * at] * im + from[2 * at + 1] * re;
  });
  return damped;
}

export class RedfieldTensor {
  readonly termsOf: (manifold: number) => ManifoldTerms;
  private readonly basis: ExcitonBasis;
  private readonly secular: boolean;
  private readonly rounding: number;

  /** It lasts as long as the scope. */
  constructor(
    scope: Scope,
    basis: ExcitonBasis,
    baths: readonly BathCoupling[],
    { secular, transformOf }: TensorRules,
  ) {
    this.basis = basis;
    this.secular = secular;
    this.rounding =
      ROUNDING * Math.max(...basis.energies.map((energies) => Math.max(-energies[0], energies.at(-1)!)));
    this.termsOf = memoized((manifold: number) => {
      const size = basis.energies[manifold].length;
      const transformsOf = memoized((bath: Bath) => this.frequenciesIn(manifold).map(transformOf(bath)));
      const loss = zeros(scope, size, size);
      const pairs = baths.map(({ operator, bath }) => {
        const coupling = basis.block(scope, operator, manifold, manifold);
        const damped = coupling && dampedBy(scope, coupling, transformsOf(bath));
        if (damped) multiplyInto(loss, coupling, damped, true);
        return [coupling?.data, damped?.data];
      });
      return {
        size,
        loss,
        couplings: pairs.map(([coupling]) => coupling),
        damped: pairs.map(([, damped]) => damped),
      };
    });
  }

  areDegenerate(manifold: number, a: number, b: number): boolean {
    return Math.abs(this.basis.energies[manifold][a] - this.basis.energies[manifold][b]) <= this.rounding;
  }

  addBlock(block: Block, add: AddEntry): void {
    const [kets, bras] = [this.termsOf(block.ket), this.termsOf(block.bra)];
    this.forEachLoss(block.ket, (a, c, { re, im }) => {
      for (let b = 0; b < bras.size; b++) add(a * bras.size + b, c * bras.size + b, -re, -im);
    });
    this.forEachLoss(block.bra, (b, d, { re, im }) => {
      for (let a = 0; a < kets.size; a++) add(a * bras.size + b, a * bras.size + d, -re, im);
    });
    const shared = [...kets.couplings.keys()].filter((bath) => kets.couplings[bath] && bras.couplings[bath]);
    if (shared.length === 0) return;
    for (const [lefts, rights] of this.partners(block)) {
      for (const left of lefts) for (const right of rights) addGain(kets, bras, shared, left, right, add);
    }
  }

  /** E_c − E_a at place a × size + c. */
  private frequenciesIn(manifold: number): number[] {
    const energies = [...this.basis.energies[manifold]];
    return energies.flatMap((to, a) =>
      energies.map((from, c) => (this.areDegenerate(manifold, a, c) ? 0 : from - to)),
    );
  }

  private forEachLoss(manifold: number, visit: (row: number, column: number, value: Complex) => void): void {
    const { size, loss } = this.termsOf(manifold);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++)
        if (!this.secular || this.areDegenerate(manifold, row, column))
          visit(row, column, loss.get(row, column));
    }
  }

  /** The places of the ket's transitions and of the bra's that go together. */
  private partners({ ket, bra }: Block): [number[], number[]][] {
    const all = [ket, bra].flatMap((manifold, side) =>
      this.frequenciesIn(manifold).map((frequency, place) => ({ frequency, place, side })),
    );
    all.sort((a, b) => a.frequency - b.frequency);
    let [group, last] = [0, -Infinity];
    const groups = groupedBy(all, ({ frequency }) => {
      if (this.secular && frequency - last > this.rounding) group++;
      last = frequency;
      return group;
    });
    const placesOn = (side: number, members: typeof all) =>
      members.filter((member) => member.side === side).map(({ place }) => place);
    return [...groups.values()].map((members) => [placesOn(0, members), placesOn(1, members)]);
  }
}

/** Σ Λ_ac conj(Q_bd) + Q_ac conj(Λ_bd), for the ket's transition at `left` and the bra's at `right`. */
function addGain(
  kets: ManifoldTerms,
  bras: ManifoldTerms,
  baths: readonly number[],
  left: number,
  right: number,
  add: AddEntry,
): void {
  let [re, im] = [0, 0];
  const addProduct = (first: Float64Array, second: Float64Array) => {
    re += first[2 * left] * second[2 * right] + first[2 * left + 1] * second[2 * right + 1];
    im += first[2 * left + 1] * second[2 * right] - first[2 * left] * second[2 * right + 1];
  };
  for (const bath of baths) {
    addProduct(kets.damped[bath]!, bras.couplings[bath]!);
    addProduct(kets.couplings[bath]!, bras.damped[bath]!);
  }
  const row = Math.floor(left / kets.size) * bras.size + Math.floor(right / bras.size);
  add(row, (left % kets.size) * bras.size + (right % bras.size), re, im);
}
