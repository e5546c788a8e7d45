/**
 * The equation on some states and auxiliaries, as tables for the kernels. With C(t) = Σ g exp(−wt) + 2G δ(t) for each bath,
 *
 *   dψₖ/dt = [−iH − k·w − Γ + Σ_baths L (z* + Σξ + 2 Re G ⟨L⟩ − G L)] ψₖ + Σ_modes [k w L ψₖ₋₁ − (g/w) (L − ⟨L⟩) ψₖ₊₁],
 *   dξ/dt = g* ⟨L⟩ − w* ξ.
 *
 * ⟨L⟩ is the mean in ψ₀, and 0 in the linear equation. Γ is 0, but in the normalized equation, where it keeps the norm
 * and the phase of ψ₀. Source: Citty et al. 2024, Eqs. 25 to 29 and C12. There G L² acts on ψ₀ alone; acting on every
 * auxiliary, it is exact for white noise.
 */
import { entryOf } from '../../data/collections.ts';
import { conjugate, reciprocal, times } from '../../numerics/complex.ts';
import { DAMPED_STEP_NUMBERS, writeDampedStep } from '../../numerics/damped-steps.ts';
import { heap, type Scope } from '../../numerics/memory.ts';
import type { Auxiliaries, Auxiliary } from './auxiliaries.ts';
import type { Network } from './network.ts';
import type { HopsMethod } from './schema.ts';

const EQUATIONS = ['linear', 'nonlinear', 'normalized'];
/** Weights are kept for this many numbers in all, over the lengths of step that were met. */
const MOST_KEPT_WEIGHTS = 4e6;

const placesOf = <Item>(items: readonly Item[]) => {
  const places = new Map<Item, number>();
  items.forEach((item, place) => places.set(item, place));
  return places;
};

/** The pairs of members that differ by one quantum, mode by mode, as (lower, upper, quanta of the upper). */
export interface Links {
  readonly starts: Int32Array;
  readonly triples: Int32Array;
}

export class Basis {
  readonly slots: readonly number[];
  readonly slotPlaces: ReadonlyMap<number, number>;
  /** The first is the physical wave function. */
  readonly members: readonly Auxiliary[];
  readonly memberPlaces: ReadonlyMap<Auxiliary, number>;
  /** The baths that act on a slot or have quanta in a member, and all their modes. */
  readonly baths: readonly number[];
  readonly modes: readonly number[];
  readonly modePlaces: ReadonlyMap<number, number>;
  /** The place among `baths` of each mode's own. */
  readonly modeBaths: Int32Array;
  /** L by (bath, slot). */
  readonly couplings: Float64Array;
  readonly links: Links;
  /** A vector has a column of members for each slot, and then the drifts. These count its numbers, two for an entry. */
  readonly columnLength: number;
  readonly driftStart: number;
  readonly vectorLength: number;
  private readonly network: Network;
  private readonly tables: readonly (Int32Array | Float64Array)[];
  private readonly weights = new Map<number, Float64Array>();

  constructor(
    network: Network,
    auxiliaries: Auxiliaries,
    slots: readonly number[],
    members: readonly Auxiliary[],
  ) {
    this.network = network;
    this.slots = slots;
    this.slotPlaces = placesOf(slots);
    this.members = members;
    this.memberPlaces = placesOf(members);
    this.baths = this.activeBaths();
    this.modes = this.baths.flatMap((bath) =>
      network.baths[bath].modes.map((_, at) => network.firstModes[bath] + at),
    );
    this.modePlaces = placesOf(this.modes);
    const bathPlaces = placesOf(this.baths);
    this.modeBaths = new Int32Array(this.modes.map((mode) => bathPlaces.get(network.bathOfMode[mode])!));
    this.couplings = new Float64Array(this.baths.length * slots.length);
    slots.forEach((slot, place) => {
      for (const { bath, strength } of network.couplings[slot % network.size])
        this.couplings[bathPlaces.get(bath)! * slots.length + place] = strength;
    });
    this.links = this.linksIn(auxiliaries);
    this.columnLength = 2 * members.length;
    this.driftStart = slots.length * this.columnLength;
    this.vectorLength = this.driftStart + 2 * this.modes.length;
    this.tables = [
      ...this.systemTables(),
      this.couplings,
      new Float64Array(this.baths.map((bath) => 2 * network.baths[bath].instant.re)),
      this.modeBaths,
      this.modeConstants(),
      this.links.starts,
      this.links.triples,
      new Float64Array(4 * this.baths.length),
    ];
  }

  /** The address of the table that `kernels/assembly/pure-states.ts` reads. */
  load(scope: Scope, equation: HopsMethod['equation']): number {
    const counts = [this.slots, this.members, this.baths, this.modes].map(({ length }) => length);
    const addresses = this.tables.map((table) => copyToKernels(scope, table));
    return copyToKernels(scope, new Int32Array([...counts, EQUATIONS.indexOf(equation), ...addresses]));
  }

  /** Those of the members, and then of the drifts. */
  weightsFor(step: number): Float64Array {
    const { members, modes, network } = this;
    const length = DAMPED_STEP_NUMBERS * (members.length + modes.length);
    if (this.weights.size * length > MOST_KEPT_WEIGHTS) this.weights.clear();
    return entryOf(this.weights, step, () => {
      const weights = new Float64Array(length);
      const dampings = [
        ...members.map(({ damping }) => damping),
        ...modes.map((mode) => conjugate(network.modes[mode].rate)),
      ];
      dampings.forEach((damping, at) => writeDampedStep(weights, DAMPED_STEP_NUMBERS * at, damping, step));
      return weights;
    });
  }

  private activeBaths(): number[] {
    const { couplings, size, bathOfMode } = this.network;
    const baths = new Set<number>();
    for (const slot of this.slots) for (const { bath } of couplings[slot % size]) baths.add(bath);
    for (const { modes } of this.members) for (const mode of modes) baths.add(bathOfMode[mode]);
    return [...baths];
  }

  private linksIn(auxiliaries: Auxiliaries): Links {
    const byMode = this.modes.map((): number[] => []);
    this.members.forEach((member, upper) =>
      auxiliaries.lowered(member).forEach((below, at) => {
        const lower = this.memberPlaces.get(below);
        if (lower !== undefined)
          byMode[this.modePlaces.get(member.modes[at])!].push(lower, upper, member.quanta[at]);
      }),
    );
    const starts = new Int32Array(byMode.length + 1);
    byMode.forEach((list, mode) => (starts[mode + 1] = starts[mode] + list.length / 3));
    const triples = new Int32Array(3 * starts[byMode.length]);
    byMode.forEach((list, mode) => triples.set(list, 3 * starts[mode]));
    return { starts, triples };
  }

  /** −iH beside the diagonal as compressed rows, and the diagonal of −iH − Σ G L². */
  private systemTables(): (Int32Array | Float64Array)[] {
    const { network, slots } = this;
    const [starts, sources, values]: number[][] = [[0], [], []];
    const diagonal = new Float64Array(2 * slots.length);
    slots.forEach((slot, place) => {
      const state = slot % network.size;
      diagonal[2 * place + 1] = network.frameOf(network.manifoldOf[state]);
      network.forEachHop(slot, (other, re, im) => {
        const source = this.slotPlaces.get(other);
        if (source === place) diagonal[2 * place + 1] -= re;
        else if (source !== undefined) {
          sources.push(source);
          values.push(im, -re);
        }
      });
      starts.push(sources.length);
      for (const { bath, strength } of network.couplings[state]) {
        diagonal[2 * place] -= network.baths[bath].instant.re * strength ** 2;
        diagonal[2 * place + 1] -= network.baths[bath].instant.im * strength ** 2;
      }
    });
    return [new Int32Array(starts), new Int32Array(sources), new Float64Array(values), diagonal];
  }

  private modeConstants(): Float64Array {
    const constants = new Float64Array(6 * this.modes.length);
    this.modes.forEach((mode, place) => {
      const { amplitude, rate } = this.network.modes[mode];
      const ratio = times(amplitude, reciprocal(rate));
      constants.set([rate.re, rate.im, ratio.re, ratio.im, amplitude.re, -amplitude.im], 6 * place);
    });
    return constants;
  }
}

let words: Int32Array = new Int32Array(0);

export function copyToKernels(scope: Scope, values: Int32Array | Float64Array): number {
  const address = scope.allocate(values.byteLength);
  if (values instanceof Float64Array) heap().set(values, address / 8);
  else {
    if (words.byteLength !== heap().byteLength) words = new Int32Array(heap().buffer);
    words.set(values, address / 4);
  }
  return address;
}
