/** Edits that concern several pulses at once. */
import type { Study } from '../../src-core/study/schema.ts';
import { isRecord, placeAt, valueAt, withValue } from '../forms/places.ts';
import { scalesOf } from '../forms/scales.ts';
import { type Beam, experimentKindOf, isPumpProbe, PULSES, STRENGTH_KEYS, trainOf } from './train.ts';

type Written = Record<string, unknown>;

/** What stays a pulse's own when all are alike. */
export const OWN_KEYS: readonly string[] = ['polarization', 'interactions'];
const DELAYS = ['experiment', 'delays'];

function definitionOf(study: Study, { path }: Beam): Written {
  const { value } = placeAt(study, path);
  return isRecord(value) ? value : {};
}

function partOf(pulse: Written, isOwn: boolean): Written {
  return Object.fromEntries(Object.entries(pulse).filter(([key]) => OWN_KEYS.includes(key) === isOwn));
}

/** A pulse's shape, width, carrier and so on, which another pulse could share. */
export function shapeOf(study: Study, beam: Beam): Written {
  const shared = Object.entries(partOf(definitionOf(study, beam), false));
  return Object.fromEntries(shared.filter(([key]) => !STRENGTH_KEYS.includes(key)));
}

function areEqual(pulses: readonly Written[]): boolean {
  const texts = pulses.map((pulse) => JSON.stringify(Object.entries(pulse).sort()));
  return new Set(texts).size <= 1;
}

function beamsOf(study: Study): readonly Beam[] {
  return trainOf(study)?.beams ?? [];
}

export function areAlike(study: Study, beams: readonly Beam[]): boolean {
  return areEqual(beams.map((beam) => shapeOf(study, beam)));
}

/** Gives each pulse a definition of its own. */
export function withPulsesListed(study: Study): Study {
  if (isPumpProbe(study)) return study;
  const pulses = beamsOf(study).map((beam) => definitionOf(study, beam));
  return withValue(study, PULSES, pulses);
}

/** Writes equal pulses once, where the experiment allows it. */
export function withPulsesMerged(study: Study): Study {
  const pulses = valueAt(study, PULSES);
  const canMerge = experimentKindOf(study) !== 'polarization' && Array.isArray(pulses) && areEqual(pulses);
  return canMerge ? withValue(study, PULSES, pulses[0]) : study;
}

/** All pulses take the shape of one, and keep their polarizations. */
export function withShapeShared(study: Study, source: number): Study {
  const beams = beamsOf(study);
  const shape = shapeOf(study, beams[source]);
  return beams.reduce(
    (rest, beam) => withValue(rest, beam.path, { ...shape, ...partOf(definitionOf(study, beam), true) }),
    study,
  );
}

/** A copy of the last pulse follows it. It acts with its field and its conjugate, which keeps the signal's direction. */
export function withPulseAdded(study: Study): Study {
  const beams = beamsOf(study);
  const pulse = { ...definitionOf(study, beams.at(-1)!), interactions: [1, 1] };
  const longer = withValue(study, [...PULSES, beams.length], pulse);
  return withValue(longer, [...DELAYS, beams.length - 1], [scalesOf(study).delay]);
}

/** The delay before the pulse goes with it; for the first pulse, the one after. */
export function withoutPulse(study: Study, index: number): Study {
  const shorter = withValue(study, [...PULSES, index], undefined);
  return withValue(shorter, [...DELAYS, Math.max(0, index - 1)], undefined);
}
