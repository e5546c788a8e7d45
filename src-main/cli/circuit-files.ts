import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '../../src-core/data/result.ts';
import { describeFileError, Refusal } from '../api/failure.ts';
import { type Inputs, prepareFile } from './output-file.ts';
import { plain } from './print.ts';

/** Makes the folder now, before any time is spent, and returns the function that writes each circuit and its drawing there. */
export function prepareCircuits(folder: string, inputs: Inputs): (result: Result) => Promise<void> {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new Refusal('invalid-input', `--circuits ${folder}: ${describeFileError(error)}.`);
  }
  return async ({ circuits = [] }) => {
    if (circuits.length === 0)
      throw new Refusal(
        'invalid-input',
        '--circuits: the result has none. They come from a circuit method, without a sweep, disorder or comparison.',
      );
    const { drawCircuit } = await import('../../src-core/formats/circuit-drawing.ts');
    circuits.forEach((circuit, index) => {
      const stem = join(folder, `circuit-${index + 1}`);
      prepareFile(`${stem}.qasm`, inputs)([circuit.qasm]);
      prepareFile(`${stem}.svg`, inputs)([drawCircuit(circuit)]);
      const { label, qubits, gates, cnots, depth } = circuit;
      console.error(
        plain(`${stem}.qasm: ${label}; ${qubits} qubits, ${gates} gates, ${cnots} CNOTs, depth ${depth}`),
      );
    });
  };
}
