/** The pure states that trajectories start from. */
import { InputError } from '../../data/input-error.ts';
import { type Complex, complex, magnitude, ONE, scaled } from '../../numerics/complex.ts';
import type { Random } from '../../numerics/random.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import { boltzmannWeights, eigenstatesOf, submatrix } from '../../systems/states.ts';
import type { Network } from './network.ts';
import type { Space } from './space.ts';
import type { Wave } from './wave.ts';

export interface Start {
  readonly weight: number;
  /** By state, and of norm 1. */
  readonly amplitudes: ReadonlyMap<number, Complex>;
}

const NEGLIGIBLE = 1e-12;
const LARGEST_DIAGONALISED = 2000;

function startOn(states: readonly number[], amplitudes: readonly Complex[], weight: number): Start {
  const entries = states.map((state, at) => [state, amplitudes[at]] as const);
  return { weight, amplitudes: new Map(entries.filter(([, value]) => magnitude(value) > NEGLIGIBLE)) };
}

/** A density matrix as Σ weight |ψ⟩⟨ψ|. */
export function mixtureIn(density: SparseMatrix): Start[] {
  const populations = new Map<number, number>();
  let [isDiagonal, purity] = [true, 0];
  forEachEntry(density, (row, column, re, im) => {
    if (row === column) populations.set(row, re);
    else isDiagonal = false;
    purity += re * re + im * im;
  });
  const states = [...populations.keys()];
  if (isDiagonal) return states.map((state) => startOn([state], [ONE], populations.get(state)!));
  if (Math.abs(purity - 1) > 1e-9) {
    return eigenstatesOf(submatrix(density, states, states))
      .filter(({ energy }) => Math.abs(energy) > NEGLIGIBLE)
      .map(({ energy, amplitudes }) => startOn(states, amplitudes, energy));
  }
  const fullest = states.reduce((a, b) => (populations.get(b)! > populations.get(a)! ? b : a));
  const amplitudes = new Map<number, Complex>();
  forEachEntry(density, (row, column, re, im) => {
    if (column === fullest) amplitudes.set(row, scaled(complex(re, im), populations.get(fullest)! ** -0.5));
  });
  return [{ weight: 1, amplitudes }];
}

/** The excitons, with the Boltzmann weights of E − Σ λ ⟨L⟩². That is near the relaxed state, which motion then finds. */
export function thermalExcitons(
  network: Network,
  reorganizations: readonly number[],
  thermalEnergy: number,
): Start[] {
  const states = network.manifolds[1];
  if (states.length > LARGEST_DIAGONALISED) {
    const problem = `"hops" gives stationary fluorescence of at most ${LARGEST_DIAGONALISED} excited states. Use "time-resolved-fluorescence".`;
    throw new InputError(['method', 'kind'], problem);
  }
  const excitons = eigenstatesOf(submatrix(network.hamiltonian, states, states));
  const energies = excitons.map(({ energy, amplitudes }) => {
    const means = new Float64Array(reorganizations.length);
    states.forEach((state, at) => {
      for (const { bath, strength } of network.couplings[state])
        means[bath] += strength * magnitude(amplitudes[at]) ** 2;
    });
    return means.reduce((rest, mean, bath) => rest - reorganizations[bath] * mean ** 2, energy);
  });
  const weights = boltzmannWeights(energies, thermalEnergy);
  return excitons.flatMap(({ amplitudes }, at) =>
    weights[at] > NEGLIGIBLE ? startOn(states, amplitudes, weights[at]) : [],
  );
}

/** A choice among weighted items, in proportion to the size of the weight. */
export class Lottery<Item extends { readonly weight: number }> {
  /** Σ |weight|. */
  readonly total: number;
  readonly items: readonly Item[];
  private readonly ends: readonly number[];

  constructor(items: readonly Item[]) {
    let total = 0;
    this.items = items.filter(({ weight }) => weight !== 0);
    this.ends = this.items.map(({ weight }) => (total += Math.abs(weight)));
    this.total = total;
  }

  /** One item, and 1 over its probability. Without random numbers, every item and 1. */
  draw(random?: Random): { item: Item; boost: number }[] {
    if (!random || this.items.length === 0) return this.items.map((item) => ({ item, boost: 1 }));
    const target = random.uniform() * this.total;
    let [low, high] = [0, this.ends.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.ends[middle] < target) low = middle + 1;
      else high = middle;
    }
    return [{ item: this.items[low], boost: this.total / Math.abs(this.items[low].weight) }];
  }
}

/** With the baths at rest: in the ket alone, or in the ket and the bra. */
export function waveOf({ amplitudes }: Start, space: Space, halves: 1 | 2): Wave {
  const offsets = [0, space.network.size].slice(0, halves);
  const basis = space.basisHolding(
    offsets.flatMap((offset) => [...amplitudes.keys()].map((state) => state + offset)),
  );
  const vector = new Float64Array(basis.vectorLength);
  for (const offset of offsets) {
    for (const [state, { re, im }] of amplitudes)
      vector.set([re, im], basis.slotPlaces.get(state + offset)! * basis.columnLength);
  }
  return { basis, vector, time: 0, resting: new Map(), age: 0 };
}
