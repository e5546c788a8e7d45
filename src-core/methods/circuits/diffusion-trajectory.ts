/** One trajectory of dΨ/dt = G(t)Ψ: integrated directly, or as a norm times a layered circuit (Guo and Gao 2024, Eqs. 13 to 15). */
import { type Complex, complex, ONE } from '../../numerics/complex.ts';
import { addKet, dot, type Ket, normalised } from '../../numerics/ket.ts';
import type { Random } from '../../numerics/random.ts';
import { fitTangents, type Regularizer, solveRegularised } from '../many-body/mclachlan.ts';
import type { Device } from './device.ts';
import type { DiffusionEquation } from './diffusion-equation.ts';
import { IDENTITY, type Pauli, type PauliSum, scaledSum, stringsOf, sumOn } from './pauli.ts';
import { layered, type Rotation, run, withInsertions } from './rotations.ts';
import { type Pace, Stepper } from './stepper.ts';
import { preparationOf } from './synthesis.ts';

export interface Trajectory {
  readonly stepper: Stepper;
  /** Ψ = norm × ket. */
  state(): { norm: number; ket: Ket };
  /** What makes the ket from |0…0⟩. */
  rotations(): Rotation[];
}

export interface Variation {
  readonly device: Device;
  readonly layers: number;
  readonly regularizer: Regularizer;
  readonly random: Random;
}

type Generator = (time: number) => PauliSum;

/** With all angles at zero the layers are alike, and the equations singular. */
const JITTER = 1e-4;

/** `noises` are z*(t) of the first channels; the others have none. */
export function generatorOf(
  { drift, channels }: DiffusionEquation,
  noises: readonly ((time: number) => Complex)[],
): Generator {
  return (time) =>
    drift.concat(...noises.map((noise, channel) => scaledSum(channels[channel].operator, noise(time))));
}

export function directTrajectory(generator: Generator, start: Ket, pace: Pace): Trajectory {
  const stepper = new Stepper((ket, time) => sumOn(generator(time), ket), start, pace);
  const state = () => ({
    norm: Math.sqrt(dot(stepper.parameters, stepper.parameters)),
    ket: normalised(stepper.parameters),
  });
  return { stepper, state, rotations: () => preparationOf(state().ket) };
}

/**
 * The strings of the equation. The identity is added, since the overall phase moves too; and Y of each qubit, since damping shifts weight
 * between the sectors of a symmetry that those strings keep.
 */
export function layerOf({ qubits, drift, channels }: DiffusionEquation): Pauli[] {
  const tilts = Array.from({ length: qubits }, (_, bit) => ({ x: 1 << bit, z: 1 << bit, factor: ONE }));
  return [...stringsOf(drift, tilts, ...channels.map(({ operator }) => operator)), IDENTITY];
}

/** With ∂φ/∂θ_k = −i u_k/2, Σ θ̇_k u_k should be 2iGφ. The last velocity is d ln(norm)/dt = Re⟨G⟩. */
function velocitiesOf(
  { device, regularizer }: Variation,
  start: Ket,
  rotations: readonly Rotation[],
  generator: PauliSum,
): Float64Array {
  const { ket, inserted, stack } = withInsertions(start, rotations);
  const image = device.image(scaledSum(generator, complex(0, 2)), ket);
  const count = inserted.length;
  const velocities = new Float64Array(count + 1).fill(device.expectation(generator, ket).re);
  if (device.isIdeal) {
    // The same solution as from the measured matrix, found without forming it.
    device.circuitsRun += (count * (count - 1)) / 2 + 2 * count * image.strings;
    velocities.set(fitTangents(stack, image.pieces[0].ket, regularizer));
    return velocities;
  }
  const matrix = new Float64Array(count * count);
  inserted.forEach((bra, row) => {
    for (let column = 0; column <= row; column++)
      matrix[row * count + column] = matrix[column * count + row] = device.realOverlap(bra, inserted[column]);
  });
  velocities.set(
    solveRegularised(
      matrix,
      Float64Array.from(inserted, (bra) => device.element(bra, image).re),
      regularizer,
    ),
  );
  return velocities;
}

export function circuitTrajectory(
  generator: Generator,
  start: Ket,
  pace: Pace,
  strings: readonly Pauli[],
  variation: Variation,
): Trajectory {
  const layersOf = (parameters: Float64Array) => layered(strings, parameters.subarray(0, -1));
  const first = new Float64Array(variation.layers * strings.length + 1)
    .map(() => JITTER * variation.random.normal())
    .fill(0, -1);
  const stepper = new Stepper(
    (parameters, time) => velocitiesOf(variation, start, layersOf(parameters), generator(time)),
    first,
    pace,
  );
  return {
    stepper,
    state: () => ({
      norm: Math.exp(stepper.parameters.at(-1)!),
      ket: run(start.slice(), layersOf(stepper.parameters)),
    }),
    rotations: () => [...preparationOf(start), ...layersOf(stepper.parameters)],
  };
}

/** Relative to the first where its norm has grown beyond 1. */
export function distanceBetween(a: Trajectory, b: Trajectory): number {
  const [first, second] = [a.state(), b.state()];
  const difference = addKet(first.ket.slice(), second.ket, complex(-second.norm / first.norm));
  return Math.min(1, first.norm) * Math.sqrt(dot(difference, difference));
}
