/** A system in classical fields of any strength, followed in time. */
import * as z from 'zod';
import { InputError } from '../../data/input-error.ts';
import { advanced, described, grid, type ResolvedOf } from '../../data/values.ts';
import { evolve } from '../../methods/bloch/evolution.ts';
import { axisOf, type Context, type Experiment } from '../experiment.ts';
import { NO_PLAN } from '../plan.ts';
import { type Driven, drivenFields, drivingFor, masterFor, reachOf } from './fields.ts';
import { datasetOf, distinct, expectationsIn, observableGroups, stateGroups } from './readout.ts';
import { likelyUnknowns } from './size.ts';

/** For the estimate: velocity classes over a whole search, and seconds for one element over one interval of time. */
const TYPICAL_CLASSES = 600;
const ELEMENT_SECONDS = 1e-6;

export const timeFields = {
  t: described(grid('time'), 'Times', 'Ascending. The motion begins at the first.'),
  start: described(
    z.enum(['initial', 'adiabatic', 'steady']).default('initial'),
    'Start',
    'The initial state as it is; with the coherences that follow its populations; or the steady state in the first fields.',
  ),
  velocities: advanced(
    described(
      z.int().min(2).max(100_000).optional(),
      'Velocity classes',
      'For the Doppler average; automatic if absent.',
    ),
  ),
};

export const blochSchema = described(
  z.strictObject({
    kind: z.literal('bloch'),
    ...timeFields,
    rateEquations: described(
      z.boolean().default(false),
      'Rate equations',
      'Lets the coherences follow the populations at once. For continuous fields.',
    ),
    ...drivenFields,
  }),
  'Bloch equations',
  'Populations and coherences in time, under fields of any strength.',
);

export function requireAscending(values: readonly number[], key: string): void {
  if (values.every((value, index) => index === 0 || value >= values[index - 1])) return;
  throw new InputError(['experiment', key], 'must ascend. Sort them.');
}

export function requireTimed({ approximation, t }: Driven & { readonly t: readonly number[] }): void {
  requireAscending(t, 't');
  if (approximation === 'power-broadened')
    throw new InputError(
      ['experiment', 'approximation'],
      'is for steady states. Use "none" or "weak-probe".',
    );
}

export function bloch(definition: ResolvedOf<typeof blochSchema>, context: Context): Experiment {
  const { t: times, start: beginning, rateEquations: usesRates, velocities } = definition;
  const { system, units, sweepPoints = 1 } = context;
  requireTimed(definition);
  const { excitations } = reachOf(definition, context);
  return {
    excitations,
    isDriven: true,
    plan: () => NO_PLAN,
    demands: () => [{ times, observables: system.parts.names.length, excitations: Infinity }],
    cost(outline) {
      const elements =
        likelyUnknowns(system, outline, true) *
        (system.driving?.speedSpread ? (velocities ?? TYPICAL_CLASSES) : 1);
      return {
        seconds: sweepPoints * (0.005 + ELEMENT_SECONDS * (elements + 30) * (times.length + 100)),
        bytes: 500 * elements,
      };
    },
    measure(_plan, _slice, { built, tolerance, progress, report }) {
      const driving = drivingFor(definition, built, context);
      if (usesRates && driving.fields.some(({ pulse, beat, modulation }) => pulse ?? beat ?? modulation))
        throw new InputError(
          ['experiment', 'rateEquations'],
          'need fields that are constant. Use the full equations.',
        );
      const master = masterFor(definition, built, driving);
      const groups = [
        ...observableGroups(definition, built),
        ...stateGroups(definition, built, context, times.length),
      ];
      const { states, ...diagnostics } = evolve(
        master,
        { times, beginning, usesRates, velocities, tolerance },
        progress,
      );
      report(diagnostics);
      const time = axisOf('t', 'Time', 'time', times, units);
      return distinct(
        groups.map((group) =>
          datasetOf(group, expectationsIn(states, master.copies, group.operators), [time]),
        ),
      );
    },
  };
}
