/** What a theory that yields impulsive response functions supplies. `signal.ts` makes every kind of signal from it. */
import type { Action } from '../../fields/diagrams.ts';

/** One Feynman diagram, with its fields taken out. */
export interface Term {
  /** The two or four dipole operators, from earliest to latest. The last, which is read, leaves a population. */
  readonly actions: readonly Action[];
  /** The complex weight of each choice of their molecular axes, the last running fastest, as (re, im) pairs. */
  readonly tensor: Float64Array;
  /** The weight of the population that is left, by its manifold. Higher manifolds have the last. */
  readonly yields: readonly number[];
  /** Absent where each of PATHWAYS goes to the channel of its own number. */
  readonly channel?: number;
}

export interface Response {
  /** A coherence between manifolds n apart is given in the frame that turns at n times this. */
  readonly frequency: number;
  /** A guess at how fast the response varies in that frame. Sampling is refined from there. */
  readonly bandwidth: number;
  /** The response to unit fields before anything decays or cancels, by which rounding error is judged. */
  readonly size: number;
  /** The share of the usual error that sampling should aim for: less than 1 where samples are cheap. */
  readonly margin: number;
  /** The relative error of the samples themselves. */
  readonly error: number;
  /**
   * Present where samples are noisy, and so never look smooth or decayed. Panels are then this wide and end at
   * `duration`, where the response stops or has faded out.
   */
  readonly fixedPanels?: { readonly width: number; readonly fades: boolean };
  /** A time after which optical coherences, times exp(−damping t), neither remain nor revive. It may be a guess. */
  duration(damping: number): number;
  /**
   * Σ tensor × Tr[μ G μ … G μ ρ] over the terms, with no factors of i, at every combination of the times between the
   * operators. Flat over (channel, intervals...), as (re, im) pairs. The terms share their coherence orders.
   */
  sample(terms: readonly Term[], times: readonly Float64Array[], channels: number): Float64Array;
}
