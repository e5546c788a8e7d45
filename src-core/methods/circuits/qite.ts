/** Lindblad dynamics by quantum imaginary-time evolution (Kamakari et al. 2021). */
import { type Circuit, circuitOf, sizeOf } from '../../data/circuit.ts';
import { InputError } from '../../data/input-error.ts';
import { type Engine, type Setting, theoryFrom } from '../many-body/engine.ts';
import { inFrame } from '../many-body/frame.ts';
import { arrayOf, clockOf, inOrder, Logbook } from '../many-body/readings.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import type { MethodOf } from '../schema.ts';
import type { Progress } from '../solver.ts';
import { compiled, measuring } from './compile.ts';
import { Device } from './device.ts';
import { type Pauli, pauliFrom, weightOf } from './pauli.ts';
import { type QiteState, VectorisedState, WeightedState } from './qite-steps.ts';
import { checkQubits, defaultRank, type Register, registerOf, regularizerOf } from './register.ts';
import type { Rotation } from './rotations.ts';
import { preparationOf } from './synthesis.ts';

type Method = MethodOf<'qite'>;

const KAMAKARI =
  'H. Kamakari, S.-N. Sun, M. Motta and A. J. Minnich (2021), Digital quantum simulation of open quantum systems using quantum imaginary time evolution';
/** Of a state, and of one on which every string is used unless others are asked for. */
const MOST_QUBITS = { vectorized: 8, weighted: 8 };
const MOST_COMPLETE = { vectorized: 6, weighted: 3 };
const MOST_SOLVED_STRINGS = 1100;
const REGULARIZATION = 1e-6;

/** The error is of first order, so the phase of the fastest motion in a step follows the tolerance. */
const stepOf = ({ step }: Method, tolerance: number, radius: number) =>
  step ?? Math.min(0.05, 10 * tolerance) / radius;

const widthOf = ({ algorithm }: Method, qubits: number) => (algorithm === 'vectorized' ? 2 * qubits : qubits);
const isComplete = ({ strings, algorithm }: Method, width: number) =>
  strings === 'all' || (strings === 'auto' && width <= MOST_COMPLETE[algorithm]);

function stringsFor(method: Method, width: number): Pauli[] {
  if (Array.isArray(method.strings)) {
    const wrong = method.strings.findIndex(({ length }) => length !== width);
    if (wrong < 0) return method.strings.map(pauliFrom);
    throw new InputError(['method', 'strings', wrong], `needs ${width} letters here, one for each qubit.`);
  }
  const all = Array.from({ length: 4 ** width - 1 }, (_, at) => ({
    x: (at + 1) >> width,
    z: (at + 1) % 2 ** width,
  }));
  return isComplete(method, width) ? all : all.filter((string) => weightOf(string) <= 2);
}

function circuitsOf(
  { states }: QiteState,
  width: number,
  time: number,
  step: readonly Rotation[],
): Circuit[] {
  const at = `at t = ${Number(time.toPrecision(6))}`;
  const prepared = states.map(({ weight, ket }, index) => {
    const gates = [...compiled(width, preparationOf(ket)), ...measuring(width)];
    const meaning = states.length > 1 ? `Its weight in the density matrix is ${weight.toPrecision(4)}.` : '';
    return circuitOf(
      `State ${index + 1} ${at}`,
      `All steps so far, recompiled to a fixed depth. ${meaning}`.trim(),
      width,
      gates,
    );
  });
  return [
    ...prepared,
    circuitOf(
      `The step that ends ${at}`,
      'The unitary part, and then the rotations that stand for the rest.',
      width,
      compiled(width, step),
    ),
  ];
}

function engineOf({ system, method, tolerance }: Setting<Method>): Engine {
  const device = new Device(method);
  const logbook = new Logbook({ trace: 'Sum of the weights' });
  const found = { steps: 0, step: 0, strings: 0, cnotsWithoutRecompiling: 0 };
  let [circuits, phase]: [Circuit[], number] = [[], 0];

  function follow(register: Register, times: readonly number[], progress: Progress) {
    const width = widthOf(method, register.qubits);
    const setting = {
      register,
      device,
      strings: stringsFor(method, width),
      regularizer: regularizerOf(method, REGULARIZATION),
    };
    const state: QiteState =
      method.algorithm === 'vectorized'
        ? new VectorisedState(setting)
        : new WeightedState(setting, method.rank);
    const [longest, clock] = [stepOf(method, tolerance, register.radius), clockOf(times, progress)];
    // Overlaps take an ancilla. The gates that tie it in are not counted.
    const recompile = () =>
      device.load(sizeOf(width + 1, compiled(width, preparationOf(state.states[0].ket))));
    let [now, cnots, last]: [number, number, Rotation[]] = [0, 0, []];
    const readings = inOrder(times, (time) => {
      const count = time > now ? Math.max(1, Math.ceil((time - now) / longest - 1e-9)) : 0;
      for (let step = 1; step <= count; step++) {
        last = state.step((time - now) / count);
        if (step === 1) recompile();
        clock(now + (step * (time - now)) / count);
      }
      recompile();
      cnots += count * sizeOf(width, compiled(width, last)).cnots;
      found.steps += count;
      now = time;
      if (method.algorithm === 'weighted')
        logbook.note(time, { trace: state.states.reduce((sum, { weight }) => sum + weight, 0) });
      return register.observables.map((observable) => state.expectation(observable));
    });
    Object.assign(found, { step: longest, strings: setting.strings.length, cnotsWithoutRecompiling: cnots });
    [circuits, phase] = [circuitsOf(state, width, now, last), longest * register.radius];
    return arrayOf(readings.flat());
  }

  return {
    expectations: (density, observables, times, progress) =>
      inFrame(system, density, observables, times, (motion) => follow(registerOf(motion), times, progress)),
    extras: (units) => logbook.datasets(units),
    diagnostics: () => device.diagnostics(circuits, KAMAKARI, { settings: found, errorEstimate: phase }),
  };
}

export const qite = theoryFrom<Method>({
  gives: ['dynamics', 'absorption'],
  remedy: 'A shorter "step" and all "strings" follow it more closely, and so does a device with less noise.',
  exactSeconds: 5,

  cost({ method, outline, tolerance }, { states, duration, points, rate }) {
    const width = widthOf(method, bitsFor(states));
    checkQubits(method.kind, width, MOST_QUBITS[method.algorithm]);
    const strings = Array.isArray(method.strings)
      ? method.strings.length
      : isComplete(method, width)
        ? 4 ** width
        : 4.5 * width ** 2;
    const isSolved = method.algorithm === 'weighted' || !isComplete(method, width);
    if (isSolved && strings > MOST_SOLVED_STRINGS)
      throw new InputError(
        ['method', 'strings'],
        `are about ${strings}, and equations are solved for at most ${MOST_SOLVED_STRINGS}. Use "local".`,
      );
    const rank =
      method.algorithm === 'weighted' ? Math.min(2 ** width, method.rank ?? defaultRank(width)) : 1;
    const work =
      rank * strings * (rank * (2 + outline.jumpCount) + (isSolved ? strings / 2 : 0)) * (30 + 2 ** width);
    const steps = points + duration / stepOf(method, tolerance, rate / 3);
    return {
      seconds: steps * (4e-9 * work + (isSolved ? 3e-10 * strings ** 3 : 0)) + 3e-5 * points * strings,
      bytes: 2000 * strings + (isSolved ? 100 * strings ** 2 : 0),
    };
  },

  engine: engineOf,
});
