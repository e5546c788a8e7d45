/**
 * One first-order step of each algorithm of Kamakari et al. 2021. What is not unitary in it is replaced by the rotations exp(−i a_k σ_k)
 * that act most alike on the present state, with the a_k found from measurements.
 */
import { entryOf } from '../../data/collections.ts';
import { complex, ONE } from '../../numerics/complex.ts';
import { addKet, type Ket, normalised } from '../../numerics/ket.ts';
import { type Regularizer, solveRegularised } from '../many-body/mclachlan.ts';
import type { Reading } from '../many-body/readings.ts';
import type { Device } from './device.ts';
import { mixtureEquations, mixtureExpectation } from './mixture-equations.ts';
import {
  adjointSum,
  collected,
  conjugateSum,
  keyOf,
  type Pauli,
  type PauliSum,
  productOf,
  scaledSum,
  shiftedSum,
  stringOn,
  sumProduct,
} from './pauli.ts';
import { openingsOf, type Register } from './register.ts';
import { type Rotation, run, stateAfter } from './rotations.ts';

export interface QiteState {
  /** What the device prepares, each with its weight. */
  readonly states: readonly { readonly weight: number; readonly ket: Ket }[];
  /** Returns the rotations that it applied. */
  step(duration: number): Rotation[];
  expectation(observable: PauliSum): Reading;
}

export interface QiteSetting {
  readonly register: Register;
  readonly device: Device;
  readonly strings: readonly Pauli[];
  readonly regularizer: Regularizer;
}

/** exp(iτ Σ Im c P), string by string. */
const trotterStep = (sum: PauliSum, duration: number): Rotation[] =>
  sum
    .filter(({ factor }) => factor.im !== 0)
    .map(({ x, z, factor }) => ({ x, z, angle: -2 * duration * factor.im }));

/** Algorithm I: ρ, stacked column by column, is a state of twice as many qubits. The first half count its columns. */
export class VectorisedState implements QiteState {
  readonly states: { weight: number; ket: Ket }[];
  private readonly setting: QiteSetting;
  private readonly liouvillian: PauliSum;
  /** The identity, as such a state. */
  private readonly bell: Ket;
  /** For each σ, the real factors and the strings of −Im(σG), with G the Hermitian part of the Liouvillian. */
  private readonly forces: readonly PauliSum[];

  constructor(setting: QiteSetting) {
    const { qubits, drift, jumps, start } = setting.register;
    const size = 2 ** qubits;
    const onColumns = (sum: PauliSum) => shiftedSum(conjugateSum(sum), qubits);
    this.setting = setting;
    this.liouvillian = collected([
      ...drift,
      ...onColumns(drift),
      ...jumps.flatMap((jump) => sumProduct(onColumns(jump), jump)),
    ]);
    const hermitian = collected(
      this.liouvillian.map((term) => ({ ...term, factor: complex(term.factor.re) })),
    );
    this.forces = setting.strings.map((string) =>
      sumProduct([{ ...string, factor: ONE }], hermitian).flatMap((term) =>
        term.factor.im ? { ...term, factor: complex(-term.factor.im) } : [],
      ),
    );
    const density = new Float64Array(2 * size * size);
    for (const { weight, ket } of start)
      for (let column = 0; column < size; column++)
        addKet(
          density.subarray(2 * size * column, 2 * size * (column + 1)),
          ket,
          complex(weight * ket[2 * column], -weight * ket[2 * column + 1]),
        );
    this.states = [{ weight: 1, ket: normalised(density) }];
    this.bell = normalised(density.map((_, at) => Number(at % (2 * size + 2) === 0)));
  }

  step(duration: number): Rotation[] {
    const [{ ket }] = this.states;
    const unitary = trotterStep(this.liouvillian, duration);
    run(ket, unitary);
    const speeds = this.speeds(ket);
    const imitation = this.setting.strings
      .map(({ x, z }, at) => ({ x, z, angle: 2 * duration * speeds[at] }))
      .filter(({ angle }) => angle !== 0);
    run(ket, imitation);
    return [...unitary, ...imitation];
  }

  /** Tr[Oρ]/Tr ρ, each from Hadamard tests against the Bell state (Eqs. 7 to 10). */
  expectation(observable: PauliSum): Reading {
    const { device } = this.setting;
    const [{ ket }] = this.states;
    const trace = device.overlap(this.bell, ket);
    const found = device.element(this.bell, device.image(observable, ket));
    const [re, im] = [found.re / trace.re, found.im / trace.re];
    if (found.variance === undefined) return { re, im };
    // The variances count both parts of each overlap, of which a Hermitian observable keeps one.
    return {
      re,
      im,
      variance: (found.variance + (re * re + im * im) * (trace.variance ?? 0)) / (2 * trace.re ** 2),
    };
  }

  /** Solves Σ_j Re⟨σ_i σ_j⟩ a_j = −Im⟨σ_i G⟩ (Eq. 6, made real). */
  private speeds(ket: Ket): Float64Array {
    const { device, strings, regularizer } = this.setting;
    const measured = new Map<number, number>();
    const meanOf = (string: Pauli) =>
      entryOf(measured, keyOf(string), () => device.string(string, ket).value);
    const forces = Float64Array.from(this.forces, (terms) =>
      terms.reduce((sum, term) => sum + term.factor.re * meanOf(term), 0),
    );
    const size = ket.length / 2;
    // With all strings the forces are an eigenvector of the matrix, of eigenvalue size/2.
    if (strings.length === size * size - 1) return forces.map((force) => (2 * force) / size);
    const entries = strings.flatMap((left) =>
      strings.map((right) => {
        const term = productOf(left, right);
        return term.factor.re && term.factor.re * meanOf(term);
      }),
    );
    return solveRegularised(Float64Array.from(entries), forces, regularizer);
  }
}

/** Algorithm II: ρ = Σ p_x U|x⟩⟨x|U†. The dissipator changes the weights and adds rotations to U (Eqs. 13 to 16). */
export class WeightedState implements QiteState {
  readonly states: { weight: number; ket: Ket }[];
  private readonly setting: QiteSetting;
  private readonly losses: PauliSum;

  constructor(setting: QiteSetting, rank: number | undefined) {
    const { register } = setting;
    this.setting = setting;
    this.states = openingsOf(register, rank).map(({ weight, opening }) => ({
      weight,
      ket: stateAfter(register.qubits, opening),
    }));
    this.losses = scaledSum(
      collected(register.jumps.flatMap((jump) => sumProduct(adjointSum(jump), jump))),
      complex(-0.5),
    );
  }

  step(duration: number): Rotation[] {
    const {
      states,
      setting: { register, device, strings, regularizer },
    } = this;
    const unitary = trotterStep(register.drift, duration);
    for (const { ket } of states) run(ket, unitary);
    const tangents = states.map((state) => ({
      ...state,
      inserted: strings.map((string) => stringOn(string, state.ket)),
    }));
    const { matrix, forces } = mixtureEquations(
      device,
      { states: tangents, isShared: true },
      { drift: this.losses, jumps: register.jumps },
    );
    const speeds = solveRegularised(matrix, forces, regularizer);
    const imitation = strings.map(({ x, z }, at) => ({ x, z, angle: duration * speeds[states.length + at] }));
    states.forEach((state, at) => {
      // The weights do not mix with the angles, so they need no regularisation.
      state.weight += duration * forces[at];
      run(state.ket, imitation);
    });
    return [...unitary, ...imitation];
  }

  expectation(observable: PauliSum): Reading {
    return mixtureExpectation(this.setting.device, this.states, observable);
  }
}
