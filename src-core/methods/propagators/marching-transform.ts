/** The one-sided Fourier transform of a decaying motion that can only be stepped, not diagonalised. */
import { InputError } from '../../data/input-error.ts';
import { addScaled, copyInto, fillZero, norm } from '../../numerics/algebra.ts';
import { ONE, phaseFactor, scaled } from '../../numerics/complex.ts';
import { compressColumns } from '../../numerics/low-rank.ts';
import { copyOf, type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { mixSlices } from '../../numerics/slices.ts';
import { DivergenceError } from '../divergence.ts';
import { fourierWeights, type Interval, nodeTimes, type Spectrum } from './panel-weights.ts';
import type { Space } from './space.ts';

const NODES = 10;
const MAX_INTERVALS = 50_000;
/** A coherence that grows by this factor will not decay. */
export const MOST_GROWTH = 1e6;
/** Intervals whose samples are transformed in one product. */
const INTERVALS_TOGETHER = 8;

function legendre(degree: number, x: number): number {
  let [previous, current] = [1, x];
  for (let n = 2; n <= degree; n++)
    [previous, current] = [current, ((2 * n - 1) * x * current - (n - 1) * previous) / n];
  return current;
}

/** The size of the two highest Legendre terms of the demodulated samples, which bounds what the polynomial misses. */
function roughness(samples: Matrix, length: number, carrier: number): number {
  const { nodes, weights } = gaussLegendre(NODES);
  return withScope((scope) => {
    const projection = matrixFrom(scope, 2, NODES, (row, node) => {
      const degree = NODES - 1 - row;
      const size = Math.sqrt(2 * degree + 1) * weights[node] * legendre(degree, 2 * nodes[node] - 1);
      return scaled(phaseFactor(carrier * length * nodes[node]), size);
    });
    const width = samples.columns / NODES;
    const highest = uninitialized(scope, samples.rows, 2 * width);
    mixSlices(highest, samples, projection, width);
    return norm(highest);
  });
}

/** Advances a state over intervals that lengthen as its fast parts die away. */
class March {
  private time = 0;
  private length: number;
  private readonly startSize: number;
  private readonly space: Space;
  private readonly state: Matrix;
  private readonly spectrum: Spectrum;
  private readonly accuracy: number;

  constructor(space: Space, state: Matrix, spectrum: Spectrum, accuracy: number) {
    this.space = space;
    this.state = state;
    this.spectrum = spectrum;
    this.accuracy = accuracy;
    this.startSize = norm(state);
    this.length = 2 / (space.reach(spectrum.carrier) + spectrum.damping);
  }

  /** What is left of the integrand, relative to its start. */
  remaining(): number {
    return this.startSize === 0
      ? 0
      : (norm(this.state) / this.startSize) * Math.exp(-this.spectrum.damping * this.time);
  }

  /** Fills `samples` over the next interval, and returns that interval. */
  step(samples: Matrix): Interval {
    const width = this.state.columns;
    const allowed = (this.accuracy * norm(this.state)) / Math.sqrt(this.remaining());
    return withScope((scope) => {
      const evolved = uninitialized(scope, this.state.rows, (NODES + 1) * width);
      for (;;) {
        const interval = { start: this.time, length: this.length };
        const times = [...nodeTimes({ ...interval, start: 0 }, NODES), interval.length];
        this.space.evolution(scope, times)(evolved, this.state);
        copyInto(samples, evolved.columnRange(0, NODES * width));
        const excess = roughness(samples, interval.length, this.spectrum.carrier) / allowed;
        this.length *= Math.min(2, Math.max(0.2, 0.9 * excess ** (-1 / (NODES - 2))));
        if (excess > 1) continue;
        copyInto(this.state, evolved.columnRange(NODES * width, width));
        this.time += interval.length;
        if (!(this.remaining() <= MOST_GROWTH)) throw new DivergenceError();
        return interval;
      }
    });
  }
}

export function neverDecays(): InputError {
  const problem = 'a coherence hardly decays, so stepping in time cannot give its spectrum.';
  return new InputError(
    ['experiment', 'broadening'],
    `${problem} Add broadening or dephasing, or use the uf2 propagator.`,
  );
}

/** A short stretch of time cannot tell many frequencies apart, so its weights have a low rank, which pays for large states. */
function applyWeights(out: Matrix, samples: Matrix, weights: Matrix, accuracy: number): void {
  const width = samples.columns / weights.columns;
  withScope((scope) => {
    const isLarge = samples.rows * width > 20 * weights.columns && weights.rows > weights.columns;
    const factors =
      isLarge && compressColumns(scope, weights, Math.max(1e-14, accuracy / 10), weights.columns / 2);
    if (!factors) return mixSlices(out, samples, weights, width);
    const combined = uninitialized(scope, samples.rows, factors.basis.columns * width);
    mixSlices(combined, samples, factors.coefficients, width);
    mixSlices(out, combined, factors.basis, width);
  });
}

/** ∫₀^∞ exp(iωt − ηt) exp(L t) state dt, to about `accuracy` of the largest peak. */
export function marchingTransform(
  space: Space,
  out: Matrix,
  state: Matrix,
  spectrum: Spectrum,
  accuracy: number,
): void {
  if (space.reach(spectrum.carrier) + spectrum.damping === 0) throw neverDecays();
  fillZero(out);
  withScope((scope) => {
    const march = new March(space, copyOf(scope, state), spectrum, 10 * accuracy);
    const span = NODES * state.columns;
    const samples = uninitialized(scope, state.rows, INTERVALS_TOGETHER * span);
    const part = uninitialized(scope, out.rows, out.columns);
    for (let count = 0; march.remaining() > accuracy / 10; count += INTERVALS_TOGETHER) {
      if (count > MAX_INTERVALS) throw neverDecays();
      const intervals: Interval[] = [];
      while (intervals.length < INTERVALS_TOGETHER && march.remaining() > accuracy / 10) {
        intervals.push(march.step(samples.columnRange(intervals.length * span, span)));
      }
      withScope((work) => {
        const weights = fourierWeights(work, intervals, NODES, spectrum);
        applyWeights(part, samples.columnRange(0, intervals.length * span), weights, accuracy);
      });
      addScaled(out, part, ONE);
    }
  });
}
