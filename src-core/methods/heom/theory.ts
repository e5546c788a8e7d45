import { memoized } from '../../data/collections.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import { askedExpansion, type Expansion, FIRST_ERROR, ladderOf } from '../../systems/baths/expansions.ts';
import { KRAMER } from '../citations.ts';
import type { Approach } from '../cost.ts';
import { choosePropagator, modelOf } from '../linear-theory.ts';
import { Propagator } from '../propagators/propagator.ts';
import { withRemarks } from '../remarks.ts';
import { namesOf, termsDial } from '../terms-dial.ts';
import type { Dial, Problem, Theory } from '../theory.ts';
import { HierarchyCosts } from './cost.ts';
import { HeomGenerator } from './generator.ts';
import { type Cut, HEAVIEST, importancesOf, modesOf, weighted } from './modes.ts';
import { type HeomMethod, MAX_DEPTH } from './schema.ts';

interface HeomApproach extends Approach, Cut {
  /** How many rungs beyond the first guess each bath's expansion is. */
  readonly bathTerms: number;
  /** The first guesses. Like systems share them, so that a small change of a bath does not change its number of terms. */
  readonly firstRungs: readonly number[];
}

type Expanding = Pick<HeomApproach, 'bandwidth' | 'bathTerms'>;

const KREISBECK =
  'C. Kreisbeck, T. Kramer, M. Rodríguez and B. Hein (2011), High-performance solution of hierarchical equations of motion for studying energy transfer in light-harvesting complexes';

/** An expansion with this share of the tolerance is not refined. */
const AMPLE_ERROR = 0.02;
/** An expansion given by hand is warned of beyond this error. */
const POOR_EXPANSION = 0.1;

function expansionsOf(
  baths: readonly Bath[],
  method: HeomMethod,
  { bandwidth, bathTerms }: Expanding,
  tolerance: number,
): Expansion[] {
  return baths.map(
    memoized((bath: Bath) => ladderOf(bath, method, bandwidth).within(FIRST_ERROR * tolerance, bathTerms)),
  );
}

function bathTermsDial({ method, outline: { baths, bandwidth }, tolerance }: Problem<HeomMethod>): Dial[] {
  const at = (bathTerms: number) =>
    expansionsOf([...new Set(baths)], method, { bandwidth, bathTerms }, tolerance);
  const field =
    { pade: 'padeTerms', matsubara: 'matsubaraTerms' }[askedExpansion(method).family as string] ??
    'rationalTerms';
  return termsDial({ key: 'bathTerms', noun: 'bath terms', field }, at, AMPLE_ERROR * tolerance);
}

/** An empirical fit to where FMO and dimers converge. It is only where the search starts. */
function depthDial({ method, outline: { baths, bandwidth }, tolerance }: Problem<HeomMethod>): Dial[] {
  if (method.depth !== undefined || baths.length === 0) return [];
  const modes = expansionsOf([...new Set(baths)], method, { bandwidth, bathTerms: 0 }, tolerance).flatMap(
    modesOf,
  );
  const importance = Math.max(0, ...importancesOf(modes, bandwidth));
  const likely = Math.min(
    MAX_DEPTH,
    Math.max(HEAVIEST + 1, Math.round(1 - Math.log(tolerance) * (0.4 + 0.28 * importance ** 0.45))),
  );
  const next = (value: number) =>
    value < MAX_DEPTH ? Math.min(MAX_DEPTH, Math.max(value + 1, Math.round(1.15 * value))) : undefined;
  return [
    {
      key: 'depth',
      noun: 'depth',
      field: 'depth',
      first: Math.max(HEAVIEST, Math.round(0.6 * likely)),
      likely,
      next,
    },
  ];
}

function expansionWarnings(
  expansions: readonly Expansion[],
  method: HeomMethod,
  tolerance: number,
): string[] {
  const worst = expansions.reduce((most, { error }) => Math.max(most, error), 0);
  const { family, count } = askedExpansion(method);
  if (count !== undefined || family === 'high-temperature')
    return worst > POOR_EXPANSION
      ? [
          `The bath terms given miss the bath's spectrum by about ${worst.toPrecision(1)}. Use more, or leave them automatic.`,
        ]
      : [];
  return worst > FIRST_ERROR * tolerance
    ? [
        `No sum of exponentials came nearer to the bath's spectrum than ${worst.toPrecision(1)}. Smooth its table.`,
      ]
    : [];
}

export const heom: Theory<HeomMethod, HeomApproach> = {
  hasGenerator: true,

  // Two expansions can only be compared at a depth that is enough for both.
  dials: (problem) => [...depthDial(problem), ...bathTermsDial(problem)],

  choose(problem, { depth = problem.method.depth ?? 0, bathTerms = 0 }) {
    const { method, outline, tolerance } = problem;
    const isWeighted = method.weightedDepth ?? method.depth === undefined;
    const own = { depth, bathTerms, isWeighted, bandwidth: outline.bandwidth };
    const modes = weighted(expansionsOf(outline.baths, method, own, tolerance).flatMap(modesOf), own);
    const firstRungs = outline.baths.map((bath) =>
      ladderOf(bath, method, own.bandwidth).indexWithin(FIRST_ERROR * tolerance),
    );
    const costs = new HierarchyCosts(outline, modes, depth, tolerance);
    const choice = choosePropagator(problem, {
      obstacleToWavefunctions: 'a hierarchy needs density matrices',
      costOf: (workload, approach) => costs.costOf(workload, approach),
    });
    const members = costs.size.members < 1e9 ? costs.size.members : costs.size.members.toExponential(1);
    const smaller = `a smaller hierarchy than these ${members} auxiliary operators: a larger "tolerance", or a "depth" below ${depth} with few "padeTerms"`;
    return {
      ...choice,
      approach: { ...choice.approach, ...own, firstRungs },
      remedies: choice.remedies.length > 0 ? choice.remedies : [smaller, '"cumulant" or "redfield" theory'],
    };
  },

  model(system, method, approach, tolerance) {
    const expansions = system.baths.map(({ bath }, index) =>
      ladderOf(bath, method, approach.bandwidth).at(approach.firstRungs[index] + approach.bathTerms),
    );
    const generator = new HeomGenerator(system, expansions, approach, tolerance);
    const linear = {
      system,
      generator,
      propagator: new Propagator(approach.propagator, generator, tolerance),
    };
    return withRemarks(modelOf(linear, method, tolerance, generator), {
      settings: {
        depth: approach.depth,
        expansion: namesOf(expansions),
        auxiliaryOperators: generator.members,
      },
      warnings: expansionWarnings(expansions, method, tolerance),
      citations: [KRAMER, ...(system.jumps.length > 0 ? [KREISBECK] : [])],
      ifNegative:
        'The hierarchy is cut too early, or its bath terms are not those of any bath. Leave "depth" and the terms automatic.',
    });
  },
};
