import { InputError } from '../../data/input-error.ts';
import { DEFAULT_SAMPLING_TOLERANCE, DEFAULT_TOLERANCE } from '../common-schema.ts';
import { fitsInMemory } from '../linear-theory.ts';
import { isImpulsive } from '../response/impulsive.ts';
import { responseOrder } from '../response/signal.ts';
import type { Dial, Problem, Theory } from '../theory.ts';
import type { Demand } from '../workload.ts';
import { hopsCost, longestOf, type Work } from './cost.ts';
import { type HopsApproach, HopsModel } from './model.ts';
import { modesOfBaths, quantaNeeded } from './modes.ts';
import { firstStep } from './scales.ts';
import { type HopsMethod, MAX_DEPTH } from './schema.ts';

type HopsProblem = Problem<HopsMethod>;

/** Absorption is sampled once it would take longer than this without noise. */
const LONGEST_WITHOUT_NOISE_SECONDS = 60;
/** The basis is adaptive once a full one would cost this many times a typical adaptive one. */
const ADAPTIVE_GAIN = 2;
/** The first δ_A, in tolerances per step, and the factor between it and the next. */
const FIRST_BOUND = 0.4;
const BOUND_RATIO = 2.5;
const MOST_REFINEMENTS = 6;
/** A depth given by hand is checked against a larger one unless that has this many times the members. */
const MOST_CHECKING_GROWTH = 4;

function obstacleTo(demand: Demand, { outline, method }: HopsProblem): string | undefined {
  if (!('pulses' in demand))
    return demand.isIntegrated || demand.isSteady
      ? 'follows motion in time, and cannot reach its end'
      : undefined;
  if (responseOrder(demand) > 3 && !isImpulsive(demand))
    return 'takes finite pulses only up to the third order';
  if (demand.from === 'relaxed' && method.excitedSites)
    return 'has no "excitedSites" in stationary fluorescence';
  return outline.startsThermal
    ? undefined
    : 'starts signals from the thermal ground state, which this system is not in';
}

function check(problem: HopsProblem): void {
  const { outline, method, demands } = problem;
  const obstacle =
    outline.fastestDecay > 0 || outline.hasSuperoperator
      ? 'takes relaxation only from baths, and this system has jumps or a "relaxation"'
      : demands.map((demand) => obstacleTo(demand, problem)).find(Boolean);
  if (obstacle) throw new InputError(['method', 'kind'], `"hops" ${obstacle}. Use "heom".`);
  if (method.equation === 'linear' && (asksAdaptive(method) || method.details))
    throw new InputError(
      ['method', 'equation'],
      'the "linear" equation does not localise, so it has no adaptive basis and no "details". Use "normalized".',
    );
}

function asksAdaptive({ basis, auxiliaryError, stateError }: HopsMethod): boolean {
  return basis === 'adaptive' || (basis === 'auto' && (auxiliaryError ?? stateError) !== undefined);
}

/** A single trajectory is one of those that the mean would have. */
function toleranceOf({ method, tolerance }: HopsProblem): number {
  return method.singleTrajectory ? (method.tolerance ?? DEFAULT_SAMPLING_TOLERANCE) : tolerance;
}

/** With the depth and the time step at which a search is likely to end. */
function likelyWork(problem: HopsProblem, isNoisy: boolean, tolerance = toleranceOf(problem)): Work {
  const { method, outline, demands } = problem;
  const { baths, bandwidth, manifoldSizes } = outline;
  const modes = modesOfBaths(baths, { method, bandwidth, tolerance });
  const excitations = Math.min(2, Math.max(1, manifoldSizes.length - 1));
  const reach = (excitations * bandwidth) / 2;
  const quanta = [...new Set(modes)].flatMap((bath) =>
    bath.modes.map((mode) => quantaNeeded(mode, tolerance)),
  );
  return {
    outline,
    demands,
    setting: { method, tolerance, baths, modes, bandwidth, reach, isNoisy },
    depth: method.depth ?? Math.min(MAX_DEPTH, Math.max(0, ...quanta) + excitations),
    step: method.timeStep ?? firstStep(modes, reach, excitations, tolerance),
  };
}

/** The mean of the linear equation is its solution without noise, so long as the bra stays in the ground manifold. */
function isNoisy(problem: HopsProblem): boolean {
  const { method, demands } = problem;
  const isAbsorption = demands.every(
    (demand) => 'pulses' in demand && demand.from === 'equilibrium' && responseOrder(demand) === 1,
  );
  if (!isAbsorption || method.trajectories || method.singleTrajectory || asksAdaptive(method)) return true;
  // The tolerance of a problem changes once it is sampled, and this answer must not.
  const cost = hopsCost(
    likelyWork(problem, false, Math.min(method.tolerance ?? 1, DEFAULT_TOLERANCE)),
    false,
  );
  return !fitsInMemory(cost) || cost.seconds > LONGEST_WITHOUT_NOISE_SECONDS;
}

function isAdaptive(method: HopsMethod, work: Work): boolean {
  if (asksAdaptive(method)) return true;
  if (method.basis === 'full' || method.equation === 'linear' || !work.setting.isNoisy) return false;
  return hopsCost(work, false).seconds > ADAPTIVE_GAIN * hopsCost(work, true).seconds;
}

const deeper = (depth: number) => Math.min(MAX_DEPTH, Math.max(depth + 1, Math.round(1.2 * depth)));

function boundsOf({ auxiliaryError, stateError }: HopsMethod, work: Work, refinements: number) {
  const { modes, reach, tolerance } = work.setting;
  const first = (FIRST_BOUND * tolerance) / firstStep(modes, reach, 1, DEFAULT_SAMPLING_TOLERANCE);
  const auxiliary = auxiliaryError ?? first / BOUND_RATIO ** refinements;
  return { auxiliary, state: stateError ?? auxiliary };
}

function checkingDepthOf(work: Work, adaptive: boolean): number {
  const { depth } = work;
  const [own, next] = [depth, deeper(depth)].map((at) => hopsCost({ ...work, depth: at }, adaptive));
  const isCheap = adaptive || depth <= 1 || next.members <= MOST_CHECKING_GROWTH * own.members;
  return isCheap && fitsInMemory(next) && depth < MAX_DEPTH ? deeper(depth) : Math.abs(depth - 1);
}

function dialsOf(problem: HopsProblem): Dial[] {
  const { method, outline } = problem;
  const work = likelyWork(problem, isNoisy(problem));
  const refinement = {
    first: 0,
    likely: 1,
    next: (value: number) => (value < MOST_REFINEMENTS ? value + 1 : undefined),
  };
  const step: Dial = {
    ...refinement,
    key: 'halvings',
    noun: 'steps',
    field: 'timeStep',
    likely: 0,
    describe: (value) => `×${2 ** value}`,
  };
  const depth: Dial = {
    key: 'depth',
    noun: 'depth',
    field: 'depth',
    first: Math.max(2, Math.round(0.8 * work.depth)),
    likely: work.depth,
    next: (value) => (value < MAX_DEPTH ? deeper(value) : undefined),
  };
  const bound: Dial = {
    ...refinement,
    key: 'refinements',
    noun: 'adaptive bound',
    field: 'auxiliaryError',
    describe: (value) => boundsOf(method, work, value).auxiliary.toExponential(1),
  };
  return [
    ...(method.auxiliaryError === undefined && isAdaptive(method, work) ? [bound] : []),
    ...(method.timeStep === undefined ? [step] : []),
    ...(method.depth === undefined && outline.baths.length > 0 ? [depth] : []),
  ];
}

export const hops: Theory<HopsMethod, HopsApproach> = {
  trajectories(problem) {
    check(problem);
    const { trajectories, samples, singleTrajectory } = problem.method;
    return isNoisy(problem) && !singleTrajectory ? { count: trajectories ?? samples } : undefined;
  },

  dials: (problem) => (problem.method.singleTrajectory ? [] : dialsOf(problem)),

  choose(problem, { depth, halvings = 0, refinements = 1 }) {
    check(problem);
    const { method, outline, demands } = problem;
    const likely = likelyWork(problem, isNoisy(problem));
    const adaptive = isAdaptive(method, likely);
    const work = { ...likely, depth: depth ?? likely.depth, step: likely.step / 2 ** halvings };
    const { members, ...cost } = hopsCost(work, adaptive);
    const linearTimes = demands.flatMap((demand) =>
      'pulses' in demand && 'times' in demand.detector ? [longestOf(demand.detector.times)] : [],
    );
    const count = members < 1e9 ? members : members.toExponential(1);
    return {
      ...cost,
      approach: {
        depth: work.depth,
        checkingDepth: method.depth === undefined ? undefined : checkingDepthOf(work, adaptive),
        halvings,
        bounds: adaptive ? boundsOf(method, likely, refinements) : undefined,
        isNoisy: work.setting.isNoisy,
        tolerance: work.setting.tolerance,
        bandwidth: outline.bandwidth,
        horizon: Math.max(0, ...linearTimes),
      },
      settings: {},
      remedies: adaptive
        ? []
        : [`"basis": "adaptive" in place of these ${count} auxiliaries`, 'a lower "depth"'],
    };
  },

  model: (system, method, approach) => new HopsModel(system, method, approach),
};
