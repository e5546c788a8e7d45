/**
 * 2D spectra: S(ω₁, T, ω₃) = ∫₀^∞ dτ ∫ dt exp(∓iω₁τ + iω₃t) i P(τ, T, t), with the upper sign for the rephasing signal.
 * The factor i (−1 for a detected population) makes the bleach positive, and absorptive = Re(rephasing + non-rephasing).
 */
import { addInto } from '../data/collections.ts';
import { InputError } from '../data/input-error.ts';
import type { Dataset } from '../data/result.ts';
import { signalUnit } from '../data/units.ts';
import type { Interactions } from '../fields/diagrams.ts';
import { buildPulse, conjugateVector, impulsivePulse, type Pulse, pulseSpectrum } from '../fields/pulse.ts';
import { type DelayAxis, partOf, type SignalRequest } from '../methods/solver.ts';
import { complex, conjugate, I, times } from '../numerics/complex.ts';
import {
  axisOf,
  type Bench,
  type Context,
  type Experiment,
  type Slice,
  sliceOf,
  type Survey,
  WHOLE,
} from './experiment.ts';
import { gridOver, mergeBands, type Plan } from './plan.ts';
import { scaleSignal, signalDatasets } from './signal-datasets.ts';
import { checkSignalOptions, diagramsToSplit, requestWith } from './signal-options.ts';
import { MAP, spectralPlan } from './spectral-plan.ts';
import type { TwoDimensional } from './two-dimensional-schema.ts';

interface Signal {
  readonly name: string;
  readonly label: string;
  /** +1 where a pulse's field acts, −1 where its conjugate does. */
  readonly wavevectors: readonly number[];
}

const SIGNALS: Readonly<Record<TwoDimensional['kind'], readonly Signal[]>> = {
  '2d': [
    { name: 'rephasing', label: 'Rephasing', wavevectors: [-1, 1, 1] },
    { name: 'nonrephasing', label: 'Non-rephasing', wavevectors: [1, -1, 1] },
  ],
  '2d-fluorescence': [
    { name: 'rephasing', label: 'Rephasing', wavevectors: [-1, 1, 1, -1] },
    { name: 'nonrephasing', label: 'Non-rephasing', wavevectors: [1, -1, 1, -1] },
  ],
  '2d-double-quantum': [{ name: 'doubleQuantum', label: 'Double-quantum', wavevectors: [1, 1, -1] }],
};

function pulsesOf({ pulses, kind }: TwoDimensional, { units }: Context): Pulse[] {
  const path = ['experiment', 'pulses'];
  const { length } = SIGNALS[kind][0].wavevectors;
  const built =
    'shape' in pulses
      ? [buildPulse(pulses, units, path)]
      : pulses.map((pulse, index) => buildPulse(pulse, units, [...path, index]));
  if (built.length === 1 || built.length === length)
    return Array.from({ length }, (_, index) => built[index] ?? built[0]);
  throw new InputError(path, `has ${built.length} pulses; give ${length}, or one for all.`);
}

/** Swaps the two axes that precede the last. */
function swapped(values: Float64Array, first: number, second: number, last: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let row = 0; row < values.length / last; row++) {
    const within = row % (first * second);
    const target = row - within + (within % second) * first + Math.floor(within / second);
    result.set(values.subarray(row * last, (row + 1) * last), target * last);
  }
  return result;
}

export class TwoDimensionalExperiment implements Experiment {
  readonly excitations = 2;
  readonly divisible: { readonly name: string; readonly length: number };
  readonly signals: readonly Signal[];
  private readonly definition: TwoDimensional;
  private readonly context: Context;
  private readonly pulses: readonly Pulse[];
  private readonly oscillator: Pulse;
  /** The one delay that stays in the time domain. */
  private readonly times: readonly number[];
  private readonly isDoubleQuantum: boolean;

  constructor(definition: TwoDimensional, context: Context) {
    this.definition = definition;
    this.context = context;
    this.signals = SIGNALS[definition.kind];
    this.pulses = pulsesOf(definition, context);
    const own = 'localOscillator' in definition ? definition.localOscillator : undefined;
    this.oscillator = own
      ? buildPulse(own, context.units, ['experiment', 'localOscillator'])
      : impulsivePulse(this.pulses[2].polarization);
    this.isDoubleQuantum = definition.kind === '2d-double-quantum';
    this.times =
      definition.kind === '2d-double-quantum' ? definition.coherenceTimes : definition.waitingTimes;
    this.divisible = {
      name: this.isDoubleQuantum ? 'coherenceTime' : 'waitingTime',
      length: this.times.length,
    };
    checkSignalOptions(
      definition,
      SIGNALS[definition.kind].map((signal) => this.sequenceOf(signal)),
    );
  }

  plan(survey: Survey): Plan {
    const { absorption, probe, twoQuantum } = survey.lines();
    const pumps = this.pulses.slice(0, 2);
    const probes = this.pulses.slice(2);
    const excitation = this.isDoubleQuantum ? { lines: twoQuantum, quanta: 2 } : { lines: absorption };
    const needs = {
      excitation: { ...excitation, pulses: pumps, isAutomatic: this.definition.excitation === undefined },
      detection: {
        lines: probe,
        pulses: [probes[0], probes.at(-1)!],
        isAutomatic: this.definition.detection === undefined,
      },
    };
    const plan = spectralPlan(needs, this.definition.broadening, MAP, this.context);
    const diagrams = diagramsToSplit(this.definition, this.demands(plan, WHOLE), survey.outline);
    return { ...plan, diagrams, bands: this.isDoubleQuantum ? plan.bands : squared(plan.bands) };
  }

  demands(plan: Plan, slice: Slice): SignalRequest[] {
    const { definition, context } = this;
    const [excitation, detection] = this.gridsOf(plan).map((grid) =>
      grid.map((value) => value * context.units.angular),
    );
    return SIGNALS[definition.kind].map((signal) => {
      const delays: DelayAxis[] = [
        { frequencies: excitation.map((value) => value * signal.wavevectors[0]) },
        { times: sliceOf(this.times, slice) },
      ];
      const request = {
        ...requestWith(definition, plan, this.sequenceOf(signal)),
        delays: this.isDoubleQuantum ? delays.reverse() : delays,
      };
      if (definition.kind === '2d-fluorescence') {
        return {
          ...request,
          delays: [...delays, { frequencies: detection }],
          detector: { kind: 'action', yields: definition.yields },
        };
      }
      const analyzer = definition.analyzer ?? conjugateVector(this.oscillator.polarization);
      return { ...request, detector: { kind: 'spectrum', analyzer, frequencies: detection } };
    });
  }

  measure(plan: Plan, slice: Slice, { solver, progress }: Bench): Dataset[] {
    const { units } = this.context;
    const [excitation, detection] = this.gridsOf(plan);
    const delays = sliceOf(this.times, slice);
    const axes = [
      axisOf(
        this.divisible.name,
        this.isDoubleQuantum ? 'Coherence time' : 'Waiting time',
        'time',
        delays,
        units,
      ),
      axisOf(
        'excitation',
        this.isDoubleQuantum ? 'Two-quantum excitation' : 'Excitation',
        'energy',
        excitation,
        units,
      ),
      axisOf('detection', 'Detection', 'energy', detection, units),
    ];
    const unit = signalUnit(units, 4, 2);
    const factor = this.definition.kind === '2d-fluorescence' ? complex(-1) : I;
    const factors = detection.map((value) =>
      times(factor, conjugate(pulseSpectrum(this.oscillator, value * units.angular))),
    );
    const arranged = (values: Float64Array) =>
      this.isDoubleQuantum ? values : swapped(values, excitation.length, delays.length, detection.length);

    const requests = this.demands(plan, slice);
    const datasets = SIGNALS[this.definition.kind].map(({ name, label }, index) => {
      const { re, im } = scaleSignal(
        solver.signal(requests[index], partOf(progress, index, requests.length)),
        factors,
      );
      return signalDatasets({ name, label, unit, axes }, requests[index], {
        re: arranged(re),
        im: arranged(im),
      });
    });
    return this.isDoubleQuantum
      ? datasets.flat()
      : [...absorptiveOf(datasets[0], datasets[1]), ...datasets.flat()];
  }

  private gridsOf({ bands }: Plan): (readonly number[])[] {
    return [
      this.definition.excitation ?? gridOver(bands.excitation),
      this.definition.detection ?? gridOver(bands.detection),
    ];
  }

  private sequenceOf({ wavevectors }: Signal) {
    return wavevectors.map((sign, index) => ({
      ...this.pulses[index],
      interactions: (sign > 0 ? [1, 0] : [0, 1]) as Interactions,
    }));
  }
}

/** Axes that share most of their range get the same one, which puts the diagonal on the grid. */
function squared(bands: Plan['bands']): Plan['bands'] {
  const both = mergeBands(bands.excitation, bands.detection);
  const widest = Math.max(...Object.values(bands).map(({ low, high }) => high - low));
  return both.high - both.low < 1.5 * widest ? { excitation: both, detection: both } : bands;
}

/** Rephasing and non-rephasing diagrams differ, so only the totals and the pathways add up. */
function absorptiveOf(rephasing: readonly Dataset[], nonrephasing: readonly Dataset[]): Dataset[] {
  return rephasing
    .filter(({ name }) => !name.endsWith('ByDiagram'))
    .map(({ name, label, unit, axes, re }, index) => ({
      name: name.replace('rephasing', 'absorptive'),
      label: label.replace('Rephasing', 'Absorptive'),
      unit,
      axes,
      re: addInto(re.slice(), nonrephasing[index].re),
    }));
}
