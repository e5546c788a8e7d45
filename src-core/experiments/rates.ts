/** The rates at which population moves between the excitons, or between the sites. */
import * as z from 'zod';
import { unitOf } from '../data/units.ts';
import { described } from '../data/values.ts';
import { type Context, countingAxis, type Experiment } from './experiment.ts';
import { NO_PLAN } from './plan.ts';

export const ratesSchema = described(
  z.strictObject({ kind: z.literal('rates') }),
  'Transfer rates',
  'The matrix of rates between the excitons; with Förster rates, between the sites.',
);

export function rates({ system, units }: Context): Experiment {
  return {
    excitations: 1,
    plan: () => NO_PLAN,
    demands: () => [
      { times: [0], observables: system.parts.names.length ** 2, excitations: 1, isRates: true },
    ],
    measure(_plan, _slice, { solver }) {
      const { basis, energies, rates: matrix } = solver.rates!();
      const size = energies.length;
      const areSites = basis === 'sites' && system.parts.names.length === size;
      const noun = areSites ? system.parts.label : basis === 'sites' ? 'State' : 'Exciton';
      const names = areSites ? system.parts.names : energies.map((_, state) => `${state + 1}`);
      const pairs = [
        countingAxis('to', `To ${noun.toLowerCase()}`, names),
        countingAxis('from', `From ${noun.toLowerCase()}`, names),
      ];
      const axes = [countingAxis('state', noun, names)];
      const unit = unitOf('rate', units);
      const isDiagonal = (at: number) => at % (size + 1) === 0;
      return [
        {
          name: 'rates',
          label: 'Transfer rate',
          unit,
          axes: pairs,
          re: matrix.map((rate, at) => (isDiagonal(at) ? 0 : rate)),
        },
        {
          name: 'decayRates',
          label: 'Rate of leaving',
          unit,
          axes,
          re: matrix.filter((_, at) => isDiagonal(at)).map(Math.abs),
        },
        {
          name: 'energies',
          label: 'Energy',
          unit: unitOf('energy', units),
          axes,
          re: Float64Array.from(energies, (energy) => energy / units.angular),
        },
      ];
    },
  };
}
