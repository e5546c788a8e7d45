/**
 * Pulses whose windows overlap form a cluster. What a cluster does to a state depends only on the delays within it, so
 * it is computed once for all the delays between clusters.
 */
import { bandwidthOf } from '../../fields/envelope.ts';
import type { ActingPulse } from '../solver.ts';
import type { Resolution } from './resolution.ts';

/** A pulse's window and band, with times counted from its centre. An impulse has no duration and no band edge. */
export interface Footprint {
  readonly pulse: number;
  readonly start: number;
  readonly end: number;
  readonly bandwidth: number;
}

export interface Member extends Footprint {
  /**
   * Counted from the start of the cluster, as are its `start` and `end`. There is one centre for all columns of a
   * batch; in a convoy there is one for each, and `start` and `end` span them all.
   */
  readonly centres: readonly number[];
}

export interface Cluster {
  /** In the order in which they start. Simultaneous impulses act in the order listed. */
  readonly members: readonly Member[];
  readonly mask: number;
  readonly length: number;
}

/** One cluster of a pulse sequence. */
export interface Stop {
  /** The bit set of the pulses in earlier clusters. */
  readonly before: number;
  readonly cluster: Cluster;
  /** The free time since the cluster before. */
  readonly gap: number;
  /** If given, the gap goes on for ever, and is Fourier transformed at this frequency. */
  readonly frequency?: number;
  /** The centre of the last-listed pulse, counted from the start of this cluster. */
  readonly origin: number;
}

/** Whether each column of a batch meets the pulses at delays of its own. Such a batch can be neither cut nor reduced. */
export function isConvoy({ members }: Cluster): boolean {
  return members[0].centres.length > 1;
}

/** A value of one delay. With a frequency it stands for all longer values too, at which the pulses are apart. */
export interface DelayEntry {
  readonly delay: number;
  readonly frequency?: number;
}

export function footprintsOf(pulses: readonly ActingPulse[], resolution: Resolution): Footprint[] {
  return pulses.flatMap(({ envelope, interactions }, pulse) => {
    if (interactions[0] + interactions[1] === 0) return [];
    const [start, end] = envelope?.window(resolution.windowFraction) ?? [0, 0];
    return [{ pulse, start, end, bandwidth: envelope ? bandwidthOf(envelope) : Infinity }];
  });
}

/** Of every pulse, counted from that of the first. */
type Centres = readonly number[];

function startOf(footprint: Footprint, centres: Centres): number {
  return centres[footprint.pulse] + footprint.start;
}

/** Of two that start together, the shorter comes first. */
function sortedByStart(footprints: readonly Footprint[], centres: Centres, instant: number): Footprint[] {
  return [...footprints].sort((a, b) => {
    const lead = startOf(a, centres) - startOf(b, centres);
    return Math.abs(lead) > instant ? lead : a.end - a.start - (b.end - b.start);
  });
}

/** The clusters that begin with some pulses at some places, by the next pulse and then by its place. */
interface Branch {
  cluster?: Cluster;
  readonly next: Map<number, Branch>;
}

function branchOf({ next }: Branch, key: number): Branch {
  let branch = next.get(key);
  if (!branch) next.set(key, (branch = { cluster: undefined, next: new Map() }));
  return branch;
}

function clusterOf(footprints: readonly Footprint[], centres: Centres): Cluster {
  const start = startOf(footprints[0], centres);
  const members = footprints.map((footprint) => {
    const centre = footprints.length === 1 ? -footprint.start : centres[footprint.pulse] - start;
    return { ...footprint, centres: [centre], start: centre + footprint.start, end: centre + footprint.end };
  });
  const mask = members.reduce((bits, { pulse }) => bits | (1 << pulse), 0);
  return { members, mask, length: Math.max(...members.map((member) => member.end)) };
}

/** Cuts pulse sequences into clusters, giving the same object for clusters that are alike. */
export class Timeline {
  /** Times closer than this are the same but for rounding. */
  readonly instant: number;
  private readonly footprints: readonly Footprint[];
  private readonly known: Branch = { next: new Map() };
  /** Room for the centres of one sequence. */
  private readonly centres: number[] = [0];

  constructor(footprints: readonly Footprint[], longestTime: number) {
    this.footprints = footprints;
    this.instant = 1e-13 * Math.max(longestTime, ...footprints.map(({ start, end }) => end - start), 1e-200);
  }

  /** Equal for times that are the same but for rounding, or else differing by one, which only costs time. */
  keyOf(time: number): number {
    return Math.round(time / this.instant);
  }

  /** It runs for every point of a grid, so it makes no closures. */
  stopsOf(entries: readonly DelayEntry[]): Stop[] {
    const { centres } = this;
    for (let delay = 0; delay < entries.length; delay++)
      centres[delay + 1] = centres[delay] + entries[delay].delay;
    const ordered = this.inOrderOfStart(centres);

    const stops: Stop[] = [];
    for (let first = 0, before = 0, previousEnd = startOf(ordered[0], centres); first < ordered.length;) {
      const start = startOf(ordered[first], centres);
      let next = first;
      let end = start;
      let earliest = entries.length;
      let branch = this.known;
      do {
        const footprint = ordered[next];
        end = Math.max(end, centres[footprint.pulse] + footprint.end);
        earliest = Math.min(earliest, footprint.pulse);
        branch = branchOf(branch, footprint.pulse);
        if (next++ > first) branch = branchOf(branch, this.keyOf(centres[footprint.pulse] - start));
      } while (next < ordered.length && startOf(ordered[next], centres) < end - this.instant);
      const cluster = (branch.cluster ??= clusterOf(ordered.slice(first, next), centres));
      stops.push({
        before,
        cluster,
        gap: Math.max(0, start - previousEnd),
        frequency: earliest > 0 ? entries[earliest - 1].frequency : undefined,
        origin: centres[entries.length] - start,
      });
      before |= cluster.mask;
      first = next;
      previousEnd = end;
    }
    // A copy sheds the spare room of an array that has grown.
    return stops.slice();
  }

  private inOrderOfStart(centres: Centres): readonly Footprint[] {
    const { footprints, instant } = this;
    let sorted = 1;
    while (
      sorted < footprints.length &&
      startOf(footprints[sorted], centres) > startOf(footprints[sorted - 1], centres) + instant
    )
      sorted++;
    return sorted < footprints.length ? sortedByStart(footprints, centres, instant) : footprints;
  }
}
