/** A periodic steady state by a matrix continued fraction, in a time linear in the number of harmonics. */
import { copyInto, multiplyInto, product, scaleInto } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { solveLu } from '../../numerics/lu.ts';
import { type Matrix, zeros } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { denseOf, sparseBlock, type SparseMatrix } from '../../numerics/sparse.ts';
import { isWellPosed, regularLu } from './direct.ts';
import { type Anchored, requireSolvable } from './equations.ts';

/**
 * Solves a block tridiagonal `matrix` whose right side lies in the middle block. `edges` are where the blocks start,
 * and the end of the last. Nothing if some block is singular. Source of the equations: Zhou et al. 2024, Eqs. A24-A30.
 */
export function solveBlocks(
  scope: Scope,
  matrix: SparseMatrix,
  { right, scale }: Anchored,
  edges: readonly number[],
): Matrix | undefined {
  const sizeOf = (block: number) => edges[block + 1] - edges[block];
  const blockAt = (row: number, column: number) =>
    denseOf(scope, sparseBlock(matrix, edges[row], sizeOf(row), edges[column], sizeOf(column)));
  const rowsOf = (column: Matrix, block: number) => column.rowRange(edges[block], sizeOf(block));
  const middle = (edges.length - 2) / 2;
  /** For each block, the matrix that gives it from its inner neighbour. */
  const transfers = new Map<number, Matrix>();
  const factored = (block: number) => {
    requireSolvable(sizeOf(block));
    const effective = blockAt(block, block);
    for (const outer of [block - 1, block + 1]) {
      const transfer = transfers.get(outer);
      if (transfer) multiplyInto(effective, blockAt(block, outer), transfer, true);
    }
    const lu = regularLu(scope, effective);
    return lu && isWellPosed(scope, lu, scale) ? lu : undefined;
  };
  const inward = Array.from({ length: middle }, (_, depth) => [depth, 2 * middle - depth])
    .flat()
    .filter((block) => sizeOf(block) > 0);
  const innerOf = (block: number) => block + Math.sign(middle - block);
  for (const block of inward) {
    const lu = factored(block);
    if (!lu) return undefined;
    const transfer = solveLu(scope, lu, blockAt(block, innerOf(block)));
    scaleInto(transfer, transfer, complex(-1));
    transfers.set(block, transfer);
  }
  const lu = factored(middle);
  if (!lu) return undefined;
  const state = zeros(scope, matrix.rows, 1);
  copyInto(rowsOf(state, middle), solveLu(scope, lu, rowsOf(right, middle)));
  for (const block of inward.reverse())
    copyInto(rowsOf(state, block), product(scope, transfers.get(block)!, rowsOf(state, innerOf(block))));
  return state;
}
