/** Means over a Gaussian or a Lorentzian distribution of t. */
import {
  type Complex,
  complex,
  magnitude,
  minus,
  ONE,
  plus,
  reciprocal,
  scaled,
  times,
} from '../../numerics/complex.ts';
import { faddeeva } from '../../numerics/faddeeva.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { resolvent } from './pencil.ts';

export interface Distribution {
  readonly shape: 'gaussian' | 'lorentzian';
  /** The standard deviation, or the half width at half maximum. */
  readonly width: number;
}

/** Below this |μσ| the moments of the Gaussian give more digits than a difference does. */
const SMALL = 0.02;
const GAUSSIAN_REACH = 8;
const NODES = 8;
const FIRST_PANELS = 16;
const MOST_PANELS = 4000;

/** ⟨s/(1 + μs)⟩ for s of mean 0. Source: Nagib and Walker 2025, Eqs. 14 and E2, in a form that cannot overflow. */
function centredMean(mu: Complex, { shape, width }: Distribution): Complex {
  if (shape === 'lorentzian') {
    const opposite = complex(0, mu.im > 0 ? -width : width);
    return times(opposite, reciprocal(plus(ONE, times(mu, opposite))));
  }
  if (magnitude(mu) * width < SMALL) {
    const square = scaled(times(mu, mu), width ** 2);
    const series = [945, 105, 15, 3, 1].reduce(
      (sum, moment) => plus(times(sum, square), complex(moment)),
      complex(10395),
    );
    return scaled(times(mu, series), -(width ** 2));
  }
  const inverse = reciprocal(mu);
  const z = scaled(inverse, (inverse.im > 0 ? 1 : -1) / (Math.SQRT2 * width));
  return times(inverse, minus(ONE, times(complex(0, -Math.sqrt(Math.PI)), times(z, faddeeva(z)))));
}

/** ⟨−t/(1 + λt)⟩ for t distributed about `centre`. */
export function meanWeight(value: Complex, centre: number, distribution: Distribution): Complex {
  const factor = resolvent(value, centre);
  const about = times(factor, centredMean(times(value, factor), distribution));
  return scaled(times(factor, plus(complex(centre), about)), -1);
}

/** A variable u in (−1, 1) over which the distribution is bounded. */
function mappingOf({ shape, width }: Distribution) {
  if (shape === 'lorentzian')
    return {
      valueAt: (u: number) => width * Math.tan((Math.PI * u) / 2),
      placeOf: (t: number) => (2 * Math.atan(t / width)) / Math.PI,
      weightAt: () => 0.5,
    };
  return {
    valueAt: (u: number) => GAUSSIAN_REACH * width * u,
    placeOf: (t: number) => t / (GAUSSIAN_REACH * width),
    weightAt: (u: number) =>
      (GAUSSIAN_REACH * Math.exp(-0.5 * (GAUSSIAN_REACH * u) ** 2)) / Math.sqrt(2 * Math.PI),
  };
}

/**
 * The mean of any function by adaptive quadrature, each value to `accuracy` of the largest in its group of `groupSize`.
 * Panels are graded towards the `poles`, so that no narrow resonance falls between the nodes.
 */
export function meanByQuadrature(
  valuesAt: (t: number) => Float64Array,
  distribution: Distribution,
  { poles, accuracy, groupSize }: { poles: readonly Complex[]; accuracy: number; groupSize: number },
): { mean: Float64Array; isConverged: boolean } {
  const { valueAt, placeOf, weightAt } = mappingOf(distribution);
  const { nodes, weights } = gaussLegendre(NODES);
  const integral = (low: number, high: number) => {
    let sum: Float64Array | undefined;
    nodes.forEach((node, index) => {
      const u = low + node * (high - low);
      const weight = weights[index] * (high - low) * weightAt(u);
      sum = valuesAt(valueAt(u)).map((value, at) => (sum?.[at] ?? 0) + weight * value);
    });
    return { low, high, sum: sum! };
  };
  const graded = poles.flatMap(({ re, im }) =>
    [-30, -3, 3, 30].map((widths) => Number(placeOf(re + widths * im).toPrecision(6))),
  );
  const even = Array.from({ length: FIRST_PANELS + 1 }, (_, index) => (2 * index) / FIRST_PANELS - 1);
  const edges = [...new Set([...even, ...graded.filter((u) => Math.abs(u) < 1)])].sort((a, b) => a - b);
  const open = edges.slice(1).map((high, index) => integral(edges[index], high));
  const mean = open.map(({ sum }) => sum).reduce((total, sum) => total.map((value, at) => value + sum[at]));
  const scales = Array.from({ length: mean.length / groupSize }, (_, group) =>
    mean
      .subarray(group * groupSize, (group + 1) * groupSize)
      .reduce((most, value) => Math.max(most, Math.abs(value)), 1e-12),
  );
  for (let panels = 0; open.length > 0 && panels < MOST_PANELS; panels++) {
    const { low, high, sum } = open.shift()!;
    const halves = [integral(low, (low + high) / 2), integral((low + high) / 2, high)];
    const change = sum.map((value, at) => halves[0].sum[at] + halves[1].sum[at] - value);
    change.forEach((value, at) => (mean[at] += value));
    if (change.some((value, at) => Math.abs(value) > accuracy * scales[Math.floor(at / groupSize)]))
      open.push(...halves);
  }
  return { mean, isConverged: open.length === 0 };
}
