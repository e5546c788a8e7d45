/** Pump-probe to all orders in both fields, by phase cycling. Bleach is negative. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import type { Dataset } from '../data/result.ts';
import { signalUnit } from '../data/units.ts';
import { described, grid, type ResolvedOf } from '../data/values.ts';
import { buildStrongPulse, hasStrength, strongPulseSchema } from '../fields/pulse-strength.ts';
import { pulseSpectrum } from '../fields/pulse.ts';
import type { DrivenRequest, DrivenSignal } from '../methods/driven/request.ts';
import { magnitude } from '../numerics/complex.ts';
import { forEachEntry } from '../numerics/sparse.ts';
import type { System } from '../systems/system.ts';
import { axisOf, type Context, type Experiment, type Slice, sliceOf } from './experiment.ts';
import { recorded } from './linear-response.ts';
import { gridOver, type Plan } from './plan.ts';
import { averageSchema, broadeningSchema } from './signal-options.ts';
import { SERIES, spectralPlan } from './spectral-plan.ts';

const WEAK_AREA = 0.01;
/** Nothing is measured where the probe's spectrum has less than this share of its peak intensity. */
const FAINTEST_PROBE = 1e-3;

export const strongPumpProbeSchema = described(
  z.strictObject({
    kind: z.literal('strong-pump-probe'),
    pump: described(strongPulseSchema, 'Pump', 'With its area, peak field or fluence.'),
    probe: described(
      strongPulseSchema.prefault({ shape: 'impulsive' }),
      'Probe',
      `Impulsive if absent. Without a strength its area is ${WEAK_AREA}.`,
    ),
    delays: described(grid('time'), 'Delays', 'From the centre of the pump to that of the probe.'),
    detection: described(grid('transition').optional(), 'Detection frequencies', 'Automatic if absent.'),
    phases: described(
      z.int().min(3).max(64).default(4),
      'Phases',
      'Of the pump, averaged to leave what travels with the probe. A strong probe needs more than 4.',
    ),
    average: averageSchema,
    broadening: broadeningSchema,
  }),
  'Strong-field pump-probe',
  'To all orders in the pump, by phase cycling: saturation, Rabi flopping and multiple excitation.',
);

type Definition = ResolvedOf<typeof strongPumpProbeSchema>;

/** The length of each site's dipole, or of each transition dipole between levels. */
function dipolesOf(system: System): number[] {
  const { definition } = system;
  if (definition.kind === 'aggregate') return definition.sites.map(({ dipole }) => Math.hypot(...dipole));
  const lengths = new Map<string, number>();
  for (const component of system.build({ excitations: 1, quanta: 0 }).raising) {
    forEachEntry(component, (row, column, re, im) => {
      const key = `${row} ${column}`;
      lengths.set(key, Math.hypot(lengths.get(key) ?? 0, re, im));
    });
  }
  return [...lengths.values()];
}

function pulsesOf(definition: Definition, { system, units }: Context) {
  const dipoles = dipolesOf(system);
  const strongest = dipoles.reduce((a, b) => Math.max(a, b), 0);
  if (strongest === 0)
    throw new InputError(
      ['system'],
      'has no dipole that could excite it, so there is no signal. Give it one.',
    );
  const settingOf = (key: string) => ({ dipole: strongest, units, path: ['experiment', key] });
  const probe = hasStrength(definition.probe) ? definition.probe : { ...definition.probe, area: WEAK_AREA };
  return {
    pump: buildStrongPulse(definition.pump, settingOf('pump')),
    probe: buildStrongPulse(probe, settingOf('probe')),
    dipole: Math.sqrt(dipoles.reduce((sum, dipole) => sum + dipole ** 2, 0)),
  };
}

/** Exactly nothing, where the calculation would leave rounding errors that never converge. */
function withoutPump({ delays, frequencies }: DrivenRequest): DrivenSignal {
  return {
    absorbed: new Float64Array(delays.length * frequencies.length),
    excitations: new Float64Array(delays.length),
  };
}

export function strongPumpProbe(definition: Definition, context: Context): Experiment {
  const { units } = context;
  const pulses = pulsesOf(definition, context);
  const { probe } = pulses;
  if (probe.integral === 0)
    throw new InputError(
      ['experiment', 'probe'],
      'has no field, so nothing is measured. Give it a strength above 0.',
    );
  const perIntensity = 1 / magnitude(probe.amplitude) ** 2;
  const detectionOf = (plan: Plan) => definition.detection ?? gridOver(plan.bands.detection);
  const requestOf = (plan: Plan, slice: Slice): DrivenRequest => ({
    ...pulses,
    delays: sliceOf(definition.delays, slice),
    frequencies: detectionOf(plan).map((frequency) => frequency * units.angular),
    broadening: plan.broadening,
    isotropic: definition.average === 'isotropic',
    phases: definition.phases,
  });

  /** Dividing by the probe's spectrum gives the change of the molar absorption coefficient. */
  function spectrumOf({ axes, re }: Dataset): Dataset {
    const frequencies = [...axes[1].values];
    const intensityAt = (frequency: number) => perIntensity * magnitude(pulseSpectrum(probe, frequency)) ** 2;
    const intensities = frequencies.map((frequency) => intensityAt(frequency * units.angular));
    const least = FAINTEST_PROBE * intensities.reduce((a, b) => Math.max(a, b), intensityAt(probe.carrier));
    const lineshape = re.map((value, at) => {
      const intensity = intensities[at % frequencies.length];
      return intensity > least ? value / intensity : NaN;
    });
    const values = recorded('absorption', frequencies, lineshape, units);
    return { name: 'spectrum', label: 'Absorption change Δε', axes, ...values };
  }

  return {
    excitations: 2,
    isDriven: true,
    divisible: { name: 'delay', length: definition.delays.length },
    plan(survey) {
      const need = {
        lines: survey.lines().probe,
        pulses: [probe, probe],
        isAutomatic: !definition.detection,
      };
      return spectralPlan({ detection: need }, definition.broadening, SERIES, context);
    },
    demands(plan, slice) {
      const driven = requestOf(plan, slice);
      return [{ times: driven.delays, observables: driven.frequencies.length, excitations: 2, driven }];
    },
    measure(plan, slice, { solver, progress }) {
      const request = requestOf(plan, slice);
      const { absorbed, excitations } =
        request.pump.integral > 0 ? solver.driven!(request, progress) : withoutPump(request);
      const delay = axisOf('delay', 'Delay', 'time', request.delays, units);
      const axes = [delay, axisOf('detection', 'Detection', 'energy', detectionOf(plan), units)];
      const re = absorbed.map((value) => perIntensity * value);
      return [
        { name: 'signal', label: 'Probe light absorbed', unit: signalUnit(units, 2, 1), axes, re },
        { name: 'excitations', label: 'Excitations by the pump', unit: '', axes: [delay], re: excitations },
      ];
    },
    derive: (measured) => [spectrumOf(measured[0]), ...measured],
  };
}
