/**
 * The state of Lee et al. 2021, ψ(v) = exp(b·v) Π_j cosh(m_j + i W_j·v), with b and m complex and W real. A circuit makes it with one
 * ancilla, the last qubit, which stands for each hidden unit in turn and is kept only where it is measured as 0.
 */
import type { Gate } from '../../data/circuit.ts';
import { type Complex, complex } from '../../numerics/complex.ts';
import { basisKet, dot, type Ket, normalised } from '../../numerics/ket.ts';
import { spinOf } from '../many-body/reconfiguration.ts';
import { compiled, measuring } from './compile.ts';
import { type Rotation, run } from './rotations.ts';

/** Makes exp(z)|0⟩ + exp(−z)|1⟩, normalised, on the qubit of this bit. */
const biased = (bit: number, re: number, im: number): Rotation[] => [
  { x: bit, z: bit, angle: 2 * Math.atan(Math.exp(-2 * re)) },
  { x: 0, z: bit, angle: -2 * im },
];

/** The parameters are b, and then m and W of each hidden unit. Complex ones are (re, im). */
export class BoltzmannCircuit {
  readonly spins: number;
  readonly hidden: number;
  readonly parameterCount: number;

  constructor(spins: number, hidden: number) {
    this.spins = spins;
    this.hidden = hidden;
    this.parameterCount = this.firstOf(hidden);
  }

  /** Runs the gates. `rate` is the share of the runs that are kept. */
  prepared(parameters: Float64Array): { ket: Ket; rate: number } {
    const [visible, ...units] = this.stages(parameters);
    const whole = run(basisKet(2 << this.spins), visible);
    for (const unit of units) {
      run(whole, unit);
      for (let at = 2; at < whole.length; at += 4) whole[at] = whole[at + 1] = 0;
    }
    return { ket: normalised(whole.filter((_, at) => at % 4 < 2)), rate: dot(whole, whole) };
  }

  gates(parameters: Float64Array): Gate[] {
    const [visible, ...units] = this.stages(parameters).map((stage) => compiled(this.spins + 1, stage));
    const recycling = (['measure', 'reset'] as const).map((name) => ({ name, qubits: [this.spins] }));
    return [...visible, ...units.flatMap((unit) => [...unit, ...recycling]), ...measuring(this.spins)];
  }

  /** ∂ ln ψ/∂χ_k of these states, one parameter after another. */
  logDerivatives(parameters: Float64Array, states: readonly number[]): Float64Array {
    const { spins } = this;
    const stride = 2 * states.length;
    const out = new Float64Array(this.parameterCount * stride);
    states.forEach((state, place) => {
      const values = Array.from({ length: spins }, (_, spin) => spinOf(state, spins, spin));
      let at = 2 * place;
      const write = (re: number, im: number) => {
        out[at] = re;
        out[at + 1] = im;
        at += stride;
      };
      for (const value of values) {
        write(value, 0);
        write(0, value);
      }
      for (let unit = 0; unit < this.hidden; unit++) {
        const first = this.firstOf(unit);
        const field = values.reduce(
          (sum, value, spin) => sum + value * parameters[first + 2 + spin],
          parameters[first + 1],
        );
        const { re, im } = tanhOf(parameters[first], field);
        write(re, im);
        write(-im, re);
        for (const value of values) write(-value * im, value * re);
      }
    });
    return out;
  }

  /** X on one spin, in place. */
  flip(parameters: Float64Array, spin: number): void {
    const own = Array.from({ length: this.hidden }, (_, unit) => this.firstOf(unit) + 2 + spin);
    for (const at of [2 * spin, 2 * spin + 1, ...own]) parameters[at] *= -1;
  }

  private firstOf(unit: number): number {
    return 2 * this.spins + unit * (this.spins + 2);
  }

  private stages(parameters: Float64Array): Rotation[][] {
    const bits = Array.from({ length: this.spins }, (_, spin) => 1 << (this.spins - spin));
    const units = Array.from({ length: this.hidden }, (_, unit) => {
      const first = this.firstOf(unit);
      const couplings = bits.map((bit, spin) => ({
        x: 0,
        z: bit | 1,
        angle: -2 * parameters[first + 2 + spin],
      }));
      return [
        ...biased(1, parameters[first], parameters[first + 1]),
        ...couplings,
        { x: 1, z: 1, angle: -Math.PI / 2 },
      ];
    });
    return [
      bits.flatMap((bit, spin) => biased(bit, parameters[2 * spin], parameters[2 * spin + 1])),
      ...units,
    ];
  }
}

function tanhOf(re: number, im: number): Complex {
  const size = Math.cosh(2 * re) + Math.cos(2 * im);
  return complex(Math.sinh(2 * re) / size, Math.sin(2 * im) / size);
}
