/** Correlated Gaussian fluctuations of the site energies, as sums of independent ones. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { SquareMatrix } from '../../data/values.ts';
import { SparseBuilder } from '../../numerics/sparse.ts';
import { eigenstatesOf } from '../states.ts';

/** Shifts, as [site, shift] pairs, per unit of one independent fluctuation. */
export type Pattern = readonly (readonly [number, number])[];

/** The correlation coefficient of every pair, or of two sites. */
export type Correlation = number | ((first: number, second: number) => number);

/** Checks what a study gives for the listed sites, which are the rows of a matrix. */
export function correlationOf(
  given: number | SquareMatrix,
  sites: readonly number[],
  path: Path,
): Correlation {
  if (typeof given === 'number') {
    if (Math.abs(given) <= 1) return given;
    throw new InputError(path, `must lie between -1 and 1, but is ${given}.`);
  }
  const { size, re, im } = given;
  if (size !== sites.length)
    throw new InputError(path, `has ${size} rows, but there are ${sites.length} sites.`);
  const at = (i: number, j: number) => re[i * size + j];
  const isValid = sites.every((_, i) => at(i, i) === 1 && sites.every((_, j) => at(i, j) === at(j, i)));
  if (!isValid || im.some((value) => value !== 0))
    throw new InputError(path, 'must be real and symmetric, with ones on the diagonal.');
  const rows = new Map(sites.map((site, row) => [site, row]));
  return (first, second) => at(rows.get(first)!, rows.get(second)!);
}

/** Patterns whose sum has the covariance σᵢ σⱼ ρᵢⱼ, the strongest first where they are correlated. */
export function independentPatterns(spreads: Pattern, correlation: Correlation, path: Path): Pattern[] {
  if (spreads.length === 0) return [];
  if (typeof correlation === 'number' && correlation >= 0) {
    const shared = spreads.map(([site, spread]) => [site, Math.sqrt(correlation) * spread] as const);
    const own = spreads.map(([site, spread]) => [[site, Math.sqrt(1 - correlation) * spread] as const]);
    return [...(correlation > 0 ? [shared] : []), ...(correlation < 1 ? own : [])];
  }

  const between = (i: number, j: number) =>
    i === j ? 1 : typeof correlation === 'number' ? correlation : correlation(i, j);
  const covariance = new SparseBuilder(spreads.length, spreads.length);
  spreads.forEach(([i, first], row) => {
    spreads.forEach(([j, second], column) => covariance.add(row, column, first * second * between(i, j), 0));
  });
  const components = eigenstatesOf(covariance.build()).reverse();
  const rounding = 1e-10 * components[0].energy;
  if (components.at(-1)!.energy < -rounding)
    throw new InputError(
      path,
      'no distribution has these correlations (a variance comes out negative). Weaken them.',
    );
  return components
    .filter(({ energy }) => energy > rounding)
    .map(({ energy, amplitudes }) =>
      amplitudes.map(({ re }, row) => [spreads[row][0], Math.sqrt(energy) * re]),
    );
}
