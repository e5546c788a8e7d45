import type { Study } from '../../../src-core/study/schema.ts';
import { memberOf } from '../../forms/places.ts';
import { entriesOf, pairKey, sitesIn } from '../model.ts';
import { withList } from './edit.ts';

/** One element of the Hamiltonian over the sites, which are counted from 0. */
export interface Element {
  readonly row: number;
  readonly column: number;
  readonly value: number | string;
}

/** The diagonal holds the site energies. A coupling of 0 is listed only where it overrides the geometry. */
export function withElements(study: Study, elements: readonly Element[]): Study {
  const hasGeometry = memberOf(study.system, 'dipoleCoupling') !== undefined;
  const sites = entriesOf(study, 'sites');
  const changes = new Map<string, Element>();
  for (const element of elements) {
    const { row, column, value } = element;
    if (row === column) sites[row] = { ...sites[row], energy: value };
    else changes.set(pairKey(row, column), element);
  }
  const isListed = (value: unknown) => value !== 0 || hasGeometry;
  const earlier = entriesOf(study, 'couplings').flatMap((pair) => {
    const [first, second] = sitesIn(pair);
    const key = pairKey(first - 1, second - 1);
    const change = changes.get(key);
    changes.delete(key);
    if (!change) return [pair];
    return isListed(change.value) ? [{ ...pair, value: change.value }] : [];
  });
  const added = [...changes.values()]
    .filter(({ value }) => isListed(value))
    .map(({ row, column, value }) => ({
      sites: [Math.min(row, column) + 1, Math.max(row, column) + 1],
      value,
    }));
  return withList(withList(study, 'sites', sites), 'couplings', [...earlier, ...added]);
}

export function withoutCouplings(study: Study, isCleared: (row: number, column: number) => boolean): Study {
  const kept = entriesOf(study, 'couplings').filter((pair) => {
    const [first, second] = sitesIn(pair);
    return !isCleared(first - 1, second - 1) && !isCleared(second - 1, first - 1);
  });
  return withList(study, 'couplings', kept);
}
