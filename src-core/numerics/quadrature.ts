/** ∫₀¹ f(x) dx ≈ Σ weights[k]·f(nodes[k]). Rules are shared between callers, which must not change them. */
export interface QuadratureRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** The first guess has two digits or more, and each step doubles them. */
const NEWTON_STEPS = 5;

const rules = new Map<number, QuadratureRule>();

/** Pₙ(x) and its derivative, from (k + 1)·Pₖ₊₁ = (2k + 1)·x·Pₖ − k·Pₖ₋₁. */
function legendre(degree: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let k = 1; k < degree; k++) {
    const next = ((2 * k + 1) * x * value - k * previous) / (k + 1);
    previous = value;
    value = next;
  }
  return { value, slope: (degree * (previous - x * value)) / ((1 - x) * (1 + x)) };
}

function makeRule(count: number): QuadratureRule {
  const nodes = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let index = 0; index < count / 2; index++) {
    let root = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const { value, slope } = legendre(count, root);
      root -= value / slope;
    }
    const mirror = count - 1 - index;
    nodes[index] = (1 - root) / 2;
    nodes[mirror] = (1 + root) / 2;
    weights[index] = weights[mirror] = 1 / ((1 - root) * (1 + root) * legendre(count, root).slope ** 2);
  }
  rules.set(count, { nodes, weights });
  return { nodes, weights };
}

/** Ascending nodes on [0, 1]; exact for polynomials of degree below 2·count (Abramowitz and Stegun 25.4.29). */
export function gaussLegendre(count: number): QuadratureRule {
  if (!Number.isInteger(count) || count < 1)
    throw new RangeError(`A quadrature rule cannot have ${count} nodes.`);
  return rules.get(count) ?? makeRule(count);
}
