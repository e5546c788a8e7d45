/** The methods that simulate a quantum computer. */
import * as z from 'zod';
import { advanced, described } from '../../data/values.ts';
import { expansionFields } from '../../systems/baths/expansion-schema.ts';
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

const trajectoriesField = described(
  z.int().min(2).max(100_000).default(100),
  'Trajectories',
  'Their scatter gives the standard error.',
);

const neuralCircuitSchema = circuitMethod(
  {
    kind: z.literal('neural-circuit'),
    hiddenDensity: described(
      z.number().positive().max(16).default(6),
      'Hidden units per spin',
      'Each is one use of the ancilla.',
    ),
    trajectories: trajectoriesField,
    ...variationalFields,
  },
  'Neural-network circuit',
  'Quenches and quantum jumps of a Boltzmann machine on qubits.',
);

const qiteSchema = circuitMethod(
  {
    kind: z.literal('qite'),
    algorithm: described(
      z.enum(['vectorized', 'weighted']).default('vectorized'),
      'Algorithm',
      'The density matrix as a state of twice the qubits (I), or as weighted states (II).',
    ),
    strings: advanced(
      described(
        z
          .union([
            z.enum(['auto', 'all', 'local']),
            z.array(z.string().regex(/^[IXYZ]+$/, 'is a Pauli string: write it in I, X, Y and Z.')).min(1),
          ])
          .default('auto'),
        'Pauli strings',
        'Those that imitate the dissipation: all, those on at most two qubits, or a list such as ["XZ", "YX"].',
      ),
    ),
    rank: advanced(rankField),
    ...variationalFields,
  },
  'Imaginary time (QITE)',
  'Lindblad dynamics in small steps, each made unitary by measurements.',
);

const diffusionCircuitSchema = circuitMethod(
  {
    kind: z.literal('diffusion-circuit'),
    trajectories: trajectoriesField,
    levels: described(
      z.int().min(2).max(64).default(4),
      'Levels of each mode',
      'Each exponential of a bath is one mode.',
    ),
    layers: described(
      z.int().min(1).max(64).default(3),
      'Layers',
      'Each has a rotation for every Pauli string of the equation.',
    ),
    encoding: advanced(
      described(
        z.enum(['binary', 'one-hot']).default('binary'),
        'Encoding',
        'Of the levels of a mode. One-hot takes a qubit for each.',
      ),
    ),
    integration: advanced(
      described(
        z.enum(['circuit', 'direct']).default('circuit'),
        'Integration',
        'direct solves the same equation without an ansatz.',
      ),
    ),
    ...expansionFields,
    ...variationalFields,
  },
  'State-diffusion circuit',
  'Trajectories under baths with memory, as a variational circuit.',
);

/** `source` is the schema of the methods whose propagator can be dilated. */
export function circuitSchemasOver<Source extends z.ZodType>(source: Source) {
  const dilationSchema = circuitMethod(
    {
      kind: z.literal('svd-dilation'),
      source: described(
        source.optional(),
        'Source',
        'The method that gives the propagator: HEOM with baths, and otherwise Lindblad, if absent.',
      ),
      elements: described(
        z.enum(['together', 'pairs']).default('together'),
        'Elements',
        'All in one circuit, or a short circuit for each with the initial ones.',
      ),
      ...deviceFields,
    },
    'SVD dilation',
    'The propagator of another method, as one circuit for each time.',
  );
  return [
    lowRankCircuitSchema,
    neuralCircuitSchema,
    qiteSchema,
    diffusionCircuitSchema,
    dilationSchema,
  ] as const;
}
