/** The states that reach a cluster from all the delays before it, and their reduction to a few that span them. */
import { memoized } from '../../data/collections.ts';
import { copyInto, fillZero } from '../../numerics/algebra.ts';
import { compressColumns } from '../../numerics/low-rank.ts';
import { type Matrix, transposeOf, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { Space, Step } from '../propagators/space.ts';
import type { Stop } from './clusters.ts';
import type { States } from './crossing.ts';
import type { Node } from './network.ts';

/** States at the end of a cluster. The state at any point of the delay grid is a combination of their columns. */
export interface Bundle {
  readonly states: States;
  readonly width: number;
}

/** One point of the delay grid, on its way through its clusters. */
export interface Traveller {
  readonly point: number;
  readonly stops: readonly Stop[];
  stop: number;
  /** One row: how it combines the columns of its bundle. */
  coefficients: Matrix;
}

/** A bundle and a wait, with the points that share both. */
export interface Leg {
  readonly bundle: Bundle;
  readonly gap: number;
  readonly frequency?: number;
  readonly travellers: Traveller[];
}

/** The batches of several nodes, one below another in one matrix. */
export class Stack {
  readonly nodes: readonly Node[];
  readonly rows: number;

  constructor(nodes: readonly Node[]) {
    this.nodes = nodes;
    this.rows = nodes.reduce((sum, node) => sum + node.space.size, 0);
  }

  statesIn(matrix: Matrix): Map<Node, Matrix> {
    let row = 0;
    return new Map(
      this.nodes.map((node) => [
        node,
        matrix.rowRange((row += node.space.size) - node.space.size, node.space.size),
      ]),
    );
  }

  write(out: Matrix, states: States): void {
    for (const [node, rows] of this.statesIn(out)) {
      if (states.has(node)) copyInto(rows, states.get(node)!);
      else fillZero(rows);
    }
  }
}

/** Neighbouring legs that one call can advance: the same bundle, and either plain waits or transforms of one wait. */
function runsOf(legs: readonly Leg[]): Leg[][] {
  const runs: Leg[][] = [];
  legs.forEach((leg, index) => {
    const previous = legs[index - 1];
    const isAlike =
      leg.frequency === undefined
        ? previous?.frequency === undefined
        : previous?.frequency !== undefined && previous.gap === leg.gap;
    if (previous?.bundle === leg.bundle && isAlike) runs.at(-1)!.push(leg);
    else runs.push([leg]);
  });
  return runs;
}

function waitOf(scope: Scope, space: Space, run: readonly Leg[], damping: number): Step {
  const { gap, frequency } = run[0];
  if (frequency === undefined)
    return space.evolution(
      scope,
      run.map((leg) => leg.gap),
    );
  const evolve = space.evolution(scope, [gap]);
  const transform = space.transform(
    scope,
    run.map((leg) => leg.frequency!),
    damping,
  );
  return (out, state) => {
    const later = uninitialized(scope, state.rows, state.columns);
    evolve(later, state);
    transform(out, later);
  };
}

/** Every leg's bundle after its wait, side by side. The legs of a bundle must be neighbours, in ascending order. */
export function afterWaiting(scope: Scope, stack: Stack, legs: readonly Leg[], damping: number): Matrix {
  const columns = legs.reduce((sum, leg) => sum + leg.bundle.width, 0);
  const matrix = uninitialized(scope, stack.rows, columns);
  let column = 0;
  for (const run of runsOf(legs)) {
    const { states, width } = run[0].bundle;
    withScope((work) => {
      const waitIn = memoized((space: Space) => waitOf(work, space, run, damping));
      for (const [node, out] of stack.statesIn(matrix.columnRange(column, run.length * width))) {
        if (states.has(node)) waitIn(node.space)(out, states.get(node)!);
        else fillZero(out);
      }
    });
    column += run.length * width;
  }
  return matrix;
}

/** Each leg with the column at which `afterWaiting` puts it. */
export function placed(legs: readonly Leg[]): { leg: Leg; column: number }[] {
  let end = 0;
  return legs.map((leg) => ({ leg, column: (end += leg.bundle.width) - leg.bundle.width }));
}

export interface Reduction {
  readonly basis: Matrix;
  /** Row i says how the basis makes column i of the original; absent if the basis is the original. */
  readonly mixing?: Matrix;
}

/**
 * Free motion has few frequencies, so states at many delays span a small space. Finding it costs about
 * 4 × rows × columns for each vector, and is given up where that outweighs the saving of `costPerColumn`.
 */
export function reduced(scope: Scope, matrix: Matrix, costPerColumn: number, tolerance: number): Reduction {
  const { rows, columns } = matrix;
  const maxRank = Math.floor((0.7 * columns * costPerColumn) / (costPerColumn + 4 * rows * columns));
  const found = maxRank > 0 ? compressColumns(scope, matrix, tolerance, maxRank) : undefined;
  return found ? { basis: found.basis, mixing: transposeOf(scope, found.coefficients) } : { basis: matrix };
}
