/** Adds, removes and replaces sites and modes, and keeps whatever counts them in step. */
import { InputError, type Path } from '../../../src-core/data/input-error.ts';
import type { Vector } from '../../../src-core/data/values.ts';
import type { Study } from '../../../src-core/study/schema.ts';
import type { WrittenAggregate } from '../../../src-core/systems/aggregate/shapes.ts';
import { lengthOf, moved, tidied } from '../../../src-core/systems/aggregate/vectors.ts';
import { isRecord, memberOf, valueAt, withValue } from '../../forms/places.ts';
import { type Entry, entriesOf, isReadable, readModel, sitesIn } from '../model.ts';
import { type Answers, ask, withList } from './edit.ts';
import { withPositions } from './geometry.ts';

/** From an old number to the new one, both counted from 1; undefined for one that is gone. */
type Renumbering = (old: number) => number | undefined;

const CORRELATION = ['system', 'disorderCorrelation'];
const SYMBOLS = {
  site: /(?<![\p{L}_][\p{L}\p{N}_]*)(ad?|n)(\d+)(?![\p{L}\p{N}_])/gu,
  mode: /(?<![\p{L}_][\p{L}\p{N}_]*)(bd?)(\d+)(?![\p{L}\p{N}_])/gu,
};
const USUAL_STEP: Vector = [10, 0, 0];

function renumbering(count: number, removed: ReadonlySet<number>): Renumbering {
  let next = 1;
  const numbers = Array.from({ length: count }, (_, index) => (removed.has(index) ? undefined : next++));
  // A number that was faulty stays so, for the engine to point out.
  return (old) => (old - 1 in numbers ? numbers[old - 1] : old);
}

function operatorPaths(study: Study): Path[] {
  const observables = memberOf(study.experiment, 'observables');
  return [
    ...entriesOf(study, 'jumps').map((_, index) => ['system', 'jumps', index, 'operator']),
    ...Object.keys(isRecord(observables) ? observables : {}).map((name) => [
      'experiment',
      'observables',
      name,
    ]),
  ];
}

function refuseUse(path: Path, noun: string, number: number | string): never {
  throw new InputError(path, `uses ${noun} ${number}. Change or remove that first.`);
}

function withOperatorsRenumbered(study: Study, noun: keyof typeof SYMBOLS, renumber: Renumbering): Study {
  return operatorPaths(study).reduce((changed, path) => {
    const operator = valueAt(study, path);
    if (typeof operator !== 'string') return changed;
    const replace = (_token: string, symbol: string, number: string) =>
      symbol + (renumber(Number(number)) ?? refuseUse(path, noun, number));
    return withValue(changed, path, operator.replace(SYMBOLS[noun], replace));
  }, study);
}

/** For each new row of a matrix, its row in the old one. */
type Sources = readonly (number | undefined)[];

/** A new site, which has no row in the old matrix, is uncorrelated. */
function withMatrixOver(study: Study, path: Path, sources: Sources): Study {
  const matrix = valueAt(study, path);
  if (!Array.isArray(matrix)) return study;
  const rows = sources.map((row, i) =>
    sources.map((column, j) => valueAt(matrix, [row ?? -1, column ?? -1]) ?? (i === j ? 1 : 0)),
  );
  return withValue(study, path, rows);
}

/** `sources` are the sites that there will be. A bath that lists its sites has a row for each of those alone. */
function withCorrelationsOver(study: Study, sources: Sources): Study {
  const rowsOf = (bath: Entry) =>
    bath.sites === undefined
      ? sources
      : sitesIn(bath).flatMap((site, row) => (sources.includes(site - 1) ? row : []));
  return entriesOf(study, 'baths').reduce(
    (changed: Study, bath, index) =>
      withMatrixOver(changed, ['system', 'baths', index, 'correlation'], rowsOf(bath)),
    withMatrixOver(study, CORRELATION, sources),
  );
}

/** They say nothing about other sites. */
function withoutCorrelationMatrices(study: Study): Study {
  const ofBaths = entriesOf(study, 'baths').map((_, index) => ['system', 'baths', index, 'correlation']);
  return [CORRELATION, ...ofBaths]
    .filter((path) => Array.isArray(valueAt(study, path)))
    .reduce((changed, path) => withValue(changed, path, undefined), study);
}

/** A pair goes with either of its sites, and a bath with the last of its sites. */
function withSiteListsRenumbered(study: Study, renumber: Renumbering): Study {
  const renumbered = (list: string, fewest: number) =>
    entriesOf(study, list).flatMap((entry) => {
      if (entry.sites === undefined) return [entry];
      const sites = sitesIn(entry).flatMap((site) => renumber(site) ?? []);
      return sites.length >= fewest ? [{ ...entry, sites }] : [];
    });
  const lists = { couplings: 2, biexcitonShifts: 2, baths: 1 };
  return Object.entries(lists).reduce(
    (rest, [list, fewest]) => withList(rest, list, renumbered(list, fewest)),
    study,
  );
}

export function withoutModes(study: Study, removed: ReadonlySet<number>): Study {
  const modes = entriesOf(study, 'modes');
  const changed = withOperatorsRenumbered(study, 'mode', renumbering(modes.length, removed));
  return withList(
    changed,
    'modes',
    modes.filter((_, index) => !removed.has(index)),
  );
}

/** Sites are counted from 0. Their couplings and modes go with them. */
export function withoutSites(study: Study, removed: ReadonlySet<number>): Study {
  const sites = entriesOf(study, 'sites');
  const kept = [...sites.keys()].filter((index) => !removed.has(index));
  if (kept.length === 0) throw new InputError([], 'An aggregate needs at least one site.');
  const renumber = renumbering(sites.length, removed);
  const orphans = entriesOf(study, 'modes').flatMap(({ site }, index) =>
    removed.has(Number(site) - 1) ? index : [],
  );
  let changed = withoutModes(withOperatorsRenumbered(study, 'site', renumber), new Set(orphans));
  const modes = entriesOf(changed, 'modes').map((mode) => ({ ...mode, site: renumber(Number(mode.site)) }));
  changed = withSiteListsRenumbered(withCorrelationsOver(withList(changed, 'modes', modes), kept), renumber);
  for (const key of ['site', 'state']) {
    const path = ['experiment', 'initial', key];
    const site = valueAt(study, path);
    if (typeof site === 'number')
      changed = withValue(changed, path, renumber(site) ?? refuseUse(path, 'site', site));
  }
  return withList(
    changed,
    'sites',
    kept.map((index) => sites[index]),
  );
}

export function withSitesAppended(study: Study, added: readonly Entry[]): Study {
  const sites = entriesOf(study, 'sites');
  const changed = withCorrelationsOver(study, [...sites.keys(), ...added.map(() => undefined)]);
  return withList(changed, 'sites', [...sites, ...added]);
}

/** The first free place along the line through the last two sites. */
function nextPosition(study: Study): Vector | undefined {
  const places = readModel(study)
    .sites.map(({ position }) => position)
    .filter(isReadable);
  const [last, before] = [places.at(-1), places.at(-2)];
  if (!last) return undefined;
  const stride = before && moved(last, before, -1);
  const step = stride && lengthOf(stride) > 0 ? stride : USUAL_STEP;
  const isTaken = (place: Vector) =>
    places.some((other) => lengthOf(moved(other, place, -1)) < lengthOf(step) / 10);
  let position = moved(last, step);
  while (isTaken(position)) position = moved(position, step);
  return position;
}

/** A copy of site `like`, or else of the last one, in a place of its own. */
export function withSiteAdded(study: Study, like?: number, position = nextPosition(study)): Study {
  const { name: _name, position: _position, ...values } = entriesOf(study, 'sites').at(like ?? -1) ?? {};
  return withSitesAppended(study, [{ ...values, ...(position && { position: tidied(position, 3) }) }]);
}

/** Puts a built aggregate beside the present sites. Settings of the geometry that are already there stay. */
export function withAggregateAdded(study: Study, built: WrittenAggregate, answers: Answers): Study {
  const offset = entriesOf(study, 'sites').length;
  const couplings = (built.couplings ?? []).map(({ sites, value }) => ({
    sites: sites.map((site) => site + offset),
    value,
  }));
  const changed = withList(withSitesAppended(study, built.sites), 'couplings', [
    ...entriesOf(study, 'couplings'),
    ...couplings,
  ]);
  const path = ['system', 'dipoleCoupling'];
  const geometry = valueAt(study, path);
  if ((geometry === undefined) === (built.dipoleCoupling === undefined)) return changed;
  ask(answers, 'Every pair without a typed coupling, old or new, will couple through its dipoles.', [
    'Add the sites',
  ]);
  return withValue(withPositions(changed), path, geometry ?? built.dipoleCoupling);
}

/** Puts a built aggregate in place of the sites and all that belongs to them. What holds for every site stays. */
export function withAggregateReplaced(study: Study, built: WrittenAggregate): Study {
  const geometry = valueAt(study, ['system', 'dipoleCoupling']);
  const values = {
    sites: built.sites,
    couplings: built.couplings,
    dipoleCoupling: built.dipoleCoupling && { ...built.dipoleCoupling, ...(isRecord(geometry) && geometry) },
    modes: undefined,
    jumps: undefined,
  };
  return Object.entries(values).reduce(
    (changed, [key, value]) => withValue(changed, ['system', key], value),
    withSiteListsRenumbered(withoutCorrelationMatrices(study), () => undefined),
  );
}
