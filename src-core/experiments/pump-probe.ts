/** The change in the probe light absorbed, Im[conj(ε) P]: bleach is negative. Source: Rose and Krich 2021, Eq. 16. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { described, grid, type ResolvedOf } from '../data/values.ts';
import { pulseSchema } from '../fields/pulse-schema.ts';
import { buildPulse, conjugateVector } from '../fields/pulse.ts';
import { anisotropyExperiment, anisotropySchema } from './anisotropy.ts';
import type { Context, Experiment } from './experiment.ts';
import { sequenceExperiment } from './pulse-sequence.ts';
import { signalDatasets } from './signal-datasets.ts';
import { signalOptions } from './signal-options.ts';

export const pumpProbeSchema = z.strictObject({
  kind: z.literal('pump-probe'),
  pump: described(pulseSchema.prefault({ shape: 'impulsive' }), 'Pump', 'Impulsive if absent.'),
  probe: described(
    pulseSchema.prefault({ shape: 'impulsive' }),
    'Probe',
    'Impulsive if absent. It is its own local oscillator.',
  ),
  delays: described(grid('time'), 'Delays', 'From the centre of the pump to that of the probe.'),
  order: described(
    z.literal([3, 5, 7]).default(3),
    'Order',
    '3 is linear in the pump intensity, 5 quadratic.',
  ),
  detection: described(grid('transition').optional(), 'Detection frequencies', 'Automatic if absent.'),
  integrated: described(
    z.boolean().default(false),
    'Integrated',
    'Sum over the probe spectrum, as a photodiode does.',
  ),
  anisotropy: anisotropySchema,
  ...signalOptions,
});

type Definition = ResolvedOf<typeof pumpProbeSchema>;

function polarized(definition: Definition, context: Context): Experiment {
  if (definition.integrated && definition.detection) {
    throw new InputError(
      ['experiment', 'detection'],
      'is not used when "integrated" is true; remove one of them.',
    );
  }
  const [pump, probe] = (['pump', 'probe'] as const).map((key) =>
    buildPulse(definition[key], context.units, ['experiment', key]),
  );
  const photons = (definition.order - 1) / 2;
  const analyzer = conjugateVector(probe.polarization);
  return sequenceExperiment(
    {
      pulses: [
        { ...pump, interactions: [photons, photons] },
        { ...probe, interactions: [1, 0] },
      ],
      delays: [{ name: 'delay', label: 'Delay', times: definition.delays }],
      detection: definition.integrated
        ? { kind: 'integrated', analyzer }
        : { kind: 'heterodyne', analyzer, oscillator: probe, frequencies: definition.detection },
      options: definition,
      present: (heading, request, { re }) =>
        signalDatasets({ name: 'signal', label: 'Absorption change', ...heading }, request, { re }),
    },
    context,
  );
}

export function pumpProbe(definition: Definition, context: Context): Experiment {
  if (!definition.anisotropy) return polarized(definition, context);
  return anisotropyExperiment(definition.average, (pumped, detected) => {
    const pump = { ...definition.pump, polarization: pumped };
    const probe = { ...definition.probe, polarization: detected };
    return polarized({ ...definition, pump, probe }, context);
  });
}
