/** Every kind of experiment: its schema, and what it becomes for a system. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import type { ResolvedOf } from '../data/values.ts';
import { bathCurves, bathCurvesSchema } from './bath-curves.ts';
import { bloch, blochSchema } from './bloch/evolution.ts';
import { maxwellBloch, maxwellBlochSchema } from './bloch/propagation.ts';
import {
  circularDichroism,
  circularDichroismSchema,
  linearDichroism,
  linearDichroismSchema,
} from './dichroism.ts';
import { dynamics, dynamicsSchema } from './dynamics.ts';
import type { Context, Experiment } from './experiment.ts';
import { fluorescenceAnisotropy, fluorescenceAnisotropySchema } from './fluorescence-anisotropy.ts';
import {
  currentVoltageSchema,
  leadSchema,
  spectralFunctionSchema,
  transportSchema,
} from './junction-schema.ts';
import { currentVoltage, spectralFunction, transport } from './junction.ts';
import { leadCurves } from './lead-curves.ts';
import { linearSpectrum, linearSpectrumSchema } from './linear-spectra.ts';
import { polarizationExperiment, polarizationExperimentSchema } from './polarization.ts';
import { pumpProbe, pumpProbeSchema } from './pump-probe.ts';
import { rates, ratesSchema } from './rates.ts';
import { steadyStateSchema } from './steady/schema.ts';
import { steadyState } from './steady/steady-state.ts';
import { strongPumpProbe, strongPumpProbeSchema } from './strong-pump-probe.ts';
import { timeResolvedFluorescence, timeResolvedFluorescenceSchema } from './time-resolved-fluorescence.ts';
import { trapping, trappingSchema } from './trapping.ts';
import { twoDimensionalSchemas } from './two-dimensional-schema.ts';
import { TwoDimensionalExperiment } from './two-dimensional.ts';

export const experimentSchema = z.discriminatedUnion('kind', [
  linearSpectrumSchema,
  circularDichroismSchema,
  linearDichroismSchema,
  fluorescenceAnisotropySchema,
  timeResolvedFluorescenceSchema,
  pumpProbeSchema,
  strongPumpProbeSchema,
  ...twoDimensionalSchemas,
  polarizationExperimentSchema,
  dynamicsSchema,
  steadyStateSchema,
  blochSchema,
  maxwellBlochSchema,
  ratesSchema,
  trappingSchema,
  bathCurvesSchema,
  transportSchema,
  currentVoltageSchema,
  spectralFunctionSchema,
  leadSchema,
]);

export type ExperimentDefinition = ResolvedOf<typeof experimentSchema>;

/** Those that take the fields of an atom. */
const ATOM_EXPERIMENTS: readonly string[] = ['steady-state', 'bloch', 'maxwell-bloch'];

export function openExperiment(definition: ExperimentDefinition, context: Context): Experiment {
  if (context.system.driving && !ATOM_EXPERIMENTS.includes(definition.kind))
    throw new InputError(
      ['experiment', 'kind'],
      'would ignore the fields of an atom. Use "steady-state", "bloch" or "maxwell-bloch".',
    );
  switch (definition.kind) {
    case 'absorption':
    case 'fluorescence':
      return linearSpectrum(definition, context);
    case 'circular-dichroism':
      return circularDichroism(definition, context);
    case 'linear-dichroism':
      return linearDichroism(definition, context);
    case 'fluorescence-anisotropy':
      return fluorescenceAnisotropy(definition, context);
    case 'time-resolved-fluorescence':
      return timeResolvedFluorescence(definition, context);
    case 'strong-pump-probe':
      return strongPumpProbe(definition, context);
    case 'pump-probe':
      return pumpProbe(definition, context);
    case '2d':
    case '2d-fluorescence':
    case '2d-double-quantum':
      return new TwoDimensionalExperiment(definition, context);
    case 'polarization':
      return polarizationExperiment(definition, context);
    case 'rates':
      return rates(context);
    case 'transport':
      return transport(definition, context);
    case 'current-voltage':
      return currentVoltage(definition, context);
    case 'spectral-function':
      return spectralFunction(definition, context);
    case 'lead':
      return leadCurves(definition, context);
    case 'trapping':
      return trapping(context);
    case 'bath':
      return bathCurves(definition, context);
    case 'steady-state':
      return steadyState(definition, context);
    case 'bloch':
      return bloch(definition, context);
    case 'maxwell-bloch':
      return maxwellBloch(definition, context);
    case 'dynamics':
      return dynamics(definition, context);
  }
}
