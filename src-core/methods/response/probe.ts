/** What a convolution must know beforehand: its fields, and the panels on which the response is smooth. */
import { Drive, phaseLimits } from './drive.ts';
import { type Job, samplerOf } from './job.ts';
import { leadOf, type Range, rangeOf } from './reach.ts';
import { firstEdges, fixedAxis, openAxis, panelAxis, sampleAdaptively, type Samples } from './sampling.ts';

/** The field that reads the response, where there is one, comes last. */
export function drivesOf({ request: { pulses, detector }, ordering, response, goal }: Job): Drive[] {
  const driveOf = (shape: ConstructorParameters<typeof Drive>[0], pulse: number, sign: 1 | -1) =>
    new Drive(shape, { pulse, sign }, response.frequency, goal.accuracy);
  const drives = ordering.fields.map(({ pulse, sign }) => driveOf(pulses[pulse], pulse, sign));
  const last = pulses.length - 1;
  if (detector.kind === 'integrated') return [...drives, driveOf(pulses[last], last, -1)];
  return detector.kind === 'polarization' ? [...drives, driveOf({ carrier: 0 }, last, -1)] : drives;
}

/** The range of each time of the response. */
function intervalRanges(
  { request: { detector } }: Job,
  drives: readonly Drive[],
  delays: readonly Range[],
): Range[] {
  const ranges = drives.slice(1).map((later, place): Range => {
    const earlier = drives[place];
    const isRead = detector.kind === 'polarization' && place === drives.length - 2;
    const [start, end] = isRead ? rangeOf(detector.times) : [later.start, later.end];
    const [low, high] = leadOf(delays, earlier.pulse, later.pulse);
    return [Math.max(0, low + start - earlier.end), Math.max(0, high + end - earlier.start)];
  });
  return detector.kind === 'spectrum' ? [...ranges, [0, Infinity]] : ranges;
}

/** Settles the panels of the first and last time, on a few values of the one between. */
export function probeOf(job: Job, drives: readonly Drive[], delays: readonly Range[]): Samples {
  const { response, request } = job;
  const axes = intervalRanges(job, drives, delays).map(([low, high], place) => {
    if (high === Infinity) return openAxis(response, request.broadening);
    if (place === 1) return fixedAxis([...new Set([low, (low + high) / 2, high])]);
    return panelAxis(firstEdges(response, high * (1 + 1e-6) + 1e-6 / response.bandwidth));
  });
  return sampleAdaptively(axes, samplerOf(job), job.goal);
}

/** How fast the response varies, as the panels that it needed tell. */
export function rateOf({ response, goal }: Job, { axes }: Samples): number {
  const rates = axes.map(({ edges = [] }) => {
    const widths = edges.slice(1).map((edge, panel) => edge - edges[panel]);
    const typical = widths.sort((a, b) => a - b)[widths.length >> 1];
    return widths.length > 1 ? (0.5 * phaseLimits(goal.accuracy).interpolation) / typical : 0;
  });
  return Math.max(response.bandwidth, ...rates);
}
