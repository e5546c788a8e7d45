/** Sorts the points of a delay grid by the cluster that they reach next, and by the wait that precedes it. */
import { mapUnder } from '../../data/collections.ts';
import type { Bundle, Leg, Traveller } from './arrivals.ts';
import type { Cluster, Timeline } from './clusters.ts';

/** The legs that reach one cluster with the same pulses behind them. */
export interface Meeting {
  /** The bit set of those pulses. */
  readonly before: number;
  readonly cluster: Cluster;
  /** Where t = 0 is, counted from the start of the cluster. Given for a last cluster only. */
  readonly origin?: number;
  /** The legs so far, those of each bundle together and in ascending order. */
  legs(): Leg[];
}

const isTransformed = (leg: Leg) => Number(leg.frequency !== undefined);

class OpenMeeting implements Meeting {
  readonly before: number;
  readonly cluster: Cluster;
  readonly origin?: number;
  private readonly byBundle = new Map<Bundle, Map<number | undefined, Map<number, Leg>>>();

  constructor(before: number, cluster: Cluster, origin: number | undefined) {
    this.before = before;
    this.cluster = cluster;
    this.origin = origin;
  }

  admit(traveller: Traveller, bundle: Bundle, gapKey: number): void {
    const { gap, frequency } = traveller.stops[traveller.stop++];
    const byGap = mapUnder(mapUnder(this.byBundle, bundle), frequency);
    const leg = byGap.get(gapKey);
    if (leg) leg.travellers.push(traveller);
    else byGap.set(gapKey, { bundle, gap, frequency, travellers: [traveller] });
  }

  legs(): Leg[] {
    return [...this.byBundle.values()].flatMap((byFrequency) =>
      [...byFrequency.values()]
        .flatMap((byGap) => [...byGap.values()])
        .sort((a, b) => isTransformed(a) - isTransformed(b) || a.gap - b.gap),
    );
  }
}

export class Meetings {
  private readonly timeline: Timeline;
  /** By cluster, then by the pulses before it or, for a last cluster, which has all others before it, by origin. */
  private readonly inner = new Map<Cluster, Map<number, OpenMeeting>>();
  private readonly last = new Map<Cluster, Map<number, OpenMeeting>>();

  constructor(timeline: Timeline) {
    this.timeline = timeline;
  }

  /** Makes every meeting on a traveller's way known, and sends it to the first. */
  enrol(traveller: Traveller, start: Bundle): void {
    for (let stop = 1; stop < traveller.stops.length; stop++) this.meetingAt(traveller, stop);
    this.send(traveller, start);
  }

  /** Sends a traveller on to its next meeting, with the bundle that holds its state. */
  send(traveller: Traveller, bundle: Bundle): void {
    const gapKey = this.timeline.keyOf(traveller.stops[traveller.stop].gap);
    this.meetingAt(traveller, traveller.stop).admit(traveller, bundle, gapKey);
  }

  /** Pulses only ever join the set behind a point, so this order has every leg in place before its meeting. */
  inOrder(): Meeting[] {
    const all = [...this.inner.values(), ...this.last.values()].flatMap((alike) => [...alike.values()]);
    return all.sort((a, b) => a.before - b.before);
  }

  private meetingAt({ stops }: Traveller, stop: number): OpenMeeting {
    const { before, cluster, origin } = stops[stop];
    const isLast = stop === stops.length - 1;
    const alike = mapUnder(isLast ? this.last : this.inner, cluster);
    const key = isLast ? this.timeline.keyOf(origin) : before;
    let meeting = alike.get(key);
    if (!meeting) alike.set(key, (meeting = new OpenMeeting(before, cluster, isLast ? origin : undefined)));
    return meeting;
  }
}
