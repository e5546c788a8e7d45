/** What all perturbative experiments share: averaging, the choice of diagrams, and splitting by them. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { advanced, described, real, type ResolvedOf } from '../data/values.ts';
import {
  diagramName,
  type DiagramRules,
  generateDiagrams,
  hasInteractions,
  orderOf,
  parseDiagram,
} from '../fields/diagrams.ts';
import { MAX_AVERAGE_RANK } from '../fields/orientation.ts';
import { polarizationSchema } from '../fields/pulse-schema.ts';
import type { ActingPulse, SignalRequest } from '../methods/solver.ts';
import type { SystemOutline } from '../systems/quantum-system.ts';
import type { Plan } from './plan.ts';

export const averageSchema = described(
  z.enum(['isotropic', 'none']).default('isotropic'),
  'Orientations',
  'Average over all orientations, or take the polarizations in the molecular frame.',
);

export const broadeningSchema = described(
  advanced(real('energy', 'nonNegative').optional()),
  'Broadening',
  'A Lorentzian half width added along frequency axes. If absent there is none, unless some line is too narrow to show.',
);

export const analyzerSchema = described(
  polarizationSchema.optional(),
  'Analyzer',
  'The vector e in P = Tr[(e·μ) ρ]. If absent, the light that is polarized like the last pulse.',
);

export const signalOptions = {
  average: averageSchema,
  broadening: broadeningSchema,
  diagrams: described(
    z.array(z.string()).min(1).optional(),
    'Diagrams',
    'Only these, such as "Bu1 Ku2 Bd3"; all if absent.',
  ),
  split: described(
    z.enum(['none', 'pathway', 'diagram']).default('none'),
    'Split',
    'Adds datasets by pathway (bleach, stimulated emission, excited-state absorption) or by diagram.',
  ),
};

export type SignalOptions = ResolvedOf<z.ZodObject<typeof signalOptions>>;

const MAX_ORDER = 15;
export const MAX_SPLIT_DIAGRAMS = 4000;
/** Pulses whose overlap holds less than this share of their areas do not add a diagram to the list. */
export const OVERLAP_FRACTION = 1e-12;

const countsOf = (pulses: readonly ActingPulse[]) => pulses.map((pulse) => pulse.interactions);

function namedDiagrams(names: readonly string[]) {
  return names.map((name, index) => parseDiagram(name, ['experiment', 'diagrams', index]));
}

/** `sequences` are the pulses of each signal that the experiment records. */
export function checkSignalOptions(
  options: SignalOptions,
  sequences: readonly (readonly ActingPulse[])[],
): void {
  const order = orderOf(countsOf(sequences[0]));
  if (order > MAX_ORDER)
    throw new InputError(['experiment'], `is of order ${order}; the highest is ${MAX_ORDER}.`);
  if (options.average === 'isotropic' && order > MAX_AVERAGE_RANK) {
    throw new InputError(
      ['experiment', 'average'],
      `isotropic averages go up to order ${MAX_AVERAGE_RANK}, and this is of order ${order}. Use "none".`,
    );
  }
  if (options.split === 'pathway' && order < 3) {
    throw new InputError(
      ['experiment', 'split'],
      'pathways exist from the third order on. Split by "diagram".',
    );
  }
  const names = namedDiagrams(options.diagrams ?? []).map((diagram, index) => {
    if (sequences.some((pulses) => hasInteractions(diagram, countsOf(pulses)))) return diagramName(diagram);
    const wanted = sequences.map((pulses) => JSON.stringify(countsOf(pulses))).join(' or ');
    const problem = `does not belong to this signal, whose pulses act ${wanted} times as [Ku or Bd, Kd or Bu].`;
    throw new InputError(['experiment', 'diagrams', index], problem);
  });
  const repeat = names.findIndex((name, index) => names.indexOf(name) < index);
  if (repeat >= 0) throw new InputError(['experiment', 'diagrams', repeat], 'is listed twice; remove one.');
}

/** Whether one pulse can act before another anywhere on a grid whose delays lie within these ranges. */
function precedence(pulses: readonly ActingPulse[], ranges: readonly (readonly [number, number])[]) {
  const windows = pulses.map(({ envelope }) => envelope?.window(OVERLAP_FRACTION) ?? [0, 0]);
  const total = (from: number, to: number, end: 0 | 1) =>
    ranges.slice(from, to).reduce((sum, range) => sum + range[end], 0);
  return (earlier: number, later: number) => {
    const lead = earlier < later ? total(earlier, later, 1) : -total(later, earlier, 0);
    const margin = lead + windows[later][1] - windows[earlier][0];
    return margin > 0 || (margin === 0 && earlier < later);
  };
}

/** What a diagram must obey to contribute anywhere on a request's grid of delays. */
export function diagramRules(
  { pulses, delays }: Pick<SignalRequest, 'pulses' | 'delays'>,
  outline: SystemOutline,
): DiagramRules {
  const ranges = delays.map((axis): [number, number] =>
    'times' in axis
      ? [axis.times.reduce((a, b) => Math.min(a, b)), axis.times.reduce((a, b) => Math.max(a, b))]
      : [0, Infinity],
  );
  // A diagram counts manifolds as if nothing relaxed, so with relaxation it may leave those that exist.
  return {
    interactions: countsOf(pulses),
    lowest: outline.startsThermal ? 0 : -Infinity,
    highest: outline.changesManifold ? Infinity : outline.manifoldSizes.length - 1,
    canPrecede: precedence(pulses, ranges),
    isImpulsive: (pulse) => pulses[pulse].envelope === undefined,
  };
}

/** The diagrams that can contribute to these requests, for a split by diagram that names none itself. */
export function diagramsToSplit(
  options: SignalOptions,
  requests: readonly Pick<SignalRequest, 'pulses' | 'delays'>[],
  outline: SystemOutline,
): string[] {
  if (options.split !== 'diagram' || options.diagrams) return [];
  const names: string[] = [];
  for (const request of requests) {
    for (const diagram of generateDiagrams(diagramRules(request, outline))) {
      if (names.push(diagramName(diagram)) <= MAX_SPLIT_DIAGRAMS) continue;
      throw new InputError(
        ['experiment', 'split'],
        `there are more than ${MAX_SPLIT_DIAGRAMS} diagrams. Name some, or split by "pathway".`,
      );
    }
  }
  return names;
}

/** The part of a request that these options and the plan decide. */
export function requestWith(
  options: SignalOptions,
  plan: Plan,
  pulses: readonly ActingPulse[],
): Omit<SignalRequest, 'delays' | 'detector'> {
  const names = options.diagrams ?? (options.split === 'diagram' ? plan.diagrams : undefined);
  return {
    from: 'equilibrium',
    pulses,
    broadening: plan.broadening,
    isotropic: options.average === 'isotropic',
    diagrams: names && namedDiagrams(names).filter((diagram) => hasInteractions(diagram, countsOf(pulses))),
    split: options.split,
  };
}
