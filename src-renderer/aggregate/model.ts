/** An aggregate as numbers, read from a study that may have faults: a value that cannot be read is NaN. */
import type { Environment, Expected } from '../../src-core/data/environment.ts';
import type { Units } from '../../src-core/data/units.ts';
import type { Vector } from '../../src-core/data/values.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Frenkel } from '../../src-core/systems/aggregate/couplings.ts';
import { aggregateSchema, type Pair } from '../../src-core/systems/aggregate/schema.ts';
import { AXES } from '../../src-core/systems/aggregate/vectors.ts';
import { isRecord, memberOf } from '../forms/places.ts';
import { attempt, environmentIn, readAs } from '../forms/readings.ts';

/** An item of one of the system's lists, as written. */
export type Entry = Readonly<Record<string, unknown>>;

export interface Model extends Frenkel {
  readonly names: readonly string[];
  /** Where each typed pair stands in the study's list, by `pairKey`. */
  readonly typed: ReadonlyMap<string, { readonly index: number; readonly value: number }>;
  readonly units: Units;
  /** Whether every value that the excitons need could be read. */
  readonly isWhole: boolean;
}

export function entriesOf(study: Study, list: string): Entry[] {
  const items = memberOf(study.system, list);
  return Array.isArray(items) ? items.map((item) => (isRecord(item) ? item : {})) : [];
}

/** The numbers, counted from 1, under an entry's `sites`. */
export function sitesIn(entry: Entry): number[] {
  return Array.isArray(entry.sites) ? entry.sites.map(Number) : [];
}

/** For sites counted from 0, in either order. */
export function pairKey(first: number, second: number): string {
  return `${Math.min(first, second)} ${Math.max(first, second)}`;
}

export function numberIn(environment: Environment, value: unknown, quantity: Expected): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' ? (attempt(() => environment.valueOf(value, quantity)) ?? NaN) : NaN;
}

function vectorIn(environment: Environment, value: unknown, quantity: Expected): Vector {
  const part = (axis: number) => numberIn(environment, memberOf(value, axis), quantity);
  return [part(0), part(1), part(2)];
}

export function isReadable(vector: Vector | undefined): vector is Vector {
  return vector?.every(Number.isFinite) ?? false;
}

export function readModel(study: Study): Model {
  const environment = environmentIn(study);
  const written = entriesOf(study, 'sites');
  const sites = written.map(({ energy, dipole, position }) => ({
    energy: numberIn(environment, energy, 'transition'),
    dipole: dipole === undefined ? AXES[0] : vectorIn(environment, dipole, 'dipole'),
    position: position === undefined ? undefined : vectorIn(environment, position, 'length'),
  }));

  const pairs = entriesOf(study, 'couplings');
  const couplings: Pair[] = [];
  const typed = new Map<string, { index: number; value: number }>();
  pairs.forEach((pair, index) => {
    const [first, second] = sitesIn(pair);
    if (!sites[first - 1] || !sites[second - 1] || first === second) return;
    const value = numberIn(environment, pair.value, 'energy');
    typed.set(pairKey(first - 1, second - 1), { index, value });
    couplings.push({ sites: [first, second], value });
  });

  const geometry = memberOf(study.system, 'dipoleCoupling');
  const isPlaced = sites.every(({ position }) => isReadable(position));
  const dipoleCoupling = isPlaced ? readAs(study, aggregateSchema.shape.dipoleCoupling, geometry) : undefined;
  const isWhole =
    sites.length > 0 &&
    sites.every(({ energy, dipole }) => Number.isFinite(energy) && isReadable(dipole)) &&
    typed.size === pairs.length &&
    couplings.every(({ value }) => Number.isFinite(value)) &&
    (geometry === undefined || dipoleCoupling !== undefined);
  const names = written.map(({ name }, index) => (typeof name === 'string' && name) || `site ${index + 1}`);
  return { sites, names, couplings, typed, dipoleCoupling, units: environment.units, isWhole };
}

/** Such as "1 site" or "3 sites". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
