/** Moves sites and turns their dipoles. */
import { InputError } from '../../../src-core/data/input-error.ts';
import type { Vector } from '../../../src-core/data/values.ts';
import type { Study } from '../../../src-core/study/schema.ts';
import { tidied, turned } from '../../../src-core/systems/aggregate/vectors.ts';
import { entriesOf, isReadable, readModel } from '../model.ts';
import { placesOf } from '../scene/layout.ts';
import { withList } from './edit.ts';

const DECIMALS = 6;
/** An expression that ends by adding or subtracting a plain number. */
const WITH_CONSTANT = /^(.*[\p{L}\p{N}_)]) ([-+]) (\d+\.?\d*)$/u;

/** An expression keeps its parameters: "d" becomes "d + 1.5", and then "d + 2". */
export function shifted(value: unknown, shift: number): unknown {
  if (shift === 0) return value;
  if (typeof value === 'number') return Number((value + shift).toFixed(DECIMALS));
  const [, head = String(value), sign = '+', constant = '0'] = WITH_CONSTANT.exec(String(value)) ?? [];
  const total = Number((Number(sign + constant) + shift).toFixed(DECIMALS));
  return total === 0 ? head : `${head} ${total < 0 ? '-' : '+'} ${Math.abs(total)}`;
}

/** Sites without a position get the one at which they are drawn. */
export function withPositions(study: Study): Study {
  const sites = entriesOf(study, 'sites');
  if (sites.every(({ position }) => position !== undefined)) return study;
  const places = placesOf(readModel(study));
  const placed = sites.map((site, index) => ({
    ...site,
    position: site.position ?? tidied(places[index], 3),
  }));
  return withList(study, 'sites', placed);
}

export function withSitesMoved(study: Study, chosen: ReadonlySet<number>, shift: Vector): Study {
  const steps = tidied(shift, 3);
  const sites = entriesOf(withPositions(study), 'sites').map((site, index) =>
    chosen.has(index) && Array.isArray(site.position)
      ? { ...site, position: site.position.map((value, axis) => shifted(value, steps[axis] ?? 0)) }
      : site,
  );
  return withList(study, 'sites', sites);
}

/** Each dipole turns about its own site. A component that does not change stays as written. */
export function withDipolesTurned(
  study: Study,
  chosen: ReadonlySet<number>,
  axis: Vector,
  angle: number,
): Study {
  const model = readModel(study);
  const sites = entriesOf(study, 'sites').map((site, index) => {
    if (!chosen.has(index)) return site;
    const before = model.sites[index].dipole;
    if (!isReadable(before))
      throw new InputError([], `The dipole of site ${index + 1} has a fault. Mend it first.`);
    const written: readonly unknown[] = Array.isArray(site.dipole) ? site.dipole : before;
    const dipole = tidied(turned(before, axis, angle), DECIMALS).map((value, part) =>
      Math.abs(value - before[part]) < 10 ** -DECIMALS ? written[part] : value,
    );
    return { ...site, dipole };
  });
  return withList(study, 'sites', sites);
}
