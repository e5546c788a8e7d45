/**
 * The first two integrals of a third-order convolution:
 * X(u, t₂, t₃) = ∫ f₁(u − t₁) R(t₁, t₂, t₃) dt₁, and Y(s, t₃) = ∫ f₂(s′ − c₂) X(s′ − c₁, s − s′, t₃) ds′ over s′ < s.
 * Y is what a third interaction at time s finds. X is worked out panel by panel, once for all delays.
 */
import { entryOf } from '../../data/collections.ts';
import { multiplyInto, product } from '../../numerics/algebra.ts';
import { compressColumns, type LowRank } from '../../numerics/low-rank.ts';
import { type Matrix, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import {
  evenEdges,
  interpolationWeights,
  LazyPanels,
  type Leaf,
  nodesOf,
  PANEL_NODES,
  panelAt,
} from '../../numerics/panels.ts';
import { addMultiple, type Drive, forEachNode, phaseLimits } from './drive.ts';
import { type Job, samplerOf } from './job.ts';
import { panelAxis, profileOf, type Samples } from './sampling.ts';
import { matrixOf } from './transforms.ts';

const BLOCK = PANEL_NODES ** 2;
/** The phase, at the response's own rate, across the first panel of t₂ and across the narrowest. */
const FIRST_PHASE = 12;
const LEAST_PHASE = 0.5;

/** The response on one panel of t₂, by channel; and X on each panel of u, by channel. */
interface Slab {
  readonly responses: readonly Matrix[];
  readonly blocks: Map<number, readonly LowRank[]>;
}

/** Fine panels up to `reach`, over which pulses overlap, and from there on those of the response. */
export function edgesAfter(start: number, reach: number, widest: number, own: readonly number[]): number[] {
  const fine = reach > start ? evenEdges(start, reach, widest) : [start];
  return [...fine, ...own.slice(1).map((edge) => reach + edge)];
}

export class Prepared {
  private readonly scope: Scope;
  private readonly job: Job;
  private readonly drives: readonly Drive[];
  private readonly probe: Samples;
  private readonly rate: number;
  private readonly phaseLimit: number;
  private readonly edges: readonly number[];
  /** Takes the nodes of t₁ to those of u. */
  private readonly firstIntegral: Matrix;
  private readonly slabs: LazyPanels<Slab>;
  /** Beyond this t₂ the response has gone. */
  private readonly longest: number;
  private readonly squaredSize: number;

  /** `probe` has the panels of t₁ and t₃, and `rate` is how fast the response varies. */
  constructor(scope: Scope, job: Job, drives: readonly Drive[], probe: Samples, rate: number) {
    const [first] = drives;
    const limits = phaseLimits(job.goal.accuracy);
    const [{ edges = [], damping }, middle] = probe.axes;
    this.scope = scope;
    this.job = job;
    this.drives = drives;
    this.probe = probe;
    this.rate = rate;
    this.phaseLimit = limits.quadrature;
    const last = edges.at(-1)! + (damping === undefined ? first.start : first.end);
    const all = edgesAfter(first.start, first.end, limits.interpolation / (first.rate + rate), edges);
    this.edges = [...all.filter((edge) => edge < last), last];
    this.firstIntegral = this.integralOver(edges);
    this.slabs = new LazyPanels(job.response.fixedPanels?.width ?? FIRST_PHASE / rate, (start, end) =>
      this.slabOver(start, end),
    );
    this.longest = middle.edges?.at(-1) ?? Infinity;
    this.squaredSize = probe.norm ** 2 / (middle.edges ? this.longest / 8 : middle.times.length);
  }

  /** Y by (s, t₃), for each channel. The times s and the centres of the first two pulses share their origin. */
  at(scope: Scope, times: Float64Array, centres: readonly number[]): Matrix[] {
    const columns = this.probe.axes[2].times.length;
    const results = this.job.ordering.channels.map(() => zeros(scope, times.length, columns));
    for (const [slab, kernels] of this.kernelsAt(scope, times, centres)) {
      for (const [panel, kernel] of kernels) {
        entryOf(slab.blocks, panel, () => this.blocksOf(slab, panel)).forEach(
          ({ basis, coefficients }, channel) =>
            multiplyInto(results[channel], product(scope, kernel, basis), coefficients, true),
        );
      }
    }
    return results;
  }

  /** For each pair of panels, the weight of each (u, t₂) node at each s. */
  private kernelsAt(scope: Scope, times: Float64Array, [firstCentre, centre]: readonly number[]) {
    const { edges, slabs } = this;
    const drive = this.drives[1];
    const kernels = new Map<Slab, Map<number, Matrix>>();
    const [alongFirst, alongSecond] = [new Float64Array(PANEL_NODES), new Float64Array(PANEL_NODES)];
    const depositor = (row: number, leaf: Leaf<Slab>, panel: number) => {
      const ofSlab = entryOf(kernels, leaf.value, () => new Map());
      const { data } = entryOf(ofSlab, panel, () => zeros(scope, times.length, BLOCK));
      return (time: number, weight: number) => {
        interpolationWeights(alongFirst, edges[panel], edges[panel + 1], time - firstCentre);
        interpolationWeights(alongSecond, leaf.start, leaf.end, times[row] - time);
        const { re, im } = drive.at(time - centre);
        addOuter(data, 2 * BLOCK * row, alongFirst, alongSecond, weight * re, weight * im);
      };
    };
    const rate = drive.rate + this.drives[0].rate + 2 * this.rate;
    times.forEach((time, row) => {
      const from = Math.max(centre + drive.start, firstCentre + edges[0], time - this.longest);
      const to = Math.min(centre + drive.end, firstCentre + edges.at(-1)!, time);
      if (!drive.envelope) {
        if (time - centre > this.longest || centre - firstCentre > edges.at(-1)!) return;
        depositor(row, slabs.at(Math.max(0, time - centre)), panelAt(edges, centre - firstCentre))(centre, 1);
        return;
      }
      for (let gap = time - to; gap < time - from;) {
        const leaf = slabs.at(gap);
        const [low, high] = [Math.max(from, time - leaf.end), time - gap];
        for (let panel = panelAt(edges, low - firstCentre); firstCentre + edges[panel] < high; panel++) {
          if (panel + 1 === edges.length) break;
          const range = [
            Math.max(low, firstCentre + edges[panel]),
            Math.min(high, firstCentre + edges[panel + 1]),
          ] as const;
          forEachNode(range, rate, this.phaseLimit, depositor(row, leaf, panel));
        }
        gap = leaf.end;
      }
    });
    return kernels;
  }

  private integralOver(edges: readonly number[]): Matrix {
    const points = nodesOf(this.edges);
    const integral = zeros(this.scope, points.length, (edges.length - 1) * PANEL_NODES);
    const { data, columns } = integral;
    const panels = { edges, rate: this.rate, phaseLimit: this.phaseLimit };
    points.forEach((point, row) => {
      this.drives[0].project(panels, point, -1, (first, weights, factor) =>
        addMultiple(data, 2 * (row * columns + first), weights, factor),
      );
    });
    return integral;
  }

  private slabOver(start: number, end: number): Slab | undefined {
    const { goal, ordering, response } = this.job;
    if (end - start > 1.5 * (response.fixedPanels?.width ?? Infinity)) return undefined;
    const axes = [this.probe.axes[0], panelAxis([start, end]), this.probe.axes[2]];
    const values = samplerOf(this.job)(axes.map((axis) => axis.times));
    const { errors, squaredNorm } = profileOf(values, axes, 1);
    const volume = axes.reduce((size, axis) => size * axis.edges!.at(-1)!, 1);
    const scale = Math.max(squaredNorm, this.squaredSize * (end - start));
    const allowed = Math.max(goal.accuracy ** 2 * scale, goal.noise ** 2 * volume);
    if (!goal.isFixed && errors[0] > allowed && (end - start) * this.rate > LEAST_PHASE) return undefined;
    const rows = axes[0].times.length;
    const all = matrixOf(this.scope, values, ordering.channels.length * rows);
    return {
      responses: ordering.channels.map((_, channel) => all.rowRange(channel * rows, rows)),
      blocks: new Map(),
    };
  }

  private blocksOf({ responses }: Slab, panel: number): LowRank[] {
    const integral = this.firstIntegral.rowRange(panel * PANEL_NODES, PANEL_NODES);
    return responses.map((response) =>
      withScope((work) => {
        const block = product(work, integral, response).reshaped(BLOCK, response.columns / PANEL_NODES);
        return compressColumns(this.scope, block, Math.max(1e-13, this.job.goal.accuracy / 10), BLOCK)!;
      }),
    );
  }
}

/** Adds (re + i im) first ⊗ second. */
function addOuter(
  out: Float64Array,
  start: number,
  first: Float64Array,
  second: Float64Array,
  re: number,
  im: number,
) {
  for (let row = 0, at = start; row < PANEL_NODES; row++) {
    const rowRe = re * first[row];
    const rowIm = im * first[row];
    for (let column = 0; column < PANEL_NODES; column++, at += 2) {
      out[at] += rowRe * second[column];
      out[at + 1] += rowIm * second[column];
    }
  }
}
