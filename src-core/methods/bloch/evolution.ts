/** The optical Bloch equations in time, averaged over the atoms' velocities. */
import { addScaled, multiplyInto, scaleInto } from '../../numerics/algebra.ts';
import { type Complex, complex, ONE, phaseFactor, times as multiplied } from '../../numerics/complex.ts';
import { matrixExponential } from '../../numerics/exponential.ts';
import { copyOf, type Matrix, matrixFrom, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { denseOf } from '../../numerics/sparse.ts';
import { largestEntry } from '../../systems/states.ts';
import type { Diagnostics, Progress } from '../solver.ts';
import type { States } from '../steady/family.ts';
import { Atoms, type Beginning } from './atoms.ts';
import { waveformOf } from './envelopes.ts';
import { type Master, POTVLIEGE } from './master.ts';
import { eliminateCoherences } from './rate-equations.ts';
import { refine, shortfallOf } from './refine.ts';
import { firstClassCount, velocityClasses, type VelocityClasses } from './velocities.ts';

/** Larger generators are stepped, not exponentiated. */
const LARGEST_EXPONENTIAL = 600;
const MOST_VELOCITIES = 20_000;
/** Errors add up over the steps, so each may have only this share of the tolerance. */
const STEP_SHARE = 1e-4;

export interface Evolution {
  readonly times: readonly number[];
  readonly beginning: Beginning;
  readonly usesRates: boolean;
  /** Automatic if absent. */
  readonly velocities?: number;
  readonly tolerance: number;
}

/** The error allowed in a step. The weakest field sets it, since its coherence is small beside the populations. */
export function stepTolerance(
  rabiFrequencies: readonly number[],
  { free }: Master,
  duration: number,
  tolerance: number,
): number {
  const memory = Math.min(duration, 10 / largestEntry(free));
  const weakest = Math.min(
    1,
    ...rabiFrequencies.filter((rabi) => rabi > 0).map((rabi) => 100 * rabi * memory),
  );
  return Math.max(1e-13, STEP_SHARE * tolerance * weakest);
}

/** Adds weight × the state at each time to the rows of `sums`, by exact exponentials. */
function addConstant(
  sums: Matrix,
  atoms: Atoms,
  { times, beginning, usesRates }: Evolution,
  velocity: number,
  weight: number,
): void {
  withScope((scope) => {
    const amplitudes = atoms.master.fields.map(() => ONE);
    const generator = atoms.support.restrict(atoms.frozen(velocity, amplitudes));
    const start = uninitialized(scope, atoms.size, 1);
    atoms.begin(start, beginning, velocity, amplitudes);
    const reduced = usesRates ? eliminateCoherences(scope, generator, atoms.populations) : undefined;
    const motion = reduced?.rates ?? denseOf(scope, generator);
    let state = reduced?.populationsOf(start) ?? copyOf(scope, start);
    let next = copyOf(scope, state);
    const propagator = copyOf(scope, motion);
    let held = NaN;
    times.forEach((time, index) => {
      const step = time - (times[index - 1] ?? time);
      if (step > 0) {
        if (!(Math.abs(step - held) <= 1e-11 * step)) exponentiate(propagator, motion, (held = step));
        multiplyInto(next, propagator, state);
        [state, next] = [next, state];
      }
      if (reduced) multiplyInto(start, reduced.lift, state);
      addScaled(sums.rowRange(index, 1), (reduced ? start : state).reshaped(1, atoms.size), complex(weight));
    });
  });
}

function exponentiate(out: Matrix, generator: Matrix, time: number): void {
  scaleInto(out, generator, complex(time));
  withScope((scope) => scaleInto(out, matrixExponential(scope, out), ONE));
}

function addStepped(
  scope: Scope,
  sums: Matrix,
  atoms: Atoms,
  evolution: Evolution,
  { velocities, weights }: VelocityClasses,
  progress: Progress,
): void {
  const { times, beginning } = evolution;
  const { fields } = atoms.master.driving;
  const waveforms = fields.map(waveformOf);
  const seenBy = (velocity: number, field: number, amplitude: Complex, time: number) => {
    const { beat } = fields[field];
    return beat
      ? multiplied(amplitude, phaseFactor(-(beat.value + velocity * beat.perSpeed) * time))
      : amplitude;
  };
  const state = uninitialized(scope, atoms.size, velocities.length);
  velocities.forEach((velocity, atom) => {
    const amplitudes = waveforms.map((waveform, field) =>
      seenBy(velocity, field, waveform.at(times[0]), times[0]),
    );
    atoms.begin(state.columnRange(atom, 1), beginning, velocity, amplitudes);
  });
  const illuminate = (rows: readonly Matrix[], _state: Matrix, time: number) =>
    rows.forEach(({ data }, field) => {
      const amplitude = waveforms[field].at(time);
      velocities.forEach(
        (velocity, atom) =>
          ({ re: data[2 * atom], im: data[2 * atom + 1] } = seenBy(velocity, field, amplitude, time)),
      );
    });
  const mean = matrixFrom(scope, weights.length, 1, (atom) => complex(weights[atom]));
  const strengths = fields.map(({ coupling }) => largestEntry(coupling));
  atoms.march(state, velocities, illuminate, {
    times,
    landmarks: waveforms.flatMap(({ landmarks }) => landmarks),
    tolerance: stepTolerance(strengths, atoms.master, times.at(-1)! - times[0], evolution.tolerance),
    progress,
    visit: (index) => multiplyInto(sums.rowRange(index, 1).reshaped(atoms.size, 1), state, mean),
  });
}

/** The largest difference in any element, over how far that element moves or a hundredth of how far any does. */
function changeBetween(coarse: Float64Array, fine: Float64Array, stride: number): number {
  const [changes, moves] = [new Float64Array(stride / 2), new Float64Array(stride / 2)];
  fine.forEach((value, at) => {
    const element = (at % stride) >> 1;
    changes[element] = Math.max(changes[element], Math.abs(value - coarse[at]));
    moves[element] = Math.max(
      moves[element],
      Math.abs(value - fine[at % stride]),
      Math.min(Math.abs(value), 1 - Math.abs(value)),
    );
  });
  const floor = 0.01 * moves.reduce((a, b) => Math.max(a, b), 1e-12);
  return changes.reduce(
    (most, change, element) => Math.max(most, change / Math.max(moves[element], floor)),
    0,
  );
}

export function evolve(
  master: Master,
  evolution: Evolution,
  progress: Progress,
): Diagnostics & { states: States } {
  const { times, tolerance, usesRates } = evolution;
  const atoms = new Atoms(master);
  const isConstant = master.driving.fields.every(
    ({ pulse, beat, modulation }) => !pulse && !beat && !modulation,
  );
  const isExact = isConstant && (usesRates || atoms.size <= LARGEST_EXPONENTIAL);
  const solve = (count: number, report: Progress) =>
    withScope((scope) => {
      const classes = velocityClasses(master, count);
      const sums = zeros(scope, times.length, atoms.size);
      if (!isExact) addStepped(scope, sums, atoms, evolution, classes, report);
      for (const [index, velocity] of isExact ? classes.velocities.entries() : []) {
        report(index / count);
        addConstant(sums, atoms, evolution, velocity, classes.weights[index]);
      }
      return sums.data.slice();
    });
  const stride = 2 * atoms.size;
  const first = firstClassCount(master, times.at(-1)! - times[0]);
  const given = first === 1 ? 1 : evolution.velocities;
  const refined = given
    ? { value: solve(given, progress), count: given, change: 0 }
    : refine<Float64Array>({
        first,
        most: MOST_VELOCITIES,
        tolerance,
        progress,
        solve,
        changeBetween: (a, b) => changeBetween(a, b, stride),
      });
  return {
    states: { place: atoms.support.place, count: times.length, stride, data: refined.value },
    settings: {
      unknowns: atoms.size,
      integrator: isExact ? 'matrix exponential' : 'Dormand-Prince 5(4)',
      ...(first > 1 && { velocities: refined.count }),
    },
    errorEstimate: Math.max(refined.change, isExact ? 0 : 0.1 * tolerance),
    warnings: shortfallOf(refined, tolerance, 'velocities'),
    citations: [POTVLIEGE],
  };
}
