/** Non-Markovian trajectories on a variational circuit (Guo and Gao 2024). */
import { type Circuit, circuitOf, sizeOf } from '../../data/circuit.ts';
import { InputError } from '../../data/input-error.ts';
import {
  type Complex,
  minus,
  ONE,
  phaseFactor,
  scaled,
  times as multiplied,
} from '../../numerics/complex.ts';
import { dot, type Ket, normalised } from '../../numerics/ket.ts';
import { Random } from '../../numerics/random.ts';
import { entryCount } from '../../numerics/sparse.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import { type Expansion, ladderOf } from '../../systems/baths/expansions.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { submatrix } from '../../systems/states.ts';
import { type Engine, type Setting, theoryFrom } from '../many-body/engine.ts';
import { inFrame, type Motion } from '../many-body/frame.ts';
import { drawn } from '../many-body/mixture.ts';
import { padded } from '../many-body/padding.ts';
import {
  arrayOf,
  clockOf,
  inOrder,
  latestOf,
  Logbook,
  meanReading,
  type Reading,
} from '../many-body/readings.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import type { MethodOf } from '../schema.ts';
import { partOf, type Progress } from '../solver.ts';
import { compiled, measuring } from './compile.ts';
import { Device } from './device.ts';
import { type DiffusionEquation, diffusionEquation, qubitsPerMode } from './diffusion-equation.ts';
import {
  circuitTrajectory,
  directTrajectory,
  distanceBetween,
  generatorOf,
  layerOf,
  type Trajectory,
} from './diffusion-trajectory.ts';
import { conjugateNoise } from './noise.ts';
import { IDENTITY, pauliSumOf, shiftedSum, sumOn } from './pauli.ts';
import { checkQubits, paceOf, type Register, registerOf, regularizerOf } from './register.ts';

type Method = MethodOf<'diffusion-circuit'>;

const GUO_AND_GAO =
  'Y. Guo and X. Gao (2024), Quantum simulation of open quantum dynamics via non-Markovian quantum state diffusion';
const MOST_QUBITS = 11;
const REGULARIZATION = 1e-5;
/** Each term of a bath costs qubits, so the first expansion within this error is taken. */
const EXPANSION_ERROR = 0.1;
/** A mean trace this far from 1, and a circuit this far from the direct trajectory, are warned of. */
const POOR_TRACE = 0.3;
const POOR_CIRCUIT = 0.1;

const expansionOf = (bath: Bath, method: Method): Expansion =>
  ladderOf(bath, { ...method, terminator: true }, bath.lineWidth()).within(EXPANSION_ERROR, 0);

/** Without noise the ground state must stand still, or the mean of the coherence would not be the noiseless one. */
function checkGroundState({ baths, jumps, manifolds }: QuantumSystem): void {
  if (
    manifolds[0].length === 1 &&
    [...baths, ...jumps].every(
      ({ operator }) => entryCount(submatrix(operator, manifolds.flat(), manifolds[0])) === 0,
    )
  )
    return;
  throw new InputError(
    ['method', 'kind'],
    '"diffusion-circuit" gives absorption only from a single ground state on which no bath or jump acts. Use "auto".',
  );
}

/** The mean of the values over the mean of the traces, whose scatter largely cancels. */
function ratioOf(values: readonly Complex[], traces: readonly Complex[]): Reading {
  const trace = meanReading(traces).re;
  const ratio = scaled(meanReading(values), 1 / trace);
  const { variance } = meanReading(values.map((value, at) => minus(value, multiplied(ratio, traces[at]))));
  return { ...ratio, variance: variance! / trace ** 2 };
}

type Scaled = ReturnType<Trajectory['state']>;

interface Start {
  readonly ket: Ket;
  readonly noises: readonly ((time: number) => Complex)[];
  readonly random: Random;
  /** Whether the trajectory is compared with direct integration, and its circuit kept. */
  readonly isChecked: boolean;
}

class DiffusionEngine implements Engine {
  private readonly setting: Setting<Method>;
  private readonly device: Device;
  private readonly logbook = new Logbook({ trace: 'Mean trace' });
  private readonly found = { modes: 0, trajectories: 0, steps: 0, circuitError: 0 };
  private traceError = 0;
  private circuits: Circuit[] = [];

  constructor(setting: Setting<Method>) {
    if (setting.isOptical) checkGroundState(setting.system);
    this.setting = setting;
    this.device = new Device(setting.method);
  }

  expectations: Engine['expectations'] = (density, observables, times, progress) =>
    inFrame(this.setting.system, density, observables, times, (motion) =>
      arrayOf(this.averaged(motion, times, progress)),
    );

  extras: Engine['extras'] = (units) => this.logbook.datasets(units);

  diagnostics() {
    const { found, traceError } = this;
    const warnings = [
      ...(traceError > POOR_TRACE
        ? [
            `The mean trace misses 1 by ${traceError.toPrecision(1)}, so the averages cannot be trusted. Raise "levels" and "trajectories", or use "heom".`,
          ]
        : []),
      ...(found.circuitError > POOR_CIRCUIT
        ? [
            `The circuit misses the directly integrated trajectory by ${found.circuitError.toPrecision(1)}. Raise "layers".`,
          ]
        : []),
    ];
    return this.device.diagnostics(this.circuits, GUO_AND_GAO, {
      settings: found,
      errorEstimate: Math.hypot(traceError, found.circuitError),
      warnings,
    });
  }

  private averaged(motion: Motion, times: readonly number[], progress: Progress): Reading[] {
    const { method, isOptical } = this.setting;
    const register = registerOf(motion);
    const baths = padded(motion).baths.map(({ operator, bath }) => ({
      ...expansionOf(bath, method),
      operator: pauliSumOf(operator),
    }));
    const equation = diffusionEquation(register, baths, method, latestOf(times));
    this.found.modes = baths.flatMap(({ terms }) => terms).length;
    if (isOptical) return this.coherence(register, equation, padded(motion), times, progress);
    const count = equation.channels.length === 0 && register.start.length === 1 ? 1 : method.trajectories;
    const observables = [[{ ...IDENTITY, factor: ONE }], ...register.observables].map(equation.inVacuum);
    const read = ({ norm, ket }: Scaled) =>
      observables.map((observable) => scaled(this.device.expectation(observable, ket), norm ** 2));
    const weights = register.start.map(({ weight }) => weight);
    const runs = Array.from({ length: count }, (_, index) => {
      const random = new Random(method.seed, index);
      const noises = equation.channels.map(({ band }) => conjugateNoise(band, random));
      const { ket } = register.start[drawn(weights, random)];
      return this.follow(
        equation,
        { ket, noises, random, isChecked: index === 0 },
        times,
        read,
        partOf(progress, index, count),
      );
    });
    if (count === 1) return runs[0].flatMap((row) => row.slice(1));
    const rows = new Map(times.map((time, row) => [time, runs.map((run) => run[row])]));
    return inOrder(times, (time) => {
      const [traces, ...columns] = runs[0][0].map((_, column) => rows.get(time)!.map((row) => row[column]));
      const trace = meanReading(traces).re;
      this.logbook.note(time, { trace });
      this.traceError = Math.max(this.traceError, Math.abs(trace - 1));
      return columns.map((values) => ratioOf(values, traces));
    }).flat();
  }

  /** The mean of an optical coherence is its value without noise. Only the excited part of the start needs a circuit: the rest just turns. */
  private coherence(
    register: Register,
    equation: DiffusionEquation,
    { observables }: Motion,
    times: readonly number[],
    progress: Progress,
  ): Reading[] {
    const isGround = (state: number) =>
      observables.some(({ rowStart }) => rowStart[state + 1] > rowStart[state]);
    const [ground, excited] = [true, false].map((side) =>
      register.start[0].ket.map((value, at) => (isGround(at >> 1) === side ? value : 0)),
    );
    const [bra, size] = [
      equation.embedded(normalised(ground)),
      Math.sqrt(dot(ground, ground) * dot(excited, excited)),
    ];
    const energy = dot(normalised(ground), sumOn(register.hamiltonian, normalised(ground)));
    const readers = register.observables.map((observable) =>
      shiftedSum(observable, equation.qubits - register.qubits),
    );
    const read = ({ norm, ket }: Scaled, time: number) =>
      readers.map((reader) =>
        multiplied(
          this.device.element(bra, this.device.image(reader, ket)),
          scaled(phaseFactor(energy * time), size * norm),
        ),
      );
    const start = {
      ket: normalised(excited),
      noises: [],
      random: new Random(this.setting.method.seed),
      isChecked: true,
    };
    return this.follow(equation, start, times, read, progress).flat();
  }

  private follow(
    equation: DiffusionEquation,
    { ket, noises, random, isChecked }: Start,
    times: readonly number[],
    read: (state: Scaled, time: number) => Complex[],
    progress: Progress,
  ): Complex[][] {
    const {
      device,
      found,
      setting: { method, tolerance },
    } = this;
    const [start, generator] = [equation.embedded(ket), generatorOf(equation, noises)];
    const fastest = Math.max(
      equation.radius,
      ...noises.map((_, channel) => equation.channels[channel].band.highest / 10),
    );
    const pace = paceOf(method, fastest, tolerance);
    const direct = directTrajectory(generator, start, pace);
    const variation = {
      device,
      layers: method.layers,
      regularizer: regularizerOf(method, REGULARIZATION),
      random,
    };
    const own =
      method.integration === 'direct'
        ? direct
        : circuitTrajectory(generator, start, pace, layerOf(equation), variation);
    const [clock, gates] = [clockOf(times, progress), () => compiled(equation.qubits, own.rotations())];
    // Overlaps take an ancilla. The gates that tie it in are not counted.
    const load = () => device.load(sizeOf(equation.qubits + 1, gates()));
    if (isChecked) load();
    const rows = inOrder(times, (time) => {
      own.stepper.advanceTo(time, clock);
      if (isChecked) {
        direct.stepper.advanceTo(time, () => {});
        found.circuitError = Math.max(found.circuitError, distanceBetween(direct, own));
      }
      return read(own.state(), time);
    });
    found.steps += own.stepper.steps;
    found.trajectories++;
    if (isChecked) {
      load();
      const description = `The system's qubits come first. Its state is ${own.state().norm.toPrecision(4)} times the part in which every mode is empty.`;
      this.circuits = [
        circuitOf(
          `First trajectory at t = ${Number(own.stepper.time.toPrecision(6))}`,
          description,
          equation.qubits,
          [...gates(), ...measuring(equation.qubits)],
        ),
      ];
    }
    return rows;
  }
}

export const diffusionCircuit = {
  takesLadderBaths: true,
  ...theoryFrom<Method>({
    gives: ['dynamics', 'absorption'],
    takesBaths: true,
    remedy:
      'More "trajectories", "levels" and "layers" follow it more closely. Strong, slow baths need more levels than fit.',
    exactSeconds: 5,

    cost({ method, outline, demands }, { states, duration, points, rate }) {
      if (
        outline.hasLadderBaths &&
        outline.baths.some(({ densities, thermalEnergy }) => densities.length > 0 && thermalEnergy > 0)
      )
        throw new InputError(
          ['system', 'temperature'],
          'must be 0 for a bath whose coupling is not Hermitian. Give warm baths as "exponentials".',
        );
      const terms = outline.baths.flatMap((bath) => expansionOf(bath, method).terms);
      const qubits = bitsFor(states) + terms.length * qubitsPerMode(method);
      checkQubits(method.kind, qubits + 1, MOST_QUBITS);
      const strings = outline.couplingsPerState + 3 * bitsFor(states) + 4 * terms.length * method.levels;
      const angles = method.integration === 'direct' ? 0 : method.layers * strings;
      const each = 1e-5 + 4e-9 * 2 ** qubits * (4 * strings + angles ** 2 * (method.shots ? 10 : 1));
      const fastest =
        rate + 10 * outline.fastestDecay + terms.reduce((sum, term) => sum + method.levels * term.rate.re, 0);
      const [trajectories, perRadian] = 'pulses' in demands[0] ? [1, 1] : [method.trajectories, 7];
      const evaluations = 3 * points + (method.step ? 2 / method.step : perRadian * fastest) * duration;
      return {
        seconds: trajectories * evaluations * each,
        bytes: 64 * (angles * 2 ** qubits + angles ** 2) + 500 * trajectories * points,
      };
    },

    engine: (setting) => new DiffusionEngine(setting),
  }),
};
