import type { Block } from '../../fields/diagrams.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Transition } from '../generator.ts';
import type { DensityLayout, Piece } from './layout.ts';

/** The map ρ → weight A ρ B†. */
export interface Sandwich {
  readonly left: readonly Piece[];
  readonly right: readonly Piece[];
  readonly weight: number;
}

/** Calls `visit` for each pair of pieces that acts on a block. */
export function forEachPair(
  sandwich: Sandwich,
  block: Block,
  visit: (left: Piece, right: Piece) => void,
): void {
  for (const left of sandwich.left) {
    for (const right of sandwich.right)
      if (left.from === block.ket && right.from === block.bra) visit(left, right);
  }
}

/** The sum of the sandwiches as a matrix from some blocks of one sector to another: A ρ B† is (A ⊗ conj B) ρ. */
export function superoperator(
  layout: DensityLayout,
  sandwiches: readonly Sandwich[],
  { source, from, target }: Omit<Transition, 'action'>,
): SparseMatrix {
  const builder = new SparseBuilder(target.size, source.size);
  for (const block of from) {
    const sourceOffset = layout.offsetOf(source, block);
    for (const sandwich of sandwiches) {
      forEachPair(sandwich, block, (left, right) => {
        const targetOffset = layout.offsetOf(target, { ket: left.to, bra: right.to });
        for (const a of left.entries) {
          const row = targetOffset + a.row * layout.sizes[right.to];
          const column = sourceOffset + a.column * layout.sizes[right.from];
          const [re, im] = [sandwich.weight * a.re, sandwich.weight * a.im];
          for (const b of right.entries) {
            builder.add(row + b.row, column + b.column, re * b.re + im * b.im, im * b.re - re * b.im);
          }
        }
      });
    }
  }
  return builder.build();
}
