import { forEachEntry } from '../../numerics/sparse.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import type { System } from '../../systems/system.ts';

/** About how many elements of ρ take part: in an atom, those within each set of states that the fields join. */
export function likelyUnknowns(system: System, { manifoldSizes }: SystemOutline, isDriven: boolean): number {
  const states = manifoldSizes.reduce((a, b) => a + b);
  if (!system.driving)
    return isDriven ? states ** 2 : manifoldSizes.reduce((sum, size) => sum + size ** 2, 0);
  let sets = Array.from({ length: states }, (_, state) => state);
  for (const { coupling } of system.driving.fields) {
    forEachEntry(coupling, (upper, lower) => {
      const [from, to] = [sets[upper], sets[lower]];
      sets = sets.map((set) => (set === from ? to : set));
    });
  }
  return sets.reduce((sum, set) => sum + sets.filter((other) => other === set).length, 0);
}
