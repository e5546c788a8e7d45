/** Impulses in the order listed: the signal is the response itself, with delays for its times. */
import { withScope } from '../../numerics/memory.ts';
import type { Finding } from '../perturbative/convergence.ts';
import { axisLength, type DelayAxis, type Detector, type SignalRequest } from '../solver.ts';
import { type Contribution, type Job, samplerOf } from './job.ts';
import { fixedAxis, openAxis, panelAxis, sampleAdaptively, type TimeAxis } from './sampling.ts';
import { Transform, transformed } from './transforms.ts';

/** The panels that one system needed, from which like systems start. */
interface PanelFinding extends Finding {
  readonly edges: readonly (readonly number[] | undefined)[];
}

const hasEdges = (finding?: Finding): finding is PanelFinding => finding !== undefined && 'edges' in finding;

const INSTANT: DelayAxis = { times: [0] };

export function isImpulsive({ pulses, delays, detector }: SignalRequest): boolean {
  const isForward = (axis: DelayAxis | Detector) =>
    !('times' in axis) || axis.times.every((time) => time >= 0);
  return (
    pulses.every(({ envelope, interactions }) => !envelope && interactions[0] + interactions[1] > 0) &&
    [...delays, detector].every(isForward)
  );
}

/** The axis of the signal that each time of the response is. */
function intervalsOf({ ordering: { fields }, request, axes }: Job): DelayAxis[] {
  const between = fields
    .slice(1)
    .map(({ pulse }, place) => (pulse === fields[place].pulse ? INSTANT : axes[pulse - 1]));
  return request.detector.kind === 'action' ? between : [...between, axes[request.delays.length] ?? INSTANT];
}

/** Writes the slice at one index of an axis that has `length` entries, each of `inner` numbers. */
function placeSlice(
  out: Float64Array,
  slice: Float64Array,
  index: number,
  length: number,
  inner: number,
): void {
  for (let block = 0; block * inner < slice.length; block++)
    out.set(slice.subarray(block * inner, (block + 1) * inner), (block * length + index) * inner);
}

export function impulsiveContribution(job: Job): Contribution {
  const { request, response, ordering, goal, findings, progress } = job;
  const intervals = intervalsOf(job);
  const key = `panels ${ordering.name}`;
  const known = intervals.length > 1 && !goal.isFixed ? findings.get(key) : undefined;
  let axes: readonly TimeAxis[] = intervals.map((axis, place) => {
    if ('times' in axis) return fixedAxis(axis.times);
    const edges = hasEdges(known) && known.edges[place];
    return edges ? panelAxis(edges, request.broadening) : openAxis(response, request.broadening);
  });

  // One delay is taken a time at a time, from the shortest on, where the signal is strongest.
  const isSliced = intervals.length > 1 && !goal.isFixed;
  const sliced = [1, 0].find((place) => isSliced && 'times' in intervals[place]);
  const delays = sliced === undefined ? [0] : axes[sliced].times;
  const lengths = intervals.map(axisLength);
  const sizeFrom = (place: number) => lengths.slice(place).reduce((a, b) => a * b, 2);
  const values = new Float64Array(ordering.channels.length * sizeFrom(0));
  let [error, leastNorm] = [0, 0];
  withScope((scope) => {
    const transforms = intervals.map((axis) =>
      'times' in axis ? undefined : new Transform(scope, axis.frequencies),
    );
    const shortestFirst = [...delays.keys()].sort((a, b) => delays[a] - delays[b]);
    shortestFirst.forEach((index, done) => {
      progress(done / delays.length);
      const start = axes.map((axis, place) => (place === sliced ? fixedAxis([delays[index]]) : axis));
      const samples = sampleAdaptively(start, samplerOf(job), { ...goal, leastNorm });
      [axes, error, leastNorm] = [
        samples.axes,
        Math.max(error, samples.error),
        Math.max(leastNorm, samples.norm),
      ];
      const slice = transformed(samples.values, axes, transforms);
      placeSlice(values, slice, index, delays.length, sizeFrom((sliced ?? -1) + 1));
    });
  });
  const finding: PanelFinding = { accuracy: goal.accuracy, error, edges: axes.map((axis) => axis.edges) };
  if (!findings.has(key)) findings.set(key, finding);
  return { values, error };
}
