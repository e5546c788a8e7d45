/** Gaussian static disorder of the site energies. */
import { InputError } from '../../data/input-error.ts';
import { SparseBuilder } from '../../numerics/sparse.ts';
import { eigenstatesOf } from '../states.ts';
import type { Aggregate } from './schema.ts';

const PATH = ['system', 'disorderCorrelation'];

function correlationOf({
  sites,
  disorderCorrelation: given = 0,
}: Aggregate): (i: number, j: number) => number {
  if (typeof given === 'number') {
    if (Math.abs(given) > 1) throw new InputError(PATH, `must lie between -1 and 1, but is ${given}.`);
    return (i, j) => (i === j ? 1 : given);
  }
  const { size, re, im } = given;
  if (size !== sites.length)
    throw new InputError(PATH, `has ${size} rows, but there are ${sites.length} sites.`);
  const at = (i: number, j: number) => re[i * size + j];
  const isValid = sites.every((_, i) => at(i, i) === 1 && sites.every((_, j) => at(i, j) === at(j, i)));
  if (isValid && im.every((value) => value === 0)) return at;
  throw new InputError(PATH, 'must be real and symmetric, with ones on the diagonal.');
}

/** Energy shifts, as [site, shift] pairs, per unit of one standard normal variable. */
export type DisorderMode = readonly (readonly [number, number])[];

/** Independent modes whose sum has the covariance σᵢ σⱼ ρᵢⱼ, the strongest first where they are correlated. */
export function disorderModes(aggregate: Aggregate): DisorderMode[] {
  const correlation = correlationOf(aggregate);
  const disordered = aggregate.sites.flatMap(({ disorder }, site) =>
    disorder > 0 ? [[site, disorder] as const] : [],
  );
  const { disorderCorrelation: given = 0 } = aggregate;
  if (disordered.length === 0) return [];
  if (typeof given === 'number' && given >= 0) {
    const shared = disordered.map(([site, spread]) => [site, Math.sqrt(given) * spread] as const);
    const own = disordered.map(([site, spread]) => [[site, Math.sqrt(1 - given) * spread] as const]);
    return [...(given > 0 ? [shared] : []), ...(given < 1 ? own : [])];
  }

  const covariance = new SparseBuilder(disordered.length, disordered.length);
  disordered.forEach(([i, first], row) => {
    disordered.forEach(([j, second], column) =>
      covariance.add(row, column, first * second * correlation(i, j), 0),
    );
  });
  const components = eigenstatesOf(covariance.build()).reverse();
  const rounding = 1e-10 * components[0].energy;
  if (components.at(-1)!.energy < -rounding) {
    throw new InputError(
      PATH,
      'no distribution has these correlations (a variance comes out negative). Weaken them.',
    );
  }
  return components
    .filter(({ energy }) => energy > rounding)
    .map(({ energy, amplitudes }) =>
      amplitudes.map(({ re }, row) => [disordered[row][0], Math.sqrt(energy) * re]),
    );
}

/** One member of the ensemble, given one standard normal number for each mode. */
export function drawAggregate(
  aggregate: Aggregate,
  modes: readonly DisorderMode[],
  normals: ArrayLike<number>,
): Aggregate {
  const energies = aggregate.sites.map((site) => site.energy);
  modes.forEach((mode, index) => mode.forEach(([site, shift]) => (energies[site] += shift * normals[index])));
  return {
    ...aggregate,
    sites: aggregate.sites.map((site, index) => ({ ...site, energy: energies[index] })),
  };
}
