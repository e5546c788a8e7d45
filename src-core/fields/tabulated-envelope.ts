/** Envelopes that have no closed form: measured ones, and those stretched by dispersion. */
import { type Complex, magnitude, phaseFactor, times, ZERO } from '../numerics/complex.ts';
import { fft, nextPowerOfTwo } from '../numerics/fft.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import type { Envelope } from './envelope.ts';

const MAX_TABLE_SIZE = 2 ** 19;

/** Complex values at the times start + k step. */
interface Table {
  readonly start: number;
  readonly step: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function tabulate(at: Envelope['at'], start: number, step: number, size: number): Table {
  const table = { start, step, re: new Float64Array(size), im: new Float64Array(size) };
  for (let index = 0; index < size; index++) {
    ({ re: table.re[index], im: table.im[index] } = at(start + index * step));
  }
  return table;
}

function magnitudes({ re, im }: Table): Float64Array {
  return re.map((value, index) => Math.hypot(value, im[index]));
}

/** The detuning of each bin of a table's Fourier transform. */
function detuningOf(bin: number, { re, step }: Table): number {
  return (2 * Math.PI * (bin < re.length / 2 ? bin : bin - re.length)) / (re.length * step);
}

/** Trims from each end the samples that together hold half of `fraction` of the root-mean-square area. */
function windowOf(table: Table): Envelope['window'] {
  const sizes = magnitudes(table);
  const area = Math.sqrt(sizes.reduce((a, b) => a + b) * sizes.reduce((a, b) => Math.max(a, b)));
  return (fraction) => {
    let [first, last] = [0, sizes.length - 1];
    for (let sum = sizes[first]; sum + sizes[first + 1] < (fraction * area) / 2;) sum += sizes[++first];
    for (let sum = sizes[last]; sum + sizes[last - 1] < (fraction * area) / 2;) sum += sizes[--last];
    return [table.start + first * table.step, table.start + last * table.step];
  };
}

/** Second derivatives of the cubic spline whose first and last pieces are parabolas. */
function splineCurvatures(knots: readonly number[], values: readonly number[]): Float64Array {
  const last = knots.length - 1;
  const curvatures = new Float64Array(last + 1);
  const upper = new Float64Array(last + 1);
  upper[0] = -1;
  for (let k = 1; k < last; k++) {
    const [before, after] = [knots[k] - knots[k - 1], knots[k + 1] - knots[k]];
    const bend = 6 * ((values[k + 1] - values[k]) / after - (values[k] - values[k - 1]) / before);
    const pivot = 2 * (before + after) - before * upper[k - 1];
    upper[k] = after / pivot;
    curvatures[k] = (bend - before * curvatures[k - 1]) / pivot;
  }
  curvatures[last] = curvatures[last - 1] / (1 + upper[last - 1]);
  for (let k = last - 1; k >= 0; k--) curvatures[k] -= upper[k] * curvatures[k + 1];
  return curvatures;
}

export function spline(knots: readonly number[], values: readonly number[]): (time: number) => number {
  const curvatures = splineCurvatures(knots, values);
  return (time) => {
    let [low, high] = [0, knots.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle] > time) high = middle;
      else low = middle;
    }
    const width = knots[high] - knots[low];
    const [a, b] = [(knots[high] - time) / width, (time - knots[low]) / width];
    const bow = (a ** 3 - a) * curvatures[low] + (b ** 3 - b) * curvatures[high];
    return a * values[low] + b * values[high] + (bow * width ** 2) / 6;
  };
}

/** ∫ A(t) exp(iΔt) dt by Gauss's rule between the knots, subdivided where the exponential turns quickly. */
function spectrumBetween(knots: readonly number[], at: Envelope['at'], detuning: number): Complex {
  const { nodes, weights } = gaussLegendre(5);
  let [re, im] = [0, 0];
  for (let k = 1; k < knots.length; k++) {
    const pieces = Math.max(1, Math.ceil(Math.abs(detuning) * (knots[k] - knots[k - 1])));
    const length = (knots[k] - knots[k - 1]) / pieces;
    for (let point = 0; point < pieces * nodes.length; point++) {
      const node = point % nodes.length;
      const time = knots[k - 1] + (Math.floor(point / nodes.length) + nodes[node]) * length;
      const value = times(at(time), phaseFactor(detuning * time));
      re += value.re * weights[node] * length;
      im += value.im * weights[node] * length;
    }
  }
  return { re, im };
}

function bandEdgeOf(padded: Table, nyquist: number): Envelope['bandEdge'] {
  fft(padded.re, padded.im, 1);
  const sizes = magnitudes(padded);
  const peak = sizes.reduce((a, b) => Math.max(a, b));
  const known = new Map<number, number>();
  const search = (fraction: number) =>
    sizes.reduce(
      (edge, size, bin) =>
        size > fraction * peak ? Math.max(edge, Math.abs(detuningOf(bin, padded))) : edge,
      0,
    );
  return (fraction) => {
    if (!known.has(fraction))
      known.set(fraction, Math.min(nyquist, search(fraction) + detuningOf(1, padded)));
    return known.get(fraction)!;
  };
}

/** A cubic spline through the samples, and zero outside them. */
export function sampledEnvelope(knots: readonly number[], samples: readonly Complex[]): Envelope {
  const [start, end] = [knots[0], knots.at(-1)!];
  const [re, im] = (['re', 'im'] as const).map((part) =>
    spline(
      knots,
      samples.map((sample) => sample[part]),
    ),
  );
  const inside = (time: number) => ({ re: re(time), im: im(time) });
  const at = (time: number) => (time < start || time > end ? ZERO : inside(time));
  const finest = knots.slice(1).reduce((least, knot, k) => Math.min(least, knot - knots[k]), Infinity);
  const intervals = Math.min(MAX_TABLE_SIZE / 8, Math.ceil((2 * (end - start)) / finest));
  const step = (end - start) / intervals;
  return {
    at,
    spectrum: (detuning) => spectrumBetween(knots, at, detuning),
    window: windowOf(tabulate(inside, start, step, intervals + 1)),
    bandEdge: bandEdgeOf(tabulate(at, start, step, nextPowerOfTwo(4 * intervals)), Math.PI / (2 * step)),
    edges: [start, end].filter((edge) => magnitude(inside(edge)) > 0),
  };
}

/** Lagrange interpolation through the eight nearest samples. */
function interpolate(table: Table, time: number): Complex {
  const position = (time - table.start) / table.step;
  const first = Math.floor(position) - 3;
  if (first < 0 || first + 8 > table.re.length) return ZERO;
  let [re, im] = [0, 0];
  for (let k = 0; k < 8; k++) {
    let weight = 1;
    for (let other = 0; other < 8; other++)
      if (other !== k) weight *= (position - first - other) / (k - other);
    re += weight * table.re[first + k];
    im += weight * table.im[first + k];
  }
  return { re, im };
}

/**
 * Multiplies the spectrum by exp(iφ), φ(Δ) = φ″Δ²/2 + φ‴Δ³/6 + φ⁗Δ⁴/24, which delays the frequency Δ by φ′(Δ).
 * Returns nothing if the pulse would be stretched beyond any table.
 */
export function dispersedEnvelope(
  base: Envelope,
  [second, third, fourth]: readonly number[],
): Envelope | undefined {
  const phase = (detuning: number) =>
    detuning ** 2 * (second / 2 + detuning * (third / 6 + (detuning * fourth) / 24));
  const edge = base.bandEdge(1e-11);
  const longestDelay =
    edge * (Math.abs(second) + edge * (Math.abs(third) / 2 + (edge * Math.abs(fourth)) / 6));
  const [start, end] = base.window(1e-12);
  const step = Math.PI / (5 * edge);
  const needed = (1.2 * (end - start + 2 * longestDelay)) / step + 16;
  if (needed > MAX_TABLE_SIZE) return undefined;
  const size = nextPowerOfTwo(Math.ceil(needed));

  const table = tabulate(base.at, (start + end - size * step) / 2, step, size);
  fft(table.re, table.im, 1);
  for (let bin = 0; bin < size; bin++) {
    const detuning = detuningOf(bin, table);
    const value = { re: table.re[bin] / size, im: table.im[bin] / size };
    // Beyond the band edge there is only the ringing of a cut-off sampled pulse, which would wrap around the table.
    const shifted = Math.abs(detuning) > edge ? ZERO : times(value, phaseFactor(phase(detuning)));
    ({ re: table.re[bin], im: table.im[bin] } = shifted);
  }
  fft(table.re, table.im, -1);
  return {
    at: (time) => interpolate(table, time),
    spectrum: (detuning) => times(base.spectrum(detuning), phaseFactor(phase(detuning))),
    window: windowOf(table),
    bandEdge: base.bandEdge,
    edges: [],
  };
}
