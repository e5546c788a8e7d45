/** Gaussian static disorder of the site energies. */
import { correlationOf, independentPatterns, type Pattern } from './correlation.ts';
import type { Aggregate } from './schema.ts';

const PATH = ['system', 'disorderCorrelation'];

/** The energy shifts per unit of each independent standard normal variable. */
export function disorderModes({ sites, disorderCorrelation = 0 }: Aggregate): Pattern[] {
  const correlation = correlationOf(disorderCorrelation, [...sites.keys()], PATH);
  const spreads = sites.flatMap(({ disorder }, site) => (disorder > 0 ? [[site, disorder] as const] : []));
  return independentPatterns(spreads, correlation, PATH);
}

/** One member of the ensemble, given one standard normal number for each mode. */
export function drawAggregate(
  aggregate: Aggregate,
  modes: readonly Pattern[],
  normals: ArrayLike<number>,
): Aggregate {
  const energies = aggregate.sites.map((site) => site.energy);
  modes.forEach((mode, index) => mode.forEach(([site, shift]) => (energies[site] += shift * normals[index])));
  return {
    ...aggregate,
    sites: aggregate.sites.map((site, index) => ({ ...site, energy: energies[index] })),
  };
}
