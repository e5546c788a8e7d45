/** What the many-body and circuit methods share as theories: their refusals, absorption, and the exact answer beside theirs. */
import { InputError } from '../../data/input-error.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { Cost } from '../cost.ts';
import { heomSchema } from '../heom/schema.ts';
import { heom } from '../heom/theory.ts';
import { lindblad } from '../lindblad/theory.ts';
import { responseOrder } from '../response/signal.ts';
import type { SettledMethod } from '../schema.ts';
import type { Solver } from '../solver.ts';
import type { Choice, Cuts, Model, Problem, Theory } from '../theory.ts';
import { Absorption, type Window, windowOf } from './absorption.ts';
import { latestOf } from './readings.ts';

export type Engine = Pick<Solver, 'diagnostics'> &
  Partial<Pick<Solver, 'expectations' | 'steadyState' | 'extras' | 'release'>>;

type Purpose = 'dynamics' | 'absorption' | 'steady states';

/** The size of a problem, for estimates. */
export interface Scale {
  /** That can be occupied. */
  readonly states: number;
  readonly duration: number;
  /** Times that are read, and runs that an answer takes. */
  readonly points: number;
  readonly runs: number;
  /** A bound on the frequencies and rates. */
  readonly rate: number;
}

export interface Setting<Method> {
  readonly system: QuantumSystem;
  readonly method: Method;
  readonly tolerance: number;
  /** Whether only an optical coherence is read. */
  readonly isOptical: boolean;
}

export interface Recipe<Method extends SettledMethod> {
  readonly gives: readonly Purpose[];
  readonly takesBaths?: boolean;
  /** What brings an answer nearer to the exact one, as a sentence. */
  readonly remedy: string;
  /** The exact answer is found too if it takes no longer than this. */
  readonly exactSeconds: number;
  /** Of one run. It may refuse the problem. */
  cost(problem: Problem<Method>, scale: Scale): Cost;
  engine(setting: Setting<Method>): Engine;
}

interface Exact {
  readonly method: SettledMethod;
  readonly approach: unknown;
}

export interface EngineApproach {
  readonly window?: Window;
  readonly exact?: Exact;
}

const EXACT_BYTES = 3e8;
/** The exact answer is found this much more closely than the tolerance. */
const EXACT_SHARE = 0.1;

function purposeOf(demand: Problem['demands'][number]): Purpose | undefined {
  if ('pulses' in demand) {
    const isLinear =
      responseOrder(demand) === 1 && demand.from === 'equilibrium' && demand.detector.kind !== 'action';
    return isLinear ? 'absorption' : undefined;
  }
  if (demand.isIntegrated) return undefined;
  return demand.isSteady ? 'steady states' : 'dynamics';
}

export function checkProblem(
  { method, outline, demands }: Problem,
  { gives, takesBaths }: Pick<Recipe<never>, 'gives' | 'takesBaths'>,
): void {
  const refuse = (reason: string) => {
    throw new InputError(['method', 'kind'], `"${method.kind}" ${reason}. Use "auto".`);
  };
  const purposes = demands.map(purposeOf);
  if (purposes.some((purpose) => !purpose || !gives.includes(purpose)))
    refuse(`gives only ${new Intl.ListFormat('en-GB').format(gives)}`);
  if (outline.baths.length > 0 && !takesBaths) refuse("would ignore the system's baths");
  if (outline.hasSuperoperator) refuse('needs relaxation that is given as jumps, not as a superoperator');
  if (purposes.includes('absorption') && !outline.startsThermal)
    refuse('gives absorption only from a ground state at rest');
}

function scaleOf({ outline, demands }: Problem, window: Window | undefined): Scale {
  const { manifoldSizes, bandwidth, fastestDecay, slowestDecay, changesManifold } = outline;
  const rate = bandwidth + fastestDecay || 1;
  const sum = (sizes: readonly number[]) => sizes.reduce((a, b) => a + b, 0);
  const [demand] = demands;
  if ('pulses' in demand) {
    const { step, count } = window!;
    const runs = outline.dipoleDirections * outline.thermalStates;
    return { states: sum(manifoldSizes.slice(0, 2)), duration: step * count, points: count, runs, rate };
  }
  const top = Math.min(demand.excitations, manifoldSizes.length - 1);
  const states = changesManifold || demand.isSteady ? sum(manifoldSizes) : manifoldSizes[top];
  const duration = demand.isSteady ? 10 / (slowestDecay || rate) : latestOf(demand.times);
  return { states, duration, points: demand.times.length, runs: 1, rate };
}

const exactTheoryOf = ({ kind }: SettledMethod): Theory => (kind === 'heom' ? heom : lindblad);

/** Lindblad's equation, or a hierarchy cut where its own search is likely to end; nothing if that is dear or impossible. */
function exactChoice(problem: Problem, cuts: Cuts, seconds: number): (Choice & Exact) | undefined {
  if (problem.outline.hasLadderBaths) return undefined;
  const method: SettledMethod =
    problem.outline.baths.length > 0
      ? heomSchema.parse({ kind: 'heom' })
      : { kind: 'lindblad', propagator: 'auto', seed: 1 };
  const [theory, own] = [
    exactTheoryOf(method),
    { ...problem, method, tolerance: EXACT_SHARE * problem.tolerance },
  ];
  try {
    const likely = Object.fromEntries((theory.dials?.(own) ?? []).map((dial) => [dial.key, dial.likely]));
    const choice = theory.choose(own, { ...cuts, ...likely });
    return choice.seconds <= seconds && choice.bytes <= EXACT_BYTES ? { ...choice, method } : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Adds absorption to an engine, and the system's own warnings. */
export function solverOf(
  engine: Engine,
  system: QuantumSystem,
  window: Window | undefined,
  tolerance: number,
): Solver {
  const expectations: Solver['expectations'] = (...request) => engine.expectations!(...request);
  const absorption = window && new Absorption(system, window, expectations, tolerance);
  return {
    expectations,
    signal: (request, progress) => absorption!.signal(request, progress),
    steadyState: engine.steadyState?.bind(engine),
    // Of the several runs behind a spectrum, an engine remembers only the last.
    extras: window ? undefined : engine.extras?.bind(engine),
    release: engine.release?.bind(engine),
    diagnostics() {
      const own = engine.diagnostics();
      const errorEstimate = Math.hypot(own.errorEstimate, absorption?.error ?? 0);
      return { ...own, errorEstimate, warnings: [...system.warnings, ...own.warnings] };
    },
  };
}

export function theoryFrom<Method extends SettledMethod>(
  recipe: Recipe<Method>,
): Theory<Method, EngineApproach> {
  return {
    choose(problem, cuts) {
      checkProblem(problem, recipe);
      const window = windowOf(problem);
      const scale = scaleOf(problem, window);
      const { seconds, bytes } = recipe.cost(problem, scale);
      const exact = exactChoice(problem, cuts, recipe.exactSeconds);
      return {
        seconds: scale.runs * seconds + (exact?.seconds ?? 0),
        bytes: bytes + (exact?.bytes ?? 0),
        approach: { window, exact: exact && { method: exact.method, approach: exact.approach } },
        settings: {},
        remedies: [],
      };
    },

    model(system, method, { window, exact }, tolerance): Model {
      const reference =
        exact &&
        exactTheoryOf(exact.method).model(system, exact.method, exact.approach, EXACT_SHARE * tolerance);
      return {
        system,
        solver: (findings) => ({
          ...solverOf(
            recipe.engine({ system, method, tolerance, isOptical: window !== undefined }),
            system,
            window,
            tolerance,
          ),
          exact: reference && { solver: reference.solver(findings), remedy: recipe.remedy },
        }),
        release: () => reference?.release(),
      };
    },
  };
}
