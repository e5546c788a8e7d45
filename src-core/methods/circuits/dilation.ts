/**
 * A matrix G = U Σ V† as a circuit with one ancilla, the first qubit (Dan, Geva and Batista 2025, Eqs. 4 to 13). Between V† and U the ancilla
 * turns about x by 2 arccos(σ_k/σ₀), which is the paper's diagonal between two Hadamard gates. Where it stays 0, the rest holds GΦ/σ₀.
 */
import { type Complex, complex, scaled } from '../../numerics/complex.ts';
import { basisKet, dot, type Ket, normalised, probabilitiesOf } from '../../numerics/ket.ts';
import { adjointOf } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { matrixOfColumns, singularValues } from '../../numerics/singular-values.ts';
import type { Reading } from '../many-body/readings.ts';
import { bitsFor } from '../many-body/reconfiguration.ts';
import type { Device } from './device.ts';
import { type Rotation, stateAfter } from './rotations.ts';
import { multiplexed, preparationOf, rotationsOf } from './synthesis.ts';

export interface Dilation {
  /** With the ancilla. */
  readonly qubits: number;
  readonly rotations: readonly Rotation[];
  /** σ₀‖Φ‖, which turns amplitudes into the elements of GΦ. */
  readonly scale: number;
}

/** `columns` are those of G, and `start` is Φ. Both are filled up with zeros to a power of two. */
export function dilationOf(columns: readonly Ket[], start: Ket): Dilation {
  const qubits = bitsFor(columns.length);
  const size = 2 ** qubits;
  const filled = (ket: Ket = new Float64Array(0)) => new Float64Array(2 * size).map((_, at) => ket[at] ?? 0);
  return withScope((scope) => {
    const { left, values, right } = singularValues(
      scope,
      matrixOfColumns(
        scope,
        Array.from({ length: size }, (_, column) => filled(columns[column])),
      ),
    );
    const angles = Float64Array.from(values, (value) => 2 * Math.acos(Math.min(1, value / (values[0] || 1))));
    const rotations = [
      ...preparationOf(normalised(filled(start))),
      ...rotationsOf(adjointOf(scope, right)),
      ...multiplexed({ x: size, z: 0 }, angles, 0),
      ...rotationsOf(left),
    ];
    return { qubits: qubits + 1, rotations, scale: values[0] * Math.sqrt(dot(start, start)) };
  });
}

/** Populations are the roots of how often each outcome comes (Eq. 49). Elements with a phase need Hadamard tests. */
export function measuredElements(
  device: Device,
  { qubits, rotations, scale }: Dilation,
  count: number,
  arePopulations: boolean,
): Reading[] {
  const ket = stateAfter(qubits, rotations);
  const scaledUp = (value: Complex, variance?: number) => ({
    ...scaled(value, scale),
    variance: variance && variance * scale ** 2,
  });
  if (arePopulations) {
    const frequencies = Array.from(device.frequencies(probabilitiesOf(ket)).subarray(0, count), (own) =>
      Math.max(0, own),
    );
    return frequencies.map((own) =>
      scaledUp(
        complex(Math.sqrt(own)),
        device.shots && Math.max(1 - own, 1 / device.shots) / (4 * device.shots),
      ),
    );
  }
  return Array.from({ length: count }, (_, element) => {
    const found = device.overlap(basisKet(2 ** qubits, element), ket);
    return scaledUp(found, found.variance);
  });
}
