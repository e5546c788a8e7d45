/** Every cut, average and change of grid is a weighted sum of data points along one axis. */
import { bisectRight, range as countUpTo } from 'd3-array';
import type { Axis, Dataset } from '../result.ts';
import { bracketOf, nearestIndex, roundingOf, type SortedAxis, strideOf } from './axes.ts';

export type Stencil = readonly (readonly [index: number, weight: number])[];

const CUBIC_POINTS = 4;

/** The data point at a coordinate, if there is one. */
export function exactStencil(axis: SortedAxis, coordinate: number): Stencil | undefined {
  const index = nearestIndex(bracketOf(axis, coordinate));
  const distance = Math.abs(axis.values[axis.order.indexOf(index)] - coordinate);
  return distance <= roundingOf(axis) ? [[index, 1]] : undefined;
}

/** The cubic through the four nearest distinct points. Undefined beyond the axis: nothing is extrapolated. */
export function cubicStencil(axis: SortedAxis, coordinate: number): Stencil | undefined {
  const { values, order } = axis;
  const exact = exactStencil(axis, coordinate);
  if (exact || !(coordinate > values[0] && coordinate < values[values.length - 1])) return exact;
  const first = Math.max(0, Math.min(bisectRight(values, coordinate) - 2, values.length - CUBIC_POINTS));
  const nodes = countUpTo(first, Math.min(first + CUBIC_POINTS, values.length)).filter(
    (node) => node === first || values[node] > values[node - 1],
  );
  const lagrangeWeight = (node: number) =>
    nodes
      .filter((other) => other !== node)
      .reduce((weight, other) => (weight * (coordinate - values[other])) / (values[node] - values[other]), 1);
  return nodes.map((node) => [order[node], lagrangeWeight(node)]);
}

/** The trapezoid rule's weights for ascending values. */
export function trapezoidWeights(values: Float64Array): Float64Array {
  return values.map((value, index) => ((values[index + 1] ?? value) - (values[index - 1] ?? value)) / 2);
}

function sumAlong(values: Float64Array, length: number, stride: number, stencils: readonly Stencil[]) {
  const blocks = values.length / (length * stride);
  const sums = new Float64Array(blocks * stencils.length * stride);
  for (let block = 0; block < blocks; block++) {
    for (let row = 0; row < stencils.length; row++) {
      const target = (block * stencils.length + row) * stride;
      for (const term of stencils[row]) {
        const source = (block * length + term[0]) * stride;
        const weight = term[1];
        for (let index = 0; index < stride; index++) sums[target + index] += weight * values[source + index];
      }
    }
  }
  return sums;
}

/**
 * Replaces an axis by `axis`, with one stencil for each of its values; without `axis`, removes it with one stencil.
 * Sampling errors of neighbours are correlated, so they add linearly, which is their upper bound.
 */
export function combineAlong(
  dataset: Dataset,
  position: number,
  stencils: readonly Stencil[],
  axis?: Axis,
): Dataset {
  const { axes, re, im, standardError } = dataset;
  const sum = (values: Float64Array, used: readonly Stencil[]) =>
    sumAlong(values, axes[position].values.length, strideOf(axes, position), used);
  const unsigned = (stencil: Stencil): Stencil => stencil.map(([index, weight]) => [index, Math.abs(weight)]);
  return {
    ...dataset,
    axes: axes.flatMap((own, ownPosition) => (ownPosition === position ? (axis ?? []) : own)),
    re: sum(re, stencils),
    im: im && sum(im, stencils),
    standardError: standardError && sum(standardError, stencils.map(unsigned)),
  };
}

/** The part at one index of an axis, without that axis. Along the first axis nothing is copied. */
export function sliceAt(dataset: Dataset, position: number, index: number): Dataset {
  if (position > 0) return combineAlong(dataset, position, [[[index, 1]]]);
  const stride = strideOf(dataset.axes, 0);
  const part = (values: Float64Array) => values.subarray(index * stride, (index + 1) * stride);
  const { axes, re, im, standardError } = dataset;
  return {
    ...dataset,
    axes: axes.slice(1),
    re: part(re),
    im: im && part(im),
    standardError: standardError && part(standardError),
  };
}
