/** How a detector's values follow from the polarization within the last cluster and after it. */
import { addScaled, multiplyInto, norm, scaleRowsInto } from '../../numerics/algebra.ts';
import { type Complex, complex, conjugate, ONE, phaseFactor, scaled, times } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import {
  exponential,
  fourierWeights,
  type Interval,
  nodeTimes,
  type Spectrum,
} from '../propagators/panel-weights.ts';
import type { ActingPulse, SignalRequest } from '../solver.ts';
import type { Timing } from './schedule.ts';
import type { Finale } from './sweep.ts';

/** The free decay after the cluster gives the rows from `first` on, each times its factor. */
export interface Tail {
  readonly first: number;
  /** Counted from the end of the cluster. Absent where the detector's frequencies are meant. */
  readonly times?: readonly number[];
  readonly factors: Matrix;
}

export interface Readout {
  /** For each panel, the fractions of it at which the polarization is needed. */
  readonly fractions: readonly (readonly number[])[];
  /** For each panel, the number of its first sample; and last, the number of samples. */
  readonly offsets: readonly number[];
  /** Writes into `out`, which is zero, what the samples give. They are rows, in the rotating frame. */
  fill(out: Matrix, samples: Matrix): void;
  readonly tail?: Tail;
}

/** The frequency at which the rotating frame turns once these pulses have acted. */
export function signalFrame(pulses: readonly ActingPulse[]): number {
  return pulses.reduce(
    (sum, { carrier, interactions }) => sum + (interactions[0] - interactions[1]) * carrier,
    0,
  );
}

/** Adds the free decay, which it overwrites, to a detector's rows. */
export function addTail(out: Matrix, decay: Matrix, { first, factors }: Tail): void {
  scaleRowsInto(decay, decay, factors);
  addScaled(out.rowRange(first, decay.rows), decay, ONE);
}

function offsetsOf(fractions: Readout['fractions']): number[] {
  let total = 0;
  return [0, ...fractions.map((inPanel) => (total += inPanel.length))];
}

function column(scope: Scope, values: readonly Complex[]): Matrix {
  return matrixFrom(scope, values.length, 1, (row) => values[row]);
}

/** `times` ascend. One at the instant of an impulse is taken just after it. */
function atTimes(
  finale: Finale,
  detected: readonly number[],
  frame: number,
  instant: number,
  factor: Complex,
): Readout {
  const local = detected.map((time) => time + finale.origin);
  let next = 0;
  const takeUntil = (end: number) => {
    const first = next;
    while (next < local.length && local[next] < end - 2 * instant) next++;
    return local.slice(first, next);
  };
  const early = takeUntil(0).length;
  const fractions = finale.crossing.panels.map(({ start, length }) =>
    takeUntil(start + length).map((time) => Math.max(0, (time - start) / length)),
  );
  const phases = column(
    finale.scope,
    local.slice(early, next).map((time) => times(factor, phaseFactor(-frame * time))),
  );
  const later = local.slice(next).map((time) => Math.max(0, time - finale.cluster.length));
  return {
    fractions,
    offsets: offsetsOf(fractions),
    fill: (out, samples) => scaleRowsInto(out.rowRange(early, samples.rows), samples, phases),
    tail:
      later.length > 0
        ? {
            first: next,
            times: later,
            factors: column(
              finale.scope,
              later.map(() => factor),
            ),
          }
        : undefined,
  };
}

/** A readout that sums over the nodes of every panel, with the weights that `weightsOf` gives for the panel's times t. */
function byQuadrature(
  finale: Finale,
  nodes: number,
  frame: number,
  weightsOf: (interval: Interval) => Matrix,
): Readout {
  const { panels } = finale.crossing;
  const fractions = panels.map(() => [...gaussLegendre(nodes).nodes]);
  const fill = (out: Matrix, samples: Matrix) =>
    panels.forEach((panel, index) => {
      const rotating = samples.rowRange(index * nodes, nodes);
      if (norm(rotating) === 0) return;
      withScope((scope) => {
        const phases = nodeTimes(panel, nodes).map((time) => phaseFactor(-frame * time));
        const laboratory = uninitialized(scope, nodes, samples.columns);
        scaleRowsInto(laboratory, rotating, column(scope, phases));
        multiplyInto(
          out,
          weightsOf({ start: panel.start - finale.origin, length: panel.length }),
          laboratory,
          true,
        );
      });
    });
  return { fractions, offsets: offsetsOf(fractions), fill };
}

function overFrequencies(
  finale: Finale,
  spectrum: Spectrum,
  { resolution: { nodes }, instant }: Timing,
): Readout {
  const { cache, cluster, origin } = finale;
  const keyOf = (time: number) => Math.round(time / instant);
  const weightsOf = (interval: Interval) =>
    cache.matrix(`${keyOf(interval.start)} ${interval.length}`, (scope) =>
      fourierWeights(scope, [interval], nodes, spectrum),
    );
  const end = cluster.length - origin;
  const shiftOf = (frequency: number) => exponential(complex(-spectrum.damping, frequency), end);
  const factors = cache.matrix(`${keyOf(end)}`, (scope) => column(scope, spectrum.frequencies.map(shiftOf)));
  return { ...byQuadrature(finale, nodes, spectrum.carrier, weightsOf), tail: { first: 0, factors } };
}

function integrated(finale: Finale, frame: number, { pulses, resolution, instant }: Timing): Readout {
  const { amplitude, carrier, envelope, interactions } = pulses.at(-1)!;
  // An impulse that acts n times meets 1/(n + 1) of the jump that it causes, as a short pulse does.
  const share = 1 / (interactions[0] + interactions[1] + 1);
  if (!envelope) return atTimes(finale, [0], frame, instant, scaled(conjugate(amplitude), share));
  const { nodes } = resolution;
  const fieldAt = (time: number) => times(times(amplitude, envelope.at(time)), phaseFactor(-carrier * time));
  return byQuadrature(finale, nodes, frame, (interval) => {
    const { weights } = gaussLegendre(nodes);
    const row = nodeTimes(interval, nodes).map((time, node) =>
      scaled(conjugate(fieldAt(time)), weights[node] * interval.length),
    );
    return column(finale.scope, row).reshaped(1, nodes);
  });
}

export function readoutOf(finale: Finale, request: SignalRequest, timing: Timing): Readout {
  const { detector } = request;
  const frame = signalFrame(request.pulses);
  switch (detector.kind) {
    case 'polarization':
      return atTimes(finale, detector.times, frame, timing.instant, ONE);
    case 'spectrum':
      return overFrequencies(
        finale,
        { frequencies: detector.frequencies, damping: request.broadening, carrier: frame },
        timing,
      );
    case 'integrated':
      return integrated(finale, frame, timing);
    case 'action':
      return atTimes(finale, [finale.cluster.length - finale.origin], frame, timing.instant, ONE);
  }
}
