import { COMPLEX_BYTES } from '../../numerics/matrix.ts';
import { FIRST_ERROR } from '../../systems/baths/expansions.ts';
import { type Impurity, unfitForJunctions } from '../../systems/junction/build.ts';
import { leadLadder } from '../../systems/junction/lead-expansions.ts';
import type { Cost } from '../cost.ts';
import { hierarchySize } from '../hierarchy.ts';
import { termsPerTime } from '../propagators/chebyshev.ts';
import { termsDial } from '../terms-dial.ts';
import type { Dial, Problem, Theory } from '../theory.ts';
import type { Demand } from '../workload.ts';
import { type Index, indicesOf } from './indices.ts';
import { BASIS_SIZE } from './resolvent.ts';
import { type FermionicMethod, MAX_DEPTH } from './schema.ts';
import { FermionicSolver } from './solver.ts';
import { shiftOf } from './transient.ts';

interface FermionicApproach {
  readonly depth: number;
  readonly leadTerms: number;
  readonly isBiased: boolean;
}

/** An expansion with this share of the tolerance is not refined. A current can be far smaller than Γ. */
const AMPLE_ERROR = 1e-4;
/** Without repulsion the hierarchy closes at the second tier. */
const EXACT_DEPTH = 2;
/** Seconds to build an entry and to apply it, and for an element in an iteration of GMRES. */
const SECONDS = { building: 2e-7, applying: 1e-9, iterating: 4e-8 };
const ENTRY_BYTES = 110;
const TYPICAL_ITERATIONS = 80;
const TYPICAL_SOLUTIONS = 25;

function expansionsOf(impurity: Impurity, method: FermionicMethod, tolerance: number, leadTerms: number) {
  return impurity.leads.map(({ band }) =>
    leadLadder(band, impurity, method).within(FIRST_ERROR * tolerance, leadTerms),
  );
}

function askedOf(demands: readonly Demand[]) {
  return demands.map((demand) => {
    if ('pulses' in demand || !demand.junction) throw unfitForJunctions();
    return { ...demand.junction, duration: demand.times.reduce((a, b) => Math.max(a, b), 0) };
  });
}

function depthDial({ method, outline }: Problem<FermionicMethod>): Dial[] {
  if (method.depth !== undefined || !outline.impurity!.isInteracting) return [];
  const next = (value: number) => (value < MAX_DEPTH ? value + 1 : undefined);
  return [{ key: 'depth', noun: 'depth', field: 'depth', first: EXACT_DEPTH, likely: 4, next }];
}

/** An element is left of about every member, and a link of two members has about three entries. */
function costOf(
  { demands, outline, tolerance }: Problem<FermionicMethod>,
  indices: readonly Index[],
  depth: number,
): Cost {
  const { members, steps } = hierarchySize(
    indices.map(() => 1),
    depth,
    'fermi',
  );
  const [elements, entries] = [1.2 * members, 2.5 * steps];
  const fastest = indices.map(({ rate }) => rate.re).sort((a, b) => b - a);
  const extent = {
    decay: fastest.slice(0, depth).reduce((a, b) => a + b),
    spread: outline.impurity!.reach + shiftOf(indices, depth),
  };
  const application = SECONDS.applying * (entries + 4 * elements);
  const costs = askedOf(demands).map(({ steadyStates, hasSpectrum, isVarying, duration }) => {
    const solutions = steadyStates + (hasSpectrum ? TYPICAL_SOLUTIONS : 0);
    const terms =
      duration * (isVarying ? 2 * extent.decay + 10 * extent.spread : termsPerTime(extent, tolerance));
    const copies = 12 + (solutions > 0 ? BASIS_SIZE : 0) + (hasSpectrum ? 2 * TYPICAL_SOLUTIONS : 0);
    return {
      seconds:
        SECONDS.building * entries * (duration > 0 ? 4 : 1) +
        solutions * TYPICAL_ITERATIONS * (application + SECONDS.iterating * elements) +
        terms * application,
      bytes: ENTRY_BYTES * entries * (hasSpectrum ? 1.4 : 1) + COMPLEX_BYTES * copies * elements,
    };
  });
  return costs[0] ?? { seconds: 0, bytes: 0 };
}

export const fermionicHeom: Theory<FermionicMethod, FermionicApproach> = {
  hasLeads: true,

  dials(problem) {
    if (askedOf(problem.demands).length === 0) return [];
    const at = (leadTerms: number) =>
      expansionsOf(problem.outline.impurity!, problem.method, problem.tolerance, leadTerms);
    return [
      ...depthDial(problem),
      ...termsDial(
        { key: 'leadTerms', noun: 'lead terms', field: 'terms' },
        at,
        AMPLE_ERROR * problem.tolerance,
      ),
    ];
  },

  choose(problem, { depth = problem.method.depth ?? EXACT_DEPTH, leadTerms = 0 }) {
    const impurity = problem.outline.impurity!;
    const isBiased = askedOf(problem.demands).some((asked) => asked.isBiased);
    const indices = indicesOf(
      impurity,
      expansionsOf(impurity, problem.method, problem.tolerance, leadTerms),
      isBiased,
    );
    return {
      ...costOf(problem, indices, depth),
      approach: { depth, leadTerms, isBiased },
      settings: {},
      remedies: [
        `a "depth" below ${depth}, fewer "terms" than the ${indices.length} indices come from, or a larger "tolerance"`,
      ],
    };
  },

  model(system, method, { leadTerms, ...own }, tolerance) {
    const expansions = expansionsOf(system.impurity!, method, tolerance, leadTerms);
    const settings = { ...own, tolerance, isDropping: method.dropping ?? method.depth === undefined };
    return {
      system,
      solver: () => new FermionicSolver(system.impurity!, expansions, settings),
      release() {},
    };
  },
};
