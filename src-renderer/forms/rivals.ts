import type { Path } from '../../src-core/data/input-error.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { withValue } from './places.ts';

/** Members of one object that exclude each other. */
const RIVALS: readonly (readonly unknown[])[] = [
  ['fwhm', 'sigma', 'width'],
  ['area', 'peakField', 'fluence'],
  ['site', 'exciton', 'state'],
  ['huangRhys', 'reorganization'],
  ['correlation', 'correlationLength'],
  ['padeTerms', 'matsubaraTerms', 'rationalTerms'],
  ['rabi', 'dipole'],
  ['amplitude', 'intensity'],
  ['temperature', 'speed'],
  ['t', 'detector'],
  ['detection', 'integrated'],
];

/** Sets a value, and removes those that it takes the place of. */
export function withoutRivals(study: Study, path: Path, value: unknown): Study {
  const key = path.at(-1);
  const changed = withValue(study, path, value);
  if (value === undefined || value === false) return changed;
  const rivals = RIVALS.find((keys) => keys.includes(key))?.filter((other) => other !== key) ?? [];
  return rivals
    .map((other) => [...path.slice(0, -1), String(other)])
    .reduce((rest, other) => withValue(rest, other, undefined), changed);
}
