/** Quenches and quantum-jump trajectories of a Boltzmann-machine circuit (Lee et al. 2021). */
import { type Circuit, circuitOf, sizeOf } from '../../data/circuit.ts';
import { complex } from '../../numerics/complex.ts';
import { addKet, dot, type Ket } from '../../numerics/ket.ts';
import { Random } from '../../numerics/random.ts';
import { DENSE } from '../cost.ts';
import { type Engine, type Setting, theoryFrom } from '../many-body/engine.ts';
import { inFrame, type Motion, radiusOf } from '../many-body/frame.ts';
import { drawn } from '../many-body/mixture.ts';
import { padded } from '../many-body/padding.ts';
import { arrayOf, clockOf, inOrder, meanReading, type Reading } from '../many-body/readings.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import type { MethodOf } from '../schema.ts';
import { partOf, type Progress } from '../solver.ts';
import {
  fidelityOf,
  fittedTo,
  groundStateOf,
  jumped,
  type Machine,
  velocitiesOf,
} from './boltzmann-motion.ts';
import { BoltzmannCircuit } from './boltzmann.ts';
import { Device } from './device.ts';
import { adjointSum, pauliSumOf, sumOn, sumProduct } from './pauli.ts';
import { checkQubits, paceOf, type Register, registerOf, regularizerOf } from './register.ts';
import { Stepper } from './stepper.ts';

type Method = MethodOf<'neural-circuit'>;

const LEE =
  'C. K. Lee, P. Patil, S. Zhang and C. Y. Hsieh (2021), Neural-network variational quantum algorithm for simulating many-body dynamics';
const MOST_QUBITS = 15;
const REGULARIZATION = 1e-5;
/** Beside a basis state: what an ideal device leaves, and the counts that one with shots needs to see it. */
const LEAST = { probability: 1e-4, counts: 20 };
/** A jump comes at the end of a step, in which it may be at most this likely. */
const MOST_JUMP_CHANCE = 0.02;
const GOOD_FIDELITY = 0.99;
const POOR_SELECTION = 0.01;

class NeuralEngine implements Engine {
  private readonly setting: Setting<Method>;
  private readonly device: Device;
  private readonly found = {
    parameters: 0,
    trajectories: 0,
    steps: 0,
    jumps: 0,
    postSelectionRate: 1,
    startFidelity: 1,
  };
  private groundEnergy?: number;
  private circuits: Circuit[] = [];

  constructor(setting: Setting<Method>) {
    this.setting = setting;
    this.device = new Device(setting.method);
  }

  expectations: Engine['expectations'] = (density, observables, times, progress) =>
    inFrame(this.setting.system, density, observables, times, (motion) =>
      arrayOf(this.averaged(motion, times, progress)),
    );

  diagnostics() {
    const { found, groundEnergy } = this;
    const warning = `The circuit makes its initial state with a fidelity of only ${found.startFidelity.toPrecision(2)}. Raise "hiddenDensity".`;
    const isWasteful = this.device.isRandom && found.postSelectionRate < POOR_SELECTION;
    const waste = `"shots" counts the runs that are kept. As few as ${found.postSelectionRate.toPrecision(1)} of all pass the ancilla's measurements, so a device would need far more.`;
    return this.device.diagnostics(this.circuits, LEE, {
      settings: { ...found, ...(groundEnergy !== undefined && { groundEnergy }) },
      errorEstimate: Math.sqrt(1 - found.startFidelity),
      warnings: [...(found.startFidelity < GOOD_FIDELITY ? [warning] : []), ...(isWasteful ? [waste] : [])],
    });
  }

  private averaged(motion: Motion, times: readonly number[], progress: Progress): Reading[] {
    const { method } = this.setting;
    const register = registerOf(motion);
    const machine: Machine = {
      circuit: new BoltzmannCircuit(register.qubits, Math.ceil(method.hiddenDensity * register.qubits)),
      device: this.device,
      // A sampled covariance is positive, and its small eigenvalues are real ones.
      regularizer: regularizerOf(
        { ...method, shots: undefined },
        method.shots ? 1 / method.shots : REGULARIZATION,
      ),
      leastProbability: Math.min(0.1, Math.max(LEAST.probability, LEAST.counts / (method.shots ?? Infinity))),
    };
    const starts = register.start.map(({ ket }) => this.startFor(machine, padded(motion), ket));
    const count = register.jumps.length > 0 || starts.length > 1 ? method.trajectories : 1;
    const runs = Array.from({ length: count }, (_, index) => {
      const random = new Random(method.seed, index);
      const start =
        starts[
          drawn(
            register.start.map(({ weight }) => weight),
            random,
          )
        ];
      return this.trajectory(machine, register, start, times, random, partOf(progress, index, count));
    });
    Object.assign(this.found, { parameters: machine.circuit.parameterCount, trajectories: count });
    return count === 1 ? runs[0] : runs[0].map((_, at) => meanReading(runs.map((run) => run[at])));
  }

  /** The lowest state of the Hamiltonian before a quench is found by imaginary time, and any other by a fit. */
  private startFor(machine: Machine, { preparation, hamiltonian }: Motion, target: Ket): Float64Array {
    const random = new Random(this.setting.method.seed);
    const before = pauliSumOf(preparation ?? hamiltonian);
    const [image, radius] = [sumOn(before, target), radiusOf(preparation ?? hamiltonian)];
    const rest = addKet(image.slice(), target, complex(-dot(target, image)));
    const isEigenstate = dot(rest, rest) < 1e-16 * radius ** 2;
    const ground = isEigenstate ? groundStateOf(machine, before, radius, random) : undefined;
    const isGround = ground && fidelityOf(machine.circuit.prepared(ground).ket, target) > GOOD_FIDELITY;
    const parameters = isGround ? ground : fittedTo(machine, target, random);
    const { ket } = machine.circuit.prepared(parameters);
    if (isGround && preparation) this.groundEnergy = dot(ket, sumOn(before, ket));
    this.found.startFidelity = Math.min(this.found.startFidelity, fidelityOf(ket, target));
    return parameters;
  }

  /** The last parameter is −ln‖ψ‖² since the latest jump. The next comes when it passes an exponential random number. */
  private trajectory(
    machine: Machine,
    register: Register,
    start: Float64Array,
    times: readonly number[],
    random: Random,
    progress: Progress,
  ): Reading[] {
    const {
      device,
      found,
      setting: { method, tolerance },
    } = this;
    const { circuit } = machine;
    const losses = register.jumps.map((jump) => sumProduct(adjointSum(jump), jump));
    const fastestLoss = losses.flat().reduce((sum, { factor }) => sum + Math.abs(factor.re), 0);
    const flow = (parameters: Float64Array) =>
      velocitiesOf(machine, parameters, (ket) => sumOn(register.drift, ket));
    const afresh = (parameters: Float64Array) => parameters.slice().fill(0, -1);
    const [stepper, clock] = [
      new Stepper(flow, afresh(start), paceOf(method, register.radius, tolerance)),
      clockOf(times, progress),
    ];
    let threshold = -Math.log(random.uniform());
    const afterStep = (time: number) => {
      clock(time);
      if (losses.length === 0 || stepper.parameters.at(-1)! < threshold) return;
      const { ket } = circuit.prepared(stepper.parameters);
      const channel = drawn(
        losses.map((loss) => Math.max(0, device.expectation(loss, ket).re)),
        random,
      );
      stepper.restart(afresh(jumped(machine, stepper.parameters, register.jumps[channel], random)));
      threshold = -Math.log(random.uniform());
      found.jumps++;
    };
    device.load(sizeOf(circuit.spins + 1, circuit.gates(start)));
    const readings = inOrder(times, (time) => {
      stepper.advanceTo(time, afterStep, MOST_JUMP_CHANCE / fastestLoss);
      const { ket, rate } = circuit.prepared(stepper.parameters);
      found.postSelectionRate = Math.min(found.postSelectionRate, rate);
      return register.observables.map((observable) => device.expectation(observable, ket));
    });
    found.steps += stepper.steps;
    const description = `Keep only the runs in which every measurement of the ancilla, q${circuit.spins}, gives 0.${losses.length > 0 ? ' This is the last trajectory.' : ''}`;
    this.circuits = [
      circuitOf(
        `State at t = ${Number(stepper.time.toPrecision(6))}`,
        description,
        circuit.spins + 1,
        circuit.gates(stepper.parameters),
      ),
    ];
    return readings.flat();
  }
}

export const neuralCircuit = theoryFrom<Method>({
  gives: ['dynamics'],
  remedy:
    'More "trajectories" and a higher "hiddenDensity" follow it more closely. A start in a basis state is hard for this ansatz.',
  exactSeconds: 5,

  cost({ method, outline }, { states, duration, points, rate }) {
    const spins = bitsFor(states);
    checkQubits(method.kind, spins + 1, MOST_QUBITS);
    const parameters = method.hiddenDensity * spins * (spins + 2);
    const visits = Math.min(2 ** spins, method.shots ?? Infinity);
    const side = Math.min(parameters, 2 * visits);
    const each =
      3e-5 + parameters * (2e-7 + 4e-8 * 2 ** spins) + DENSE * side * (visits * parameters + side ** 2);
    const evaluations = 3 * points + (method.step ? 2 / method.step : 30 * rate) * duration;
    return {
      seconds: each * (300 + evaluations * (outline.isClosed ? 1 : method.trajectories)),
      bytes: 64 * (visits * parameters + side ** 2),
    };
  },

  engine: (setting) => new NeuralEngine(setting),
});
