import { zeros } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import {
  axisLength,
  type ComplexArray,
  detectorLength,
  partOf,
  type Progress,
  type SignalRequest,
} from '../solver.ts';
import { footprintsOf, Timeline } from './clusters.ts';
import { gridPoints, sampleAxes, transformAxes } from './delay-axes.ts';
import type { Engine } from './engine.ts';
import type { Resolution } from './resolution.ts';
import { channelCount } from './selection.ts';

/** Points of the delay grid that are swept together; this bounds the memory for their bookkeeping. */
const POINTS_TOGETHER = 50_000;

export function shapeOfSignal(request: SignalRequest): number[] {
  return [channelCount(request), ...request.delays.map(axisLength), detectorLength(request.detector)];
}

function longestTime({ delays, detector }: SignalRequest): number {
  const longest = (times: readonly number[]) =>
    times.reduce((most, time) => Math.max(most, Math.abs(time)), 0);
  return [...delays, detector].reduce((sum, axis) => sum + ('times' in axis ? longest(axis.times) : 0), 0);
}

/** The same request with its detection times ascending, and for each of those the place it had. */
function inTimeOrder(request: SignalRequest): { request: SignalRequest; places: Int32Array } {
  const { detector } = request;
  const places = new Int32Array(detectorLength(detector)).map((_, place) => place);
  const isAscending = (times: readonly number[]) =>
    times.every((time, index) => index === 0 || time >= times[index - 1]);
  if (detector.kind !== 'polarization' || isAscending(detector.times)) return { request, places };
  places.sort((a, b) => detector.times[a] - detector.times[b]);
  return {
    request: {
      ...request,
      detector: { ...detector, times: Array.from(places, (place) => detector.times[place]) },
    },
    places,
  };
}

/** The whole signal at one resolution, flat over (channel, delays..., detector). */
export function evaluateSignal(
  engine: Engine,
  asked: SignalRequest,
  [resolution, smooth]: readonly [Resolution, Resolution],
  progress: Progress,
): ComplexArray {
  const { request, places } = inTimeOrder(asked);
  const footprints = footprintsOf(request.pulses, resolution);
  const timeline = new Timeline(footprints, longestTime(request));
  const timing = { pulses: request.pulses, footprints, resolution, smooth, instant: timeline.instant };
  const size = shapeOfSignal(request).reduce((a, b) => a * b);
  const signal = { re: new Float64Array(size), im: new Float64Array(size) };

  withScope((scope) => {
    const axes = sampleAxes(scope, engine, request, timing);
    const pointCount = axes.reduce((count, axis) => count * axis.entries.length, 1);
    const channels = Array.from({ length: channelCount(request) }, () =>
      zeros(scope, pointCount, places.length),
    );
    const parts = Math.ceil(pointCount / POINTS_TOGETHER);
    for (let part = 0; part < parts; part++) {
      const first = part * POINTS_TOGETHER;
      const points = gridPoints(axes, first, Math.min(pointCount, first + POINTS_TOGETHER));
      const rows = channels.map((channel) => channel.rowRange(first, points.length));
      engine.addSignal(rows, { request, timing, timeline, points }, partOf(progress, part, parts));
    }
    channels.forEach((channel, index) => {
      withScope((work) =>
        unpack(transformAxes(work, axes, channel).data, places, signal, (index * size) / channels.length),
      );
    });
  });
  return signal;
}

function unpack(data: Float64Array, places: Int32Array, { re, im }: ComplexArray, offset: number): void {
  for (let row = 0; 2 * row < data.length; row += places.length) {
    for (let column = 0; column < places.length; column++) {
      re[offset + row + places[column]] = data[2 * (row + column)];
      im[offset + row + places[column]] = data[2 * (row + column) + 1];
    }
  }
}
