/** How far a sum of exponentials is from a bath, where that matters to a system. */
import type { Bath } from './bath.ts';
import { type Exponentials, halfTransformAt } from './exponentials.ts';
import type { FitTarget } from './rational-fit.ts';

/** A fit takes every n-th node of a long table; the error is always measured on all. */
const MOST_FITTED_POINTS = 800;
/** A weak bath acts over many of its correlation times, so no line counts as narrower than this share of λ. */
const NARROWEST = 0.02;

/**
 * The root mean square of δS(ω)/allowed(ω). The mean is over two Lorentzians, one as wide as a line (w), which sees
 * dephasing, and one as wide as the band (R), which sees transfer. allowed = J coth + w (1 + ω²/R²): an error counts
 * against the rate itself or the line width, and less and less beyond the band.
 */
export class ErrorMeasure {
  private readonly frequencies: Float64Array;
  private readonly symmetric: Float64Array;
  private readonly density: Float64Array;
  private readonly weights: Float64Array;

  /** `bandwidth` is the spread of the system's energies. */
  constructor(bath: Bath, bandwidth: number) {
    const { nodes, weights } = bath.quadrature;
    const width = Math.max(bath.lineWidth(), NARROWEST * Math.abs(bath.reorganization));
    const band = bandwidth + 2 * width;
    this.frequencies = nodes;
    this.symmetric = nodes.map((frequency) => bath.symmetricSpectrum(frequency));
    this.density = nodes.map((frequency) => bath.spectralDensity(frequency));
    this.weights = nodes.map((frequency, at) => {
      const share = (width / (frequency ** 2 + width ** 2) + band / (frequency ** 2 + band ** 2)) / Math.PI;
      const allowed = Math.abs(this.symmetric[at]) + width * (1 + (frequency / band) ** 2);
      return Math.sqrt(share * weights[at]) / allowed;
    });
  }

  errorOf(exponentials: Exponentials): number {
    const squares = this.frequencies.map((frequency, at) => {
      const [given, taken] = [frequency, -frequency].map(
        (signed) => halfTransformAt(exponentials, signed).re,
      );
      const misses = (given + taken - this.symmetric[at]) ** 2 + (given - taken - this.density[at]) ** 2;
      return misses * this.weights[at] ** 2;
    });
    const error = Math.sqrt(squares.reduce((a, b) => a + b));
    return Number.isNaN(error) ? Infinity : error;
  }

  /** The least-squares problem whose residual is this error. */
  fitTarget(): FitTarget {
    const stride = Math.ceil(this.frequencies.length / MOST_FITTED_POINTS);
    const sampled = (valueAt: (at: number) => number) =>
      Float64Array.from({ length: Math.ceil(this.frequencies.length / stride) }, (_, index) =>
        valueAt(index * stride),
      );
    return {
      frequencies: sampled((at) => this.frequencies[at]),
      symmetric: { values: sampled((at) => this.symmetric[at]), weights: sampled((at) => this.weights[at]) },
      perFrequency: {
        values: sampled((at) => this.density[at] / this.frequencies[at]),
        weights: sampled((at) => this.weights[at] * this.frequencies[at]),
      },
    };
  }
}
