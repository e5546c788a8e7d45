/**
 * How well an excitation reaches the traps: the efficiency η = ∫ flux dt and the trapping time ∫ t flux dt, with
 * flux = Σ ⟨n⟩/trappingTime. Source: Kreisbeck et al. 2011, Eqs. 11 and 12; as there, the time is not divided by η.
 */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { unitOf } from '../data/units.ts';
import { described } from '../data/values.ts';
import { complex } from '../numerics/complex.ts';
import { sparseSum } from '../numerics/sparse.ts';
import { type Context, countingAxis, type Experiment } from './experiment.ts';
import { NO_PLAN } from './plan.ts';

export const trappingSchema = described(
  z.strictObject({ kind: z.literal('trapping') }),
  'Trapping',
  'The efficiency and time with which an excitation of each site reaches the sites that have a trapping time.',
);

/** For the estimate: the integrals cost about as much as following this many of the traps' own times. */
const TYPICAL_TRAPPING_TIMES = 5;

export function trapping({ system, units }: Context): Experiment {
  const sites = system.definition.kind === 'aggregate' ? system.definition.sites : [];
  const rates = sites.map(({ trappingTime = Infinity }) => 1 / trappingTime);
  const fastest = rates.reduce((a, b) => Math.max(a, b), 0);
  if (fastest === 0)
    throw new InputError(
      ['experiment', 'kind'],
      'needs an aggregate with a trap. Give some site a "trappingTime".',
    );
  return {
    excitations: 1,
    plan: () => NO_PLAN,
    demands: () => [
      { times: [TYPICAL_TRAPPING_TIMES / fastest], observables: 1, excitations: 1, isIntegrated: true },
    ],
    measure(_plan, _slice, { solver, built, progress }) {
      if (!solver.integrals)
        throw new InputError(['method', 'kind'], 'cannot give trapping times. Use "heom" or "redfield".');
      const size = built.hamiltonian.rows;
      const flux = sparseSum(
        size,
        size,
        built.occupations().map((matrix, site) => ({ matrix, factor: complex(rates[site]) })),
      );
      const starts = sites.map((_, site) => built.prepare({ site: site + 1 }, ['experiment']));
      const [efficiency, time] = solver.integrals(starts, flux, progress);
      const axes = [countingAxis('site', 'Starting site', system.parts.names)];
      return [
        { name: 'trappingTime', label: 'Trapping time', unit: unitOf('time', units), axes, re: time },
        { name: 'efficiency', label: 'Efficiency', unit: '', axes, re: efficiency },
      ];
    },
  };
}
