/** The pulses of an experiment and the delays between them, whichever way its kind writes them. */
import type { Path } from '../../src-core/data/input-error.ts';
import type { Units } from '../../src-core/data/units.ts';
import { type PulseDefinition, pulseSchema } from '../../src-core/fields/pulse-schema.ts';
import { buildPulse, type Pulse } from '../../src-core/fields/pulse.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { isRecord, memberOf, placeAt, valueAt } from '../forms/places.ts';
import { attempt, gridAt, readAs, unitsIn } from '../forms/readings.ts';

export interface Beam {
  readonly name: string;
  /** Several beams may share one definition. */
  readonly path: Path;
  /** Absent while the definition is faulty. */
  readonly pulse?: Pulse;
}

/** A time that the experiment varies. */
export interface Interval {
  readonly symbol: string;
  readonly meaning: string;
}

/** From the centre of one beam to that of the next. */
export interface Gap extends Interval {
  readonly name: string;
  /** Of its grid. A delay that is scanned from zero and Fourier transformed has none. */
  readonly path?: Path;
  /** What results call the axis of that grid. */
  readonly axis?: string;
  readonly mayBeNegative?: boolean;
  /** Absent where there is no grid, or a faulty one. */
  readonly times?: readonly number[];
}

export interface Train {
  readonly beams: readonly Beam[];
  readonly gaps: readonly Gap[];
  /** The time over which a field is emitted. Absent where a population is detected. */
  readonly emission?: Interval;
}

export const PULSES: Path = ['experiment', 'pulses'];

/** Only the pulses of a strong-field experiment have these. */
export const STRENGTH_KEYS = ['area', 'peakField', 'fluence'];

const COHERENCE = {
  symbol: 'τ',
  name: 'Coherence time',
  meaning: 'Coherence time: scanned from zero and Fourier transformed to the excitation axis.',
};
const WAITING = {
  symbol: 'T',
  name: 'Waiting time',
  meaning: 'Waiting time: the excitation moves and relaxes. Each value gives one map.',
  path: ['experiment', 'waitingTimes'],
  axis: 'waitingTime',
};
const DETECTION = {
  symbol: 't',
  name: 'Detection time',
  meaning: 'Detection time: the signal is emitted, and Fourier transformed to the detection axis.',
};
const EMISSION = { symbol: 't', meaning: 'The signal is emitted, counted from the last pulse.' };

const TWO_DIMENSIONAL: ReadonlyMap<unknown, Omit<Train, 'beams'>> = new Map([
  ['2d', { gaps: [COHERENCE, WAITING], emission: DETECTION }],
  [
    '2d-fluorescence',
    {
      gaps: [
        COHERENCE,
        WAITING,
        { ...DETECTION, meaning: 'Detection time: scanned by a fourth pulse, and transformed likewise.' },
      ],
    },
  ],
  [
    '2d-double-quantum',
    {
      gaps: [
        {
          ...COHERENCE,
          meaning: 'Coherence time: held fixed, usually at zero. Each value gives one map.',
          path: ['experiment', 'coherenceTimes'],
          axis: 'coherenceTime',
        },
        {
          symbol: 'T',
          name: 'Two-quantum time',
          meaning: 'Two-quantum time: scanned from zero and Fourier transformed to the excitation axis.',
        },
      ],
      emission: DETECTION,
    },
  ],
]);

const PUMP_PROBE_DELAY = {
  symbol: 'T',
  name: 'Delay',
  meaning: 'Delay of the probe after the pump, from centre to centre.',
  path: ['experiment', 'delays'],
  axis: 'delay',
  mayBeNegative: true,
};

export function experimentKindOf(study: Study): unknown {
  return valueAt(study, ['experiment', 'kind']);
}

/** A strongly chirped pulse takes a while to tabulate, and the train is read anew at every edit. */
const builtPulses = new Map<string, Pulse | undefined>();
const MOST_BUILT_PULSES = 32;

function pulseOf(definition: PulseDefinition, units: Units): Pulse | undefined {
  const key = JSON.stringify([definition, units.name]);
  if (builtPulses.has(key)) return builtPulses.get(key);
  if (builtPulses.size === MOST_BUILT_PULSES) builtPulses.clear();
  const pulse = attempt(() => buildPulse(definition, units, []));
  builtPulses.set(key, pulse);
  return pulse;
}

export function isPumpProbe(study: Study): boolean {
  return ['pump-probe', 'strong-pump-probe'].includes(String(experimentKindOf(study)));
}

function beamAt(study: Study, name: string, path: Path): Beam {
  const { value } = placeAt(study, path);
  const fields = Object.entries(isRecord(value) ? value : {}).filter(
    ([key]) => key !== 'interactions' && !STRENGTH_KEYS.includes(key),
  );
  const definition = readAs(study, pulseSchema, Object.fromEntries(fields));
  return { name, path, pulse: definition && pulseOf(definition, unitsIn(study)) };
}

function numberedBeams(study: Study, count: number): Beam[] {
  const written = valueAt(study, PULSES);
  const pathOf = (index: number) =>
    Array.isArray(written) ? [...PULSES, written.length === 1 ? 0 : index] : PULSES;
  return Array.from({ length: count }, (_, index) => beamAt(study, `Pulse ${index + 1}`, pathOf(index)));
}

function subscripted(symbol: string, number: number): string {
  return symbol + Array.from(String(number), (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]).join('');
}

function freeSequence(study: Study): Train {
  const written = valueAt(study, PULSES);
  const beams = numberedBeams(study, Array.isArray(written) ? written.length : 0);
  const gaps = beams.slice(1).map((_beam, index) => ({
    symbol: beams.length === 3 ? 'τT'[index] : subscripted('t', index + 1),
    name: `Delay ${index + 1}`,
    meaning: `Delay ${index + 1}: from the centre of pulse ${index + 1} to that of pulse ${index + 2}.`,
    path: ['experiment', 'delays', index],
    axis: `delay${index + 1}`,
    mayBeNegative: true,
  }));
  const isAction = memberOf(valueAt(study, ['experiment', 'detector']), 'kind') === 'action';
  return { beams, gaps, emission: isAction ? undefined : EMISSION };
}

function layoutOf(study: Study): Train | undefined {
  const kind = experimentKindOf(study);
  if (kind === 'polarization') return freeSequence(study);
  if (isPumpProbe(study)) {
    const beams = [
      beamAt(study, 'Pump', ['experiment', 'pump']),
      beamAt(study, 'Probe', ['experiment', 'probe']),
    ];
    return { beams, gaps: [PUMP_PROBE_DELAY], emission: DETECTION };
  }
  const layout = TWO_DIMENSIONAL.get(kind);
  return layout && { ...layout, beams: numberedBeams(study, layout.gaps.length + 1) };
}

/** Undefined for an experiment without pulses. */
export function trainOf(study: Study): Train | undefined {
  const layout = layoutOf(study);
  if (!layout || layout.beams.length === 0) return undefined;
  const gaps = layout.gaps.map((gap) => ({ ...gap, times: gap.path && gridAt(study, gap.path) }));
  return { ...layout, gaps };
}
