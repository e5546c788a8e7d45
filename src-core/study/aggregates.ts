/** Builders and exciton analysis, for input as users write it. */
import { Environment, resolve } from '../data/environment.ts';
import { InputError } from '../data/input-error.ts';
import { UNITS } from '../data/units.ts';
import { checkAggregate } from '../systems/aggregate/check.ts';
import { type Excitons, findExcitons } from '../systems/aggregate/excitons.ts';
import { type Shape, shapeSchema } from '../systems/aggregate/shape-schema.ts';
import { aggregateOfShape, type WrittenAggregate } from '../systems/aggregate/shapes.ts';
import { OpenStudy } from './open.ts';
import { parseWith } from './parse.ts';
import type { Study } from './schema.ts';

/** A dephasing time in fs that gives a new aggregate lines of a visible width. */
const STARTING_DEPHASING_TIME = 100;

/** `environment` holds the parameters that the settings may use. */
export function aggregateFromShapeIn(shape: unknown, environment: Environment): WrittenAggregate {
  const settings = resolve(parseWith(shapeSchema, shape, 'A shape'), environment, []);
  return aggregateOfShape(settings, shape as Shape);
}

/** The `system` of a study: a dimer, chain, ring, helix or lattice. */
export function aggregateFromShape(shape: Shape): WrittenAggregate {
  return aggregateFromShapeIn(shape, new Environment(new Map(), UNITS.spectroscopic));
}

/** A study that can be run as it is: the absorption of an aggregate. */
export function absorptionStudyOf(name: string, aggregate: WrittenAggregate, description?: string): Study {
  const system = { ...aggregate, relaxation: { opticalDephasingTime: STARTING_DEPHASING_TIME } };
  return { format: 1, name, ...(description && { description }), system, experiment: { kind: 'absorption' } };
}

/** The electronic excitons of a study's aggregate, at the first point of its sweep. */
export function excitonsOf(study: unknown): Excitons {
  const open = new OpenStudy(study);
  const environment = open.environmentAt(0);
  const system = resolve(open.parsed.system, environment, ['system']);
  if (system.kind !== 'aggregate')
    throw new InputError(['system', 'kind'], `is "${system.kind}", but only an "aggregate" has excitons.`);
  checkAggregate(system);
  return findExcitons(system, environment.units);
}
