/** Functions as polynomials on panels, known by their values at each panel's Gauss-Legendre nodes. */
import { gaussLegendre } from './quadrature.ts';

export const PANEL_NODES = 12;

const PANEL_RULE = gaussLegendre(PANEL_NODES);

function legendreValues(x: number): number[] {
  const values = [1, x];
  for (let n = 1; n + 1 < PANEL_NODES; n++)
    values.push(((2 * n + 1) * x * values[n] - n * values[n - 1]) / (n + 1));
  return values;
}

/** Row n takes the values at the nodes to the coefficient of the Legendre polynomial Pₙ. */
export const TO_LEGENDRE: readonly Float64Array[] = Array.from({ length: PANEL_NODES }, (_, n) =>
  PANEL_RULE.nodes.map((node, at) => (2 * n + 1) * PANEL_RULE.weights[at] * legendreValues(2 * node - 1)[n]),
);

const BARYCENTRIC = PANEL_RULE.nodes.map(
  (node, at) => (-1) ** at * Math.sqrt(node * (1 - node) * PANEL_RULE.weights[at]),
);

function alongPanels(
  edges: readonly number[],
  valueOf: (start: number, width: number, node: number) => number,
): Float64Array {
  const values = new Float64Array((edges.length - 1) * PANEL_NODES);
  for (let panel = 0, at = 0; panel + 1 < edges.length; panel++) {
    for (let node = 0; node < PANEL_NODES; node++)
      values[at++] = valueOf(edges[panel], edges[panel + 1] - edges[panel], node);
  }
  return values;
}

export function nodesOf(edges: readonly number[]): Float64Array {
  return alongPanels(edges, (start, width, node) => start + width * PANEL_RULE.nodes[node]);
}

export function weightsOf(edges: readonly number[]): Float64Array {
  return alongPanels(edges, (_start, width, node) => width * PANEL_RULE.weights[node]);
}

/** Equal panels, none wider than `widest`. */
export function evenEdges(start: number, end: number, widest: number): number[] {
  const count = Math.max(1, Math.ceil((end - start) / widest));
  return Array.from({ length: count + 1 }, (_, index) => start + ((end - start) * index) / count);
}

/** The panel that holds a point, or the nearest. */
export function panelAt(edges: readonly number[], point: number): number {
  let [low, high] = [0, edges.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (edges[middle] <= point) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The weight of each node in the value at a point. Source: Berrut and Trefethen 2004, Eq. 4.2. */
export function interpolationWeights(out: Float64Array, start: number, end: number, point: number): void {
  const share = (point - start) / (end - start);
  let sum = 0;
  for (let node = 0; node < PANEL_NODES; node++)
    sum += out[node] = BARYCENTRIC[node] / (share - PANEL_RULE.nodes[node] || 1e-100);
  for (let node = 0; node < PANEL_NODES; node++) out[node] /= sum;
}

/** The mean square over a panel of its two highest Legendre terms, for values `stride` apart. */
export function roughness(values: Float64Array, first: number, stride: number): number {
  const [before, last] = [TO_LEGENDRE[PANEL_NODES - 2], TO_LEGENDRE[PANEL_NODES - 1]];
  let even = 0;
  let odd = 0;
  for (let node = 0, at = first; node < PANEL_NODES; node++, at += stride) {
    even += before[node] * values[at];
    odd += last[node] * values[at];
  }
  return (even * even + odd * odd) / (2 * PANEL_NODES - 2);
}

/** The Legendre coefficients of values that are `stride` apart. */
export function legendreCoefficients(values: Float64Array, first = 0, stride = 1): Float64Array {
  const coefficients = new Float64Array(PANEL_NODES);
  for (let n = 0; n < PANEL_NODES; n++) {
    for (let node = 0; node < PANEL_NODES; node++)
      coefficients[n] += TO_LEGENDRE[n][node] * values[first + node * stride];
  }
  return coefficients;
}

/** The spherical Bessel functions jₙ(x): upwards where that is stable, and otherwise by Miller's downward recurrence. */
function sphericalBessels(out: Float64Array, x: number): void {
  if (Math.abs(x) < 1e-6) {
    out[0] = 1 - (x * x) / 6;
    for (let n = 1; n < PANEL_NODES; n++) out[n] = (out[n - 1] * x) / (2 * n + 1);
    return;
  }
  const inverse = 1 / x;
  const zeroth = Math.sin(x) * inverse;
  const first = (zeroth - Math.cos(x)) * inverse;
  if (Math.abs(x) > 7) {
    out[0] = zeroth;
    out[1] = first;
    for (let n = 1; n + 1 < PANEL_NODES; n++) out[n + 1] = (2 * n + 1) * inverse * out[n] - out[n - 1];
    return;
  }
  let above = 0;
  let value = 1e-100;
  for (let n = PANEL_NODES + 2 + Math.ceil(Math.abs(x)); n > 0; n--) {
    const below = (2 * n + 1) * inverse * value - above;
    above = value;
    value = below;
    if (n <= PANEL_NODES) out[n - 1] = value;
  }
  const scale = Math.abs(zeroth) > Math.abs(first) ? zeroth / out[0] : first / out[1];
  for (let n = 0; n < PANEL_NODES; n++) out[n] *= scale;
}

/**
 * The mean of Pₙ(x) exp(i phase x) over [−1, 1] is iⁿ jₙ(phase): `out[n]` for even n, and i times it for odd n. This
 * integrates a polynomial against any frequency exactly (Filon's method), so nothing aliases.
 */
export function fourierMoments(out: Float64Array, phase: number): void {
  sphericalBessels(out, phase);
  for (let n = 2; n < PANEL_NODES; n += 4) {
    out[n] = -out[n];
    out[n + 1] = -out[n + 1];
  }
}

const moments = new Float64Array(PANEL_NODES);

/** Adds ∫ p(t) exp(i frequency t) dt over a panel to `sums`, as (re, im), for each real polynomial p. */
export function addFourierIntegrals(
  sums: Float64Array,
  polynomials: readonly Float64Array[],
  [start, end]: readonly [number, number],
  frequency: number,
): void {
  const width = end - start;
  fourierMoments(moments, (frequency * width) / 2);
  const cosine = width * Math.cos((frequency * (start + end)) / 2);
  const sine = width * Math.sin((frequency * (start + end)) / 2);
  for (let index = 0; index < polynomials.length; index++) {
    const coefficients = polynomials[index];
    let re = 0;
    let im = 0;
    for (let n = 0; n < PANEL_NODES; n += 2) {
      re += coefficients[n] * moments[n];
      im += coefficients[n + 1] * moments[n + 1];
    }
    sums[2 * index] += cosine * re - sine * im;
    sums[2 * index + 1] += cosine * im + sine * re;
  }
}

export interface Leaf<Value> {
  readonly start: number;
  readonly end: number;
  readonly value: Value;
}

interface Branch<Value> {
  readonly start: number;
  readonly end: number;
  readonly value: Value | undefined;
  readonly halves: (Branch<Value> | undefined)[];
}

/** Panels over all positive numbers, made only where they are asked for. They double in width, and are halved at need. */
export class LazyPanels<Value> {
  private readonly firstWidth: number;
  private readonly make: (start: number, end: number) => Value | undefined;
  private readonly roots: (Branch<Value> | undefined)[] = [];
  private last?: Leaf<Value>;

  /** `make` returns nothing for a panel that is too wide. */
  constructor(firstWidth: number, make: (start: number, end: number) => Value | undefined) {
    this.firstWidth = firstWidth;
    this.make = make;
  }

  /** The panel with start ≤ point < end. */
  at(point: number): Leaf<Value> {
    if (this.last && point >= this.last.start && point < this.last.end) return this.last;
    let [index, start, end] = [0, 0, this.firstWidth];
    for (; end <= point; index++) {
      start = end;
      end *= 2;
    }
    let branch = (this.roots[index] ??= this.branch(start, end));
    while (branch.value === undefined) {
      const middle = (branch.start + branch.end) / 2;
      branch =
        point < middle
          ? (branch.halves[0] ??= this.branch(branch.start, middle))
          : (branch.halves[1] ??= this.branch(middle, branch.end));
    }
    return (this.last = branch as Leaf<Value>);
  }

  private branch(start: number, end: number): Branch<Value> {
    return { start, end, value: this.make(start, end), halves: [] };
  }
}
