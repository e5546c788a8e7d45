import type { Block } from '../../fields/diagrams.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import { manifoldIndices, type QuantumSystem } from '../../systems/quantum-system.ts';
import type { Sector } from '../generator.ts';

/** A matrix element, with its row and column counted within their manifolds. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly re: number;
  readonly im: number;
}

/** The entries of an operator that lead from one manifold to another. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly entries: Entry[];
}

export function sameBlock(a: Block, b: Block): boolean {
  return a.ket === b.ket && a.bra === b.bra;
}

/** Where the elements of ρ stand in a sector's vector: block after block, each row by row. */
export class DensityLayout {
  readonly sizes: readonly number[];
  private readonly manifoldOf: Int32Array;
  private readonly placeOf: Int32Array;

  constructor(manifolds: QuantumSystem['manifolds']) {
    this.sizes = manifolds.map((states) => states.length);
    this.manifoldOf = manifoldIndices(manifolds);
    this.placeOf = new Int32Array(this.manifoldOf.length);
    for (const states of manifolds) states.forEach((state, place) => (this.placeOf[state] = place));
  }

  exists({ ket, bra }: Block): boolean {
    return this.sizes[ket] !== undefined && this.sizes[bra] !== undefined;
  }

  sectorOf(blocks: readonly Block[]): Sector {
    const sorted = [...blocks].sort((a, b) => b.ket - a.ket || b.bra - a.bra);
    const size = sorted.reduce((sum, { ket, bra }) => sum + this.sizes[ket] * this.sizes[bra], 0);
    return { key: sorted.map(({ ket, bra }) => `${ket},${bra}`).join(' '), blocks: sorted, size };
  }

  /** Where a block starts; −1 if the sector lacks it. */
  offsetOf(sector: Sector, block: Block): number {
    let offset = 0;
    for (const other of sector.blocks) {
      if (sameBlock(other, block)) return offset;
      offset += this.sizes[other.ket] * this.sizes[other.bra];
    }
    return -1;
  }

  blockOf(ket: number, bra: number): Block {
    return { ket: this.manifoldOf[ket], bra: this.manifoldOf[bra] };
  }

  /** Where the element |ket⟩⟨bra| of two basis states stands; −1 if the sector lacks it. */
  indexOf(sector: Sector, ket: number, bra: number): number {
    const block = this.blockOf(ket, bra);
    const offset = this.offsetOf(sector, block);
    return offset < 0 ? -1 : offset + this.placeOf[ket] * this.sizes[block.bra] + this.placeOf[bra];
  }

  piecesOf(operator: SparseMatrix): Piece[] {
    const pieces = new Map<number, Piece>();
    forEachEntry(operator, (row, column, re, im) => {
      const [to, from] = [this.manifoldOf[row], this.manifoldOf[column]];
      const key = to * this.sizes.length + from;
      if (!pieces.has(key)) pieces.set(key, { from, to, entries: [] });
      pieces.get(key)!.entries.push({ row: this.placeOf[row], column: this.placeOf[column], re, im });
    });
    return [...pieces.values()];
  }

  identityPieces(): Piece[] {
    return this.sizes.map((size, manifold) => ({
      from: manifold,
      to: manifold,
      entries: Array.from({ length: size }, (_, place) => ({ row: place, column: place, re: 1, im: 0 })),
    }));
  }
}
