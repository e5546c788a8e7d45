/** The independent baths that an aggregate's `baths` come to. */
import { memoized } from '../../data/collections.ts';
import { InputError, type Path } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import { type Bath, bathOf, type BathPart } from '../baths/bath.ts';
import type { SiteBath } from '../baths/schema.ts';
import { checkExists } from './check.ts';
import { type Correlation, correlationOf, independentPatterns, type Pattern } from './correlation.ts';
import type { Aggregate } from './schema.ts';

/** A bath that is coupled through Σ weight × n(site), with sites counted from 0. */
export interface SiteCoupling {
  readonly pattern: Pattern;
  /** The entries of `baths` that add up to it. */
  readonly parts: readonly BathPart[];
  readonly bath: Bath;
}

function sitesOf({ sites }: SiteBath, aggregate: Aggregate, path: Path): number[] {
  const seen = new Set<number>();
  for (const site of sites ?? []) {
    checkExists('site', site, aggregate.sites.length, [...path, 'sites']);
    if (seen.has(site)) throw new InputError([...path, 'sites'], `names site ${site} twice; give each once.`);
    seen.add(site);
  }
  return sites?.map((site) => site - 1) ?? [...aggregate.sites.keys()];
}

function correlationIn(
  bath: SiteBath,
  sites: readonly number[],
  aggregate: Aggregate,
  path: Path,
): Correlation {
  const { correlation, correlationLength } = bath;
  if (correlationLength === undefined)
    return correlationOf(correlation ?? 0, sites, [...path, 'correlation']);
  if (correlation !== undefined)
    throw new InputError(path, 'give only one of "correlation" and "correlationLength".');
  const unplaced = sites.find((site) => aggregate.sites[site].position === undefined);
  if (unplaced !== undefined)
    throw new InputError(
      ['system', 'sites', unplaced, 'position'],
      'is missing. A bath\'s "correlationLength" needs it.',
    );
  return (first, second) => {
    const [from, to] = [first, second].map((site) => aggregate.sites[site].position!);
    return Math.exp(-Math.hypot(...from.map((value, axis) => value - to[axis])) / correlationLength);
  };
}

/** Baths that are coupled through the same operator add up to one. */
export function siteCouplings(aggregate: Aggregate, units: Units): SiteCoupling[] {
  const byPattern = new Map<string, { pattern: Pattern; parts: BathPart[] }>();
  aggregate.baths.forEach((bath, index) => {
    const path = ['system', 'baths', index];
    const sites = sitesOf(bath, aggregate, path);
    const correlation = correlationIn(bath, sites, aggregate, path);
    const part = {
      shape: { ...bath, sites: undefined, correlation: undefined, correlationLength: undefined },
      path,
    };
    const spreads = sites.map((site) => [site, 1] as const);
    for (const pattern of independentPatterns(spreads, correlation, [...path, 'correlation'])) {
      const key = pattern.join(' ');
      byPattern.set(key, { pattern, parts: [...(byPattern.get(key)?.parts ?? []), part] });
    }
  });
  const sumOf = memoized(
    (parts: readonly BathPart[]) => bathOf(parts, aggregate.temperature, units),
    (parts) => parts.map(({ path }) => path.at(-1)).join(),
  );
  return [...byPattern.values()]
    .map(({ pattern, parts }) => ({ pattern, parts, bath: sumOf(parts) }))
    .filter(({ bath }) => !bath.isEmpty);
}
