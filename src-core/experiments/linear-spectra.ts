/** Absorption and stationary fluorescence: one impulsive interaction, from equilibrium or from the relaxed state. */
import { z } from 'zod';
import type { Dataset } from '../data/result.ts';
import { signalUnit, type Units } from '../data/units.ts';
import { described, grid, type ResolvedOf } from '../data/values.ts';
import { polarizationSchema } from '../fields/pulse-schema.ts';
import { conjugateVector, impulsivePulse } from '../fields/pulse.ts';
import { partOf, type SignalRequest } from '../methods/solver.ts';
import { complex } from '../numerics/complex.ts';
import { axisOf, type Context, type Experiment } from './experiment.ts';
import { type Band, gridOver, type Plan } from './plan.ts';
import { scaleSignal } from './signal-datasets.ts';
import { averageSchema, broadeningSchema } from './signal-options.ts';
import { CURVE, spectralPlan } from './spectral-plan.ts';

export const linearSpectrumSchema = z.strictObject({
  kind: z.enum(['absorption', 'fluorescence']),
  frequencies: described(grid('transition').optional(), 'Frequencies', 'Automatic if absent.'),
  t: described(
    grid('time', 'nonNegative').optional(),
    'Times',
    'Of the correlation function; automatic if absent.',
  ),
  polarization: described(
    polarizationSchema.prefault('x'),
    'Polarization',
    'Matters only without an average.',
  ),
  average: averageSchema,
  broadening: broadeningSchema,
});

type Definition = ResolvedOf<typeof linearSpectrumSchema>;

/**
 * A spectrum is constant × frequency^power × the line shape normalised to the dipole strength |μ|² in D². For
 * absorption ∫ ε/ν dν = 108.86 |μ|² in M⁻¹ cm⁻¹; for emission Einstein's A = 3.1362e-7 ν³ |μ|² per second. Both hold in
 * vacuum, with ν in cm⁻¹.
 */
const KINDS = {
  absorption: { label: 'Absorption', unit: 'M⁻¹ cm⁻¹', constant: 108.861, power: 1, factor: complex(0, -1) },
  fluorescence: {
    label: 'Fluorescence',
    unit: 'ns⁻¹ / cm⁻¹',
    constant: 3.136189e-16,
    power: 3,
    factor: complex(0, 1),
  },
};

/** Four points per period of the highest frequency, until the narrowest line has decayed to 1e-3. */
function timeBand({ bands, finestWidth }: Plan, units: Units): Band {
  const highest = Math.max(Math.abs(bands.frequencies.low), Math.abs(bands.frequencies.high)) * units.angular;
  return {
    low: 0,
    high: 7 / (finestWidth * units.angular),
    step: Math.PI / (2 * highest),
    fewest: 200,
    most: 8192,
    keepsStep: true,
  };
}

function recorded(
  kind: Definition['kind'],
  frequencies: readonly number[],
  lineshape: Float64Array,
  units: Units,
): Pick<Dataset, 'unit' | 're'> {
  const { unit, constant, power } = KINDS[kind];
  // The real part of the line shape integrates to π |μ|²/3 over angular frequency.
  const scale = units.name === 'natural' ? 1 : (3 * constant * units.angular) / Math.PI;
  return {
    unit: units.name === 'natural' ? '' : unit,
    re: lineshape.map((value, index) => scale * frequencies[index] ** power * value),
  };
}

export function linearSpectrum(definition: Definition, context: Context): Experiment {
  const { kind, polarization } = definition;
  const { units } = context;
  const gridsOf = (plan: Plan) => ({
    frequencies: definition.frequencies ?? gridOver(plan.bands.frequencies),
    times: definition.t ?? gridOver(plan.bands.t),
  });

  function demands(plan: Plan): SignalRequest[] {
    const { frequencies, times } = gridsOf(plan);
    const analyzer = conjugateVector(polarization);
    const request = {
      ...(kind === 'absorption'
        ? { from: 'equilibrium' }
        : { from: 'relaxed', diagrams: [[{ action: 'Bd', pulse: 0 }]] }),
      pulses: [{ ...impulsivePulse(polarization), interactions: [1, 0] }],
      delays: [],
      broadening: plan.broadening,
      isotropic: definition.average === 'isotropic',
      split: 'none',
    } satisfies Omit<SignalRequest, 'detector'>;
    return [
      {
        ...request,
        detector: {
          kind: 'spectrum',
          analyzer,
          frequencies: frequencies.map((value) => value * units.angular),
        },
      },
      { ...request, detector: { kind: 'polarization', analyzer, times } },
    ];
  }

  return {
    excitations: 1,
    demands,
    plan(survey) {
      const lines = survey.lines()[kind === 'absorption' ? 'absorption' : 'emission'];
      const plan = spectralPlan(
        { frequencies: { lines, pulses: [], isAutomatic: definition.frequencies === undefined } },
        definition.broadening,
        CURVE,
        context,
      );
      return { ...plan, bands: { ...plan.bands, t: timeBand(plan, units) } };
    },
    measure(plan, _slice, { solver, progress }) {
      const { frequencies, times } = gridsOf(plan);
      const [lineshape, correlation] = demands(plan).map((request, index) =>
        scaleSignal(solver.signal(request, partOf(progress, index, 2)), [KINDS[kind].factor]),
      );
      const axes = [axisOf('frequency', 'Frequency', 'energy', frequencies, units)];
      const timeAxes = [axisOf('t', 't', 'time', times, units)];
      return [
        {
          name: 'spectrum',
          label: KINDS[kind].label,
          axes,
          ...recorded(kind, frequencies, lineshape.re, units),
        },
        { name: 'lineshape', label: 'Line shape', unit: signalUnit(units, 2, 1), axes, ...lineshape },
        {
          name: 'correlation',
          label: 'Dipole correlation',
          unit: signalUnit(units, 2, 0),
          axes: timeAxes,
          ...correlation,
        },
      ];
    },
  };
}
