/** The methods that simulate a quantum computer. */
import * as z from 'zod';
import { advanced, described } from '../../data/values.ts';
import { commonFields } from '../common-schema.ts';
import { stepField, under } from '../many-body/schema.ts';

const deviceFields = {
  shots: described(z.int().min(1).max(1e9).optional(), 'Shots', 'For each circuit; unlimited if absent.'),
  gateError: described(
    z.number().min(0).max(0.5).default(0),
    'Gate error',
    'The chance that a CNOT fails. Other gates have a tenth of it.',
  ),
  readoutError: described(
    z.number().min(0).max(0.4).default(0),
    'Readout error',
    'The chance that a bit is misread.',
  ),
  readoutCorrection: advanced(
    described(z.boolean().default(true), 'Readout correction', 'Undoes the bias of misread bits.'),
  ),
  ...commonFields,
};

export type DeviceSettings = z.output<z.ZodObject<typeof deviceFields>>;

const variationalFields = {
  step: stepField,
  regularizer: advanced(
    described(
      z.enum(['auto', 'shift', 'series', 'smooth', 'cutoff']).default('auto'),
      'Regularizer',
      'How the singular equations for the parameters are solved. auto is smooth with shots, and otherwise series.',
    ),
  ),
  regularization: advanced(
    described(
      z.number().positive().optional(),
      'Regularization',
      'The eigenvalue below which it acts; automatic if absent.',
    ),
  ),
  ...deviceFields,
};

export type VariationalSettings = z.output<z.ZodObject<typeof variationalFields>>;

function circuitMethod<Shape extends z.ZodRawShape>(shape: Shape, title: string, description: string) {
  const help = `${description} It simulates a quantum computer, and is no faster than the classical methods.`;
  return under('Simulated quantum computer', described(z.strictObject(shape), title, help));
}

const rankField = described(
  z.int().min(1).max(256).optional(),
  'Rank',
  'The states of the mixture: all, up to three qubits, and otherwise one more than the qubits, if absent.',
);

const lowRankCircuitSchema = circuitMethod(
  {
    kind: z.literal('low-rank-circuit'),
    ansatz: described(
      z.enum(['shared', 'separate']).default('shared'),
      'Ansatz',
      'Whether the states share one circuit (I), or each has its own (II).',
    ),
    rank: rankField,
    layers: described(
      z.int().min(1).max(64).default(4),
      'Layers',
      'Each has a rotation for every Pauli string of the model.',
    ),
    generators: advanced(
      described(
        z.enum(['model', 'hamiltonian']).default('model'),
        'Generators',
        'Whether layers have the strings of the jumps too, or of the Hamiltonian alone.',
      ),
    ),
    ...variationalFields,
  },
  'Low-rank circuit',
  'Lindblad dynamics as a weighted mixture of variational circuits.',
);

export const circuitSchemas = [lowRankCircuitSchema] as const;
