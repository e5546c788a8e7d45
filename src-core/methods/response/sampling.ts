/** Samples a response on panels, which are halved until it is smooth on each, and added until it has decayed. */
import { evenEdges, nodesOf, PANEL_NODES, roughness, weightsOf } from '../../numerics/panels.ts';
import type { Response } from './response.ts';

/** One time argument of a response: at given times, or, if it has edges, at the nodes of those panels. */
export interface TimeAxis {
  readonly times: Float64Array;
  readonly edges?: readonly number[];
  /** Present if the axis runs to infinity, where the response counts times exp(−damping t). */
  readonly damping?: number;
  /** Whether such an axis ends before the response does. */
  readonly isCut?: boolean;
}

export interface Samples {
  readonly axes: readonly TimeAxis[];
  /** Flat over (channel, axes...), as (re, im) pairs. */
  readonly values: Float64Array;
  readonly norm: number;
  readonly error: number;
}

export interface SamplingGoal {
  readonly accuracy: number;
  /** The share of that accuracy which is aimed for. */
  readonly margin?: number;
  /** Errors are relative to the norm, or to this if it is larger. */
  readonly leastNorm: number;
  /** Values below this are rounding error. */
  readonly noise: number;
  /** Whether the first panels are the last. */
  readonly isFixed?: boolean;
}

/** The phase across the first panel at the guessed bandwidth, and the growth of those that follow. */
const FIRST_PHASE = 8;
const GROWTH = 1.4;
const EXTENSION = 1.3;
/** By how many axes have panels. */
const MOST_PANELS = [0, 1000, 128, 40];
/** Beyond this many on an axis, samples are no longer cheap. */
const FEW_PANELS = 40;
const MOST_ROUNDS = 24;
/** What a polynomial leaves out is at most about this share of its two highest terms. */
const LEFT_OUT = 0.2;

export const fixedAxis = (times: ArrayLike<number>): TimeAxis => ({ times: Float64Array.from(times) });

export function panelAxis(edges: readonly number[], damping?: number): TimeAxis {
  return { times: nodesOf(edges), edges, damping };
}

/** A first guess: ever wider panels. */
export function widening(end: number, bandwidth: number): number[] {
  const edges = [0];
  for (let width = FIRST_PHASE / bandwidth; edges.at(-1)! < end; width *= GROWTH)
    edges.push(edges.at(-1)! + width);
  return edges.map((edge) => (edge * end) / edges.at(-1)!);
}

export function firstEdges({ fixedPanels, bandwidth }: Response, end: number, damping = 0): number[] {
  return fixedPanels ? evenEdges(0, end, fixedPanels.width) : widening(end, bandwidth + damping);
}

export function openAxis(response: Response, damping: number): TimeAxis {
  const edges = firstEdges(response, response.duration(damping), damping);
  return { ...panelAxis(edges, damping), isCut: response.fixedPanels?.fades };
}

/** The weight of each sample in the squared norm. */
function measureOf({ times, edges, damping = 0 }: TimeAxis): Float64Array {
  return edges
    ? weightsOf(edges).map((weight, at) => weight * Math.exp(-2 * damping * times[at]))
    : times.map(() => 1);
}

function outerProduct(measures: readonly Float64Array[]): Float64Array {
  return measures.reduce((outer, inner) => {
    const product = new Float64Array(outer.length * inner.length);
    for (let at = 0; at < product.length; at++)
      product[at] = outer[Math.floor(at / inner.length)] * inner[at % inner.length];
    return product;
  }, Float64Array.of(1));
}

/** Along one axis, summed over the others: the squared size at each node, and the squared error of each panel. */
export function profileOf(values: Float64Array, axes: readonly TimeAxis[], place: number) {
  const { times, edges = [], damping = 0 } = axes[place];
  const outer = outerProduct(axes.slice(0, place).map(measureOf));
  const inner = outerProduct(axes.slice(place + 1).map(measureOf));
  const factors = times.map((time) => Math.exp(-damping * time));
  const [sizes, errors] = [new Float64Array(times.length), new Float64Array(edges.length - 1)];
  const line = new Float64Array(2 * times.length);
  const stride = 2 * inner.length;
  for (let block = 0; block * stride * times.length < values.length; block++) {
    for (let column = 0; column < inner.length; column++) {
      const weight = outer[block % outer.length] * inner[column];
      for (let node = 0, at = block * stride * times.length + 2 * column; node < times.length; node++) {
        const re = (line[2 * node] = factors[node] * values[at]);
        const im = (line[2 * node + 1] = factors[node] * values[at + 1]);
        sizes[node] += weight * (re * re + im * im);
        at += stride;
      }
      for (let panel = 0, at = 0; panel < errors.length; panel++, at += 2 * PANEL_NODES)
        errors[panel] += weight * (roughness(line, at, 2) + roughness(line, at + 1, 2));
    }
  }
  const weights = weightsOf(edges);
  return {
    squaredNorm: sizes.reduce((sum, size, node) => sum + size * weights[node], 0),
    errors: errors.map((error, panel) => LEFT_OUT ** 2 * error * (edges[panel + 1] - edges[panel])),
    // As if the last few nodes went on for as long again. That is generous, since a cut also ripples the weak wings.
    tail: axes[place].damping === undefined ? 0 : Math.max(...sizes.subarray(-4)) * edges.at(-1)!,
  };
}

type Profile = ReturnType<typeof profileOf>;

const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);

/** `budget` is the squared error that the panels may leave, and the tail as well. */
function improved(axis: TimeAxis, { errors, tail }: Profile, budget: number, most: number): TimeAxis {
  const old = axis.edges!;
  const isRough = (panel: number) => sum(errors) > budget && errors[panel] > budget / errors.length;
  const edges = [0];
  for (const panel of errors.keys()) {
    if (isRough(panel)) edges.push((old[panel] + old[panel + 1]) / 2);
    edges.push(old[panel + 1]);
  }
  const width = edges.at(-1)! - edges.at(-2)!;
  if (tail > budget && !axis.isCut) {
    while (edges.at(-1)! < EXTENSION * old.at(-1)!) edges.push(edges.at(-1)! + width);
  }
  const isTooLong = edges.length > most + 1;
  if (edges.length === old.length || (isTooLong && axis.damping === undefined)) return axis;
  if (!isTooLong) return { ...panelAxis(edges, axis.damping), isCut: axis.isCut };
  return { ...panelAxis(edges.slice(0, most + 1), axis.damping), isCut: true };
}

export function sampleAdaptively(
  first: readonly TimeAxis[],
  evaluate: (times: readonly Float64Array[]) => Float64Array,
  goal: SamplingGoal,
): Samples {
  const { leastNorm, noise, margin = 1 } = goal;
  const free = [...first.keys()].filter((place) => first[place].edges);
  for (let axes = first, round = 1; ; round++) {
    const values = evaluate(axes.map((axis) => axis.times));
    if (free.length === 0 || goal.isFixed) return { axes, values, norm: 0, error: 0 };
    const isCheap = axes.every(({ edges = [] }) => edges.length <= FEW_PANELS);
    const accuracy = (isCheap ? margin : 1) * goal.accuracy;
    const profiles = free.map((place) => profileOf(values, axes, place));
    const norm = Math.sqrt(profiles[0].squaredNorm);
    const volume = axes.reduce((product, axis) => product * sum(measureOf(axis)), 1);
    const scale = Math.max(norm, leastNorm, (noise * Math.sqrt(volume)) / accuracy, Number.MIN_VALUE);
    const error = Math.sqrt(sum(profiles.map(({ errors, tail }) => sum(errors) + tail))) / scale;
    const budget = (accuracy * scale) ** 2 / (2 * free.length);
    const next = [...axes];
    free.forEach((place, index) => {
      next[place] = improved(axes[place], profiles[index], budget, MOST_PANELS[free.length]);
    });
    if (!(error > accuracy) || round === MOST_ROUNDS || next.every((axis, place) => axis === axes[place])) {
      const hasTail = (place: number) =>
        (profiles[free.indexOf(place)]?.tail ?? 0) > (goal.accuracy * scale) ** 2;
      return { axes: axes.map((axis, place) => ({ ...axis, isCut: hasTail(place) })), values, norm, error };
    }
    axes = next;
  }
}
