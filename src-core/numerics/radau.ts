/** Collocation at Radau points, which is of order 2s − 1 and damps what it cannot resolve (Hairer and Wanner 1996, IV.5). */
import { gaussLegendre } from './quadrature.ts';

const BRACKETS = 1000;

/** Pₛ − Pₛ₋₁ at 2x − 1. */
function radauPolynomial(count: number, x: number): number {
  let [previous, value] = [1, 2 * x - 1];
  for (let k = 1; k < count; k++)
    [previous, value] = [value, ((2 * k + 1) * (2 * x - 1) * value - k * previous) / (k + 1)];
  return value - previous;
}

/** Ascending on (0, 1], the last at 1. For up to about 20 nodes. */
export function radauNodes(count: number): number[] {
  const nodes: number[] = [];
  for (let bracket = 0; nodes.length < count - 1; bracket++) {
    let [low, high] = [bracket / BRACKETS, (bracket + 1) / BRACKETS];
    const isPositive = radauPolynomial(count, low) > 0;
    if (radauPolynomial(count, high) > 0 === isPositive) continue;
    while (high - low > Number.EPSILON) {
      const middle = (low + high) / 2;
      if (radauPolynomial(count, middle) > 0 === isPositive) low = middle;
      else high = middle;
    }
    nodes.push(low);
  }
  return [...nodes, 1];
}

/** The weights that interpolate values at the nodes to x. */
export function interpolationWeights(nodes: readonly number[], x: number): number[] {
  return nodes.map((own) =>
    nodes.reduce((weight, other) => (other === own ? weight : (weight * (x - other)) / (own - other)), 1),
  );
}

/** The weights that integrate that interpolant from 0 to x. */
export function integrationWeights(nodes: readonly number[], x: number): number[] {
  const rule = gaussLegendre(nodes.length);
  const samples = Array.from(rule.nodes, (node) => interpolationWeights(nodes, node * x));
  return nodes.map(
    (_, own) => x * samples.reduce((sum, weights, index) => sum + rule.weights[index] * weights[own], 0),
  );
}
