/** What the linear experiments share: one impulsive interaction, from equilibrium or from the relaxed state. */
import type { Dataset } from '../data/result.ts';
import { signalUnit, type Units } from '../data/units.ts';
import { type ComplexVector, described, grid } from '../data/values.ts';
import { conjugateVector, impulsivePulse } from '../fields/pulse.ts';
import type { ComplexArray, Progress, SignalRequest, Solver } from '../methods/solver.ts';
import { complex } from '../numerics/complex.ts';
import { axisOf, type Context, type Survey } from './experiment.ts';
import { type Band, gridOver, type Plan } from './plan.ts';
import { scaleSignal } from './signal-datasets.ts';
import { CURVE, spectralPlan } from './spectral-plan.ts';

export const linearGrids = {
  frequencies: described(grid('transition').optional(), 'Frequencies', 'Automatic if absent.'),
  t: described(
    grid('time', 'nonNegative').optional(),
    'Times',
    'Of the correlation function; automatic if absent.',
  ),
};

export interface LinearGrids {
  readonly frequencies?: readonly number[];
  readonly t?: readonly number[];
  readonly broadening?: number;
}

/** The light of a linear experiment. */
export interface Light {
  readonly process: 'absorption' | 'emission';
  readonly polarization: ComplexVector;
  readonly isotropic: boolean;
  readonly isMagnetic?: boolean;
}

/**
 * A spectrum is constant × ν^power × the line shape normalised to the dipole strength |μ|² in D². For absorption
 * ∫ ε/ν dν = 108.86 |μ|² in M⁻¹ cm⁻¹; for emission Einstein's A = 3.1362e-7 ν³ |μ|² per second. Circular dichroism has
 * Δε/ε = 4R/|μ|², with the rotational strength R = πν μ·(position × μ) and positions in Å. All hold in vacuum, with ν
 * in cm⁻¹.
 */
const SCALES = {
  absorption: { unit: 'M⁻¹ cm⁻¹', constant: 108.861, power: 1 },
  emission: { unit: 'ns⁻¹ / cm⁻¹', constant: 3.136189e-16, power: 3 },
  rotation: { unit: 'M⁻¹ cm⁻¹', constant: 4 * 108.861 * Math.PI * 1e-8, power: 2 },
};

/** What a spectrometer records, from the real part of a line shape whose last axis is `frequencies`. */
export function recorded(
  kind: keyof typeof SCALES,
  frequencies: readonly number[],
  lineshape: Float64Array,
  units: Units,
): Pick<Dataset, 'unit' | 're'> {
  const { unit, constant, power } = SCALES[kind];
  // The real part of the line shape integrates to π |μ|²/3 over angular frequency.
  const scale = units.name === 'natural' ? 1 : (3 * constant * units.angular) / Math.PI;
  return {
    unit: units.name === 'natural' ? '' : unit,
    re: lineshape.map((value, at) => scale * frequencies[at % frequencies.length] ** power * value),
  };
}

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

export function linearPlan(
  process: Light['process'],
  grids: LinearGrids,
  survey: Survey,
  context: Context,
): Plan {
  const need = { lines: survey.lines()[process], pulses: [], isAutomatic: grids.frequencies === undefined };
  const plan = spectralPlan({ frequencies: need }, grids.broadening, CURVE, context);
  return { ...plan, bands: { ...plan.bands, t: timeBand(plan, context.units) } };
}

function frequenciesOf(grids: LinearGrids, plan: Plan): readonly number[] {
  return grids.frequencies ?? gridOver(plan.bands.frequencies);
}

const timesOf = (grids: LinearGrids, plan: Plan) => grids.t ?? gridOver(plan.bands.t);

function excitationBy(light: Light, plan: Plan): Omit<SignalRequest, 'detector'> {
  return {
    ...(light.process === 'absorption'
      ? { from: 'equilibrium' }
      : { from: 'relaxed', diagrams: [[{ action: 'Bd', pulse: 0 }]] }),
    pulses: [{ ...impulsivePulse(light.polarization), interactions: [1, 0] }],
    delays: [],
    broadening: plan.broadening,
    isotropic: light.isotropic,
    isMagnetic: light.isMagnetic,
    split: 'none',
  };
}

export function lineshapeRequest(
  light: Light,
  frequencies: readonly number[],
  plan: Plan,
  { angular }: Units,
): SignalRequest {
  const analyzer = conjugateVector(light.polarization);
  return {
    ...excitationBy(light, plan),
    detector: { kind: 'spectrum', analyzer, frequencies: frequencies.map((value) => value * angular) },
  };
}

/** The line shape, and the correlation function. */
export function linearRequests(light: Light, grids: LinearGrids, plan: Plan, units: Units): SignalRequest[] {
  const analyzer = conjugateVector(light.polarization);
  return [
    lineshapeRequest(light, frequenciesOf(grids, plan), plan, units),
    {
      ...excitationBy(light, plan),
      detector: { kind: 'polarization', analyzer, times: timesOf(grids, plan) },
    },
  ];
}

/** The answer to such a request, without the factor ±i of its one interaction. */
export function linearResponse(solver: Solver, request: SignalRequest, progress: Progress): ComplexArray {
  return scaleSignal(solver.signal(request, progress), [complex(0, request.from === 'relaxed' ? 1 : -1)]);
}

/** `spectrum`, `lineshape` and `correlation`, from the answers to `linearRequests`. */
export function linearDatasets(
  { label, scale }: { readonly label: string; readonly scale: keyof typeof SCALES },
  [lineshape, correlation]: readonly ComplexArray[],
  grids: LinearGrids,
  plan: Plan,
  units: Units,
): Dataset[] {
  const frequencies = frequenciesOf(grids, plan);
  const axes = [axisOf('frequency', 'Frequency', 'energy', frequencies, units)];
  const length = scale === 'rotation' && units.name !== 'natural' ? ' Å' : '';
  return [
    { name: 'spectrum', label, axes, ...recorded(scale, frequencies, lineshape.re, units) },
    { name: 'lineshape', label: 'Line shape', unit: signalUnit(units, 2, 1) + length, axes, ...lineshape },
    {
      name: 'correlation',
      label: 'Dipole correlation',
      unit: signalUnit(units, 2, 0) + length,
      axes: [axisOf('t', 't', 'time', timesOf(grids, plan), units)],
      ...correlation,
    },
  ];
}
