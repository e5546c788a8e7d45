/**
 * What a quantum computer would return for simulated states, and a tally of what it would be asked. A faulty gate is taken to scramble the whole
 * register, so a circuit returns its ideal outcome with the probability that no gate fails, and a uniformly random one otherwise.
 */
import type { Circuit, CircuitSize } from '../../data/circuit.ts';
import { type Complex, complex, magnitude, ONE } from '../../numerics/complex.ts';
import { dot, type Ket, overlap } from '../../numerics/ket.ts';
import { Random } from '../../numerics/random.ts';
import type { Reading } from '../many-body/readings.ts';
import type { Diagnostics } from '../solver.ts';
import { type Pauli, type PauliSum, stringOn, sumOn, weightOf } from './pauli.ts';
import type { DeviceSettings } from './schema.ts';

/** An operator on a ket, in the pieces that are measured one by one. An ideal device needs no pieces, and only counts them. */
export interface Image {
  readonly pieces: readonly { readonly factor: Complex; readonly ket: Ket }[];
  readonly strings: number;
}

/** The error of a one-qubit gate, over that of a CNOT. */
const SINGLE_GATE_SHARE = 0.1;
/** Below this variance a binomial count is drawn exactly; above it, as a normal one. */
const LARGEST_EXACT_VARIANCE = 30;
const POOR_FIDELITY = 0.5;

const NOT_FASTER = 'simulated on this computer; no faster than the classical methods';

function binomial(random: Random, trials: number, chance: number): number {
  if (chance > 0.5) return trials - binomial(random, trials, 1 - chance);
  if (!(chance > 0)) return 0;
  const variance = trials * chance * (1 - chance);
  if (variance > LARGEST_EXACT_VARIANCE)
    return Math.max(0, Math.min(trials, Math.round(trials * chance + Math.sqrt(variance) * random.normal())));
  let [count, rest, term] = [0, random.uniform(), Math.exp(trials * Math.log1p(-chance))];
  for (; rest > term && count < trials && term > 0; count++) {
    rest -= term;
    term *= ((trials - count) / (count + 1)) * (chance / (1 - chance));
  }
  return count;
}

/** Flips each bit with this chance. The inverse is the same with the chance −p/(1 − 2p). */
function withFlips(probabilities: Float64Array, chance: number): Float64Array {
  let mixed = probabilities;
  for (let bit = 1; chance !== 0 && bit < mixed.length; bit *= 2)
    mixed = mixed.map((own, state, all) => own + chance * (all[state ^ bit] - own));
  return mixed;
}

export class Device {
  /** Whether every answer is the exact one. */
  readonly isIdeal: boolean;
  /** Whether answers scatter from one call to the next. */
  readonly isRandom: boolean;
  readonly shots?: number;
  /** Distinct circuits that have been run. */
  circuitsRun = 0;
  private readonly settings: DeviceSettings;
  private readonly random: Random;
  private fidelity = 1;
  private lowestFidelity = 1;
  private largest: CircuitSize = { qubits: 0, gates: 0, cnots: 0, depth: 0 };

  constructor(settings: DeviceSettings) {
    const { shots, gateError, readoutError, readoutCorrection, seed } = settings;
    this.settings = settings;
    this.random = new Random(seed, 0xde71ce);
    this.shots = shots;
    this.isRandom = shots !== undefined;
    this.isIdeal = !this.isRandom && gateError === 0 && (readoutError === 0 || readoutCorrection);
  }

  /** Says how large the circuits are that are measured from now on. */
  load(size: CircuitSize): void {
    const { gateError } = this.settings;
    this.fidelity =
      (1 - gateError) ** size.cnots * (1 - SINGLE_GATE_SHARE * gateError) ** (size.gates - size.cnots);
    this.lowestFidelity = Math.min(this.lowestFidelity, this.fidelity);
    const { qubits, gates, cnots, depth } = size;
    if (gates >= this.largest.gates) this.largest = { qubits, gates, cnots, depth };
  }

  /** The measured mean of the parity of so many bits, whose true mean is `mean`; with its variance. */
  parity(mean: number, bits = 1): { value: number; variance?: number } {
    this.circuitsRun++;
    if (this.isIdeal) return { value: mean };
    const { shots, readoutError, readoutCorrection } = this.settings;
    const contrast = (1 - 2 * readoutError) ** bits;
    const [seen, gain] = [this.fidelity * contrast * mean, readoutCorrection ? 1 / contrast : 1];
    if (shots === undefined) return { value: gain * seen };
    const found = (2 * binomial(this.random, shots, (1 + seen) / 2)) / shots - 1;
    return { value: gain * found, variance: (gain ** 2 * (1 - found ** 2)) / shots };
  }

  /** ⟨ket|P|ket⟩, from measuring each qubit along its letter. */
  string(string: Pauli, ket: Ket): { value: number; variance?: number } {
    const bits = weightOf(string);
    return bits === 0 ? { value: 1 } : this.parity(dot(ket, stringOn(string, ket)), bits);
  }

  expectation(sum: PauliSum, ket: Ket): Reading {
    return this.combined(sum.map((term) => [term.factor, this.string(term, ket)]));
  }

  /** Re⟨bra|ket⟩ of unit kets, from a Hadamard test. */
  realOverlap(bra: Ket, ket: Ket): number {
    return bra === ket ? 1 : this.parity(dot(bra, ket)).value;
  }

  /** ⟨bra|ket⟩ of unit kets, from two Hadamard tests. */
  overlap(bra: Ket, ket: Ket): Reading {
    if (bra === ket) return ONE;
    const { re, im } = overlap(bra, ket);
    const [real, imaginary] = [this.parity(re), this.parity(im)];
    return {
      re: real.value,
      im: imaginary.value,
      variance: real.variance && real.variance + imaginary.variance!,
    };
  }

  image(sum: PauliSum, ket: Ket): Image {
    const pieces = this.isIdeal
      ? [{ factor: ONE, ket: sumOn(sum, ket) }]
      : sum.map((term) => ({ factor: term.factor, ket: weightOf(term) === 0 ? ket : stringOn(term, ket) }));
    return { pieces, strings: sum.length };
  }

  /** ⟨bra|O|ket⟩, from two Hadamard tests for each string of O. */
  element(bra: Ket, { pieces, strings }: Image): Reading {
    this.circuitsRun += 2 * (strings - pieces.length);
    let [re, im, variance] = [0, 0, 0];
    for (const { factor, ket } of pieces) {
      const found = this.overlap(bra, ket);
      re += factor.re * found.re - factor.im * found.im;
      im += factor.re * found.im + factor.im * found.re;
      variance += (found.variance ?? 0) * (factor.re ** 2 + factor.im ** 2);
    }
    return this.isRandom ? { re, im, variance } : complex(re, im);
  }

  /** The frequency of each outcome when all qubits are measured. Corrected for readout, one can be slightly negative. */
  frequencies(probabilities: Float64Array): Float64Array {
    this.circuitsRun++;
    if (this.isIdeal) return probabilities;
    const { shots, readoutError, readoutCorrection } = this.settings;
    const scrambled = probabilities.map(
      (own) => this.fidelity * own + (1 - this.fidelity) / probabilities.length,
    );
    let seen = withFlips(scrambled, readoutError);
    if (shots !== undefined) {
      let [left, rest] = [shots, 1];
      seen = seen.map((chance) => {
        const count = binomial(this.random, left, chance >= rest ? 1 : chance / rest);
        [left, rest] = [left - count, rest - chance];
        return count / shots;
      });
    }
    return readoutCorrection ? withFlips(seen, -readoutError / (1 - 2 * readoutError)) : seen;
  }

  /** The bill, and the circuits that the result keeps. */
  diagnostics(circuits: readonly Circuit[], citation: string, own: Partial<Diagnostics>): Diagnostics {
    const {
      circuitsRun,
      lowestFidelity,
      settings: { shots, gateError },
    } = this;
    const { depth, ...size } = this.largest;
    const warning = `Only ${Number((100 * lowestFidelity).toPrecision(2))} % of the runs of the longest circuit have no faulty gate, so noise swamps its signal. Lower "gateError", or shorten the circuit.`;
    return {
      settings: {
        device: NOT_FASTER,
        ...size,
        circuitDepth: depth,
        circuitsRun,
        ...(shots === undefined ? { shots: 'unlimited' } : { shots, totalShots: shots * circuitsRun }),
        ...(gateError > 0 && { circuitFidelity: Number(lowestFidelity.toPrecision(3)) }),
        ...own.settings,
      },
      errorEstimate: own.errorEstimate ?? 0,
      warnings: [...(own.warnings ?? []), ...(lowestFidelity < POOR_FIDELITY ? [warning] : [])],
      citations: [citation, ...(own.citations ?? [])],
      circuits,
    };
  }

  private combined(terms: readonly (readonly [Complex, { value: number; variance?: number }])[]): Reading {
    const sumOf = (partOf: (factor: Complex, value: number, variance: number) => number) =>
      terms.reduce((sum, [factor, { value, variance = 0 }]) => sum + partOf(factor, value, variance), 0);
    return {
      re: sumOf((factor, value) => factor.re * value),
      im: sumOf((factor, value) => factor.im * value),
      ...(this.isRandom && {
        variance: sumOf((factor, _value, variance) => magnitude(factor) ** 2 * variance),
      }),
    };
  }
}
