/** Any signal of first or third order, from a theory's impulsive response functions. */
import { coherenceOrderOf, orderOf } from '../../fields/diagrams.ts';
import { exponentiate } from '../../numerics/exponentiate.ts';
import type { Finding } from '../perturbative/convergence.ts';
import { shapeOfSignal } from '../perturbative/evaluate.ts';
import {
  axisLength,
  type ComplexArray,
  type DelayAxis,
  partOf,
  type Progress,
  type SignalRequest,
} from '../solver.ts';
import { convolvedContribution } from './convolution.ts';
import { impulsiveContribution, isImpulsive } from './impulsive.ts';
import { orderingsOf } from './orderings.ts';
import { delayRanges } from './reach.ts';
import type { Response } from './response.ts';

/** The share of the tolerance that sampling aims for. A single time is cheap, so it gets less. */
const SAMPLING_SHARES = { first: 0.02, third: 0.6 };
const ROUNDING = 1e-12;

/** The number of times in the response that a request needs. */
export function responseOrder({ pulses, detector }: SignalRequest): number {
  return orderOf(pulses.map((pulse) => pulse.interactions)) - (detector.kind === 'action' ? 1 : 0);
}

function samplingAccuracy(request: SignalRequest, tolerance: number): number {
  return Math.max(1e-10, tolerance * SAMPLING_SHARES[responseOrder(request) > 1 ? 'third' : 'first']);
}

/** Each axis of a signal, with the frequency at which the frame turns along it. */
function framedAxes({ pulses, delays, detector }: SignalRequest, frequency: number) {
  const axes = [
    ...delays,
    ...(detector.kind === 'polarization' || detector.kind === 'spectrum' ? [detector] : []),
  ];
  return axes.map((axis: DelayAxis, index) => {
    const frame = frequency * coherenceOrderOf(pulses.slice(0, index + 1).map((pulse) => pulse.interactions));
    const shifted = 'times' in axis ? axis : { frequencies: axis.frequencies.map((value) => value - frame) };
    return { axis: shifted, frame };
  });
}

/** Multiplies by exp(−i frame t) along an axis whose entries are `inner` numbers long. */
function leaveFrame(values: Float64Array, times: readonly number[], frame: number, inner: number): void {
  const phases = new Float64Array(2 * times.length);
  for (let index = 0; index < times.length; index++) phases[2 * index + 1] = -frame * times[index];
  exponentiate(phases);
  for (let at = 0; at < values.length;) {
    for (let index = 0; index < phases.length; index += 2) {
      for (const end = at + inner; at < end; at += 2) {
        const re = values[at];
        values[at] = re * phases[index] - values[at + 1] * phases[index + 1];
        values[at + 1] = re * phases[index + 1] + values[at + 1] * phases[index];
      }
    }
  }
}

function addChannels({ re, im }: ComplexArray, values: Float64Array, channels: readonly number[]): void {
  const size = values.length / (2 * channels.length);
  channels.forEach((channel, place) => {
    for (let index = channel * size, at = 2 * place * size; index < (channel + 1) * size; index++, at += 2) {
      re[index] += values[at];
      im[index] += values[at + 1];
    }
  });
}

/** A finite pulse does not see a polarization that turns the other way. */
function isCounterRotating({ detector, pulses }: SignalRequest): boolean {
  const coherence = coherenceOrderOf(pulses.map((pulse) => pulse.interactions));
  return detector.kind === 'integrated' && coherence < 0 && pulses.at(-1)!.envelope !== undefined;
}

/** The sum over `responses`, each of which has a frame of its own. `findings` pass panels on to like systems. */
export function signalOfResponses(
  responses: readonly Response[],
  request: SignalRequest,
  { tolerance, findings }: { tolerance: number; findings: Map<string, Finding> },
  progress: Progress,
): { signal: ComplexArray; error: number } {
  const size = shapeOfSignal(request).reduce((a, b) => a * b);
  const signal = { re: new Float64Array(size), im: new Float64Array(size) };
  const accuracy = samplingAccuracy(request, tolerance);
  const orderings = orderingsOf(request, (fields) => delayRanges(request, fields, accuracy) !== undefined);
  const jobs = isCounterRotating(request)
    ? []
    : responses.flatMap((response) => orderings.map((ordering) => ({ response, ordering })));
  const contributionOf = isImpulsive(request) ? impulsiveContribution : convolvedContribution;
  const errors = jobs.map(({ response, ordering }, index) => {
    const framed = framedAxes(request, response.frequency);
    const axes = framed.map(({ axis }) => axis);
    const fieldSize = ordering.terms[0].tensor.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const goal = {
      accuracy,
      margin: response.margin,
      leastNorm: 0,
      noise: ROUNDING * response.size * fieldSize,
      isFixed: response.fixedPanels !== undefined,
    };
    const job = { request, response, ordering, axes, goal, findings };
    const { values, error } = contributionOf({ ...job, progress: partOf(progress, index, jobs.length) });
    framed.forEach(({ axis, frame }, place) => {
      const inner = axes.slice(place + 1).reduce((count, later) => count * axisLength(later), 2);
      if ('times' in axis && frame !== 0) leaveFrame(values, axis.times, frame, inner);
    });
    addChannels(signal, values, ordering.channels);
    return Math.hypot(error, response.error);
  });
  return { signal, error: Math.max(0, ...errors) };
}
