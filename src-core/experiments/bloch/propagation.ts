/** Fields that travel through a vapour, and are reshaped by it. */
import * as z from 'zod';
import { InputError } from '../../data/input-error.ts';
import type { Dataset } from '../../data/result.ts';
import { advanced, described, grid, type ResolvedOf } from '../../data/values.ts';
import { firstStepCount, propagate } from '../../methods/bloch/propagation.ts';
import { combination } from '../../methods/steady/family.ts';
import { RABI_PER_DIPOLE_FIELD } from '../../systems/atom/fields.ts';
import type { Driving } from '../../systems/driving.ts';
import { axisOf, type Context, type Experiment } from '../experiment.ts';
import { NO_PLAN } from '../plan.ts';
import { requireAscending, requireTimed, timeFields } from './evolution.ts';
import { drivenFields, masterFor, reachOf } from './fields.ts';
import { datasetOf, distinct, expectationsIn, observableGroups, stateGroups } from './readout.ts';
import { likelyUnknowns } from './size.ts';

/** For the estimate: seconds for one element of one panel over a whole search, and the velocity classes that it takes. */
const PANEL_SECONDS = 1e-3;
const TYPICAL_CLASSES = 30;

const { fields: _fields, ...shared } = drivenFields;

export const maxwellBlochSchema = described(
  z.strictObject({
    kind: z.literal('maxwell-bloch'),
    z: described(grid('length', 'nonNegative'), 'Depths', 'Ascending, from the entrance of the vapour.'),
    ...timeFields,
    ...shared,
    steps: advanced(
      described(
        z.int().min(1).max(10_000).optional(),
        'Steps in z',
        'Each has six layers of atoms; automatic if absent.',
      ),
    ),
  }),
  'Propagation through a vapour',
  'The Maxwell-Bloch equations: fields in depth and in retarded time.',
);

/** The same fields, with the couplings of 1 V/m. */
function travelling(driving: Driving | undefined): Driving {
  if (!driving?.fields.length)
    throw new InputError(['experiment', 'kind'], 'needs a system of kind "atom", with at least one field.');
  if (driving.density === undefined)
    throw new InputError(['system', 'vapour', 'density'], 'is missing, and propagation needs it.');
  const fields = driving.fields.map((field) => {
    const { optics, path, beat } = field;
    if (!optics)
      throw new InputError(
        path,
        'needs an amplitude and dipoles to propagate, in place of Rabi frequencies.',
      );
    if (!optics.wavenumber)
      throw new InputError([...path, 'wavelength'], 'is missing, and propagation needs it.');
    if (optics.direction === 0 || optics.direction !== driving.fields[0].optics!.direction)
      throw new InputError(
        [...path, 'direction'],
        'must be along the axis, and the same for all fields that propagate.',
      );
    if (beat)
      throw new InputError(
        path,
        'beats against another field. Make the two one field, with a sampled pulse.',
      );
    return { ...field, coupling: combination([RABI_PER_DIPOLE_FIELD, optics.dipole]) };
  });
  return { ...driving, fields };
}

export function maxwellBloch(given: ResolvedOf<typeof maxwellBlochSchema>, context: Context): Experiment {
  const definition = { ...given, fields: [] };
  const { t: times, z: places, start: beginning, steps, velocities } = definition;
  const { system, units, sweepPoints = 1 } = context;
  const driving = travelling(system.driving);
  requireTimed(definition);
  requireAscending(places, 'z');
  if (places.at(-1) === 0)
    throw new InputError(['experiment', 'z'], 'never leaves the entrance. Give some depth above 0.');
  const { excitations } = reachOf(definition, context);
  return {
    excitations,
    isDriven: true,
    plan: () => NO_PLAN,
    demands: () => [{ times, observables: places.length * system.parts.names.length ** 2, excitations }],
    cost(outline) {
      const panels =
        steps ??
        firstStepCount(driving, places.at(-1)!, Math.min(times.at(-1)! - times[0], 4 / outline.fastestDecay));
      const elements =
        panels *
        likelyUnknowns(system, outline, true) *
        (driving.speedSpread > 0 ? (velocities ?? TYPICAL_CLASSES) : 1);
      return { seconds: sweepPoints * (0.05 + PANEL_SECONDS * elements), bytes: 3000 * elements };
    },
    measure(_plan, _slice, { built, truncation, tolerance, progress, report }) {
      const master = masterFor(definition, built, driving);
      const request = { times, places, beginning, steps, velocities, tolerance };
      const { fields, states, ...diagnostics } = propagate(
        master,
        request,
        system.outline(truncation).fastestDecay,
        progress,
      );
      report(diagnostics);
      const axes = [
        axisOf('z', 'Depth', 'length', places, units),
        axisOf('t', 'Retarded time', 'time', times, units),
      ];
      const groups = [
        ...observableGroups(definition, built),
        ...stateGroups(definition, built, context, states.count),
      ];
      return distinct([
        ...fields.map((values, field): Dataset => ({
          name: `field${field + 1}`,
          label: driving.fields[field].name,
          unit: 'V/m',
          axes,
          ...values,
        })),
        ...groups.map((group) =>
          datasetOf(group, expectationsIn(states, master.copies, group.operators), axes),
        ),
      ]);
    },
  };
}
