/** What all the trajectories of one system share: its tables, its hierarchy, its time step and its noise spectra. */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { Auxiliaries, type Auxiliary } from './auxiliaries.ts';
import { Basis } from './basis.ts';
import type { BathModes } from './modes.ts';
import type { Network } from './network.ts';
import { Noise, noisePoints, NoiseSpectrum } from './noise.ts';
import type { HopsMethod } from './schema.ts';
import type { Bounds, Selection } from './selection.ts';

export interface Discretization {
  readonly depth: number;
  readonly step: number;
  /** Absent for the full basis. */
  readonly bounds?: Bounds;
}

/** Labels that adaptive trajectories have met are forgotten once there are this many. */
const MOST_REMEMBERED = 25_000;
/** An adaptive basis may have this many amplitudes. */
const MOST_AMPLITUDES = 5e6;

export class Space {
  readonly network: Network;
  readonly method: HopsMethod;
  readonly step: number;
  readonly bounds?: Bounds;
  auxiliaries: Auxiliaries;
  /** The largest share of a noise spectrum that was negative. */
  clipped = 0;
  private allMembers?: readonly Auxiliary[];
  private readonly fullBases = new Map<string, Basis>();
  private readonly spectra = new Map<BathModes, Map<number, NoiseSpectrum>>();

  constructor(network: Network, method: HopsMethod, { depth, step, bounds }: Discretization) {
    this.network = network;
    this.method = method;
    this.step = step;
    this.bounds = bounds;
    this.auxiliaries = new Auxiliaries(network.modes, depth);
  }

  basisOf({ slots, members }: Selection): Basis {
    if (this.bounds && slots.length * members.length > MOST_AMPLITUDES) {
      const grown = `the adaptive basis grew to ${slots.length} states and ${members.length} auxiliaries`;
      throw new InputError(['method'], `${grown}. Raise "auxiliaryError", or lower "depth".`);
    }
    return new Basis(this.network, this.auxiliaries, slots, members);
  }

  /** The least basis that holds these slots and members. A full one has their whole manifolds and every member. */
  basisHolding(slots: readonly number[], members: readonly Auxiliary[] = [this.auxiliaries.root]): Basis {
    if (this.bounds) return this.basisOf({ slots, members });
    const { size, manifoldOf, manifolds } = this.network;
    const blockOf = (slot: number) => 2 * manifoldOf[slot % size] + Math.floor(slot / size);
    const blocks = [...new Set(slots.map(blockOf))].sort((a, b) => a - b);
    return entryOf(this.fullBases, blocks.join(), () =>
      this.basisOf({
        slots: blocks.flatMap((block) => manifolds[block >> 1].map((state) => state + (block & 1) * size)),
        members: (this.allMembers ??= this.auxiliaries.all()),
      }),
    );
  }

  /** Only between trajectories. */
  tidy(): void {
    if (this.bounds && this.auxiliaries.count > MOST_REMEMBERED)
      this.auxiliaries = new Auxiliaries(this.network.modes, this.auxiliaries.depth);
  }

  noiseOf(trajectory: number, duration: number): Noise {
    const spectrumOf = (number: number) => {
      const bath = this.network.baths[number];
      const points = noisePoints(bath.expansion, this.step, duration);
      const known = entryOf(this.spectra, bath, () => new Map());
      const spectrum = entryOf(known, points, () => new NoiseSpectrum(bath.expansion, this.step, points));
      this.clipped = Math.max(this.clipped, spectrum.clipped);
      return spectrum;
    };
    return new Noise(spectrumOf, this.step, this.method.seed, trajectory);
  }
}
