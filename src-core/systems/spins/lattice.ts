/** Repeats the terms of one site and of one bond over a lattice. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { OperatorDefinition, Term } from '../../data/operator-text.ts';
import type { Lattice } from './schema.ts';

/** Each pair of neighbours once. Site x + columns × y lies in column x of row y. */
export function bondsOf({ columns, rows, periodic, triangular }: Lattice): number[][] {
  const bonds = new Map<string, number[]>();
  const steps = [[1, 0], [0, 1], ...(triangular && rows > 1 && columns > 1 ? [[1, 1]] : [])];
  for (let site = 0; site < columns * rows; site++) {
    for (const [across, down] of steps) {
      const [x, y] = [(site % columns) + across, Math.floor(site / columns) + down];
      const other = (x % columns) + columns * (y % rows);
      const key = `${Math.min(site, other)} ${Math.max(site, other)}`;
      if (other !== site && (periodic || (x < columns && y < rows)) && !bonds.has(key))
        bonds.set(key, [site, other]);
    }
  }
  return [...bonds.values()];
}

/** The terms of `pattern`, with its sites 1, 2, … moved to `sites`. */
export function placed(pattern: OperatorDefinition, sites: readonly number[], path: Path): Term[] {
  if ('size' in pattern) throw new InputError(path, 'must be a formula, such as "Z1", and not a matrix.');
  return pattern.terms.map(({ coefficient, factors }) => ({
    coefficient,
    factors: factors.map((factor) => {
      if (factor.index in sites) return { ...factor, index: sites[factor.index] };
      const allowed = sites.length === 1 ? 'site 1' : 'sites 1 and 2';
      throw new InputError(path, `is repeated over the lattice, so write it for ${allowed} alone.`);
    }),
  }));
}
