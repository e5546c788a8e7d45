/** Secular relaxation: populations follow rates, from the baths and from Lindblad terms, and each coherence decays alone. */
import { memoized } from '../../data/collections.ts';
import { type Complex, complex } from '../../numerics/complex.ts';
import { matrixExponential } from '../../numerics/exponential.ts';
import { type Matrix, matrixFrom } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { forEachEntry } from '../../numerics/sparse.ts';
import { type Jump, lossOperator, manifoldIndices } from '../../systems/quantum-system.ts';
import { bathRates, type RateProblem, type Rates } from './rates.ts';
import type { States } from './states.ts';

export class Relaxation {
  readonly ratesIn: (manifold: number) => Rates;
  /** dP/dt = K P, by (to, from), over the states up to a manifold. */
  readonly matrixUpTo: (manifold: number) => Float64Array;
  /** The rate at which Lindblad terms take each state to another manifold. */
  readonly losses: Float64Array;
  private readonly states: States;
  private readonly jumps: readonly Jump[];
  private readonly lifetimeBroadening: boolean;
  /** √γ ⟨a|O|a⟩ of the jumps that have any. */
  private readonly means: readonly Float64Array[];
  /** The rate at which Lindblad terms, and at which the baths, take each state to any other. */
  private readonly byJumps: Float64Array;
  private readonly byBaths: (manifold: number) => Float64Array;

  constructor(problem: Omit<RateProblem, 'dephasing'>, lifetimeBroadening: boolean) {
    const { system, states } = problem;
    this.states = states;
    this.jumps = system.jumps;
    this.lifetimeBroadening = lifetimeBroadening;
    this.means = system.jumps
      .map(({ operator, rate }) => states.meansOf(operator).map((mean) => Math.sqrt(rate) * mean))
      .filter((means) => means.some((mean) => mean !== 0));
    const rateOf = (jumps: readonly Jump[]) =>
      jumps.length > 0
        ? states.meansOf(lossOperator({ ...system, jumps })).filter((_, at) => at % 2 === 0)
        : new Float64Array(states.count);
    const staying = (state: number) =>
      this.means.reduce((sum, means) => sum + means[2 * state] ** 2 + means[2 * state + 1] ** 2, 0);
    this.byJumps = rateOf(system.jumps).map((rate, state) =>
      rate - staying(state) > 1e-13 * rate ? rate - staying(state) : 0,
    );
    const manifoldOf = manifoldIndices(system.manifolds);
    this.losses = rateOf(system.jumps.filter((jump) => onlyLeaves(jump, manifoldOf)));
    this.ratesIn = memoized((manifold: number) =>
      bathRates({ ...problem, dephasing: (a, b) => this.pureDephasing(a, b).re }, manifold),
    );
    this.byBaths = memoized((manifold: number) => columnSums(this.ratesIn(manifold).values));
    this.matrixUpTo = memoized((manifold: number) => this.rateMatrix(manifold));
  }

  /** |ket⟩⟨bra| goes as exp(−this × t), apart from its line shape. */
  exponentOf(ket: number, bra: number): Complex {
    const { energies, manifoldOf } = this.states;
    const hasBaths = this.lifetimeBroadening || manifoldOf[ket] === manifoldOf[bra];
    const { re, im } = this.pureDephasing(ket, bra);
    const leaving = this.leaving(ket, hasBaths) + this.leaving(bra, hasBaths);
    return complex(re + leaving / 2, im + energies[ket] - energies[bra]);
  }

  /** exp(K t) over the states up to a manifold. */
  propagator(scope: Scope, manifold: number, time: number): Matrix {
    const rates = this.matrixUpTo(manifold);
    const size = Math.round(Math.sqrt(rates.length));
    return matrixExponential(
      scope,
      matrixFrom(scope, size, size, (to, from) => complex(rates[to * size + from] * time)),
    );
  }

  private leaving(state: number, hasBaths: boolean): number {
    const manifold = this.states.manifoldOf[state];
    return (
      this.byJumps[state] + (hasBaths ? this.byBaths(manifold)[state - this.states.members[manifold][0]] : 0)
    );
  }

  /** Σ γ (|O_aa − O_bb|²/2 − i Im O_aa conj O_bb). */
  private pureDephasing(a: number, b: number): Complex {
    let [re, im] = [0, 0];
    for (const means of this.means) {
      re += ((means[2 * a] - means[2 * b]) ** 2 + (means[2 * a + 1] - means[2 * b + 1]) ** 2) / 2;
      im -= means[2 * a + 1] * means[2 * b] - means[2 * a] * means[2 * b + 1];
    }
    return complex(re, im);
  }

  private rateMatrix(top: number): Float64Array {
    const manifolds = this.states.members.slice(0, top + 1);
    const size = manifolds.flat().length;
    const matrix = new Float64Array(size * size);
    const add = (to: number, from: number, rateAt: (at: number) => number) => {
      let at = 0;
      for (const row of manifolds[to])
        for (const column of manifolds[from]) matrix[row * size + column] += rateAt(at++);
    };
    for (const to of manifolds.keys()) {
      const { values } = this.ratesIn(to);
      add(to, to, (at) => values[at]);
      for (const { operator, rate } of this.jumps) {
        for (const from of manifolds.keys()) {
          this.states.withElements(operator, to, from, (elements) =>
            add(to, from, (at) => rate * (elements[2 * at] ** 2 + elements[2 * at + 1] ** 2)),
          );
        }
      }
    }
    for (let state = 0; state < size; state++) matrix[state * size + state] = 0;
    columnSums(matrix).forEach((sum, state) => (matrix[state * size + state] -= sum));
    return matrix;
  }
}

function onlyLeaves({ operator }: Jump, manifoldOf: Int32Array): boolean {
  let leaves = true;
  forEachEntry(operator, (row, column) => (leaves &&= manifoldOf[row] !== manifoldOf[column]));
  return leaves;
}

function columnSums(matrix: Float64Array): Float64Array {
  const sums = new Float64Array(Math.round(Math.sqrt(matrix.length)));
  for (let at = 0; at < matrix.length;)
    for (let column = 0; column < sums.length; column++) sums[column] += matrix[at++];
  return sums;
}
