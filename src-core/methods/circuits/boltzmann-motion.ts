/** Moves a Boltzmann circuit in real or imaginary time, and through quantum jumps (Lee et al. 2021, Eqs. 6 to 9 and App. J). */
import { sizeOf } from '../../data/circuit.ts';
import { type Complex, complex, isZero, magnitude, reciprocal, times } from '../../numerics/complex.ts';
import { addKet, basisKet, dot, type Ket, normalised, overlap, probabilitiesOf } from '../../numerics/ket.ts';
import type { Random } from '../../numerics/random.ts';
import { fitTangents, type Regularizer } from '../many-body/mclachlan.ts';
import { centre } from '../many-body/reconfiguration.ts';
import type { BoltzmannCircuit } from './boltzmann.ts';
import type { Device } from './device.ts';
import { bitCount, type PauliSum, stringOn, sumOn } from './pauli.ts';

export interface Machine {
  readonly circuit: BoltzmannCircuit;
  readonly device: Device;
  readonly regularizer: Regularizer;
  /** A basis state is only a limit of the ansatz, at which a spin would freeze. This much probability is left beside it. */
  readonly leastProbability: number;
}

/** At zero the derivatives in m and W vanish. */
const FIRST_SPREAD = 0.03;
const MOST_DESCENTS = 600;
const LONGEST_MOVE = 0.1;

export const fidelityOf = (a: Ket, b: Ket) => magnitude(overlap(a, b)) ** 2;

/** The velocities for dψ/dt = Gψ, and last −d ln‖ψ‖²/dt. One set of measurements of all spins serves every element. */
export function velocitiesOf(
  { circuit, device, regularizer }: Machine,
  parameters: Float64Array,
  generate: (ket: Ket) => Ket,
): Float64Array {
  const { ket } = circuit.prepared(parameters);
  const probabilities = probabilitiesOf(ket);
  const frequencies = device.frequencies(probabilities);
  const states = [...frequencies.keys()].filter(
    (state) => frequencies[state] > 0 && probabilities[state] > 0,
  );
  const total = states.reduce((sum, state) => sum + frequencies[state], 0);
  const [change, weights] = [generate(ket), Float64Array.from(states, (state) => frequencies[state] / total)];
  const rates = new Float64Array(2 * states.length);
  states.forEach((state, place) => {
    const { re, im } = times(
      complex(change[2 * state], change[2 * state + 1]),
      reciprocal(complex(ket[2 * state], ket[2 * state + 1])),
    );
    [rates[2 * place], rates[2 * place + 1]] = [re, im];
  });
  const loss = weights.reduce((sum, weight, place) => sum - 2 * weight * rates[2 * place], 0);
  const derivatives = circuit.logDerivatives(parameters, states);
  centre({ weights, derivatives, rates, isMirrored: false });
  const velocities = new Float64Array(circuit.parameterCount + 1).fill(loss);
  velocities.set(fitTangents(derivatives, rates, regularizer));
  return velocities;
}

/** Steps in imaginary time, each kept short in the parameters, until `isDone`. In place. */
function descend(
  machine: Machine,
  parameters: Float64Array,
  generate: (ket: Ket) => Ket,
  step: number,
  isDone: (ket: Ket) => boolean,
): void {
  for (let count = 0; count < MOST_DESCENTS && !isDone(machine.circuit.prepared(parameters).ket); count++) {
    const velocities = velocitiesOf(machine, parameters, generate).subarray(0, -1);
    const duration = Math.min(step, LONGEST_MOVE / Math.max(...velocities.map(Math.abs)));
    velocities.forEach((speed, at) => (parameters[at] += duration * speed));
  }
}

function randomParameters({ circuit }: Machine, random: Random): Float64Array {
  return new Float64Array(circuit.parameterCount + 1).map(() => FIRST_SPREAD * random.normal());
}

const clamped = (ratio: number, { leastProbability }: Machine) =>
  Math.max(leastProbability, Math.min(1 / leastProbability, ratio));

/** The probability that the qubit of this bit is 0. */
const chanceOfZero = (ket: Ket, bit: number) => (1 + dot(ket, stringOn({ x: 0, z: bit }, ket))) / 2;

/** Starts from the nearest product state, and descends under the projector on the target. */
export function fittedTo(machine: Machine, target: Ket, random: Random): Float64Array {
  const { spins } = machine.circuit;
  const parameters = randomParameters(machine, random);
  for (let spin = 0; spin < spins; spin++) {
    const bit = 1 << (spins - 1 - spin);
    const [x, y] = [0, bit].map((z) => dot(target, stringOn({ x: bit, z }, target)));
    const zero = chanceOfZero(target, bit);
    parameters.set(
      [Math.log(clamped(zero / Math.max(0, 1 - zero), machine)) / 4, -Math.atan2(y, x) / 2],
      2 * spin,
    );
  }
  const project = (ket: Ket) =>
    addKet(new Float64Array(ket.length), target, reciprocal(overlap(ket, target)));
  const goal = 1 - 2 * spins * machine.leastProbability;
  descend(machine, parameters, project, 0.3, (ket) => fidelityOf(ket, target) > goal);
  return parameters;
}

/** By imaginary time, until the energy stops falling. `radius` bounds the energies. */
export function groundStateOf(
  machine: Machine,
  hamiltonian: PauliSum,
  radius: number,
  random: Random,
): Float64Array {
  const parameters = randomParameters(machine, random);
  const energies: number[] = [];
  const hasSettled = (ket: Ket) => {
    energies.unshift(dot(ket, sumOn(hamiltonian, ket)));
    return Math.abs(energies[20] - energies[0]) < 1e-6 * radius;
  };
  machine.device.load(sizeOf(machine.circuit.spins + 1, machine.circuit.gates(parameters)));
  descend(
    machine,
    parameters,
    (ket) => sumOn(hamiltonian, ket).map((value) => -value),
    0.4 / radius,
    hasSettled,
  );
  return parameters;
}

/** A jump of one spin that takes 0 and 1 each to one state: whether it flips the spin, and its factors on the 0 and the 1 that result. */
function asScaling(jump: PauliSum): { bit: number; flips: boolean; factors: Complex[] } | undefined {
  const bit = jump.reduce((mask, { x, z }) => mask | x | z, 0);
  if (bitCount(bit) !== 1 || jump.some(({ x }) => x !== jump[0].x)) return undefined;
  const alone = jump.map(({ x, z, factor }) => ({ x: Math.sign(x), z: Math.sign(z), factor }));
  const image = sumOn(alone, addKet(basisKet(2, 0), basisKet(2, 1), complex(1)));
  return { bit, flips: jump[0].x !== 0, factors: [complex(image[0], image[1]), complex(image[2], image[3])] };
}

/** The parameters after a jump: in closed form where it has one, and otherwise fitted anew. */
export function jumped(machine: Machine, before: Float64Array, jump: PauliSum, random: Random): Float64Array {
  const { circuit } = machine;
  const scaling = asScaling(jump);
  if (!scaling) return fittedTo(machine, normalised(sumOn(jump, circuit.prepared(before).ket)), random);
  const {
    bit,
    flips,
    factors: [onZero, onOne],
  } = scaling;
  const [parameters, spin] = [before.slice(), circuit.spins - 1 - Math.log2(bit)];
  if (flips) circuit.flip(parameters, spin);
  const zero = chanceOfZero(circuit.prepared(parameters).ket, bit);
  const odds = zero / (1 - zero);
  parameters[2 * spin] +=
    Math.log(clamped(odds * (magnitude(onZero) / magnitude(onOne)) ** 2, machine) / odds) / 4;
  if (!isZero(onZero) && !isZero(onOne))
    parameters[2 * spin + 1] += (Math.atan2(onZero.im, onZero.re) - Math.atan2(onOne.im, onOne.re)) / 2;
  return parameters;
}
