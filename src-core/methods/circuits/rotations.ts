/** The state-vector simulator. Every unitary here is a sequence of Pauli rotations, which `compile.ts` turns into a device's gates. */
import { ONE } from '../../numerics/complex.ts';
import { basisKet, type Ket } from '../../numerics/ket.ts';
import { addString, paritySign, type Pauli, phaseOfString } from './pauli.ts';

/** exp(−i angle P/2). */
export interface Rotation extends Pauli {
  readonly angle: number;
}

/** In place. Returns the ket. */
export function rotate(ket: Ket, rotation: Rotation): Ket {
  const { x, z, angle } = rotation;
  const cosine = Math.cos(angle / 2);
  const sine = Math.sin(angle / 2);
  const phase = phaseOfString(rotation);
  const re = sine * phase.im;
  const im = -sine * phase.re;
  for (let state = 0; 2 * state < ket.length; state++) {
    const other = state ^ x;
    if (other < state) continue;
    const own = paritySign(state & z);
    const its = paritySign(other & z);
    const a = ket[2 * state];
    const b = ket[2 * state + 1];
    const c = ket[2 * other];
    const d = ket[2 * other + 1];
    ket[2 * state] = cosine * a + its * (re * c - im * d);
    ket[2 * state + 1] = cosine * b + its * (re * d + im * c);
    ket[2 * other] = cosine * c + own * (re * a - im * b);
    ket[2 * other + 1] = cosine * d + own * (re * b + im * a);
  }
  return ket;
}

/** In place, the first rotation first. Returns the ket. */
export function run(ket: Ket, rotations: readonly Rotation[]): Ket {
  for (const rotation of rotations) rotate(ket, rotation);
  return ket;
}

export const stateAfter = (qubits: number, rotations: readonly Rotation[]) =>
  run(basisKet(2 ** qubits), rotations);

export const inverted = (rotations: readonly Rotation[]) =>
  rotations.map((rotation) => ({ ...rotation, angle: -rotation.angle })).reverse();

/** The same rotations, with so many qubits after their own. */
export const shifted = (rotations: readonly Rotation[], qubits: number) =>
  rotations.map(({ x, z, angle }) => ({ x: x << qubits, z: z << qubits, angle }));

/** Strings repeated over as many layers as there are angles for. */
export function layered(strings: readonly Pauli[], angles: Float64Array): Rotation[] {
  return Array.from(angles, (angle, at) => ({
    x: strings[at % strings.length].x,
    z: strings[at % strings.length].z,
    angle,
  }));
}

/** The final state; and for each rotation the same with its string put in after it, which is 2i times the derivative in its angle. */
export function withInsertions(
  start: Ket,
  rotations: readonly Rotation[],
): { ket: Ket; inserted: Ket[]; stack: Float64Array } {
  const { length } = start;
  // Kets that lie one after another are one ket of more qubits, which a single call rotates.
  const all = new Float64Array((rotations.length + 1) * length);
  const ket = all.subarray(0, length);
  ket.set(start);
  const inserted = rotations.map((rotation, at) => {
    rotate(all.subarray(0, (at + 1) * length), rotation);
    return addString(all.subarray((at + 1) * length, (at + 2) * length), rotation, ket, ONE);
  });
  return { ket, inserted, stack: all.subarray(length) };
}
