/** The size of a request, in the terms that its cost depends on. Everything here is rough, and quick. */
import { coherenceOrderOf, type Block } from '../fields/diagrams.ts';
import type { SystemOutline } from '../systems/quantum-system.ts';
import type { DrivenRequest } from './driven/request.ts';
import { type Driving, drivenWorkload } from './driven/workload.ts';
import { footprintsOf } from './perturbative/clusters.ts';
import { shapeOfSignal } from './perturbative/evaluate.ts';
import { panelResolution } from './perturbative/resolution.ts';
import { axisLength, type SignalRequest } from './solver.ts';

/** What an experiment on a junction needs beside its times. */
export interface JunctionDemand {
  readonly steadyStates: number;
  readonly isBiased: boolean;
  /** Whether the bias changes with time. */
  readonly isVarying?: boolean;
  readonly hasSpectrum?: boolean;
}

/** What an experiment will ask of a solver. */
export type Demand =
  | SignalRequest
  | {
      readonly times: readonly number[];
      readonly observables: number;
      readonly excitations: number;
      /** Whether the times stand for integrals over all time. */
      readonly isIntegrated?: boolean;
      /** Whether the steady state is asked for in place of any motion. */
      readonly isSteady?: boolean;
      readonly junction?: JunctionDemand;
      /** Whether the matrix of rates is asked for in place of any motion. */
      readonly isRates?: boolean;
      /** Present where the motion is under strong fields. */
      readonly driven?: DrivenRequest;
    };

/** The nodes of one order of the series. */
export interface Layer {
  readonly blocks: readonly Block[];
  /** Nodes for each block. */
  readonly copies: number;
}

export interface Workload {
  readonly layers: readonly Layer[];
  /** Columns that cross a cluster, the samples of each crossing, and the time between samples. */
  readonly columns: number;
  readonly samples: number;
  readonly sampleSpacing: number;
  /** The farthest that a pulse's carrier is from the middle of the band. */
  readonly detuning: number;
  /** Time of free motion summed over the columns that undergo it, for each layer. */
  readonly freeTimes: readonly number[];
  /** The values along each delay and the detector. */
  readonly axisLengths: readonly number[];
  /** Whether a stationary state must be searched for, or an integral over all time. */
  readonly seeksRest: boolean;
  readonly points: number;
  readonly detected: number;
  /** Complex numbers in the answer. */
  readonly values: number;
  /** Stepping through strong fields, which no propagator shortens. */
  readonly driving?: Driving;
}

/** States at many delays typically span this many dimensions. */
const TYPICAL_RANK = 16;
/** Lifetimes after which a coherence has gone. */
const LIFETIMES = 10;

function longest(times: readonly number[]): number {
  return times.reduce((most, time) => Math.max(most, Math.abs(time)), 0);
}

function layersOf(request: SignalRequest, outline: SystemOutline): Layer[] {
  const interactions = request.pulses.map((pulse) => pulse.interactions);
  const [kets, bras] = [0, 1].map((side) => interactions.reduce((sum, counts) => sum + counts[side], 0));
  const order = kets + bras;
  const directions = request.isotropic ? outline.dipoleDirections : 1;
  // Named diagrams are propagated one by one, whether or not the result is split by them.
  const named = request.diagrams?.length ?? 1;
  const manifolds = [...outline.manifoldSizes.keys()];
  const all = manifolds.flatMap((ket) => manifolds.map((bra) => ({ ket, bra })));
  return Array.from({ length: request.detector.kind === 'action' ? order - 1 : order }, (_, index) => {
    const depth = index + 1;
    const isReached = ({ ket, bra }: Block) =>
      ket <= kets && bra <= bras && ket + bra <= depth && (ket + bra + depth) % 2 === 0;
    const leadsOn = ({ ket, bra }: Block) =>
      Math.abs(ket - bra - coherenceOrderOf(interactions)) <= order - depth;
    const components = depth === order ? directions : Math.min(directions ** depth, directions * depth ** 2);
    return {
      blocks: all.filter((block) => isReached(block) && leadsOn(block)),
      copies: components * Math.max(1, named ** (depth / order) / 2),
    };
  });
}

function signalWorkload(request: SignalRequest, outline: SystemOutline, tolerance: number): Workload {
  const resolution = panelResolution(tolerance);
  const footprints = footprintsOf(request.pulses, resolution);
  const window = Math.max(...footprints.map(({ start, end }) => end - start));
  const bandwidth = Math.max(
    ...footprints.map((footprint) => Math.min(footprint.bandwidth, outline.bandwidth + outline.fastestDecay)),
    ...footprints.map((footprint) => (footprint.bandwidth < Infinity ? footprint.bandwidth : 0)),
  );
  const perWindow =
    window > 0 ? resolution.nodes * Math.ceil((window * bandwidth) / resolution.panelPhase) : 0;
  const overlapping = request.delays.map((axis) =>
    'times' in axis ? axis.times.filter((time) => time < window).length : perWindow,
  );
  const apart = request.delays.map((axis, index) =>
    'times' in axis ? axis.times.length - overlapping[index] : axisLength(axis),
  );
  const columns = overlapping.reduce(
    (count, close, index) => count * (close + Math.min(apart[index], TYPICAL_RANK)),
    1,
  );

  const decay =
    LIFETIMES / Math.max(outline.slowestDecay + request.broadening, 1e-4 * outline.bandwidth, 1e-300);
  const spans = [...request.delays, request.detector].map((axis) =>
    'times' in axis ? longest(axis.times) : 'frequencies' in axis ? decay : 0,
  );
  const layers = layersOf(request, outline);
  const freeTimes = layers.map(() => 0);
  let depth = 0;
  request.pulses.forEach(({ interactions }, pulse) => {
    depth += interactions[0] + interactions[1];
    const isInner = pulse > 0 && pulse < request.pulses.length - 1;
    if (depth > 0 && depth <= layers.length)
      freeTimes[depth - 1] += spans[pulse] * (isInner ? 2 * TYPICAL_RANK : 2);
  });
  const shape = shapeOfSignal(request);
  const points = overlapping.reduce((count, close, index) => count * (close + apart[index]), 1);
  const detected = shape.at(-1)!;
  return {
    layers,
    columns: columns + 2,
    samples: 1 + 1.4 * perWindow,
    sampleSpacing: perWindow && window / perWindow,
    detuning: Math.max(
      ...request.pulses.map(({ envelope, carrier }) =>
        envelope ? Math.abs(carrier - outline.transitionFrequency) : 0,
      ),
    ),
    freeTimes,
    axisLengths: shape.slice(1),
    seeksRest: request.from === 'relaxed',
    points,
    detected,
    values: shape[0] * points * detected,
  };
}

export function workloadOf(demand: Demand, outline: SystemOutline, tolerance: number): Workload {
  if ('pulses' in demand) return signalWorkload(demand, outline, tolerance);
  if (demand.driven) return drivenWorkload(demand.driven, outline, tolerance);
  const top = Math.min(demand.excitations, outline.manifoldSizes.length - 1);
  const blocks = outline.manifoldSizes.flatMap((_, manifold) =>
    manifold === top || (outline.changesManifold && manifold < top) ? [{ ket: manifold, bra: manifold }] : [],
  );
  const { length } = demand.times;
  return {
    layers: [{ blocks, copies: 1 }],
    columns: 0,
    samples: 0,
    sampleSpacing: 0,
    detuning: 0,
    freeTimes: [longest(demand.times)],
    axisLengths: [length],
    seeksRest: demand.isIntegrated === true || demand.isSteady === true,
    points: length,
    detected: demand.observables,
    values: length * demand.observables,
  };
}
