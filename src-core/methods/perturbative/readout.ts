/** How a detector's values follow from the polarization within the last cluster and after it. */
import { addScaled, multiplyInto, scaleRowsInto } from '../../numerics/algebra.ts';
import { type Complex, complex, conjugate, ONE, phaseFactor, scaled, times } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { exponential, fourierWeights, nodeTimes } from '../propagators/panel-weights.ts';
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

function column({ scope }: Finale, values: readonly Complex[]): Matrix {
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
    finale,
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
              finale,
              later.map(() => factor),
            ),
          }
        : undefined,
  };
}

/** A readout that is a weighted sum of the laboratory-frame polarization at every node of every panel. */
function byQuadrature(finale: Finale, nodes: number, frame: number, weights: Matrix, tail?: Tail): Readout {
  const { panels } = finale.crossing;
  const fractions = panels.map(() => [...gaussLegendre(nodes).nodes]);
  const phases = column(
    finale,
    panels.flatMap((panel) => nodeTimes(panel, nodes)).map((time) => phaseFactor(-frame * time)),
  );
  const fill = (out: Matrix, samples: Matrix) =>
    withScope((scope) => {
      const laboratory = uninitialized(scope, samples.rows, samples.columns);
      scaleRowsInto(laboratory, samples, phases);
      multiplyInto(out, weights, laboratory);
    });
  return { fractions, offsets: offsetsOf(fractions), fill, tail };
}

function spectrum(
  finale: Finale,
  frequencies: readonly number[],
  damping: number,
  frame: number,
  nodes: number,
): Readout {
  const intervals = finale.crossing.panels.map(({ start, length }) => ({
    start: start - finale.origin,
    length,
  }));
  const weights = fourierWeights(finale.scope, intervals, nodes, { frequencies, damping, carrier: frame });
  const end = finale.cluster.length - finale.origin;
  const factors = column(
    finale,
    frequencies.map((frequency) => exponential(complex(-damping, frequency), end)),
  );
  return byQuadrature(finale, nodes, frame, weights, { first: 0, factors });
}

function integrated(finale: Finale, frame: number, { pulses, resolution, instant }: Timing): Readout {
  const { amplitude, carrier, envelope } = pulses.at(-1)!;
  // An impulse meets half of the jump that it causes.
  if (!envelope) return atTimes(finale, [0], frame, instant, scaled(conjugate(amplitude), 0.5));
  const rule = gaussLegendre(resolution.nodes);
  const weights = finale.crossing.panels.flatMap((panel) =>
    nodeTimes(panel, resolution.nodes).map((local, node) => {
      const time = local - finale.origin;
      const field = times(times(amplitude, envelope.at(time)), phaseFactor(-carrier * time));
      return scaled(conjugate(field), rule.weights[node] * panel.length);
    }),
  );
  return byQuadrature(finale, resolution.nodes, frame, column(finale, weights).reshaped(1, weights.length));
}

export function readoutOf(finale: Finale, request: SignalRequest, timing: Timing): Readout {
  const { detector } = request;
  const frame = signalFrame(request.pulses);
  switch (detector.kind) {
    case 'polarization':
      return atTimes(finale, detector.times, frame, timing.instant, ONE);
    case 'spectrum':
      return spectrum(finale, detector.frequencies, request.broadening, frame, timing.resolution.nodes);
    case 'integrated':
      return integrated(finale, frame, timing);
    case 'action':
      return atTimes(finale, [finale.cluster.length - finale.origin], frame, timing.instant, ONE);
  }
}
