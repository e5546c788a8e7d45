/** What a theory supplies to studies: its truncations, its cost, and a solver. */
import type { Settings } from '../data/result.ts';
import { MEMORY_LIMIT_BYTES } from '../numerics/memory.ts';
import type { QuantumSystem, SystemOutline, Truncation } from '../systems/quantum-system.ts';
import type { Cost } from './cost.ts';
import type { Finding } from './perturbative/convergence.ts';
import type { SettledMethod } from './schema.ts';
import type { Solver } from './solver.ts';
import type { Demand } from './workload.ts';

/** What a run may be expected to need. The rest of the kernels' memory is a margin for the estimate. */
export const MEMORY_BUDGET_BYTES = 0.75 * MEMORY_LIMIT_BYTES;

/** How many trajectories of a sampled theory compare one truncation with the next. */
export const PILOT_TRAJECTORIES = 16;

/** The truncation of the system, and by name those of the theory. */
export type Cuts = Truncation & Readonly<Record<string, number>>;

/** A truncation that is raised until the result stops changing. */
export interface Dial {
  /** Its name among the cuts. */
  readonly key: string;
  /** What messages call it, and the field that sets it by hand. */
  readonly noun: string;
  readonly field: string;
  readonly first: number;
  /** Where the search typically ends. */
  readonly likely: number;
  /** Nothing where there is no more to gain. */
  next(value: number): number | undefined;
  /** How a value is shown, if not as the number that it is. */
  describe?(value: number): string;
}

export interface Problem<Method extends SettledMethod = SettledMethod> {
  readonly method: Method;
  readonly outline: SystemOutline;
  readonly demands: readonly Demand[];
  readonly tolerance: number;
}

export interface Choice<Approach = unknown> extends Cost {
  /** Plain data, from which a model is made. Like systems, such as the draws of an ensemble, share it. */
  readonly approach: Approach;
  /** For the result. */
  readonly settings: Settings;
  /** Ways to need less memory, the best first, to follow the word "Use". */
  readonly remedies: readonly string[];
}

/** A theory set up for one system. It is kept between runs, and holds kernel memory until it is released. */
export interface Model {
  readonly system: QuantumSystem;
  /**
   * A sampled theory answers with the mean over the trajectories of these numbers, which alone seed their noise. Without
   * them it takes a few of its own, always the same, so that truncations are compared on identical noise.
   */
  solver(findings: Map<string, Finding>, trajectories?: readonly number[]): Solver;
  release(): void;
}

/** Says that answers are means over random trajectories. The cost of a `Choice` is then that of one. */
export interface Trajectories {
  /** How many the method asks for; as many as the tolerance needs if absent. */
  readonly count?: number;
}

export interface Theory<Method extends SettledMethod = SettledMethod, Approach = unknown> {
  /** Whether it is an equation of motion, to which a field of any strength can be added. */
  readonly hasGenerator?: boolean;
  /** Whether a bath may couple through an operator that is not Hermitian. */
  readonly takesLadderBaths?: boolean;
  /** Whether its solvers have a matrix of rates. */
  readonly givesRates?: boolean;
  /** Whether it is for junctions, and for nothing else. */
  readonly hasLeads?: boolean;
  /** Whether an approximate theory is exact for this problem. */
  isExact?(problem: Problem<Method>): boolean;
  /** Nothing where it solves this problem without sampling. */
  trajectories?(problem: Problem<Method>): Trajectories | undefined;
  /** Those that the method leaves automatic, in the order in which they are settled. */
  dials?(problem: Problem<Method>): Dial[];
  /** Quick, and allocates nothing. It throws an InputError, naming theories that can, if this one cannot serve. */
  choose(problem: Problem<Method>, cuts: Cuts): Choice<Approach>;
  model(system: QuantumSystem, method: Method, approach: Approach, tolerance: number): Model;
}
