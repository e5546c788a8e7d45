import type { Matrix } from '../../numerics/matrix.ts';
import type { Progress, SignalRequest } from '../solver.ts';
import type { DelayEntry, Timeline } from './clusters.ts';
import type { Timing } from './schedule.ts';

/** One evaluation of a request, on a list of points and at one resolution. */
export interface Pass {
  readonly request: SignalRequest;
  readonly timing: Timing;
  readonly timeline: Timeline;
  readonly points: readonly (readonly DelayEntry[])[];
}

/** A perturbation series that has been set up for the pulses and the detector of one request. */
export interface Engine {
  /** How quickly anything can turn or decay in the pulses' rotating frames. */
  readonly reach: number;
  /** Whether it takes delay entries with a frequency. If not, transformed delays are sampled until broadening ends them. */
  readonly transformsGaps: boolean;
  /** Adds to each channel's matrix, which has a row for each point and a column for each value of the detector. */
  addSignal(channels: readonly Matrix[], pass: Pass, progress: Progress): void;
}
