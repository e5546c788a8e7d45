/**
 * Exact integrals of an exponential times the polynomial through samples at Gauss-Legendre nodes. They advance a mode
 * under a pulse however fast it decays, and give Fourier transforms that cannot alias (Filon's rule).
 */
import { memoized } from '../../data/collections.ts';
import { multiplyInto, scaleRowsInto } from '../../numerics/algebra.ts';
import { complex, type Complex, phaseFactor, scaled, ZERO } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, uninitialized, zeros } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { Panel } from './space.ts';

/** With more nodes, expanding the polynomials in powers would cost too many digits. */
export const MAX_NODES = 10;

/** Entry [k][m] is the coefficient of (x − origin)^m in the polynomial that is 1 at node k and 0 at the others. */
export function lagrangePolynomials(nodes: readonly number[], origin: number): number[][] {
  return nodes.map((own) => {
    let coefficients = [1];
    for (const other of nodes.filter((node) => node !== own)) {
      const previous = [0, ...coefficients, 0];
      coefficients = previous
        .slice(1)
        .map((same, power) => (previous[power] + (origin - other) * same) / (own - other));
    }
    return coefficients;
  });
}

const polynomialsAbout = (count: number, origin: number) =>
  lagrangePolynomials(count > 0 ? [...gaussLegendre(count).nodes] : [], origin);
const polynomialsAboutZero = memoized((count: number) => polynomialsAbout(count, 0));

/** The same for Gauss-Legendre nodes. */
export function lagrangeCoefficients(count: number, origin: number): readonly (readonly number[])[] {
  return origin === 0 ? polynomialsAboutZero(count) : polynomialsAbout(count, origin);
}

const constants = new Scope();
const powersToNodes: Matrix[] = [];

/** Takes (exp, moment 0, moment 1, ...) to (weight of y(0), weight of node 1, ...). */
function momentsToWeights(nodes: number): Matrix {
  if (powersToNodes[nodes] === undefined) {
    const matrix = (powersToNodes[nodes] = zeros(constants, nodes + 1, nodes + 1));
    matrix.set(0, 0, 1, 0);
    lagrangeCoefficients(nodes, 0).forEach((row, k) =>
      row.forEach((value, m) => matrix.set(m + 1, k + 1, value, 0)),
    );
  }
  return powersToNodes[nodes];
}

/**
 * Writes exp(w), then ψ_m = ∫₀¹ exp(w (1 − u)) u^m du for m < count. They obey w ψ_m = m ψ_(m−1) − 1, which is stable
 * upwards for large |w| and downwards, from a rough start, for small.
 */
function writeMoments(out: Float64Array, at: number, re: number, im: number, count: number): void {
  const squared = re * re + im * im;
  if (squared > 16) {
    const size = Math.exp(re);
    let a = (out[at] = size * Math.cos(im));
    let b = (out[at + 1] = size * Math.sin(im));
    for (let m = 0; m < count; m++) {
      const topRe = (m || 1) * a - 1;
      const topIm = (m || 1) * b;
      a = out[at + 2 * m + 2] = (topRe * re + topIm * im) / squared;
      b = out[at + 2 * m + 3] = (topIm * re - topRe * im) / squared;
    }
    return;
  }
  const start = Math.max(count, 8) + 6 + Math.ceil(4 * Math.sqrt(squared));
  let a = 1 / (start + 1);
  let b = 0;
  for (let m = start; m >= 0; m--) {
    const inverse = 1 / (m || 1);
    const next = (re * a - im * b + 1) * inverse;
    b = (re * b + im * a) * inverse;
    a = next;
    if (m > count) continue;
    out[at + 2 * m] = a;
    out[at + 2 * m + 1] = b;
  }
}

/**
 * For each rate z (a row), and each output x of the panel, the weights of y(0) and of the source samples in
 * y(x) = exp(z′x) y(0) + ∫₀ˣ exp(z′(x − s)) source(s) ds, with z′ = z + iΩ. Source: Rose and Krich 2021, Eq. 19.
 */
export function exponentialWeights(scope: Scope, rates: Matrix, panel: Panel): Matrix {
  const { length, frame, nodes, outputs } = panel;
  const weights = uninitialized(scope, rates.rows * outputs.length, nodes + 1);
  withScope((work) => {
    const moments = uninitialized(work, weights.rows, weights.columns);
    const [out, values] = [moments.data, rates.data];
    let at = 0;
    for (let mode = 0; mode < rates.rows; mode++) {
      const re = values[2 * mode * rates.stride] * length;
      const im = (values[2 * mode * rates.stride + 1] + frame) * length;
      for (const fraction of outputs) {
        writeMoments(out, at, re * fraction, im * fraction, nodes);
        at += 2;
        for (let m = 0, scale = length * fraction; m < nodes; m++, scale *= fraction) {
          out[at++] *= scale;
          out[at++] *= scale;
        }
      }
    }
    multiplyInto(weights, moments, momentsToWeights(nodes));
  });
  return weights.reshaped(rates.rows, outputs.length * (nodes + 1));
}

export interface Interval {
  readonly start: number;
  readonly length: number;
}

export interface Spectrum {
  readonly frequencies: readonly number[];
  readonly damping: number;
  /** The frequency about which the signal turns. */
  readonly carrier: number;
}

export function nodeTimes({ start, length }: Interval, nodes: number): number[] {
  return [...gaussLegendre(nodes).nodes].map((node) => start + node * length);
}

/** exp(z t). */
export function exponential(rate: Complex, time: number): Complex {
  return scaled(phaseFactor(rate.im * time), Math.exp(rate.re * time));
}

/**
 * Weights, a row for each frequency and a column for each node of each interval, that take samples f(t) to
 * ∫ exp(iωt − ηt) f(t) dt. They are exact where f(t) exp(i carrier t) is a polynomial within each interval.
 */
export function fourierWeights(
  scope: Scope,
  intervals: readonly Interval[],
  nodes: number,
  spectrum: Spectrum,
): Matrix {
  const { frequencies, damping, carrier } = spectrum;
  const weights = uninitialized(scope, frequencies.length, intervals.length * nodes);
  withScope((work) => {
    const rates = matrixFrom(work, frequencies.length, 1, (row) =>
      complex(-damping, frequencies[row] - carrier),
    );
    const weightsOver = memoized((length: number) =>
      exponentialWeights(work, rates, { length, frame: 0, nodes, outputs: [1] }),
    );
    intervals.forEach((interval, index) => {
      const phases = nodeTimes(interval, nodes).map((time) => phaseFactor(carrier * time));
      // Those weights count time back from the end of the interval, so they are taken in reverse.
      const reversal = matrixFrom(work, nodes + 1, nodes, (row, node) =>
        row === nodes - node ? phases[node] : ZERO,
      );
      const shifts = matrixFrom(work, rates.rows, 1, (row) => exponential(rates.get(row, 0), interval.start));
      const out = weights.columnRange(index * nodes, nodes);
      multiplyInto(out, weightsOver(interval.length), reversal);
      scaleRowsInto(out, out, shifts);
    });
  });
  return weights;
}
