/** The rough size of things in a study's system, from which new fields and pulses get their first values. */
import type { Study } from '../../src-core/study/schema.ts';
import { openSystem, systemSchema } from '../../src-core/systems/system.ts';
import { memberOf } from './places.ts';
import { attempt, readAs, rounded, unitsIn } from './readings.ts';

export interface Scales {
  /** The middle of the absorption band, and a range around it that holds the band and the pulse. */
  readonly carrier: number;
  readonly span: number;
  /** Of a pulse that covers the band. */
  readonly duration: number;
  /** A round delay at which such pulses are well apart. */
  readonly delay: number;
  /** The number of sites or levels. */
  readonly size: number;
}

/** The time-bandwidth product of a Gaussian's intensity, for angular frequencies. */
const TIME_BANDWIDTH = 4 * Math.LN2;
const CYCLES = { fewest: 2, most: 5.6 };
/** In MHz and µs, in the rotating frame. */
const ATOM_SCALES = { carrier: 0, span: 50, duration: 0.1, delay: 0.2 };

/** The next of 1, 2, 5, 10, 20, ... */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return rounded(decade * ([1, 2, 5].find((factor) => factor * decade >= value) ?? 10));
}

function durationFor(frequency: number, bandwidth: number): number {
  const covering = TIME_BANDWIDTH / (1.5 * bandwidth);
  // A band around zero is one in a rotating frame, where cycles mean nothing.
  if (frequency <= bandwidth) return Number.isFinite(covering) ? covering : 1;
  const period = (2 * Math.PI) / frequency;
  return Math.max(CYCLES.fewest * period, Math.min(CYCLES.most * period, covering));
}

export function scalesOf(study: Study): Scales {
  const units = unitsIn(study);
  const definition = readAs(study, systemSchema, study.system);
  const system = definition && attempt(() => openSystem(definition, units));
  const outline = attempt(() => system?.outline({ excitations: 1, quanta: 1 }));
  if (memberOf(study.system, 'kind') === 'atom')
    return { ...ATOM_SCALES, size: system?.parts.names.length ?? 2 };
  const usual = units.name === 'natural' ? 20 : 12500 * units.angular;
  const frequency = outline?.transitionFrequency ?? usual;
  const duration = rounded(durationFor(frequency, outline?.bandwidth ?? 0), 2);
  return {
    carrier: rounded(frequency / units.angular, 4),
    span: roundUp(TIME_BANDWIDTH / duration / units.angular),
    duration,
    delay: roundUp(6 * duration),
    size: system?.parts.names.length ?? 2,
  };
}
