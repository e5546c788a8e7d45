import { InputError } from '../../data/input-error.ts';
import { memoized } from '../../data/collections.ts';
import type { Units } from '../../data/units.ts';
import { outlineOfBuilt } from '../levels/outline.ts';
import type { System } from '../system.ts';
import { buildAtom } from './build.ts';
import { checkAtom } from './check.ts';
import { drivingOf } from './fields.ts';
import type { Atom } from './schema.ts';
import { sublevelsOf } from './sublevels.ts';

export function atomSystem(atom: Atom, units: Units): System {
  if (units.name === 'natural')
    throw new InputError(
      ['units'],
      'cannot be natural for an atom, which is in MHz and µs. Remove it, or use "levels".',
    );
  checkAtom(atom);
  const sublevels = sublevelsOf(atom);
  const build = memoized(() => buildAtom(atom, sublevels, units));
  return {
    definition: atom,
    parts: { label: 'Level', names: atom.levels.map((level, index) => level.name ?? `${index + 1}`) },
    stateNames: sublevels.flat().map((state) => state.name),
    driving: drivingOf(atom, sublevels, units),
    quanta: () => 0,
    excitations: () => 0,
    excitationsIn: () => 0,
    outline: () => outlineOfBuilt(build(), true),
    build: () => build(),
  };
}
