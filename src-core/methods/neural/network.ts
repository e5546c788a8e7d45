/**
 * The Boltzmann machine of Nagy and Savona 2019, Eq. 4, which is Hermitian and positive whatever its parameters:
 * ρ(σ, η) = ψ(σ) ψ(η)* Π_l cosh(c_l + W_l·σ + W_l*·η), with ψ(σ) = exp(a·σ) Π_m cosh(b_m + X_m·σ).
 */
import { type Complex, complex, phaseFactor, reciprocal, scaled, times } from '../../numerics/complex.ts';
import { spinOf } from '../many-body/reconfiguration.ts';

export interface Shape {
  readonly spins: number;
  /** M units correlate the spins, and L mix the states. */
  readonly hidden: number;
  readonly mixing: number;
}

/** What ρ needs of one side. */
interface Side {
  readonly spins: Float64Array;
  readonly amplitude: Complex;
  readonly slopes: readonly Complex[];
  /** exp(u) and exp(−u) of each mixing unit, with u = c/2 + W·σ. */
  readonly exponentials: Float64Array;
}

/** The real parameters are a; then b and X of each hidden unit; then c and W of each mixing one. Complex ones are (re, im). */
export function parameterCount({ spins, hidden, mixing }: Shape): number {
  return 2 * spins + hidden * (2 * spins + 2) + mixing * (2 * spins + 1);
}

export const exponentialOf = ({ re, im }: Complex) => scaled(phaseFactor(im), Math.exp(re));

export function coshAndTanh(argument: Complex): { cosh: Complex; tanh: Complex } {
  const rising = exponentialOf(argument);
  const falling = reciprocal(rising);
  const cosh = complex((rising.re + falling.re) / 2, (rising.im + falling.im) / 2);
  return { cosh, tanh: times(complex(rising.re - cosh.re, rising.im - cosh.im), reciprocal(cosh)) };
}

export class DensityNetwork {
  private readonly shape: Shape;
  private readonly parameters: Float64Array;
  private readonly sides = new Map<number, Side>();

  constructor(shape: Shape, parameters: Float64Array) {
    this.shape = shape;
    this.parameters = parameters;
  }

  element(row: number, column: number): Complex {
    const [ket, bra] = [this.sideOf(row), this.sideOf(column)];
    const [left, right] = [ket.exponentials, bra.exponentials];
    let { re, im } = times(ket.amplitude, complex(bra.amplitude.re, -bra.amplitude.im));
    for (let at = 0; at < left.length; at += 4) {
      const coshRe =
        (left[at] * right[at] +
          left[at + 1] * right[at + 1] +
          left[at + 2] * right[at + 2] +
          left[at + 3] * right[at + 3]) /
        2;
      const coshIm =
        (left[at + 1] * right[at] -
          left[at] * right[at + 1] +
          left[at + 3] * right[at + 2] -
          left[at + 2] * right[at + 3]) /
        2;
      const next = re * coshRe - im * coshIm;
      im = re * coshIm + im * coshRe;
      re = next;
    }
    return complex(re, im);
  }

  /** Writes ∂ ln ρ/∂χ_k as (re, im) at `first` + k × `stride`. */
  logDerivatives(row: number, column: number, out: Float64Array, first: number, stride: number): void {
    const [ket, bra] = [this.sideOf(row), this.sideOf(column)];
    let at = first;
    const write = (re: number, im: number) => {
      out[at] = re;
      out[at + 1] = im;
      at += stride;
    };
    // A parameter z acts on the ket with slope `own`, and z* on the bra with slope `other`.
    const writePair = (own: Complex, other: Complex, left: number, right: number) => {
      write(left * own.re + right * other.re, left * own.im + right * other.im);
      write(right * other.im - left * own.im, left * own.re - right * other.re);
    };
    const writeWeights = (own: Complex, other: Complex) => {
      for (let spin = 0; spin < ket.spins.length; spin++)
        writePair(own, other, ket.spins[spin], bra.spins[spin]);
    };
    writeWeights(complex(1), complex(1));
    ket.slopes.forEach((own, unit) => {
      const other = complex(bra.slopes[unit].re, -bra.slopes[unit].im);
      writePair(own, other, 1, 1);
      writeWeights(own, other);
    });
    for (let unit = 0; unit < this.shape.mixing; unit++) {
      const [left, right] = [ket.exponentials, bra.exponentials];
      const rising = times(
        complex(left[4 * unit], left[4 * unit + 1]),
        complex(right[4 * unit], -right[4 * unit + 1]),
      );
      const square = times(rising, rising);
      const tanh = times(complex(square.re - 1, square.im), reciprocal(complex(square.re + 1, square.im)));
      write(tanh.re, tanh.im);
      writeWeights(tanh, tanh);
    }
  }

  private sideOf(state: number): Side {
    const known = this.sides.get(state);
    if (known) return known;
    const { parameters, shape } = this;
    const spins = new Float64Array(shape.spins).map((_, spin) => spinOf(state, shape.spins, spin));
    let at = 0;
    const field = (re: number, im: number) => {
      for (const spin of spins) {
        re += spin * parameters[at++];
        im += spin * parameters[at++];
      }
      return complex(re, im);
    };
    let amplitude = exponentialOf(field(0, 0));
    const slopes = [];
    for (let unit = 0; unit < shape.hidden; unit++) {
      const { cosh, tanh } = coshAndTanh(field(parameters[at++], parameters[at++]));
      amplitude = times(amplitude, cosh);
      slopes.push(tanh);
    }
    const exponentials = new Float64Array(4 * shape.mixing);
    for (let unit = 0; unit < shape.mixing; unit++) {
      const rising = exponentialOf(field(parameters[at++] / 2, 0));
      const falling = reciprocal(rising);
      exponentials.set([rising.re, rising.im, falling.re, falling.im], 4 * unit);
    }
    const side = { spins, amplitude, slopes, exponentials };
    this.sides.set(state, side);
    return side;
  }
}
