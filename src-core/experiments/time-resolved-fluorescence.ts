/**
 * The emission at a time T after a pump: Re ∫₀^∞ exp(iωt) ⟨μ₊(T) μ₋(T + t)⟩ dt, which is the stimulated-emission
 * pathway of an impulsive probe. Once the excitation has relaxed, it is its population times the stationary spectrum.
 */
import * as z from 'zod';
import type { Dataset } from '../data/result.ts';
import { type ComplexVector, described, grid, type ResolvedOf } from '../data/values.ts';
import { polarizationSchema, pulseSchema } from '../fields/pulse-schema.ts';
import { buildPulse, conjugateVector, impulsivePulse } from '../fields/pulse.ts';
import { anisotropyExperiment, anisotropySchema } from './anisotropy.ts';
import type { Context, Experiment } from './experiment.ts';
import { recorded } from './linear-response.ts';
import { sequenceExperiment } from './pulse-sequence.ts';
import { overLastAxis } from './ratios.ts';
import { averageSchema, broadeningSchema } from './signal-options.ts';

export const timeResolvedFluorescenceSchema = described(
  z.strictObject({
    kind: z.literal('time-resolved-fluorescence'),
    pump: described(pulseSchema.prefault({ shape: 'impulsive' }), 'Pump', 'Impulsive if absent.'),
    delays: described(grid('time'), 'Delays', 'From the centre of the pump to the emission.'),
    detection: described(grid('transition').optional(), 'Detection frequencies', 'Automatic if absent.'),
    polarizer: described(
      polarizationSchema.prefault('magic'),
      'Polarizer',
      'Of the emission. With the pump along x, magic gives the isotropic signal.',
    ),
    anisotropy: anisotropySchema,
    average: averageSchema,
    broadening: broadeningSchema,
  }),
  'Time-resolved fluorescence',
  'The emission spectrum at each time after a pump, as an ideal streak camera records it.',
);

type Definition = ResolvedOf<typeof timeResolvedFluorescenceSchema>;

const EMISSION_DIAGRAMS = ['Bu1 Ku1 Bd2', 'Ku1 Bu1 Bd2'];

function emissionDatasets(axes: Dataset['axes'], absorbed: Float64Array, { units }: Context): Dataset[] {
  const emitted = absorbed.map((value) => -value);
  const { re } = recorded('emission', [...axes.at(-1)!.values], emitted, units);
  const unitOf = (unit: string) => (units.name === 'natural' ? '' : unit);
  const spectrum = { name: 'spectrum', label: 'Fluorescence', unit: unitOf('D² ns⁻¹ / cm⁻¹'), axes, re };
  return [
    spectrum,
    {
      name: 'intensity',
      label: 'Fluorescence intensity',
      unit: unitOf('D² ns⁻¹'),
      ...overLastAxis(spectrum),
    },
  ];
}

function polarized(
  definition: Definition,
  pumped: ComplexVector,
  detected: ComplexVector,
  context: Context,
): Experiment {
  const { average, broadening, delays, detection } = definition;
  const pump = buildPulse({ ...definition.pump, polarization: pumped }, context.units, [
    'experiment',
    'pump',
  ]);
  const gate = impulsivePulse(detected);
  const analyzer = conjugateVector(detected);
  const experiment = sequenceExperiment(
    {
      pulses: [
        { ...pump, interactions: [1, 1] },
        { ...gate, interactions: [1, 0] },
      ],
      delays: [{ name: 'delay', label: 'Delay', times: delays }],
      detection: { kind: 'heterodyne', analyzer, oscillator: gate, frequencies: detection },
      options: { average, broadening, diagrams: EMISSION_DIAGRAMS, split: 'none' },
      present: ({ axes }, _request, { re }) => emissionDatasets(axes, re, context),
    },
    context,
  );
  return { ...experiment, excitations: 1, hasOwnDiagrams: true };
}

export function timeResolvedFluorescence(definition: Definition, context: Context): Experiment {
  const open = (pumped: ComplexVector, detected: ComplexVector) =>
    polarized(definition, pumped, detected, context);
  return definition.anisotropy
    ? anisotropyExperiment(definition.average, open)
    : open(definition.pump.polarization, definition.polarizer);
}
