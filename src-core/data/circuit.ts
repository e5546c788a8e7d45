/** A quantum circuit as a result holds it: OpenQASM 2 in one-qubit gates and CNOT, with its size. */

export interface Circuit {
  /** What it does, and how its measurements are read. */
  readonly label: string;
  readonly description: string;
  readonly qubits: number;
  /** Measurements and resets are not counted. */
  readonly gates: number;
  readonly cnots: number;
  readonly depth: number;
  readonly qasm: string;
}

const GATE_NAMES = ['h', 'rx', 'ry', 'rz', 'cx', 'measure', 'reset'] as const;

export interface Gate {
  readonly name: (typeof GATE_NAMES)[number];
  /** From 0. The control of a CNOT comes first. */
  readonly qubits: readonly number[];
  readonly angle?: number;
}

export type CircuitSize = Pick<Circuit, 'qubits' | 'gates' | 'cnots' | 'depth'>;

const isUnitary = ({ name }: Gate) => name !== 'measure' && name !== 'reset';

export function sizeOf(qubits: number, all: readonly Gate[]): CircuitSize {
  const gates = all.filter(isUnitary);
  const depths = Array.from({ length: qubits }, () => 0);
  for (const gate of gates) {
    const depth = 1 + Math.max(...gate.qubits.map((qubit) => depths[qubit]));
    for (const qubit of gate.qubits) depths[qubit] = depth;
  }
  return {
    qubits,
    gates: gates.length,
    cnots: gates.filter(({ name }) => name === 'cx').length,
    depth: Math.max(...depths),
  };
}

/** Each measurement has a classical bit of its own, in order. Angles have no exponent, which some readers mistake. */
export function circuitOf(
  label: string,
  description: string,
  qubits: number,
  gates: readonly Gate[],
): Circuit {
  let bits = 0;
  const statements = gates.map(({ name, qubits: own, angle }) => {
    const operands = own.map((qubit) => `q[${qubit}]`).join(',');
    if (name === 'measure') return `measure ${operands} -> c[${bits++}];`;
    return `${name}${angle === undefined ? '' : `(${angle.toFixed(14)})`} ${operands};`;
  });
  const header = [
    'OPENQASM 2.0;',
    'include "qelib1.inc";',
    `qreg q[${qubits}];`,
    ...(bits > 0 ? [`creg c[${bits}];`] : []),
  ];
  return { label, description, ...sizeOf(qubits, gates), qasm: [...header, ...statements, ''].join('\n') };
}

/** Reads back what `circuitOf` wrote, and skips anything else. */
export function gatesOf({ qasm }: Pick<Circuit, 'qasm'>): Gate[] {
  const statements = qasm.matchAll(/^([a-z]+)(?:\((-?[\d.]+)\))? q\[(\d\d?)\](?:,q\[(\d\d?)\])?/gm);
  return [...statements].flatMap(([, written, angle, ...qubits]) => {
    const name = GATE_NAMES.find((known) => known === written);
    return name
      ? [{ name, qubits: qubits.filter(Boolean).map(Number), ...(angle && { angle: Number(angle) }) }]
      : [];
  });
}
