/** Takes every point of a delay grid through its clusters, computing once whatever points have in common. */
import { memoized } from '../../data/collections.ts';
import { product } from '../../numerics/algebra.ts';
import { identity, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { partOf, type Progress } from '../solver.ts';
import { afterWaiting, type Bundle, type Leg, placed, reduced, Stack, type Traveller } from './arrivals.ts';
import type { Cluster, DelayEntry, Timeline } from './clusters.ts';
import { Crossing } from './crossing.ts';
import type { Network } from './network.ts';
import { PanelCache } from './panel-cache.ts';
import { eventsOf, type Stage, stageOf, type Timing } from './schedule.ts';

/** Complex numbers in the states that wait at a cluster at once, and in a batch that crosses it. */
const WAITING_ELEMENTS = 2 ** 22;
const CROSSING_ELEMENTS = 2 ** 16;
/** A state that is carried on is worth more to reduce than its crossing alone would say. */
const ONWARD_SAMPLES = 100;

/** The last cluster of some points, with the legs that lead to it. */
export interface Finale {
  readonly cluster: Cluster;
  /** Where t = 0 is, counted from the start of the cluster. */
  readonly origin: number;
  readonly stage: Stage;
  readonly crossing: Crossing;
  /** Lasts while this cluster is being finished. */
  readonly scope: Scope;
  readonly cache: PanelCache;
  readonly inputs: Stack;
  /** In batches that fit in memory. */
  readonly batches: readonly (readonly Leg[])[];
}

export interface SweepSetting {
  readonly network: Network;
  readonly timing: Timing;
  readonly timeline: Timeline;
  readonly damping: number;
}

/** The legs that reach one cluster with the same pulses behind them. */
interface Meeting {
  readonly before: number;
  readonly cluster: Cluster;
  /** Given for a last cluster only. */
  readonly origin?: number;
  readonly legs: Map<Bundle, Map<number | string, Leg>>;
}

/** Calls `work` on ranges of columns small enough to stay in the processor's caches. */
export function inChunks(
  stage: Stage,
  matrix: Matrix,
  progress: Progress,
  work: (start: number, width: number) => void,
): void {
  const most = Math.max(1, Math.floor(CROSSING_ELEMENTS / new Stack(stage.nodes).rows));
  const width = Math.ceil(matrix.columns / Math.ceil(matrix.columns / most));
  for (let start = 0; start < matrix.columns; start += width) {
    progress(start / matrix.columns);
    work(start, Math.min(width, matrix.columns - start));
  }
}

function inOrder(legs: Iterable<Leg>): Leg[] {
  return [...legs].sort(
    (a, b) => Number(a.frequency !== undefined) - Number(b.frequency !== undefined) || a.gap - b.gap,
  );
}

function batchesOf(meeting: Meeting, rows: number): Leg[][] {
  const batches: Leg[][] = [];
  let elements = Infinity;
  for (const leg of [...meeting.legs.values()].flatMap((legs) => inOrder(legs.values()))) {
    elements += rows * leg.bundle.width;
    if (elements > WAITING_ELEMENTS) {
      batches.push([]);
      elements = rows * leg.bundle.width;
    }
    batches.at(-1)!.push(leg);
  }
  return batches;
}

class Sweep {
  private readonly scope: Scope;
  readonly cache = new PanelCache();
  private readonly setting: SweepSetting;
  private readonly meetings = new Map<Cluster, Map<number | string, Meeting>>();
  private readonly stageOf: (before: number, after: number) => Stage;

  constructor(scope: Scope, setting: SweepSetting) {
    this.scope = scope;
    this.setting = setting;
    this.stageOf = memoized(
      (before: number, after: number) => stageOf(setting.network, before, after),
      (before, after) => `${before} ${after}`,
    );
  }

  run(
    points: readonly (readonly DelayEntry[])[],
    finish: (finale: Finale, progress: Progress) => void,
    progress: Progress,
  ): void {
    const one = identity(this.scope, 1);
    const start = { states: new Map([[this.setting.network[0], one]]), width: 1 };
    points.forEach((entries, point) => {
      const traveller = { point, stops: this.setting.timeline.stopsOf(entries), stop: 0, coefficients: one };
      traveller.stops.forEach((_, stop) => this.meetingOf(traveller, stop));
      this.dispatch(traveller, start);
    });
    // Pulses only ever join the set behind a point, so this order has every leg in place before its meeting.
    const meetings = [...this.meetings.values()]
      .flatMap((alike) => [...alike.values()])
      .sort((a, b) => a.before - b.before);
    meetings.forEach((meeting, index) => {
      this.cache.trim();
      withScope((scope) => this.hold(scope, meeting, finish, partOf(progress, index, meetings.length)));
    });
  }

  private meetingOf({ stops }: Traveller, stop: number): Meeting {
    const { cluster } = stops[stop];
    let before = 0;
    for (let earlier = 0; earlier < stop; earlier++) before |= stops[earlier].cluster.mask;
    const origin = stop === stops.length - 1 ? stops[stop].origin : undefined;
    // A last cluster has all other pulses behind it.
    const key = origin === undefined ? `${before}` : this.setting.timeline.keyOf(origin);
    if (!this.meetings.has(cluster)) this.meetings.set(cluster, new Map());
    const alike = this.meetings.get(cluster)!;
    if (!alike.has(key)) alike.set(key, { before, cluster, origin, legs: new Map() });
    return alike.get(key)!;
  }

  private dispatch(traveller: Traveller, bundle: Bundle): void {
    const meeting = this.meetingOf(traveller, traveller.stop);
    const { gap, frequency } = traveller.stops[traveller.stop++];
    if (!meeting.legs.has(bundle)) meeting.legs.set(bundle, new Map());
    const legs = meeting.legs.get(bundle)!;
    const gapKey = this.setting.timeline.keyOf(gap);
    const key = frequency === undefined ? gapKey : `${gapKey} ${frequency}`;
    if (!legs.has(key)) legs.set(key, { bundle, gap, frequency, travellers: [] });
    legs.get(key)!.travellers.push(traveller);
  }

  private hold(
    scope: Scope,
    meeting: Meeting,
    finish: (finale: Finale, progress: Progress) => void,
    progress: Progress,
  ): void {
    const { before, cluster, origin } = meeting;
    const stage = this.stageOf(before, before | cluster.mask);
    const bundles = [...meeting.legs.keys()];
    const inputs = new Stack(
      stage.inputs.filter((node) => bundles.some((bundle) => bundle.states.has(node))),
    );
    if (inputs.rows === 0) return;
    const { timing } = this.setting;
    const crossing = new Crossing(
      this.cache,
      cluster,
      stage,
      eventsOf(cluster, stage, before, timing),
      timing,
    );
    const batches = batchesOf(meeting, inputs.rows);
    if (origin !== undefined)
      return finish(
        { cluster, origin, stage, crossing, scope, cache: this.cache, inputs, batches },
        progress,
      );
    batches.forEach((legs, index) =>
      this.carryOn(crossing, stage, inputs, legs, partOf(progress, index, batches.length)),
    );
  }

  private carryOn(
    crossing: Crossing,
    stage: Stage,
    inputs: Stack,
    legs: readonly Leg[],
    progress: Progress,
  ): void {
    withScope((scope) => {
      const outputs = new Stack(stage.outputs);
      const cost =
        crossing.cost() + ONWARD_SAMPLES * stage.outputs.reduce((sum, node) => sum + node.space.cost, 0);
      const waiting = afterWaiting(scope, inputs, legs, this.setting.damping);
      const { basis, mixing } = reduced(scope, waiting, cost, this.setting.timing.resolution.compression);
      const crossed = uninitialized(this.scope, outputs.rows, basis.columns);
      inChunks(stage, basis, progress, (start, width) => {
        const write = outputs.write.bind(outputs, crossed.columnRange(start, width));
        crossing.run(inputs.statesIn(basis.columnRange(start, width)), width, write);
      });

      const bundleOf = (matrix: Matrix) => ({ states: outputs.statesIn(matrix), width: matrix.columns });
      const whole = bundleOf(crossed);
      for (const { leg, column } of placed(legs)) {
        const { bundle, travellers } = leg;
        const next = mixing ? whole : bundleOf(crossed.columnRange(column, bundle.width));
        for (const traveller of travellers) {
          if (mixing)
            traveller.coefficients = product(
              this.scope,
              traveller.coefficients,
              mixing.rowRange(column, bundle.width),
            );
          this.dispatch(traveller, next);
        }
      }
    });
  }
}

/** Brings the points to their last clusters, and hands each of those to `finish`. A point that none gets has no signal. */
export function sweepDelays(
  setting: SweepSetting,
  points: readonly (readonly DelayEntry[])[],
  finish: (finale: Finale, progress: Progress) => void,
  progress: Progress,
): void {
  withScope((scope) => {
    const sweep = new Sweep(scope, setting);
    try {
      sweep.run(points, finish, progress);
    } finally {
      sweep.cache.release();
    }
  });
}
