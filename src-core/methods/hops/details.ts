/** Means of what only single trajectories show: how far they spread, what the baths do, and what they need. */
import type { Axis, Dataset } from '../../data/result.ts';
import { unitOf, type Units } from '../../data/units.ts';
import type { Space } from './space.ts';
import { driftOf, occupationAt, squaredNorm, type Wave } from './wave.ts';

/** Participation ratios are counted in bins that are one state wide, and at most this many. */
const MOST_BINS = 64;
/** Depths are compared on the same axes, so an automatic one shows this many levels. */
const DEFAULT_LEVELS = 20;

const numbered = (name: string, label: string, count: number, first: number): Axis => ({
  name,
  label,
  unit: '',
  values: Float64Array.from({ length: count }, (_, index) => first + index),
});

export class Details {
  private readonly space: Space;
  private readonly times: readonly number[];
  private readonly counts: Readonly<Record<'bins' | 'baths' | 'levels', number>>;
  private readonly sums: Readonly<
    Record<'ratio' | 'distribution' | 'coordinates' | 'norms' | 'states' | 'auxiliaries', Float64Array>
  >;

  constructor(space: Space, times: readonly number[]) {
    const { manifolds, baths } = space.network;
    const bins = Math.min(MOST_BINS, Math.max(...manifolds.map(({ length }) => length)));
    const table = (width: number) => new Float64Array(times.length * width);
    this.space = space;
    this.times = times;
    this.counts = { bins, baths: baths.length, levels: (space.method.depth ?? DEFAULT_LEVELS) + 1 };
    this.sums = {
      ratio: table(1),
      distribution: table(bins),
      coordinates: table(baths.length),
      norms: table(this.counts.levels),
      states: table(1),
      auxiliaries: table(1),
    };
  }

  readonly add = (wave: Wave, index: number, share: number): void => {
    const { sums, counts } = this;
    const ratio = this.participationRatio(wave);
    sums.ratio[index] += share * ratio;
    sums.distribution[index * counts.bins + Math.min(counts.bins, Math.round(ratio)) - 1] += share;
    sums.states[index] += share * wave.basis.slots.length;
    sums.auxiliaries[index] += share * wave.basis.members.length;
    this.addCoordinates(wave, index * counts.baths, share);
    this.addNorms(wave, index * counts.levels, share / squaredNorm(wave));
  };

  datasets(units: Units): Dataset[] {
    const { sums, counts } = this;
    const time = {
      name: 't',
      label: 'Time',
      unit: unitOf('time', units),
      values: Float64Array.from(this.times),
    };
    const dataset = (name: string, label: string, re: Float64Array, ...axes: Axis[]) => ({
      name,
      label,
      unit: '',
      axes: [time, ...axes],
      re,
    });
    const coordinates = sums.coordinates.map((value) => value / units.angular);
    const baths = numbered('bath', 'Bath', counts.baths, 1);
    return [
      dataset('participationRatio', 'Participation ratio', sums.ratio),
      dataset(
        'participationDistribution',
        'Share of trajectories',
        sums.distribution,
        numbered('ratio', 'Participation ratio', counts.bins, 1),
      ),
      ...(counts.baths > 0
        ? [
            {
              ...dataset('bathCoordinates', 'Bath coordinate', coordinates, baths),
              unit: unitOf('energy', units),
            },
          ]
        : []),
      dataset(
        'auxiliaryNorms',
        'Squared norm of the auxiliaries',
        sums.norms,
        numbered('level', 'Level', counts.levels, 0),
      ),
      dataset('basisStates', 'States in the basis', sums.states),
      dataset('basisAuxiliaries', 'Auxiliaries in the basis', sums.auxiliaries),
    ];
  }

  /** (Σ |ψ|⁴)^(−1/n) for n excitations. Source: Citty et al. 2024, Eq. 48. */
  private participationRatio(wave: Wave): number {
    const { slots } = wave.basis;
    const fourth = slots.reduce((sum, _, place) => sum + occupationAt(wave, place) ** 2, 0);
    const excitations = Math.max(1, this.space.network.manifoldOf[slots[0]]);
    return (squaredNorm(wave) ** 2 / fourth) ** (1 / excitations);
  }

  /** ⟨B(t)⟩ = 2 ∫ Im C(t − s) ⟨L⟩(s) ds, which is −2 Im Σξ. It tends to −2λ⟨L⟩. */
  private addCoordinates(wave: Wave, first: number, share: number): void {
    const { network } = this.space;
    const { coordinates } = this.sums;
    for (const mode of new Set([...wave.basis.modes, ...wave.resting.keys()]))
      coordinates[first + network.bathOfMode[mode]] -= 2 * share * driftOf(wave, mode, network).im;
    const norm = squaredNorm(wave);
    wave.basis.slots.forEach((slot, place) => {
      const occupation = occupationAt(wave, place) / norm;
      for (const { bath, strength } of network.couplings[slot])
        coordinates[first + bath] += 2 * share * network.baths[bath].instant.im * strength * occupation;
    });
  }

  /** Σ |ψₖ|² over the members of each level, the last with all beyond it. */
  private addNorms({ basis, vector }: Wave, first: number, weight: number): void {
    basis.members.forEach(({ level }, member) => {
      let sum = 0;
      for (let at = 2 * member; at < basis.driftStart; at += basis.columnLength)
        sum += vector[at] ** 2 + vector[at + 1] ** 2;
      this.sums.norms[first + Math.min(level, this.counts.levels - 1)] += weight * sum;
    });
  }
}
