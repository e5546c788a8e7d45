/** Every kind of system, behind the one face that experiments and studies use. */
import * as z from 'zod';
import { memoized } from '../data/collections.ts';
import type { Units } from '../data/units.ts';
import type { ResolvedOf } from '../data/values.ts';
import { buildAggregate, excitedSites } from './aggregate/build.ts';
import { checkAggregate } from './aggregate/check.ts';
import { disorderModes, drawAggregate } from './aggregate/disorder.ts';
import { isPumped, likelyQuanta, mostQuanta, outlineAggregate } from './aggregate/outline.ts';
import { type Aggregate, aggregateSchema } from './aggregate/schema.ts';
import { atomSchema } from './atom/schema.ts';
import { atomSystem } from './atom/system.ts';
import type { InitialState } from './common-schema.ts';
import type { Driving } from './driving.ts';
import { junctionSystem } from './junction/build.ts';
import { junctionSchema } from './junction/schema.ts';
import { buildLevels } from './levels/build.ts';
import { outlineOfBuilt } from './levels/outline.ts';
import { type Levels, levelsSchema } from './levels/schema.ts';
import type { QuantumSystem, SystemOutline, Truncation } from './quantum-system.ts';
import { spinsSchema } from './spins/schema.ts';
import { openSpins } from './spins/system.ts';

export const systemSchema = z.discriminatedUnion('kind', [
  aggregateSchema,
  levelsSchema,
  spinsSchema,
  atomSchema,
  junctionSchema,
]);

export type SystemDefinition = ResolvedOf<typeof systemSchema>;

/** Static disorder: a system for each set of independent standard normal numbers. */
export interface Ensemble {
  readonly dimensions: number;
  /** The largest standard deviation of a site's angular frequency, and the least that an exciton's can be. */
  readonly widest: number;
  readonly narrowest: number;
  draw(normals: ArrayLike<number>): System;
}

export interface System {
  readonly definition: SystemDefinition;
  /** What `occupations()` counts, and the name of each. */
  readonly parts: { readonly label: string; readonly names: readonly string[] };
  /** Of the basis states, where they have names. */
  readonly stateNames?: readonly string[];
  /** The fields that belong to the system, as an atom's do. */
  readonly driving?: Driving;
  readonly ensemble?: Ensemble;
  /** The quanta given by hand; or where to start and stop searching for enough of them. */
  quanta(tolerance: number): number | { readonly first: number; readonly most: number };
  /** The excitations to keep, given how many the experiment can reach. */
  excitations(reached: number): number;
  /** The excitations of a state that dynamics starts from. */
  excitationsIn(initial: InitialState): number;
  outline(truncation: Truncation): SystemOutline;
  build(truncation: Truncation): QuantumSystem;
}

function aggregateMember(aggregate: Aggregate, units: Units): System {
  const { sites, modes, maxQuanta, maxExcitations } = aggregate;
  return {
    definition: aggregate,
    parts: { label: 'Site', names: sites.map((site, index) => site.name ?? `${index + 1}`) },
    quanta: (tolerance) =>
      modes.length === 0
        ? 0
        : (maxQuanta ?? {
            first: likelyQuanta(aggregate, units, 30 * tolerance),
            most: mostQuanta(aggregate),
          }),
    excitations: (reached) =>
      maxExcitations ?? (isPumped(aggregate) ? 2 * sites.length : Math.max(1, reached)),
    excitationsIn: ({ state }) =>
      typeof state === 'string' ? excitedSites(aggregate, state, ['experiment', 'initial']).length : 1,
    outline: memoized(
      (truncation: Truncation) => outlineAggregate(aggregate, units, truncation),
      ({ excitations, quanta }) => `${excitations} ${quanta}`,
    ),
    build: (truncation) => buildAggregate(aggregate, units, truncation),
  };
}

function aggregateSystem(aggregate: Aggregate, units: Units): System {
  checkAggregate(aggregate);
  const system = aggregateMember(aggregate, units);
  const modes = disorderModes(aggregate);
  if (modes.length === 0) return system;
  const spreads = aggregate.sites.map((site) => site.disorder * units.angular);
  const ensemble = {
    dimensions: modes.length,
    widest: spreads.reduce((a, b) => Math.max(a, b)),
    narrowest: spreads.reduce((a, b) => Math.min(a, b)) / Math.sqrt(modes.length),
    draw: (normals: ArrayLike<number>) => aggregateMember(drawAggregate(aggregate, modes, normals), units),
  };
  return { ...system, ensemble };
}

function levelsSystem(levels: Levels, units: Units): System {
  const built = buildLevels(levels, units);
  const top = built.manifolds.length - 1;
  return {
    definition: levels,
    parts: {
      label: 'Level',
      names: Array.from({ length: built.hamiltonian.rows }, (_, index) => `${index + 1}`),
    },
    quanta: () => 0,
    excitations: () => top,
    excitationsIn: () => top,
    outline: () => outlineOfBuilt(built, levels.initial !== undefined),
    build: () => built,
  };
}

/** Checks a definition's fields against each other. */
export function openSystem(definition: SystemDefinition, units: Units): System {
  switch (definition.kind) {
    case 'aggregate':
      return aggregateSystem(definition, units);
    case 'levels':
      return levelsSystem(definition, units);
    case 'spins':
      return openSpins(definition, units);
    case 'atom':
      return atomSystem(definition, units);
    case 'junction':
      return junctionSystem(definition, units);
  }
}
