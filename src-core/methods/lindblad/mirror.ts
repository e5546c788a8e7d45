/** L commutes with ρ → ρ†, so a sector's eigenbasis follows from that of its mirror image by conjugation. */
import { copyInto } from '../../numerics/algebra.ts';
import { adjointOf, type Matrix, transposeOf, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { Eigenbasis, Sector } from '../generator.ts';
import type { DensityLayout } from './layout.ts';

export function mirrorOf(layout: DensityLayout, sector: Sector): Sector {
  return layout.sectorOf(sector.blocks.map(({ ket, bra }) => ({ ket: bra, bra: ket })));
}

/** For each element of the sector, where its transpose stands in the mirror sector. */
export function mirrorIndices(layout: DensityLayout, sector: Sector): number[] {
  const mirror = mirrorOf(layout, sector);
  return sector.blocks.flatMap(({ ket, bra }) => {
    const [kets, bras] = [layout.sizes[ket], layout.sizes[bra]];
    const offset = layout.offsetOf(mirror, { ket: bra, bra: ket });
    return Array.from(
      { length: kets * bras },
      (_, index) => offset + (index % bras) * kets + Math.floor(index / bras),
    );
  });
}

function reorderedRows(scope: Scope, matrix: Matrix, order: readonly number[]): Matrix {
  const result = uninitialized(scope, matrix.rows, matrix.columns);
  order.forEach((from, row) => copyInto(result.rowRange(row, 1), matrix.rowRange(from, 1)));
  return result;
}

export function mirroredEigenbasis(
  scope: Scope,
  layout: DensityLayout,
  sector: Sector,
  mirror: Eigenbasis,
): Eigenbasis {
  const order = mirrorIndices(layout, sector);
  return withScope((work) => ({
    values: adjointOf(scope, transposeOf(work, mirror.values)),
    vectors: adjointOf(scope, transposeOf(work, reorderedRows(work, mirror.vectors, order))),
    inverse: adjointOf(scope, reorderedRows(work, transposeOf(work, mirror.inverse), order)),
  }));
}
