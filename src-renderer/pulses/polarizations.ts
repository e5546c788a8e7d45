/** Linear polarizations by their angle from x towards y, and the usual sets of them. */
import type { Path } from '../../src-core/data/input-error.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { placeAt, valueAt, withValue } from '../forms/places.ts';
import { readValue } from '../study/parameter-values.ts';
import { withPulsesListed, withPulsesMerged } from './pulse-edits.ts';
import { isPumpProbe, type Train, trainOf } from './train.ts';

/** In degrees, or an expression that comes to degrees. */
export type Angle = number | string;

/** arccos(1/√3), as it is shown. Studies say "magic", which is exact. */
const MAGIC_ANGLE = 54.7356;
const NAMED_ANGLES: ReadonlyMap<unknown, number> = new Map([
  ['x', 0],
  ['y', 90],
  ['magic', MAGIC_ANGLE],
]);

export const ANALYZER: Path = ['experiment', 'analyzer'];

export function polarizationAt(angle: Angle): unknown {
  const named = [...NAMED_ANGLES].find(([, degrees]) => degrees === angle);
  return named ? named[0] : [`cos((${angle})*pi/180)`, `sin((${angle})*pi/180)`, 0];
}

/** Undefined unless the polarization is linear, of unit length and in the xy plane. */
export function angleOf(written: unknown): Angle | undefined {
  if (!Array.isArray(written)) return NAMED_ANGLES.get(written);
  const [x, y, z]: unknown[] = written;
  if (z !== 0) return undefined;
  if (typeof x === 'number' && typeof y === 'number') {
    const degrees = Number(((Math.atan2(y, x) * 180) / Math.PI).toFixed(4));
    return Math.abs(Math.hypot(x, y) - 1) < 1e-6 ? degrees : undefined;
  }
  const angle = /^cos\(\((.+)\)\*pi\/180\)$/.exec(String(x))?.[1];
  return angle !== undefined && y === `sin((${angle})*pi/180)` ? readValue(angle) : undefined;
}

export interface Scheme {
  readonly name: string;
  readonly help: string;
  /** One for each field: the pulses, then the analyzer if there is one. Undefined if it does not suit so many. */
  angles(count: number): number[] | undefined;
}

/** The last two fields are the probe and the signal that it gives. */
const probeAt = (angle: number) => (count: number) =>
  count < 3 ? undefined : Array.from({ length: count }, (_, field) => (field < count - 2 ? 0 : angle));

export const SCHEMES: readonly Scheme[] = [
  { name: 'Parallel', help: 'All along x.', angles: (count) => Array.from({ length: count }, () => 0) },
  { name: 'Crossed', help: 'The probe and its signal at 90° to the pump.', angles: probeAt(90) },
  {
    name: 'Magic angle',
    help: 'The probe at 54.7°: populations without anisotropy.',
    angles: probeAt(MAGIC_ANGLE),
  },
  {
    name: 'Double-crossed',
    help: '45°, −45°, 90°, 0°: leaves the coherences between dipoles that are not parallel.',
    angles: (count) => (count === 4 ? [45, -45, 90, 0] : undefined),
  },
];

/** A pump-probe signal is always read along the probe. */
export function hasAnalyzer(study: Study, { emission }: Train): boolean {
  return emission !== undefined && !isPumpProbe(study);
}

export function fieldCount({ beams, emission }: Train): number {
  return beams.length + (emission ? 1 : 0);
}

/** The polarization that is detected where no analyzer is given: the local oscillator's, or else the last pulse's. */
function usualAnalyzer(study: Study, { beams }: Train): unknown {
  const oscillators = [
    ['experiment', 'localOscillator'],
    ['experiment', 'detector', 'localOscillator'],
  ];
  const source = oscillators.find((path) => valueAt(study, path) !== undefined) ?? beams.at(-1)!.path;
  return placeAt(study, [...source, 'polarization']).value;
}

export function schemeOf(study: Study, train: Train): Scheme | undefined {
  const written = train.beams.map(({ path }) => placeAt(study, [...path, 'polarization']).value);
  if (train.emission) written.push(valueAt(study, ANALYZER) ?? usualAnalyzer(study, train));
  const angles = written.map(angleOf);
  return SCHEMES.find((scheme) => scheme.angles(angles.length)?.every((angle, at) => angle === angles[at]));
}

export function withScheme(study: Study, scheme: Scheme): Study {
  const listed = withPulsesListed(study);
  const train = trainOf(listed);
  const angles = train && scheme.angles(fieldCount(train));
  if (!angles) return study;
  const turned = train.beams.reduce(
    (rest, { path }, index) =>
      withValue(rest, [...path, 'polarization'], angles[index] ? polarizationAt(angles[index]) : undefined),
    listed,
  );
  const last = angles.at(-1)!;
  const needsAnalyzer = hasAnalyzer(study, train) && angleOf(usualAnalyzer(turned, train)) !== last;
  return withPulsesMerged(withValue(turned, ANALYZER, needsAnalyzer ? polarizationAt(last) : undefined));
}
