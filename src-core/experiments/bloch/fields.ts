/** The fields of an experiment: an atom's own, or those that the experiment shines on an aggregate or on levels. */
import * as z from 'zod';
import { InputError, type Path } from '../../data/input-error.ts';
import { operator } from '../../data/operator-text.ts';
import { advanced, described, ordinal, real, type ResolvedOf } from '../../data/values.ts';
import { polarizationSchema } from '../../fields/pulse-schema.ts';
import { RADIANS_PER_FS } from '../../fields/pulse-strength.ts';
import { type Approximation, type Master, masterOf } from '../../methods/bloch/master.ts';
import { projected } from '../../methods/sparse-motion.ts';
import { combination } from '../../methods/steady/family.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import { initialStateSchema } from '../../systems/common-schema.ts';
import { fieldPulseSchema, modulationSchema } from '../../systems/driving-schema.ts';
import { type Driving, timingOf } from '../../systems/driving.ts';
import { manifoldIndices, type QuantumSystem } from '../../systems/quantum-system.ts';
import type { Context } from '../experiment.ts';

/** An aggregate this small keeps all its excitations under a field, with no search. */
const FEW_SITES = 4;

const lightSchema = z.strictObject({
  carrier: described(
    real('transition', 'nonNegative'),
    'Carrier',
    'Its frequency, or a wavelength such as 800 nm.',
  ),
  amplitude: described(real('field').optional(), 'Amplitude', 'The peak field, which acts on the dipoles.'),
  polarization: polarizationSchema.prefault('x'),
  rabi: described(
    operator('energy').optional(),
    'Rabi operator',
    'In place of the amplitude: Ω in −½ Ω exp(−iωt) + h.c.',
  ),
  pulse: fieldPulseSchema,
  modulation: advanced(modulationSchema),
});

/** What the experiments with classical fields share. */
export const drivenFields = {
  observables: described(
    z.record(z.string().min(1), operator('number')).default({}),
    'Observables',
    'Each gives a dataset of its name.',
  ),
  approximation: described(
    z.enum(['none', 'weak-probe', 'power-broadened']).default('none'),
    'Approximation',
    'A weak probe acts to first order. Power broadening saturates each line of a single field, but pumps nothing.',
  ),
  probe: advanced(
    described(
      ordinal.optional(),
      'Probe',
      'The field that is measured. If absent, the one that beats, or else the first.',
    ),
  ),
  initial: advanced(described(initialStateSchema.optional(), 'Initial state', 'The system’s own if absent.')),
  fields: advanced(
    described(
      z.array(lightSchema).max(20).default([]),
      'Fields',
      'For aggregates and levels. An atom has its own.',
    ),
  ),
};

export type Driven = ResolvedOf<z.ZodObject<typeof drivenFields>>;

function couplingOf(
  light: Driven['fields'][number],
  built: QuantumSystem,
  { units }: Context,
  path: Path,
): SparseMatrix {
  if ((light.amplitude === undefined) === (light.rabi === undefined))
    throw new InputError(path, 'needs exactly one of "amplitude" and "rabi".');
  if (light.rabi) return combination([units.angular, built.operator(light.rabi, [...path, 'rabi'])]);
  const scale = light.amplitude! * (units.name === 'natural' ? 1 : RADIANS_PER_FS);
  return combination([scale, projected(built.raising, light.polarization)]);
}

/** The frame turns each manifold at the first carrier that excites; the other fields beat against it. */
function shone(lights: Driven['fields'], built: QuantumSystem, context: Context): Driving {
  const manifoldOf = manifoldIndices(built.manifolds);
  let carrier: number | undefined;
  const fields = lights.map((light, index) => {
    const path = ['experiment', 'fields', index];
    const coupling = couplingOf(light, built, context, path);
    const rises = new Set<number>(light.rabi ? [] : [1]);
    forEachEntry(coupling, (row, column) => rises.add(manifoldOf[row] - manifoldOf[column]));
    const [rise = built.manifolds.length > 1 ? 1 : 0] = rises;
    if (rises.size > 1 || rise < 0 || rise > 1)
      throw new InputError(
        [...path, 'rabi'],
        'must add one excitation, or none. Leave out its conjugate, which is added.',
      );
    const frequency = light.carrier * context.units.angular;
    const isFollowed = rise === 1 ? carrier === undefined : frequency === 0;
    if (rise === 1) carrier ??= frequency;
    const beat = isFollowed ? undefined : { value: frequency - rise * (carrier ?? 0), perSpeed: 0 };
    return { path, name: `Field ${index + 1}`, coupling, beat, ...timingOf(light, context.units, path) };
  });
  return {
    frame: Array.from(manifoldOf, (manifold) => ({ value: manifold * (carrier ?? 0), perSpeed: 0 })),
    fields,
    speedSpread: 0,
  };
}

export function drivingFor({ fields }: Driven, built: QuantumSystem, context: Context): Driving {
  return context.system.driving ?? shone(fields, built, context);
}

export function probeOf({ probe }: Driven, { fields }: Driving): number {
  return probe
    ? probe - 1
    : Math.max(
        0,
        fields.findIndex((field) => field.beat),
      );
}

export function startOf({ initial }: Driven, built: QuantumSystem): SparseMatrix {
  return initial ? built.prepare(initial, ['experiment', 'initial']) : built.equilibrium();
}

export function masterFor(definition: Driven, built: QuantumSystem, driving: Driving): Master {
  const approximation: Approximation = {
    kind: definition.approximation,
    probe: probeOf(definition, driving),
  };
  return masterOf(built, driving, startOf(definition, built), approximation);
}

/** Checks the fields that these experiments share, and says how many excitations to keep. */
export function reachOf(
  definition: Driven,
  { system }: Context,
): { excitations: number; isDriven: boolean; isSized: boolean } {
  const { fields, probe, approximation, initial } = definition;
  if (system.driving && fields.length > 0)
    throw new InputError(
      ['experiment', 'fields'],
      'are for other systems. List an atom’s fields in the system.',
    );
  const count = system.driving?.fields.length ?? fields.length;
  if (probe && probe > count)
    throw new InputError(['experiment', 'probe'], `is ${probe}, but there are ${count} fields.`);
  if (approximation !== 'none' && count === 0)
    throw new InputError(['experiment', 'approximation'], 'needs a field. Add one.');
  const isDriven = system.driving !== undefined || count > 0;
  const sites = system.parts.names.length;
  const excitations =
    isDriven && sites <= FEW_SITES ? 2 * sites : initial ? system.excitationsIn(initial) : 1;
  const isSearched =
    isDriven && sites > FEW_SITES && system.excitations(excitations) !== system.excitations(excitations + 1);
  return { excitations, isDriven, isSized: !isSearched && typeof system.quanta(1e-3) === 'number' };
}
