/**
 * A Hermitian matrix is known by one element of each mirrored pair, which halves the work of a map that keeps it
 * Hermitian. The folded map is linear only over the real numbers, since it reads some elements conjugated.
 */
import { norm } from './algebra.ts';
import { conjugate, magnitude, minus } from './complex.ts';
import { type Matrix, matrixFrom } from './matrix.ts';
import type { Scope } from './memory.ts';
import { forEachEntry, SparseBuilder, type SparseMatrix } from './sparse.ts';

/** An element and the conjugate of its mirror image may differ by this share of the whole. */
const ROUNDING = 1e-14;

export class Folding {
  /** The number of elements kept. */
  readonly size: number;
  private readonly mirror: readonly number[];
  private readonly kept: readonly number[];
  /** Where an element is kept; or, plus `size`, where its mirror image is. */
  private readonly places: Int32Array;

  /** `mirror` says where the transpose of each element stands. */
  constructor(mirror: readonly number[]) {
    this.mirror = mirror;
    this.kept = [...mirror.keys()].filter((element) => element <= mirror[element]);
    this.size = this.kept.length;
    this.places = new Int32Array(mirror.length);
    this.kept.forEach((element, place) => {
      this.places[mirror[element]] = this.size + place;
      this.places[element] = place;
    });
  }

  /** What is kept of a column; nothing if it is not Hermitian. */
  vector(scope: Scope, whole: Matrix): Matrix | undefined {
    const allowed = ROUNDING * norm(whole);
    const isMirrored = (element: number) =>
      magnitude(minus(whole.get(element, 0), conjugate(whole.get(this.mirror[element], 0)))) <= allowed;
    if (!this.kept.every(isMirrored)) return undefined;
    return matrixFrom(scope, this.size, 1, (place) => whole.get(this.kept[place], 0));
  }

  /** A map between folded vectors. It has twice as many columns as rows: the second half reads the conjugates. */
  map(matrix: SparseMatrix): SparseMatrix {
    const builder = new SparseBuilder(this.size, 2 * this.size);
    forEachEntry(matrix, (row, column, re, im) => {
      if (this.places[row] < this.size) builder.add(this.places[row], this.places[column], re, im);
    });
    return builder.build();
  }

  /** Twice as many rows, which read a folded vector. Reading i is that of row i plus the conjugate of that of row i + n. */
  readers(rows: SparseMatrix): SparseMatrix {
    const builder = new SparseBuilder(2 * rows.rows, this.size);
    forEachEntry(rows, (row, column, re, im) => {
      const place = this.places[column];
      if (place < this.size) builder.add(row, place, re, im);
      else builder.add(rows.rows + row, place - this.size, re, -im);
    });
    return builder.build();
  }
}
