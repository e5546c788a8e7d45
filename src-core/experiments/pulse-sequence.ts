/** A sequence of pulses read by one detector: the whole of the `polarization` experiment, and of pump-probe. */
import { InputError } from '../data/input-error.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { signalUnit } from '../data/units.ts';
import type { ComplexVector } from '../data/values.ts';
import { orderOf } from '../fields/diagrams.ts';
import { type Pulse, pulseSpectrum } from '../fields/pulse.ts';
import type { ActingPulse, ComplexArray, Detector, SignalRequest } from '../methods/solver.ts';
import { type Complex, complex, conjugate, times } from '../numerics/complex.ts';
import { axisOf, type Context, type Experiment, type Slice, sliceOf, type Survey } from './experiment.ts';
import { gridOver, NO_PLAN, type Plan } from './plan.ts';
import { type Heading, scaleSignal } from './signal-datasets.ts';
import { checkSignalOptions, diagramsToSplit, requestWith, type SignalOptions } from './signal-options.ts';
import { SERIES, spectralPlan } from './spectral-plan.ts';

export type Detection =
  | Exclude<Detector, { kind: 'spectrum' }>
  | {
      readonly kind: 'heterodyne';
      readonly analyzer: ComplexVector;
      readonly oscillator: Pulse;
      readonly frequencies?: readonly number[];
    };

export interface Sequence {
  readonly pulses: readonly ActingPulse[];
  readonly delays: readonly {
    readonly name: string;
    readonly label: string;
    readonly times: readonly number[];
  }[];
  readonly detection: Detection;
  readonly options: SignalOptions;
  /** Names the detected values. With a local oscillator they are −i conj(ε) P, whose real part is the light absorbed. */
  present(heading: Pick<Heading, 'unit' | 'axes'>, request: SignalRequest, signal: ComplexArray): Dataset[];
}

const MINUS_I = complex(0, -1);

export function sequenceExperiment(sequence: Sequence, context: Context): Experiment {
  const { pulses, detection, options } = sequence;
  const { units } = context;
  checkSignalOptions(options, [pulses]);
  if (options.broadening && detection.kind !== 'heterodyne') {
    throw new InputError(
      ['experiment', 'broadening'],
      'acts on frequency axes, and this signal has none. Remove it, or give the system dephasing.',
    );
  }
  const order = orderOf(pulses.map((pulse) => pulse.interactions));
  const last = sequence.delays.at(-1);
  const delaysOf = (slice: Slice) =>
    sequence.delays.map((delay) =>
      delay === last ? { ...delay, times: sliceOf(delay.times, slice) } : delay,
    );

  /** What the solver detects, the factors that follow, and the axis that they share. */
  function readingOf(plan: Plan): { detector: Detector; factors?: Complex[]; axes: Axis[] } {
    if (detection.kind === 'polarization')
      return { detector: detection, axes: [axisOf('t', 't', 'time', detection.times, units)] };
    if (detection.kind !== 'heterodyne')
      return {
        detector: detection,
        factors: detection.kind === 'integrated' ? [MINUS_I] : undefined,
        axes: [],
      };
    const values = detection.frequencies ?? gridOver(plan.bands.detection);
    const frequencies = values.map((value) => value * units.angular);
    return {
      detector: { kind: 'spectrum', analyzer: detection.analyzer, frequencies },
      factors: frequencies.map((frequency) =>
        times(MINUS_I, conjugate(pulseSpectrum(detection.oscillator, frequency))),
      ),
      axes: [axisOf('detection', 'Detection', 'energy', values, units)],
    };
  }

  function plan(survey: Survey): Plan {
    const diagrams = diagramsToSplit(options, [{ pulses, delays: sequence.delays }], survey.outline);
    if (detection.kind !== 'heterodyne') return { ...NO_PLAN, diagrams };
    const need = {
      lines: survey.lines()[order > 1 ? 'probe' : 'absorption'],
      pulses: [pulses.at(-1)!, detection.oscillator],
      isAutomatic: detection.frequencies === undefined,
    };
    return { ...spectralPlan({ detection: need }, options.broadening, SERIES, context), diagrams };
  }

  const requestOf = (chosen: Plan, slice: Slice): SignalRequest => ({
    ...requestWith(options, chosen, pulses),
    delays: delaysOf(slice).map((delay) => ({ times: delay.times })),
    detector: readingOf(chosen).detector,
  });

  return {
    excitations: Math.ceil(order / 2),
    divisible: last && { name: last.name, length: last.times.length },
    plan,
    demands: (chosen, slice) => [requestOf(chosen, slice)],
    measure(chosen, slice, { solver, progress }) {
      const request = requestOf(chosen, slice);
      const { factors, axes } = readingOf(chosen);
      const signal = solver.signal(request, progress);
      const delayAxes = delaysOf(slice).map((delay) =>
        axisOf(delay.name, delay.label, 'time', delay.times, units),
      );
      const unit = signalUnit(
        units,
        detection.kind === 'action' ? order : order + 1,
        detection.kind === 'heterodyne' ? 1 : 0,
      );
      return sequence.present(
        { unit, axes: [...delayAxes, ...axes] },
        request,
        factors ? scaleSignal(signal, factors) : signal,
      );
    },
  };
}
