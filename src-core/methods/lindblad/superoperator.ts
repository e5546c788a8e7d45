import { entryOf, groupedBy } from '../../data/collections.ts';
import type { Block } from '../../fields/diagrams.ts';
import { product } from '../../numerics/algebra.ts';
import { adjointOf, type Matrix, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Transition } from '../generator.ts';
import type { DensityLayout, Entry, Piece } from './layout.ts';

/** The map ρ → weight A ρ B†. */
export interface Sandwich {
  readonly left: readonly Piece[];
  readonly right: readonly Piece[];
  readonly weight: number;
}

/** The part of a sandwich that takes one block to one other. */
interface Pair {
  readonly left: Piece;
  readonly right: Piece;
  readonly weight: number;
}

export function pairsOn({ ket, bra }: Block, sandwiches: readonly Sandwich[]): Pair[] {
  return sandwiches.flatMap(({ left: lefts, right: rights, weight }) =>
    lefts
      .filter(({ from }) => from === ket)
      .flatMap((left) => rights.filter(({ from }) => from === bra).map((right) => ({ left, right, weight }))),
  );
}

/** Adds a value to the entry at which an element of A meets one of B. */
type Add = (a: Entry, b: Entry, re: number, im: number) => void;

function addOneByOne(pairs: readonly Pair[], add: Add): void {
  for (const { left, right, weight } of pairs) {
    for (const a of left.entries) {
      for (const b of right.entries)
        add(a, b, weight * (a.re * b.re + a.im * b.im), weight * (a.im * b.re - a.re * b.im));
    }
  }
}

/** The places at which any of some pieces has an entry, numbered. */
class Pattern {
  readonly places: Entry[] = [];
  private readonly numbers = new Map<number, number>();
  private readonly pieces: readonly Piece[];

  constructor(pieces: readonly Piece[]) {
    this.pieces = pieces;
    for (const piece of pieces) for (const entry of piece.entries) this.numberOf(entry);
  }

  /** A row for each place and a column for each piece. */
  table(scope: Scope, weightOf: (piece: number) => number): Matrix {
    const table = zeros(scope, this.places.length, this.pieces.length);
    this.pieces.forEach(({ entries }, piece) => {
      for (const entry of entries)
        table.set(this.numberOf(entry), piece, weightOf(piece) * entry.re, weightOf(piece) * entry.im);
    });
    return table;
  }

  private numberOf(entry: Entry): number {
    return entryOf(this.numbers, entry.row * 2 ** 26 + entry.column, () => this.places.push(entry) - 1);
  }
}

/** Where many jumps fill the same places, as transfer between excitons does, their sum is one dense product. */
function addPairs(pairs: readonly Pair[], add: Add): void {
  const separately = pairs.reduce(
    (count, { left, right }) => count + left.entries.length * right.entries.length,
    0,
  );
  const [lefts, rights] = (['left', 'right'] as const).map(
    (side) => new Pattern(pairs.map((pair) => pair[side])),
  );
  if (separately < 3 * lefts.places.length * rights.places.length) return addOneByOne(pairs, add);
  withScope((scope) => {
    const conjugates = adjointOf(
      scope,
      rights.table(scope, () => 1),
    );
    const sums = product(
      scope,
      lefts.table(scope, (piece) => pairs[piece].weight),
      conjugates,
    ).data;
    let at = 0;
    for (const a of lefts.places) for (const b of rights.places) add(a, b, sums[at++], sums[at++]);
  });
}

/** The sum of the sandwiches as a matrix from some blocks of one sector to another: A ρ B† is (A ⊗ conj B) ρ. */
export function superoperator(
  layout: DensityLayout,
  sandwiches: readonly Sandwich[],
  { source, from, target }: Omit<Transition, 'action'>,
): SparseMatrix {
  const builder = new SparseBuilder(target.size, source.size);
  for (const block of from) {
    for (const pairs of groupedBy(
      pairsOn(block, sandwiches),
      ({ left, right }) => `${left.to} ${right.to}`,
    ).values()) {
      const image = { ket: pairs[0].left.to, bra: pairs[0].right.to };
      const [firstRow, rowWidth] = [layout.offsetOf(target, image), layout.sizes[image.bra]];
      const [firstColumn, columnWidth] = [layout.offsetOf(source, block), layout.sizes[block.bra]];
      addPairs(pairs, (a, b, re, im) =>
        builder.add(
          firstRow + a.row * rowWidth + b.row,
          firstColumn + a.column * columnWidth + b.column,
          re,
          im,
        ),
      );
    }
  }
  return builder.build();
}
