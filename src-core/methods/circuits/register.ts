/** A system on qubits, and what the circuit methods share in setting it up. */
import { InputError } from '../../data/input-error.ts';
import type { Ket } from '../../numerics/ket.ts';
import { withScope } from '../../numerics/memory.ts';
import { completed, matrixOfColumns } from '../../numerics/singular-values.ts';
import { driftOf, type Motion, radiusOf } from '../many-body/frame.ts';
import type { Regularizer } from '../many-body/mclachlan.ts';
import type { Mixture } from '../many-body/mixture.ts';
import { padded } from '../many-body/padding.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import { bitCount, type PauliSum, pauliSumOf } from './pauli.ts';
import type { Rotation } from './rotations.ts';
import type { VariationalSettings } from './schema.ts';
import type { Pace } from './stepper.ts';
import { preparationOf, rotationsOf } from './synthesis.ts';

/** Each spin is a qubit. The states of any other system are numbered in binary. */
export interface Register {
  readonly qubits: number;
  readonly hamiltonian: PauliSum;
  /** −iH − ½ Σ L†L. */
  readonly drift: PauliSum;
  readonly jumps: readonly PauliSum[];
  readonly observables: readonly PauliSum[];
  readonly start: Mixture;
  /** A bound on the frequencies and rates, above 0. */
  readonly radius: number;
}

/** Of a dense unitary that is compiled. */
export const MOST_DENSE_QUBITS = 5;

export function registerOf(given: Motion): Register {
  const motion = padded(given);
  const drift = driftOf(motion);
  return {
    qubits: bitsFor(motion.size),
    hamiltonian: pauliSumOf(motion.hamiltonian),
    drift: pauliSumOf(drift),
    jumps: motion.jumps.map(pauliSumOf),
    observables: motion.observables.map(pauliSumOf),
    start: motion.start,
    radius: radiusOf(drift) || Number.MIN_VALUE ** 0.25,
  };
}

export function checkQubits(kind: string, qubits: number, most: number): void {
  if (qubits <= most) return;
  throw new InputError(
    ['method', 'kind'],
    `"${kind}" would need ${qubits} qubits here, and simulates at most ${most}. Use a smaller system, or a classical method.`,
  );
}

export const defaultRank = (qubits: number) => (qubits <= 3 ? 2 ** qubits : qubits + 1);

/**
 * Circuits for orthonormal states: those of the start, and then at no weight those that differ from it in the fewest bits
 * (Santos, Song and Savona 2024, App. B). Each sets its bits, and applies one and the same unitary.
 */
export function openingsOf(
  { qubits, start }: Register,
  asked = defaultRank(qubits),
): { weight: number; opening: Rotation[] }[] {
  const size = 2 ** qubits;
  const patterns = [...Array(size).keys()].sort((a, b) => bitCount(a) - bitCount(b));
  const unitary = start.length === 1 ? preparationOf(start[0].ket) : unitaryOver(start, patterns, qubits);
  return patterns.slice(0, asked).map((pattern, place) => {
    const flips = Array.from({ length: qubits }, (_, bit) => ({
      x: 1 << bit,
      z: 0,
      angle: Math.PI * ((pattern >> bit) & 1),
    }));
    return { weight: start[place]?.weight ?? 0, opening: [...flips, ...unitary] };
  });
}

function unitaryOver(start: Mixture, patterns: readonly number[], qubits: number): Rotation[] {
  if (qubits > MOST_DENSE_QUBITS)
    throw new InputError(
      ['experiment', 'initial'],
      `is mixed, which is compiled for at most ${MOST_DENSE_QUBITS} qubits. Start from a pure state.`,
    );
  const columns: Ket[] = [];
  completed(
    start.map(({ ket }) => ket),
    patterns.length,
  ).forEach((ket, place) => (columns[patterns[place]] = ket));
  return withScope((scope) => rotationsOf(matrixOfColumns(scope, columns)));
}

/** The phase of the fastest motion in a step that has no error control. */
const STEP_PHASE = 0.05;
const ACCURACY_SHARE = 0.02;

export function paceOf({ step, shots }: VariationalSettings, radius: number, tolerance: number): Pace {
  const isControlled = step === undefined && shots === undefined;
  return {
    step: step ?? STEP_PHASE / radius,
    ...(isControlled && { accuracy: ACCURACY_SHARE * Math.min(tolerance, 0.005) }),
  };
}

/** Eigenvalues below the shot noise of the matrix say nothing. `ideal` is the size without any. */
export function regularizerOf(
  { regularizer, regularization, shots }: VariationalSettings,
  ideal: number,
): Regularizer {
  const automatic: Regularizer =
    shots === undefined ? { kind: 'series', size: ideal } : { kind: 'smooth', size: 1 / Math.sqrt(shots) };
  return {
    kind: regularizer === 'auto' ? automatic.kind : regularizer,
    size: regularization ?? automatic.size,
  };
}
