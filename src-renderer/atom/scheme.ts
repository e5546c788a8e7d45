/** An atom as it is written, read leniently, and the edits that keep its numbering whole. */
import type { Study } from '../../src-core/study/schema.ts';
import { isRecord, memberOf, withValue } from '../forms/places.ts';

export type ListName = 'levels' | 'fields' | 'decays';

/** One level, field or decay, counted from 0. */
export interface Item {
  readonly list: ListName;
  readonly index: number;
}

/** An arrow between two levels, which count from 0. A field may have several. */
export interface Link extends Item {
  readonly from: number;
  readonly to: number;
}

/** In MHz. */
const FIRST_RABI = 5;
const FIRST_RATE = 1;

function listIn(owner: unknown, key: string): unknown[] {
  const list = memberOf(owner, key);
  return Array.isArray(list) ? list : [];
}

export function itemsOf(study: Study, list: ListName): unknown[] {
  return listIn(study.system, list);
}

/** The name that an item has been given, if any. */
export function givenName(study: Study, { list, index }: Item): string | undefined {
  const name = memberOf(itemsOf(study, list)[index], 'name');
  return typeof name === 'string' && name !== '' ? name : undefined;
}

/** Those that join two levels which exist. */
export function linksOf(study: Study): Link[] {
  const count = itemsOf(study, 'levels').length;
  const link = (list: ListName, index: number, ends: readonly unknown[]): Link[] => {
    const [from, to] = ends.map((end) => (Number.isInteger(end) ? Number(end) - 1 : -1));
    return from !== to && [from, to].every((level) => level >= 0 && level < count)
      ? [{ list, index, from, to }]
      : [];
  };
  return [
    ...itemsOf(study, 'fields').flatMap((field, index) =>
      listIn(field, 'transitions').flatMap((transition) =>
        link('fields', index, listIn(transition, 'levels')),
      ),
    ),
    ...itemsOf(study, 'decays').flatMap((decay, index) =>
      link('decays', index, [memberOf(decay, 'from'), memberOf(decay, 'to')]),
    ),
  ];
}

function withItems(study: Study, key: string, items: readonly unknown[]): Study {
  return withValue(study, ['system', key], items.length > 0 ? items : undefined);
}

function changed(item: unknown, changes: object): unknown {
  const entries = Object.entries({ ...(isRecord(item) && item), ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function withLevel(study: Study): Study {
  return withItems(study, 'levels', [...itemsOf(study, 'levels'), {}]);
}

/** A frame that was set by hand knows nothing of the new field, so it gives way to the automatic one. */
export function withField(study: Study, lower: number, upper: number): Study {
  const isWarm = ['temperature', 'speed'].some(
    (key) => memberOf(memberOf(study.system, 'vapour'), key) !== undefined,
  );
  const fields = itemsOf(study, 'fields');
  const wavelength = isWarm ? { wavelength: memberOf(fields[0], 'wavelength') ?? 780 } : {};
  const field = { transitions: [{ levels: [lower + 1, upper + 1], rabi: FIRST_RABI }], ...wavelength };
  const levels = itemsOf(study, 'levels').map((level) => changed(level, { photons: undefined }));
  return withItems(withItems(study, 'levels', levels), 'fields', [...fields, field]);
}

export function withDecay(study: Study, from: number, to: number): Study {
  return withItems(study, 'decays', [
    ...itemsOf(study, 'decays'),
    { from: from + 1, to: to + 1, rate: FIRST_RATE },
  ]);
}

function withoutField(study: Study, index: number): Study {
  const levels = itemsOf(study, 'levels').map((level) =>
    memberOf(level, 'photons')
      ? changed(level, { photons: listIn(level, 'photons').toSpliced(index, 1) })
      : level,
  );
  const rest = withItems(
    withItems(study, 'levels', levels),
    'fields',
    itemsOf(study, 'fields').toSpliced(index, 1),
  );
  const probe = memberOf(study.experiment, 'probe');
  if (typeof probe !== 'number' || probe <= index) return rest;
  return withValue(rest, ['experiment', 'probe'], probe === index + 1 ? undefined : probe - 1);
}

/** Whether some operator or state names levels by number, which renumbering would silently change. */
export function hasOperators({ system, experiment }: Study): boolean {
  const observables = Object.keys(memberOf(experiment, 'observables') ?? {});
  return (
    listIn(system, 'jumps').length + observables.length > 0 || memberOf(experiment, 'initial') !== undefined
  );
}

/** Whatever touches the level goes with it, and the later levels are renumbered. */
function withoutLevel(study: Study, index: number): Study {
  const number = index + 1;
  const renumbered = (level: unknown) => (typeof level === 'number' && level > number ? level - 1 : level);
  const pairsIn = (owner: unknown, key: string) =>
    listIn(owner, key)
      .filter((item) => !listIn(item, 'levels').includes(number))
      .map((item) => changed(item, { levels: listIn(item, 'levels').map(renumbered) }));
  const decays = itemsOf(study, 'decays')
    .map((decay) => ({ decay, ends: [memberOf(decay, 'from'), memberOf(decay, 'to')] }))
    .filter(({ ends }) => !ends.includes(number))
    .map(({ decay, ends }) => changed(decay, { from: renumbered(ends[0]), to: renumbered(ends[1]) }));
  const fields = itemsOf(study, 'fields').map((field) =>
    changed(field, { transitions: pairsIn(field, 'transitions') }),
  );
  const lists = {
    levels: itemsOf(study, 'levels').toSpliced(index, 1),
    fields,
    decays,
    dephasing: pairsIn(study.system, 'dephasing'),
  };
  const rest = Object.entries(lists).reduce((edited, [key, items]) => withItems(edited, key, items), study);
  const emptied = [...fields.keys()].filter((field) => listIn(fields[field], 'transitions').length === 0);
  return emptied.reduceRight(withoutField, rest);
}

export function withoutItem(study: Study, { list, index }: Item): Study {
  if (list === 'decays') return withItems(study, list, itemsOf(study, list).toSpliced(index, 1));
  return list === 'levels' ? withoutLevel(study, index) : withoutField(study, index);
}
