/** Pauli rotations as one-qubit gates and CNOT, on qubits that are all connected. The overall phase is dropped. */
import type { Gate } from '../../data/circuit.ts';
import { keyOf, weightOf } from './pauli.ts';
import type { Rotation } from './rotations.ts';

const NEGLIGIBLE_ANGLE = 1e-13;
/** How far back a gate looks for one to merge with. */
const LOOK_BACK = 64;

function commutes(a: Gate, b: Gate): boolean {
  if (!a.qubits.some((qubit) => b.qubits.includes(qubit))) return true;
  return a.name === 'cx' && b.name === 'cx' && a.qubits[0] !== b.qubits[1] && a.qubits[1] !== b.qubits[0];
}

/** Adds a gate, or lets it cancel or merge with a like one that it can be moved back to. */
function append(gates: Gate[], gate: Gate): void {
  for (let at = gates.length - 1; at >= Math.max(0, gates.length - LOOK_BACK); at--) {
    const earlier = gates[at];
    if (
      earlier.name === gate.name &&
      earlier.qubits[0] === gate.qubits[0] &&
      earlier.qubits[1] === gate.qubits[1]
    ) {
      const angle = (earlier.angle ?? 0) + (gate.angle ?? 0);
      gates.splice(at, 1, ...(Math.abs(angle) > NEGLIGIBLE_ANGLE ? [{ ...gate, angle }] : []));
      return;
    }
    if (!commutes(earlier, gate)) break;
  }
  gates.push(gate);
}

/** Each letter is turned into Z, the parity is gathered on one qubit, and that qubit is rotated. */
function gatesFor(qubits: number, { x, z, angle }: Rotation): Gate[] {
  const has = (mask: number, qubit: number) => (mask >> (qubits - 1 - qubit)) & 1;
  const support = [...Array(qubits).keys()].filter((qubit) => has(x | z, qubit));
  const flipped = support.filter((qubit) => has(x, qubit));
  const target = flipped[0] ?? support[0];
  if (support.length === 1) return [{ name: x === 0 ? 'rz' : z === 0 ? 'rx' : 'ry', qubits: support, angle }];
  const turned = (sign: number) =>
    flipped.map((qubit): Gate =>
      has(z, qubit)
        ? { name: 'rx', qubits: [qubit], angle: (sign * Math.PI) / 2 }
        : { name: 'h', qubits: [qubit] },
    );
  const parity = support
    .filter((qubit) => qubit !== target)
    .map((qubit): Gate => ({ name: 'cx', qubits: [qubit, target] }));
  return [...turned(1), ...parity, { name: 'rz', qubits: [target], angle }, ...parity, ...turned(-1)];
}

export function compiled(qubits: number, rotations: readonly Rotation[]): Gate[] {
  const gates: Gate[] = [];
  for (const rotation of rotations) {
    if (weightOf(rotation) === 0 || Math.abs(rotation.angle) <= NEGLIGIBLE_ANGLE) continue;
    for (const gate of gatesFor(qubits, rotation)) append(gates, gate);
  }
  return gates;
}

export const measuring = (qubits: number): Gate[] =>
  Array.from({ length: qubits }, (_, qubit) => ({ name: 'measure', qubits: [qubit] }));

/**
 * The Hadamard test, with an ancilla before the qubits: it prepares `bra` where that is 0 and `ket` where it is 1. ⟨Z⟩ of the ancilla is then
 * Re⟨bra|ket⟩, or the imaginary part.
 */
export function hadamardTest(
  qubits: number,
  bra: readonly Rotation[],
  ket: readonly Rotation[],
  part: 're' | 'im',
): Rotation[] {
  const ancilla = 1 << qubits;
  const either = ({ x, z }: Rotation, onZero: number, onOne: number) => [
    { x, z, angle: (onZero + onOne) / 2 },
    { x, z: z | ancilla, angle: (onZero - onOne) / 2 },
  ];
  // Where the two circuits agree, nothing needs to be controlled.
  const both = Array.from({ length: Math.max(bra.length, ket.length) }, (_, at) => {
    const [left, right] = [bra.at(at), ket.at(at)];
    if (left && right && keyOf(left) === keyOf(right)) return either(left, left.angle, right.angle);
    return [...(left ? either(left, left.angle, 0) : []), ...(right ? either(right, 0, right.angle) : [])];
  });
  const opening = { x: ancilla, z: ancilla, angle: Math.PI / 2 };
  const closing =
    part === 're' ? { ...opening, angle: -Math.PI / 2 } : { x: ancilla, z: 0, angle: Math.PI / 2 };
  return [opening, ...both.flat(), closing];
}
