/** Where a system's lines are and roughly how wide: the basis for choosing frequency axes before anything is computed. */
import { product } from '../numerics/algebra.ts';
import { type Complex, conjugate, times, ZERO } from '../numerics/complex.ts';
import { hermitianEigen } from '../numerics/hermitian-eigen.ts';
import { adjointOf, type Matrix, uninitialized } from '../numerics/matrix.ts';
import { type Scope, withScope } from '../numerics/memory.ts';
import { sparseOperator } from '../numerics/operator.ts';
import { denseOf, forEachEntry, type SparseMatrix } from '../numerics/sparse.ts';
import type { Bath } from './baths/bath.ts';
import { lineExtent, narrowestWidth } from './baths/line-extent.ts';
import { lossOperator, type QuantumSystem } from './quantum-system.ts';
import { boltzmannWeights, submatrix } from './states.ts';

export interface Line {
  readonly frequency: number;
  readonly strength: number;
  /** The half width, taken as the decay rate of the one coherence (secular approximation). */
  readonly width: number;
  /** How far baths spread it downwards and upwards. */
  readonly below?: number;
  readonly above?: number;
}

export interface Lines {
  /** From the state before the pulses. */
  readonly absorption: readonly Line[];
  /** From the relaxed first manifold to the ground manifold. */
  readonly emission: readonly Line[];
  /** Up and down from every state that light reaches. */
  readonly probe: readonly Line[];
  /** From the ground manifold to the second. */
  readonly twoQuantum: readonly Line[];
}

/** Lines weaker than this, relative to the strongest of their kind, are left out; and so are all beyond this number. */
const WEAKEST = 1e-5;
const MOST_LINES = 400;

/** The eigenstates of one manifold. */
class Manifold {
  readonly states: readonly number[];
  readonly energies: number[];
  readonly vectors: Matrix;
  private readonly places: ReadonlyMap<number, number>;
  readonly losses: Float64Array;
  readonly jumpMeans: Float64Array[];
  readonly bathMeans: Float64Array[];

  constructor(scope: Scope, system: QuantumSystem, states: readonly number[], loss: SparseMatrix) {
    const { values, vectors } = hermitianEigen(
      scope,
      denseOf(scope, submatrix(system.hamiltonian, states, states)),
    );
    this.states = states;
    this.energies = [...values];
    this.vectors = vectors;
    this.places = new Map(states.map((state, place) => [state, place]));
    this.losses = this.meansOf(loss);
    this.jumpMeans = system.jumps.map(({ operator }) => this.meansOf(operator));
    this.bathMeans = system.baths.map(({ operator }) => this.meansOf(operator));
  }

  /** The real part of an operator's expectation in each eigenstate. */
  meansOf(operator: SparseMatrix): Float64Array {
    const means = new Float64Array(this.states.length);
    const { data, stride } = this.vectors;
    forEachEntry(operator, (row, column, re, im) => {
      const [i, j] = [this.places.get(row), this.places.get(column)];
      if (i === undefined || j === undefined) return;
      for (let k = 0, bra = 2 * i * stride, ket = 2 * j * stride; k < means.length; k++, bra += 2, ket += 2) {
        means[k] += re * (data[bra] * data[ket] + data[bra + 1] * data[ket + 1]);
        means[k] -= im * (data[bra] * data[ket + 1] - data[bra + 1] * data[ket]);
      }
    });
    return means;
  }

  amplitude(state: number, eigenstate: number): Complex {
    const place = this.places.get(state);
    return place === undefined ? ZERO : this.vectors.get(place, eigenstate);
  }
}

/** Σ_xyz |⟨a|μ₊|b⟩|², as [a][b]. */
function dipoleStrengths(
  scope: Scope,
  system: QuantumSystem,
  upper: Manifold,
  lower: Manifold,
): Float64Array[] {
  const strengths = upper.energies.map(() => new Float64Array(lower.energies.length));
  const bras = adjointOf(scope, upper.vectors);
  for (const component of system.raising) {
    const raised = uninitialized(scope, upper.states.length, lower.states.length);
    sparseOperator(scope, submatrix(component, upper.states, lower.states)).apply(raised, lower.vectors);
    const elements = product(scope, bras, raised).data;
    let at = 0;
    for (const row of strengths)
      for (let b = 0; b < row.length; b++) row[b] += elements[at++] ** 2 + elements[at++] ** 2;
  }
  return strengths;
}

/** −Re ⟨⟨ab| L |ab⟩⟩. */
function widthOf(
  { jumps, dissipator, hamiltonian }: QuantumSystem,
  upper: Manifold,
  a: number,
  lower: Manifold,
  b: number,
): number {
  const loss = (upper.losses[a] + lower.losses[b]) / 2;
  let width = jumps.reduce(
    (rest, { rate }, k) => rest - rate * upper.jumpMeans[k][a] * lower.jumpMeans[k][b],
    loss,
  );
  const size = hamiltonian.rows;
  const elementOf = (index: number) =>
    times(upper.amplitude(Math.floor(index / size), a), conjugate(lower.amplitude(index % size, b)));
  if (dissipator) {
    forEachEntry(
      dissipator,
      (row, column, re, im) =>
        (width -= times(conjugate(elementOf(row)), times({ re, im }, elementOf(column))).re),
    );
  }
  return width > 1e-12 * (loss + Math.abs(upper.energies[a] - lower.energies[b])) ? width : 0;
}

/** Pure dephasing, by the difference that the two states make to each bath. A side band is as wide as a single site's. */
function shapingOf({ baths }: QuantumSystem, upper: Manifold, a: number, lower: Manifold, b: number) {
  const strengths = new Map<Bath, number>();
  baths.forEach(({ bath }, k) => {
    strengths.set(bath, (strengths.get(bath) ?? 0) + (upper.bathMeans[k][a] - lower.bathMeans[k][b]) ** 2);
  });
  const shaping = { width: 0, below: 0, above: 0 };
  for (const [bath, strength] of strengths) {
    const scale = strength ** (strength < 1 ? 0.25 : 0.5);
    shaping.width = Math.hypot(shaping.width, narrowestWidth(bath, strength));
    shaping.below = Math.hypot(shaping.below, scale * lineExtent(bath).below);
    shaping.above = Math.hypot(shaping.above, scale * lineExtent(bath).above);
  }
  return shaping;
}

function strongestLines(
  system: QuantumSystem,
  upper: Manifold,
  lower: Manifold,
  strengthOf: (a: number, b: number) => number,
): Line[] {
  let strongest = 0;
  const found: { a: number; b: number; strength: number }[] = [];
  for (const a of upper.energies.keys()) {
    for (const b of lower.energies.keys()) {
      const strength = strengthOf(a, b);
      strongest = Math.max(strongest, strength);
      if (strength > WEAKEST * strongest) found.push({ a, b, strength });
    }
  }
  return found
    .filter(({ strength }) => strength > WEAKEST * strongest)
    .sort((first, second) => second.strength - first.strength)
    .slice(0, MOST_LINES)
    .map(({ a, b, strength }) => {
      const { width, ...extent } = shapingOf(system, upper, a, lower, b);
      const frequency = upper.energies[a] - lower.energies[b];
      return { frequency, strength, width: width + widthOf(system, upper, a, lower, b), ...extent };
    });
}

/** Emission is the mirror image of absorption. The Stokes shift is within what lies below. */
function emitted(line: Line): Line {
  return { ...line, below: (line.below ?? 0) / 2 + (line.above ?? 0), above: line.below };
}

const eitherWay = (line: Line): Line => ({
  ...emitted(line),
  above: Math.max(line.below ?? 0, line.above ?? 0),
});

/** The normalised populations that light makes in the upper manifold from those of the lower. */
function excited(strengths: readonly Float64Array[], lower: ArrayLike<number>): number[] {
  const rates = strengths.map((row) => row.reduce((sum, strength, b) => sum + strength * lower[b], 0));
  const total = rates.reduce((a, b) => a + b) || 1;
  return rates.map((rate) => rate / total);
}

/** The lines among the lowest `top` + 1 manifolds. */
export function opticalLines(system: QuantumSystem, top: number): Lines {
  return withScope((scope) => {
    const loss = lossOperator(system);
    const manifolds = system.manifolds
      .slice(0, top + 1)
      .map((states) => new Manifold(scope, system, states, loss));
    const strengths = manifolds
      .slice(1)
      .map((upper, k) => dipoleStrengths(scope, system, upper, manifolds[k]));
    const equilibrium = system.equilibrium();
    const initial = manifolds.map((manifold) => manifold.meansOf(equilibrium));
    const thermal = manifolds.map(({ energies }) => boltzmannWeights(energies, system.thermalEnergy));
    const bright = [thermal[0].map((weight, b) => Math.max(weight, initial[0][b]))];
    strengths.forEach((table, k) => bright.push(excited(table, bright[k])));
    // A probe finds what the pump made, and in the manifolds that the pump can fill also what that relaxes to.
    const held = bright.map((populations, k) =>
      populations.map((weight, a) => (k < top ? Math.max(weight, thermal[k][a]) : 0)),
    );
    const linesAbove = (k: number, weightOf: (a: number, b: number) => number) =>
      strongestLines(system, manifolds[k + 1], manifolds[k], (a, b) => strengths[k][a][b] * weightOf(a, b));
    return {
      absorption: strengths.flatMap((_, k) =>
        linesAbove(k, (a, b) => Math.max(initial[k][b], initial[k + 1][a])),
      ),
      emission: strengths.length > 0 ? linesAbove(0, (a) => thermal[1][a]).map(emitted) : [],
      probe: strengths
        .flatMap((_, k) =>
          linesAbove(k, (a, b) => held[k][b] + Math.max(held[k + 1][a], k === 0 ? bright[1][a] : 0)),
        )
        .map(eitherWay),
      twoQuantum:
        manifolds.length > 2
          ? strongestLines(system, manifolds[2], manifolds[0], (a, b) => bright[2][a] * bright[0][b])
          : [],
    };
  });
}
