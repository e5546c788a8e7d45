/** A bath as classical oscillators that each hold an equal part of its reorganization energy. */
import type { Random } from '../../numerics/random.ts';
import type { Bath } from '../../systems/baths/bath.ts';

/** The frequencies below which these ascending shares of λ lie. A quadrature's weights add up to the edges of its cells. */
export function frequenciesHolding(bath: Bath, shares: readonly number[]): Float64Array {
  const { nodes, weights } = bath.quadrature;
  const parts = nodes.map((frequency, node) => (weights[node] * bath.spectralDensity(frequency)) / frequency);
  const total = parts.reduce((a, b) => a + b);
  let [node, edge, held] = [0, 0, 0];
  return Float64Array.from(shares, (share) => {
    for (; node < nodes.length - 1 && held + parts[node] < share * total; node++)
      [edge, held] = [edge + weights[node], held + parts[node]];
    return edge + (weights[node] * (share * total - held)) / parts[node];
  });
}

/** Oscillator k adds x_k to the energy, for unit coupling, and obeys x″ = −ω² (x + 2 λ_k × coupling). y is x′/ω. */
export class Oscillators {
  private readonly frequencies: Float64Array;
  private readonly share: number;
  private readonly deviations: Float64Array;
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private step = NaN;
  /** Σ x. */
  shift = 0;

  /** Faster oscillators than `highest` are put there. They only follow the system. */
  constructor(bath: Bath, count: number, highest: number) {
    const shares = Array.from({ length: count }, (_, index) => (index + 0.5) / count);
    this.frequencies = frequenciesHolding(bath, shares).map((frequency) => Math.min(frequency, highest));
    this.share = bath.reorganization / count;
    this.deviations = this.frequencies.map((frequency) =>
      Math.sqrt((this.share * frequency) / Math.tanh(frequency / (2 * bath.thermalEnergy))),
    );
    [this.x, this.y, this.cosines, this.sines] = [0, 1, 2, 3].map(() => new Float64Array(count));
  }

  /** From the thermal Wigner function of the uncoupled bath. */
  draw(random: Random): void {
    this.shift = 0;
    for (let mode = 0; mode < this.x.length; mode++) {
      this.shift += this.x[mode] = this.deviations[mode] * random.normal();
      this.y[mode] = this.deviations[mode] * random.normal();
    }
  }

  /** Gives the push of this coupling × time, and then moves freely for a step. */
  advance(push: number, step: number): void {
    const { x, y, cosines, sines, frequencies } = this;
    if (!(Math.abs(step - this.step) <= 1e-9 * step)) {
      frequencies.forEach(
        (frequency, mode) =>
          ([cosines[mode], sines[mode]] = [Math.cos(frequency * step), Math.sin(frequency * step)]),
      );
      this.step = step;
    }
    const kick = 2 * this.share * push;
    let shift = 0;
    for (let mode = 0; mode < x.length; mode++) {
      const pushed = y[mode] - kick * frequencies[mode];
      y[mode] = pushed * cosines[mode] - x[mode] * sines[mode];
      shift += x[mode] = x[mode] * cosines[mode] + pushed * sines[mode];
    }
    this.shift = shift;
  }
}
