/**
 * Linear non-Markovian state diffusion as one equation for the system and some damped modes (Guo and Gao 2024, Eq. 10). A bath with
 * C(t) = Σ d exp(−νt) adds L z*(t) − Σ [ν b†b + √d (L†b − L b†)] to the generator, and a jump adds L z*(t) − ½ L†L with white noise.
 */
import { complex, magnitude, ONE, scaled, squareRoot } from '../../numerics/complex.ts';
import type { Ket } from '../../numerics/ket.ts';
import { SparseBuilder } from '../../numerics/sparse.ts';
import { type Exponentials, halfTransformAt } from '../../systems/baths/exponentials.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import type { NoiseBand } from './noise.ts';
import {
  adjointSum,
  collected,
  IDENTITY,
  type PauliSum,
  pauliSumOf,
  scaledSum,
  shiftedSum,
  sumProduct,
} from './pauli.ts';
import type { Register } from './register.ts';

export interface ModeCode {
  readonly encoding: 'binary' | 'one-hot';
  readonly levels: number;
}

export interface Coupling extends Exponentials {
  readonly operator: PauliSum;
}

export interface DiffusionEquation {
  readonly qubits: number;
  /** The generator without noise. */
  readonly drift: PauliSum;
  readonly channels: readonly { readonly operator: PauliSum; readonly band: NoiseBand }[];
  readonly radius: number;
  /** A ket of the system, with every mode empty. */
  embedded(ket: Ket): Ket;
  /** An observable of the system, times the projector on empty modes. */
  inVacuum(observable: PauliSum): PauliSum;
}

/** The population that the frequencies left out of a noise may stand for. */
const NOISE_ERROR = 0.01;
/** Correlation times between the end of a run and the return of its noise. */
const NOISE_MARGIN = 6;

export const qubitsPerMode = ({ encoding, levels }: ModeCode) =>
  encoding === 'binary' ? bitsFor(levels) : levels;

const sizeOfSum = (sum: PauliSum) => sum.reduce((total, { factor }) => total + magnitude(factor), 0);

function entry(size: number, row: number, column: number, value: number): PauliSum {
  const builder = new SparseBuilder(size, size);
  builder.add(row, column, value, 0);
  return pauliSumOf(builder.build());
}

/** b and b†b of one mode. In the one-hot code level n sets bit n alone, so each term touches at most two qubits. */
function modeOperators(code: ModeCode): { lowering: PauliSum; number: PauliSum; vacuum: number } {
  const excited = Array.from({ length: code.levels - 1 }, (_, below) => below + 1);
  const isBinary = code.encoding === 'binary';
  const size = 2 ** qubitsPerMode(code);
  const lowering = excited.flatMap((level) =>
    isBinary
      ? entry(size, level - 1, level, Math.sqrt(level))
      : shiftedSum(entry(4, 1, 2, Math.sqrt(level)), level - 1),
  );
  const number = excited.flatMap((level) =>
    isBinary ? entry(size, level, level, level) : shiftedSum(entry(2, 1, 1, level), level),
  );
  return { lowering: collected(lowering), number: collected(number), vacuum: isBinary ? 0 : 1 };
}

function bandOf(coupling: Coupling, radius: number, duration: number): NoiseBand {
  const spectrum = (frequency: number) => 2 * halfTransformAt(coupling, frequency).re;
  const leftOut = (frequency: number) =>
    ((spectrum(frequency) + spectrum(-frequency)) * sizeOfSum(coupling.operator) ** 2) /
    (2 * Math.PI * frequency);
  let highest = Math.max(3 * radius, ...coupling.terms.map(({ rate }) => Math.abs(rate.im) + rate.re));
  while (leftOut(highest) > NOISE_ERROR) highest *= 1.25;
  return {
    spectrum,
    highest,
    period: duration + NOISE_MARGIN * Math.max(1 / highest, ...coupling.terms.map(({ rate }) => 1 / rate.re)),
  };
}

/** The modes' qubits follow the system's. */
export function diffusionEquation(
  register: Register,
  baths: readonly Coupling[],
  code: ModeCode,
  duration: number,
): DiffusionEquation {
  const { lowering, number, vacuum } = modeOperators(code);
  const modes = baths.flatMap(({ operator, terms }) => terms.map((term) => ({ ...term, operator })));
  const [width, modeQubits] = [qubitsPerMode(code), qubitsPerMode(code) * modes.length];
  const onSystem = (sum: PauliSum) => shiftedSum(sum, modeQubits);
  const memory = modes.flatMap(({ operator, amplitude, rate }, mode) => {
    const absorbing = sumProduct(onSystem(adjointSum(operator)), shiftedSum(lowering, width * mode));
    const root = squareRoot(amplitude);
    return [
      ...scaledSum(shiftedSum(number, width * mode), scaled(rate, -1)),
      ...scaledSum(absorbing, scaled(root, -1)),
      ...scaledSum(adjointSum(absorbing), root),
    ];
  });
  const remainders = baths.flatMap(({ operator, remainder }) =>
    scaledSum(sumProduct(adjointSum(operator), operator), complex(-remainder)),
  );
  const drift = collected([...onSystem([...register.drift, ...remainders]), ...memory]);
  const couplings = [
    ...baths,
    ...register.jumps.map((operator) => ({ operator, terms: [], remainder: 0.5 })),
  ];
  const empty = modes.reduce((bits, _mode, mode) => bits | (vacuum << (width * mode)), 0);
  const projector = modeQubits > 0 ? entry(2 ** modeQubits, empty, empty, 1) : [{ ...IDENTITY, factor: ONE }];
  return {
    qubits: register.qubits + modeQubits,
    drift,
    channels: couplings.map((coupling) => ({
      operator: onSystem(coupling.operator),
      band: bandOf(coupling, register.radius, duration),
    })),
    radius: Math.max(register.radius, sizeOfSum(drift) / 2),
    embedded(ket) {
      const whole = new Float64Array(ket.length << modeQubits);
      for (let state = 0; 2 * state < ket.length; state++)
        whole.set(ket.subarray(2 * state, 2 * state + 2), 2 * ((state << modeQubits) | empty));
      return whole;
    },
    inVacuum: (observable) => sumProduct(onSystem(observable), projector),
  };
}
