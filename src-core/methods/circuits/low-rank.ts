/** Lindblad dynamics as a weighted mixture of layered circuits (Santos, Song and Savona 2024). */
import { type Circuit, circuitOf } from '../../data/circuit.ts';
import { magnitude } from '../../numerics/complex.ts';
import { overlap } from '../../numerics/ket.ts';
import { type Engine, type Setting, theoryFrom } from '../many-body/engine.ts';
import { inFrame } from '../many-body/frame.ts';
import { solveRegularised } from '../many-body/mclachlan.ts';
import { arrayOf, clockOf, inOrder, Logbook } from '../many-body/readings.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import type { MethodOf } from '../schema.ts';
import type { Progress } from '../solver.ts';
import { compiled, hadamardTest, measuring } from './compile.ts';
import { Device } from './device.ts';
import { type Ansatz, mixtureEquations, mixtureExpectation, residualOf } from './mixture-equations.ts';
import { stringsOf } from './pauli.ts';
import {
  checkQubits,
  defaultRank,
  openingsOf,
  paceOf,
  type Register,
  registerOf,
  regularizerOf,
} from './register.ts';
import { layered, type Rotation, stateAfter, withInsertions } from './rotations.ts';
import { Stepper } from './stepper.ts';

type Method = MethodOf<'low-rank-circuit'>;

const SANTOS =
  'S. Santos, X. Song and V. Savona (2024), Low-rank variational quantum algorithm for the dynamics of open quantum systems';
const MOST_QUBITS = 12;
/** The angles of a light state enter the equations with the square of its weight. */
const REGULARIZATIONS = { shared: 1e-5, separate: 1e-7 };

/** The parameters are the weights, the angles, and last the error bound, which is integrated with them. */
export class LayeredMixture {
  readonly first: Float64Array;
  private readonly qubits: number;
  private readonly openings;
  private readonly strings;
  private readonly angles: number;
  private readonly isShared: boolean;

  constructor(register: Register, { rank, layers, ansatz, generators }: Method) {
    this.qubits = register.qubits;
    this.openings = openingsOf(register, rank).map((own) => ({
      ...own,
      ket: stateAfter(register.qubits, own.opening),
    }));
    this.strings = stringsOf(register.hamiltonian, ...(generators === 'model' ? register.jumps : []));
    this.angles = layers * this.strings.length;
    this.isShared = ansatz === 'shared';
    const { length } = this.openings;
    this.first = new Float64Array(length + this.angles * (this.isShared ? 1 : length) + 1);
    this.first.set(this.openings.map(({ weight }) => weight));
  }

  at(parameters: Float64Array): Ansatz {
    const states = this.openings.map(({ ket }, state) => ({
      weight: parameters[state],
      ...withInsertions(ket, this.layersOf(parameters, state)),
    }));
    return { states, isShared: this.isShared };
  }

  circuits(parameters: Float64Array, time: number): Circuit[] {
    const { qubits } = this;
    return this.openings.map(({ opening }, state) => {
      const description = `Its weight in the density matrix is ${parameters[state].toPrecision(4)}.`;
      const gates = compiled(qubits, [...opening, ...this.layersOf(parameters, state)]);
      return circuitOf(`State ${state + 1} at t = ${Number(time.toPrecision(6))}`, description, qubits, [
        ...gates,
        ...measuring(qubits),
      ]);
    });
  }

  /** A typical one of the many that each step needs, with angles that let no gate vanish. */
  test(): Circuit {
    const generic = this.first.map((_, at) => Math.sin(at + 1));
    const [bra, ket] = [0, this.openings.length - 1].map((state, side): Rotation[] => [
      ...this.openings[state].opening,
      ...this.layersOf(generic, state),
      ...this.strings.slice(-1).map((string) => ({ ...string, angle: side * Math.PI })),
    ]);
    const gates = [...compiled(this.qubits + 1, hadamardTest(this.qubits, bra, ket, 're')), ...measuring(1)];
    return circuitOf(
      'A Hadamard test',
      'Each step measures many like it, with other angles and strings. ⟨Z⟩ of q0 is the real part of an overlap.',
      this.qubits + 1,
      gates,
    );
  }

  private layersOf(parameters: Float64Array, state: number): Rotation[] {
    const first = this.openings.length + (this.isShared ? 0 : state * this.angles);
    return layered(this.strings, parameters.subarray(first, first + this.angles));
  }
}

function purityOf({ states }: Ansatz): number {
  const terms = states.flatMap((a) =>
    states.map((b) => a.weight * b.weight * magnitude(overlap(a.ket, b.ket)) ** 2),
  );
  return terms.reduce((a, b) => a + b);
}

function engineOf({ system, method, tolerance }: Setting<Method>): Engine {
  const device = new Device(method);
  const logbook = new Logbook({ errorBound: 'Error bound', trace: 'Trace', purity: 'Purity' });
  const found = { steps: 0, parameters: 0, rank: 0, errorBound: 0 };
  let circuits: Circuit[] = [];

  function follow(register: Register, times: readonly number[], progress: Progress) {
    const mixture = new LayeredMixture(register, method);
    const regularizer = regularizerOf(method, REGULARIZATIONS[method.ansatz]);
    const flow = (parameters: Float64Array) => {
      const ansatz = mixture.at(parameters);
      const { matrix, forces } = mixtureEquations(device, ansatz, register);
      const velocities = solveRegularised(matrix, forces, regularizer);
      return Float64Array.of(...velocities, residualOf(ansatz, register, velocities));
    };
    const [stepper, clock, test] = [
      new Stepper(flow, mixture.first, paceOf(method, register.radius, tolerance)),
      clockOf(times, progress),
      mixture.test(),
    ];
    device.load(test);
    const readings = inOrder(times, (time) => {
      stepper.advanceTo(time, clock);
      const ansatz = mixture.at(stepper.parameters);
      const trace = ansatz.states.reduce((sum, { weight }) => sum + weight, 0);
      logbook.note(time, {
        errorBound: stepper.parameters.at(-1)!,
        trace,
        purity: purityOf(ansatz) / trace ** 2,
      });
      found.rank = ansatz.states.length;
      return register.observables.map((observable) => mixtureExpectation(device, ansatz.states, observable));
    });
    found.steps += stepper.steps;
    found.parameters = mixture.first.length - 1;
    found.errorBound = Math.max(found.errorBound, stepper.parameters.at(-1)!);
    circuits = [...mixture.circuits(stepper.parameters, stepper.time), test];
    return arrayOf(readings.flat());
  }

  return {
    expectations: (density, observables, times, progress) =>
      inFrame(system, density, observables, times, (motion) => follow(registerOf(motion), times, progress)),
    extras: (units) => logbook.datasets(units),
    diagnostics: () =>
      device.diagnostics(circuits, SANTOS, { settings: found, errorEstimate: found.errorBound }),
  };
}

export const lowRankCircuit = theoryFrom<Method>({
  gives: ['dynamics', 'absorption'],
  remedy:
    'More "layers", a higher "rank" or the "separate" ansatz follow it more closely, and so does a device with less noise.',
  exactSeconds: 5,

  cost({ method, outline }, { states, duration, points, rate }) {
    const qubits = bitsFor(states);
    checkQubits(method.kind, qubits + 1, MOST_QUBITS);
    const rank = Math.min(2 ** qubits, method.rank ?? defaultRank(qubits));
    const angles = method.layers * (outline.couplingsPerState + 3 * qubits);
    const parameters = angles * (method.ansatz === 'shared' ? 1 : rank);
    const overlaps =
      rank * angles * (2 * angles + parameters / 2 + rank * (2 + outline.jumpCount) * (method.shots ? 8 : 1));
    const evaluations =
      3 * points + (method.step ? 2 / method.step : (method.shots ? 20 : 8) * rate) * duration;
    return {
      seconds: evaluations * (3e-9 * overlaps * (10 + 2 ** qubits) + 3e-10 * parameters ** 3),
      bytes: 32 * (rank * angles * 2 ** qubits + 3 * parameters ** 2),
    };
  },

  engine: engineOf,
});
