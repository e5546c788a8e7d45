import { SparseBuilder, type SparseMatrix } from '../numerics/sparse.ts';

/** |ψ⟩⟨ψ|, whose entries are only formed if they are read: a method that works with kets can start from a far larger one. */
export class PureDensity implements SparseMatrix {
  /** Normalised, with (re, im) interleaved. */
  readonly ket: Float64Array;
  readonly rows: number;
  readonly columns: number;
  private formed?: SparseMatrix;

  constructor(ket: Float64Array) {
    this.ket = ket;
    this.rows = this.columns = ket.length / 2;
  }

  get rowStart(): Int32Array {
    return this.matrix().rowStart;
  }

  get columnIndex(): Int32Array {
    return this.matrix().columnIndex;
  }

  get values(): Float64Array {
    return this.matrix().values;
  }

  private matrix(): SparseMatrix {
    if (this.formed) return this.formed;
    const { ket, rows } = this;
    const occupied = [...Array(rows).keys()].filter((state) => ket[2 * state] || ket[2 * state + 1]);
    const builder = new SparseBuilder(rows, rows);
    for (const row of occupied) {
      for (const column of occupied) {
        const [a, b, c, d] = [ket[2 * row], ket[2 * row + 1], ket[2 * column], ket[2 * column + 1]];
        builder.add(row, column, a * c + b * d, b * c - a * d);
      }
    }
    return (this.formed = builder.build());
  }
}
