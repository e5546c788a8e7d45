/**
 * The perturbation series as a network. A node is the sum of all diagrams that have so far met the same fields and
 * reached the same sector, so shared beginnings are computed once: dy/dt = L y + Σ field(t) V y_earlier. For an isotropic
 * average each Cartesian component of a field counts as a field of its own.
 */
import { groupedBy } from '../../data/collections.ts';
import type { Complex } from '../../numerics/complex.ts';
import type { LinearOperator } from '../../numerics/operator.ts';
import type { Space } from '../propagators/space.ts';

/** Field 2j is ε of pulse j, and field 2j + 1 its conjugate. */
export const pulseOf = (field: number): number => field >> 1;

export interface Source {
  readonly node: Node;
  readonly field: number;
  readonly weight: Complex;
}

/** The term V Σ weight × field(t) × y of one node's equation. */
export interface Coupling {
  readonly operator: LinearOperator;
  readonly sources: readonly Source[];
}

export interface Node {
  readonly space: Space;
  /** The sum of the carriers met so far: in this rotating frame the node's source is as smooth as the envelopes. */
  readonly frame: number;
  /** How often each pulse has acted. */
  readonly counts: readonly number[];
  /** Bit sets of the pulses that have acted, and of those that need not act again. */
  readonly acted: number;
  readonly complete: number;
  readonly couplings: readonly Coupling[];
}

/** Every node follows its sources. The first is the state before the pulses, and has one element, 1. */
export type Network = readonly Node[];

export function maskOf(flags: readonly boolean[]): number {
  return flags.reduce((mask, flag, pulse) => (flag ? mask | (1 << pulse) : mask), 0);
}

export interface Inflow extends Source {
  readonly operator: LinearOperator;
}

/** Gathers the sources that share an operator, which is then applied once. */
export function couplingsOf(links: readonly Inflow[]): Coupling[] {
  return [...groupedBy(links, (link) => link.operator)].map(([operator, sources]) => ({ operator, sources }));
}

/** How quickly any of the nodes can turn or decay in its frame. */
export function reachOf(nodes: readonly Node[]): number {
  return nodes.reduce((most, node) => Math.max(most, node.space.reach(node.frame)), 0);
}
