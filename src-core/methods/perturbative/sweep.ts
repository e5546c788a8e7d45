/** Takes every point of a delay grid through its clusters, computing once whatever points have in common. */
import { memoized } from '../../data/collections.ts';
import { product } from '../../numerics/algebra.ts';
import { identity, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { partOf, type Progress } from '../solver.ts';
import { afterWaiting, type Leg, placed, reduced, type Reduction, Stack } from './arrivals.ts';
import { type Cluster, type DelayEntry, isConvoy, type Timeline } from './clusters.ts';
import { withConvoys } from './convoys.ts';
import { Crossing } from './crossing.ts';
import { type Meeting, Meetings } from './meetings.ts';
import type { Network } from './network.ts';
import { PanelCache } from './panel-cache.ts';
import { eventsOf, type Stage, stageOf, type Timing } from './schedule.ts';

/** Complex numbers in the states that wait at a cluster at once, and in a batch that crosses it. */
const WAITING_ELEMENTS = 2 ** 22;
const CROSSING_ELEMENTS = 2 ** 16;
/** A convoy saves bookkeeping but widens every window, which pays only while its states are small. */
const CONVOY_ELEMENTS = 2 ** 13;
const LARGEST_CONVOY = 64;
/** A state that is carried on is worth more to reduce than its crossing alone would say. */
const ONWARD_SAMPLES = 100;

/** A cluster, ready for the nodes in `inputs` to cross it. */
export interface Passage {
  readonly cluster: Cluster;
  readonly stage: Stage;
  readonly crossing: Crossing;
  readonly inputs: Stack;
}

/** The last cluster of some points, with the legs that lead to it. */
export interface Finale extends Passage {
  /** Where t = 0 is, counted from the start of the cluster. */
  readonly origin: number;
  /** Lasts while this cluster is being finished. */
  readonly scope: Scope;
  readonly cache: PanelCache;
  /** In batches that fit in memory. */
  readonly batches: readonly (readonly Leg[])[];
}

type Finish = (finale: Finale, progress: Progress) => void;

export interface SweepSetting {
  readonly network: Network;
  readonly timing: Timing;
  readonly timeline: Timeline;
  readonly damping: number;
  readonly allowsConvoys: boolean;
}

/** Calls `work` on ranges of columns small enough to stay in the processor's caches. */
export function inChunks(
  { stage, cluster }: Passage,
  matrix: Matrix,
  progress: Progress,
  work: (start: number, width: number) => void,
): void {
  const most = isConvoy(cluster)
    ? matrix.columns
    : Math.max(1, Math.floor(CROSSING_ELEMENTS / new Stack(stage.nodes).rows));
  const width = Math.ceil(matrix.columns / Math.ceil(matrix.columns / most));
  for (let start = 0; start < matrix.columns; start += width) {
    progress(start / matrix.columns);
    work(start, Math.min(width, matrix.columns - start));
  }
}

/** The states that some legs bring to a cluster, reduced where that pays. `onwardCost` is that of a column afterwards. */
export function arrivalsAt(
  scope: Scope,
  { cluster, crossing, inputs }: Passage,
  legs: readonly Leg[],
  setting: SweepSetting,
  onwardCost = 0,
): Reduction {
  const waiting = afterWaiting(scope, inputs, legs, setting.damping);
  return isConvoy(cluster)
    ? { basis: waiting }
    : reduced(scope, waiting, crossing.cost() + onwardCost, setting.timing.resolution.compression);
}

function batchesOf(legs: readonly Leg[], rows: number): Leg[][] {
  const batches: Leg[][] = [];
  let elements = Infinity;
  for (const leg of legs) {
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
  readonly cache = new PanelCache();
  private readonly scope: Scope;
  private readonly setting: SweepSetting;
  private readonly meetings: Meetings;
  private readonly stageOf: (before: number, after: number) => Stage;

  constructor(scope: Scope, setting: SweepSetting) {
    this.scope = scope;
    this.setting = setting;
    this.meetings = new Meetings(setting.timeline);
    this.stageOf = memoized(
      (before: number, after: number) => stageOf(setting.network, before, after),
      (before, after) => `${before} ${after}`,
    );
  }

  run(points: readonly (readonly DelayEntry[])[], finish: Finish, progress: Progress): void {
    const { network, timeline, timing, allowsConvoys } = this.setting;
    const one = identity(this.scope, 1);
    const start = { states: new Map([[network[0], one]]), width: 1 };
    points.forEach((entries, point) =>
      this.meetings.enrol({ point, stops: timeline.stopsOf(entries), stop: 0, coefficients: one }, start),
    );
    const meetings = withConvoys(this.meetings.inOrder(), timing, (mask) =>
      allowsConvoys ? this.convoySize(mask) : 1,
    );
    meetings.forEach((meeting, index) => {
      this.cache.trim();
      withScope((scope) => this.hold(scope, meeting, finish, partOf(progress, index, meetings.length)));
    });
  }

  private convoySize(mask: number): number {
    const rows = new Stack(this.stageOf(0, mask).nodes).rows;
    return rows > CROSSING_ELEMENTS
      ? 1
      : Math.min(LARGEST_CONVOY, Math.max(2, Math.ceil(CONVOY_ELEMENTS / rows)));
  }

  private hold(scope: Scope, meeting: Meeting, finish: Finish, progress: Progress): void {
    const { before, cluster, origin } = meeting;
    const stage = this.stageOf(before, before | cluster.mask);
    const legs = meeting.legs();
    const inputs = new Stack(
      stage.inputs.filter((node) => legs.some(({ bundle }) => bundle.states.has(node))),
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
    const passage = { cluster, stage, crossing, inputs };
    const batches = batchesOf(legs, inputs.rows);
    if (origin !== undefined)
      return finish({ ...passage, origin, scope, cache: this.cache, batches }, progress);
    batches.forEach((batch, index) => this.carryOn(passage, batch, partOf(progress, index, batches.length)));
  }

  private carryOn(passage: Passage, legs: readonly Leg[], progress: Progress): void {
    const { stage, crossing, inputs } = passage;
    withScope((scope) => {
      const outputs = new Stack(stage.outputs);
      const onwardCost = ONWARD_SAMPLES * stage.outputs.reduce((sum, node) => sum + node.space.cost, 0);
      const { basis, mixing } = arrivalsAt(scope, passage, legs, this.setting, onwardCost);
      const crossed = uninitialized(this.scope, outputs.rows, basis.columns);
      inChunks(passage, basis, progress, (start, width) => {
        const write = outputs.write.bind(outputs, crossed.columnRange(start, width));
        crossing.run(inputs.statesIn(basis.columnRange(start, width)), width, write);
      });

      const bundleOf = (matrix: Matrix) => ({ states: outputs.statesIn(matrix), width: matrix.columns });
      const whole = bundleOf(crossed);
      for (const { leg, column } of placed(legs)) {
        const next = mixing ? whole : bundleOf(crossed.columnRange(column, leg.bundle.width));
        const mixed = memoized((row: Matrix) =>
          mixing ? product(this.scope, row, mixing.rowRange(column, row.columns)) : row,
        );
        for (const traveller of leg.travellers) {
          traveller.coefficients = mixed(traveller.coefficients);
          this.meetings.send(traveller, next);
        }
      }
    });
  }
}

/** Brings the points to their last clusters, and hands each of those to `finish`. A point that none gets has no signal. */
export function sweepDelays(
  setting: SweepSetting,
  points: readonly (readonly DelayEntry[])[],
  finish: Finish,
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
