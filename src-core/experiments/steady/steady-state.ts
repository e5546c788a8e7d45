/** The state that a system comes to after a long time. */
import { InputError } from '../../data/input-error.ts';
import type { Dataset } from '../../data/result.ts';
import type { Cost } from '../../methods/cost.ts';
import { MOST_UNKNOWNS } from '../../methods/steady/equations.ts';
import { MEMORY_BUDGET_BYTES } from '../../methods/theory.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import { reachOf, startOf } from '../bloch/fields.ts';
import { datasetOf, distinct, observableGroups, stateGroups } from '../bloch/readout.ts';
import { likelyUnknowns } from '../bloch/size.ts';
import type { Bench, Context, Experiment } from '../experiment.ts';
import { NO_PLAN } from '../plan.ts';
import { SteadyCase } from './case.ts';
import { measureLine, single } from './line.ts';
import type { SteadyDefinition } from './schema.ts';

/** Seconds per n³ of an elimination and of a decomposition, and for the rest of one average. */
const ELIMINATION = 3e-10;
const DECOMPOSITION = 5e-9;
const AVERAGE_SECONDS = 2e-4;
/** The harmonics that a search typically holds in the end, and the most averages that a smooth scan needs. */
const TYPICAL_HARMONICS = 7;
const TYPICAL_AVERAGES = 300;

/** Without fields, derivatives or averages, any theory may serve. */
function bySolver(
  definition: SteadyDefinition,
  context: Context,
  { solver, built, progress }: Bench,
): Dataset[] {
  if (!solver.steadyState)
    throw new InputError(['method', 'kind'], 'gives no steady state. Use "lindblad", "redfield" or "heom".');
  const groups = [...observableGroups(definition, built), ...stateGroups(definition, built, context)];
  const { re, im, standardError } = solver.steadyState(
    startOf(definition, built),
    groups.flatMap((group) => group.operators),
    progress,
  );
  let end = 0;
  return distinct(
    groups.map((group) => {
      const first = end;
      end += group.operators.length;
      return datasetOf(group, {
        re: re.slice(first, end),
        im: im.slice(first, end),
        standardError: standardError?.slice(first, end),
      });
    }),
  );
}

/** A sweep is taken to be linear. Nothing where the equations are too large to eliminate, or their states to hold. */
function costOf(definition: SteadyDefinition, context: Context, outline: SystemOutline): Cost | undefined {
  const { system, sweepPoints = 1 } = context;
  const { driving } = system;
  const unknowns = likelyUnknowns(system, outline, reachOf(definition, context).isDriven);
  if (unknowns > MOST_UNKNOWNS) return undefined;
  const isPeriodic =
    driving?.fields.some(({ beat, modulation }) => beat ?? modulation) ?? definition.fields.length > 1;
  const size = unknowns * (isPeriodic ? TYPICAL_HARMONICS : 1);
  const isAveraged = definition.average !== undefined || (driving?.speedSpread ?? 0) > 0;
  const decompositions =
    isAveraged && driving?.fields.length !== 1 ? Math.min(sweepPoints, TYPICAL_AVERAGES) : 1;
  const factor = isAveraged ? DECOMPOSITION : Math.min(DECOMPOSITION, sweepPoints * ELIMINATION);
  const byBlocks =
    isPeriodic && !isAveraged ? 2 * TYPICAL_HARMONICS * sweepPoints * ELIMINATION * unknowns ** 3 : Infinity;
  const each = AVERAGE_SECONDS + Math.min(factor * size ** 3, byBlocks);
  const bytes = 16 * (6 * Math.min(size, MOST_UNKNOWNS) ** 2 + 3 * sweepPoints * size);
  if (bytes > MEMORY_BUDGET_BYTES) return undefined;
  return { seconds: 0.005 + decompositions * each + sweepPoints * (1e-7 * size + 2e-9 * size ** 2), bytes };
}

export function steadyState(definition: SteadyDefinition, context: Context): Experiment {
  const { system } = context;
  const { excitations, isDriven } = reachOf(definition, context);
  const { average, derivative } = definition;
  if (average && system.driving?.speedSpread)
    throw new InputError(
      ['experiment', 'average'],
      'cannot be added to the Doppler average. Sweep the parameter instead.',
    );
  if ((average ?? derivative) && system.ensemble)
    throw new InputError(
      ['experiment', average ? 'average' : 'derivative'],
      'cannot be combined with disorder. Remove one.',
    );
  const isPlain = !isDriven && !average && !derivative;
  return {
    excitations,
    isDriven,
    plan: () => NO_PLAN,
    demands: () => [
      { times: [0], observables: system.parts.names.length, excitations: Infinity, isSteady: true },
    ],
    cost: (outline) => costOf(definition, context, outline),
    steadyCase: (truncation) => new SteadyCase(definition, context, truncation),
    measure(_plan, _slice, bench) {
      if (isPlain) return bySolver(definition, context, bench);
      const steady = new SteadyCase(definition, context, bench.truncation, bench.built);
      const { datasets, ...diagnostics } = measureLine(single(steady), bench.tolerance, bench.progress);
      bench.report(diagnostics);
      return [...datasets];
    },
  };
}
