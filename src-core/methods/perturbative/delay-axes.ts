/** The delays at which the engine runs for each axis of a request, and the Fourier transforms that follow. */
import { addScaled, multiplyInto, scaleRowsInto } from '../../numerics/algebra.ts';
import { complex, ONE } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { exponential, fourierWeights, nodeTimes } from '../propagators/panel-weights.ts';
import type { SignalRequest } from '../solver.ts';
import type { DelayEntry, Footprint } from './clusters.ts';
import type { Engine } from './engine.ts';
import { signalFrame } from './readout.ts';
import { divide, FULL_STRENGTH_MARGIN, type Resolution } from './resolution.ts';
import type { Timing } from './schedule.ts';

export interface SampledAxis {
  readonly entries: readonly DelayEntry[];
  /** Takes a row for each entry, which it may overwrite, to a row for each frequency. Absent for a plain delay. */
  readonly transform?: { readonly rows: number; apply(out: Matrix, signal: Matrix): void };
}

/** How long a signal that only broadening damps must be followed. */
export function durationUnder(broadening: number, { windowFraction }: Resolution): number {
  return -Math.log(windowFraction) / broadening;
}

/**
 * While pulses on the two sides of the delay can overlap, the signal is sampled and integrated. From there on the
 * delay is only free motion, which the engine transforms exactly; so there is no time window and nothing to alias.
 */
function transformedAxis(
  scope: Scope,
  index: number,
  frequencies: readonly number[],
  engine: Engine,
  request: SignalRequest,
  timing: Timing,
): SampledAxis {
  const { footprints, smooth } = timing;
  const earlier = footprints.filter(({ pulse }) => pulse <= index);
  const later = footprints.filter(({ pulse }) => pulse > index);
  const apart = Math.max(
    0,
    Math.max(...earlier.map(({ end }) => end)) - Math.min(...later.map(({ start }) => start)),
  );
  // The delay moves the earlier pulses, so the signal holds only their frequencies; an impulse passes on all others.
  const widest = (group: readonly Footprint[]) => Math.max(0, ...group.map(({ bandwidth }) => bandwidth));
  const finite = footprints.filter(({ bandwidth }) => bandwidth < Infinity);
  const band = Math.min(widest(earlier), Math.max(widest(finite), FULL_STRENGTH_MARGIN * engine.reach));
  const damping = request.broadening;
  const overlap = divide(0, apart, smooth.panelPhase / band);
  const end = engine.transformsGaps ? apart : apart + durationUnder(damping, smooth);
  const intervals = [
    ...overlap,
    ...divide(apart, end, smooth.panelPhase / (FULL_STRENGTH_MARGIN * engine.reach)),
  ];

  const carrier = signalFrame(request.pulses.slice(0, index + 1));
  const weights = fourierWeights(scope, intervals, smooth.nodes, { frequencies, damping, carrier });
  const samples = intervals
    .flatMap((interval) => nodeTimes(interval, smooth.nodes))
    .map((delay) => ({ delay }));
  const tails = engine.transformsGaps ? frequencies.map((frequency) => ({ delay: apart, frequency })) : [];
  const shifts = matrixFrom(scope, tails.length, 1, (row) =>
    exponential(complex(-damping, frequencies[row]), apart),
  );
  const apply = (out: Matrix, signal: Matrix) => {
    multiplyInto(out, weights, signal.rowRange(0, samples.length));
    if (tails.length === 0) return;
    const rest = signal.rowRange(samples.length, tails.length);
    scaleRowsInto(rest, rest, shifts);
    addScaled(out, rest, ONE);
  };
  return { entries: [...samples, ...tails], transform: { rows: frequencies.length, apply } };
}

export function sampleAxes(
  scope: Scope,
  engine: Engine,
  request: SignalRequest,
  timing: Timing,
): SampledAxis[] {
  return request.delays.map((axis, index) =>
    'times' in axis
      ? { entries: axis.times.map((delay) => ({ delay })) }
      : transformedAxis(scope, index, axis.frequencies, engine, request, timing),
  );
}

/** Points number `first` to `last` (excluded) of the grid, the last axis running fastest. */
export function gridPoints(axes: readonly SampledAxis[], first: number, last: number): DelayEntry[][] {
  const points: DelayEntry[][] = [];
  const blank = axes.map(({ entries }) => entries[0]);
  for (let index = first; index < last; index++) {
    const point = blank.slice();
    for (let axis = axes.length - 1, rest = index; axis >= 0; axis--) {
      const { entries } = axes[axis];
      point[axis] = entries[rest % entries.length];
      rest = Math.floor(rest / entries.length);
    }
    points.push(point);
  }
  return points;
}

/** Applies every axis's transform to a contiguous signal over (axes..., detector). */
export function transformAxes(scope: Scope, axes: readonly SampledAxis[], signal: Matrix): Matrix {
  let [current, outer] = [signal, 1];
  for (const { entries, transform } of axes) {
    if (transform) {
      const inner = (current.rows * current.columns) / (outer * entries.length);
      const rows = current.reshaped(outer * entries.length, inner);
      current = uninitialized(scope, outer * transform.rows, inner);
      for (let block = 0; block < outer; block++) {
        transform.apply(
          current.rowRange(block * transform.rows, transform.rows),
          rows.rowRange(block * entries.length, entries.length),
        );
      }
    }
    outer *= transform?.rows ?? entries.length;
  }
  return current;
}
