/** Exact similarity transformations that prepare a matrix for its eigenproblem. */
import { norm, scaleInto } from './algebra.ts';
import { complex } from './complex.ts';
import type { Matrix } from './matrix.ts';

const MOST_BALANCING_PASSES = 30;
/** A scaling is kept only if it shrinks the sum of the squared norms of its row and column this much. */
const WORTHWHILE_SHRINKAGE = 0.8;

/** The indices in the order in which a depth-first search along `isEdge` is done with them, one list for each root. */
function depthFirstTrees(
  size: number,
  roots: Iterable<number>,
  isEdge: (from: number, to: number) => boolean,
): number[][] {
  const isVisited = new Uint8Array(size);
  const nextCandidate = new Int32Array(size);
  const trees: number[][] = [];
  for (const root of roots) {
    if (isVisited[root]) continue;
    isVisited[root] = 1;
    const path = [root];
    const finished: number[] = [];
    while (path.length > 0) {
      const from = path[path.length - 1];
      let to = nextCandidate[from];
      while (to < size && (isVisited[to] || !isEdge(from, to))) to++;
      nextCandidate[from] = to;
      if (to < size) {
        isVisited[to] = 1;
        path.push(to);
      } else {
        finished.push(from);
        path.pop();
      }
    }
    trees.push(finished);
  }
  return trees;
}

/**
 * Groups the indices so that, taken in that order, the matrix is block upper triangular with the smallest possible
 * blocks: the strongly connected components of its graph, by Kosaraju's two searches. Symmetry sectors and
 * one-way decay in a Liouvillian thus become separate, smaller eigenproblems.
 */
export function irreducibleBlocks({ data, rows, stride }: Matrix): number[][] {
  const isNonzero = (row: number, column: number) =>
    data[2 * (row * stride + column)] !== 0 || data[2 * (row * stride + column) + 1] !== 0;
  const lastToFirst = Array.from({ length: rows }, (_, index) => rows - 1 - index);
  const finishOrder = depthFirstTrees(rows, lastToFirst, isNonzero).flat();
  const blocks = depthFirstTrees(rows, finishOrder.reverse(), (from, to) => isNonzero(to, from));
  return blocks.map((block) => block.sort((left, right) => left - right));
}

/**
 * Overwrites a with D⁻¹·a·D, whose rows and columns have similar norms, and returns the powers of two on the
 * diagonal of D. Counting the diagonal in the norms keeps it from scaling where that would not help
 * (James, Langou and Lowery, arXiv:1401.5766).
 */
export function balance(a: Matrix): Float64Array {
  const scales = new Float64Array(a.rows).fill(1);
  let hasChanged = true;
  for (let pass = 0; hasChanged && pass < MOST_BALANCING_PASSES; pass++) {
    hasChanged = false;
    for (let index = 0; index < a.rows; index++) {
      const row = a.rowRange(index, 1);
      const column = a.columnRange(index, 1);
      const ratio = norm(row) / norm(column);
      const factor = 2 ** Math.round(Math.log2(ratio) / 2);
      const shrinkage = (factor ** 2 + (ratio / factor) ** 2) / (1 + ratio ** 2);
      if (!(shrinkage < WORTHWHILE_SHRINKAGE) || Math.abs(Math.log2(scales[index] * factor)) > 200) continue;
      scaleInto(column, column, complex(factor));
      scaleInto(row, row, complex(1 / factor));
      scales[index] *= factor;
      hasChanged = true;
    }
  }
  return scales;
}
