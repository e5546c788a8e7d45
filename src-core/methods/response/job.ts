/** One order of the fields, acting on one response: the unit from which a signal is summed. */
import type { Finding } from '../perturbative/convergence.ts';
import type { DelayAxis, Progress, SignalRequest } from '../solver.ts';
import type { Ordering } from './orderings.ts';
import type { Response } from './response.ts';
import type { SamplingGoal } from './sampling.ts';

export interface Job {
  readonly request: SignalRequest;
  readonly response: Response;
  readonly ordering: Ordering;
  /** The request's delays, and then its detector if that has an axis, with frequencies in the rotating frame. */
  readonly axes: readonly DelayAxis[];
  readonly goal: SamplingGoal;
  readonly findings: Map<string, Finding>;
  readonly progress: Progress;
}

export interface Contribution {
  /** In the rotating frame. Flat over (the ordering's channels, delays..., detector), as (re, im) pairs. */
  readonly values: Float64Array;
  readonly error: number;
}

export function samplerOf({ response, ordering }: Job): (times: readonly Float64Array[]) => Float64Array {
  return (times) => response.sample(ordering.terms, times, ordering.channels.length);
}
