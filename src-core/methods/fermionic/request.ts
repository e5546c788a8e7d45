/** What the experiments on a junction ask of its theory. A bias is an angular frequency, and a current counts electrons. */
import type { LeadExpansion } from '../../systems/junction/lead-expansions.ts';
import type { ComplexArray, Progress } from '../solver.ts';

export interface Transient {
  /** An empty level that is coupled at t = 0, or the steady state without the bias. */
  readonly start: 'empty' | 'steady';
  /** A constant, or a function of time. */
  readonly bias: number | ((time: number) => number);
  /** Ascending. */
  readonly times: readonly number[];
}

export interface JunctionSolver {
  /** The occupation, and then the current into the level from each lead, both summed over spin. */
  steady(bias: number): number[];
  /** The same at each time. */
  transient(transient: Transient, progress: Progress): number[][];
  /** The retarded Green function of one spin in a steady state: its transform at the energies, and itself at the ascending times. */
  green(
    bias: number,
    energies: readonly number[],
    times: readonly number[],
    progress: Progress,
  ): ComplexArray[];
  /** Of each lead, for unit coupling. */
  readonly expansions: readonly LeadExpansion[];
}
