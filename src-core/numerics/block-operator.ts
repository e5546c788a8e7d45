/**
 * Operators on many equal blocks of a vector, as hierarchies have them, without their matrix: the same S acts on every
 * block, each block has its own rate, and each link between two blocks is one of a few small sparse matrices.
 */
import { addScaled } from './algebra.ts';
import { complex } from './complex.ts';
import { requireSeparate } from './aliasing.ts';
import { type Matrix, requireShape } from './matrix.ts';
import { heap, type Scope } from './memory.ts';
import {
  type LinearOperator,
  type Recurrence,
  type RecurringOperator,
  REPLACING,
  upload,
} from './operator.ts';
import { entryCount, forEachEntry, type SparseMatrix, sparseTranspose } from './sparse.ts';
import { runShared } from './team.ts';

/** Which blocks are linked. Where block j feeds block i through matrix number k, i feeds j through number k xor 1. */
export interface Links {
  /** The links into block i are numbers starts[i] up to starts[i + 1]. */
  readonly starts: Int32Array;
  /** For each link its source block, and the number of its matrix. */
  readonly pairs: Int32Array;
  /** Each block's own rate, as (re, im). */
  readonly diagonal: Float64Array;
}

/** The addresses of the same in kernel memory, where any number of operators can share them. */
export type LinkTable = Readonly<Record<keyof Links | 'count', number>>;

interface Coupled {
  readonly links: LinkTable;
  readonly matrices: readonly SparseMatrix[];
}

/** A range of blocks is worth a thread of its own from this many elements on. */
const GRAIN_ELEMENTS = 4096;
const SHARED_ENTRY_BYTES = 32;
const LINK_ENTRY_BYTES = 48;

export function linkTable(scope: Scope, { starts, pairs, diagonal }: Links): LinkTable {
  return {
    count: starts.length - 1,
    starts: upload(scope, starts),
    pairs: upload(scope, pairs),
    diagonal: upload(scope, diagonal),
  };
}

/** The element that a column reads, and the sign that its imaginary part gets: columns from `inputs` on read conjugates. */
function readingOf(column: number, inputs: number): [element: number, sign: number] {
  return column < inputs ? [column, 1] : [column - inputs, -1];
}

/**
 * Entries of (element, a factor for each of its parts), each row's real values before its imaginary ones; and the
 * addresses where these start.
 */
function uploadShared(scope: Scope, matrix: SparseMatrix, inputs: number): number {
  const first = scope.allocate(2 * SHARED_ENTRY_BYTES * entryCount(matrix));
  const entries = new DataView(heap().buffer);
  const starts = new Uint32Array(2 * matrix.rows + 1).fill(first);
  for (let run = 0, address = first; run < 2 * matrix.rows; starts[++run] = address) {
    for (let entry = matrix.rowStart[run >> 1]; entry < matrix.rowStart[(run >> 1) + 1]; entry++) {
      const value = matrix.values[2 * entry + (run & 1)];
      if (value === 0) continue;
      const [element, sign] = readingOf(matrix.columnIndex[entry], inputs);
      entries.setUint32(address, element, true);
      entries.setFloat64(address + 16, value, true);
      entries.setFloat64(address + 24, sign * value, true);
      address += SHARED_ENTRY_BYTES;
    }
  }
  return upload(scope, starts);
}

/** Entries of (row, element, the two vectors that `plusTimes` takes); and the addresses where each matrix starts. */
function uploadMatrices(scope: Scope, matrices: readonly SparseMatrix[]): number {
  let address = scope.allocate(
    LINK_ENTRY_BYTES * matrices.reduce((count, matrix) => count + entryCount(matrix), 0),
  );
  const entries = new DataView(heap().buffer);
  const starts = new Uint32Array(matrices.length + 1).fill(address);
  matrices.forEach((matrix, index) => {
    forEachEntry(matrix, (row, column, re, im) => {
      const [element, sign] = readingOf(column, matrix.rows);
      entries.setUint32(address, row, true);
      entries.setUint32(address + 4, element, true);
      heap().set([re, sign * re, -sign * im, im], address / 8 + 2);
      address += LINK_ENTRY_BYTES;
    });
    starts[index + 1] = address;
  });
  return upload(scope, starts);
}

class Blocks implements RecurringOperator {
  readonly rows: number;
  readonly columns: number;
  private readonly scope: Scope;
  private readonly count: number;
  private readonly shared: SparseMatrix;
  private readonly coupled?: Coupled;
  private readonly table: number;
  private transpose?: RecurringOperator;

  constructor(
    scope: Scope,
    count: number,
    shared: SparseMatrix,
    coupled?: Coupled,
    transpose?: RecurringOperator,
  ) {
    const inputs = coupled ? shared.rows : shared.columns;
    this.rows = count * shared.rows;
    this.columns = count * inputs;
    this.scope = scope;
    this.count = count;
    this.shared = shared;
    this.coupled = coupled;
    this.transpose = transpose;
    const { diagonal = 0, starts = 0, pairs = 0 } = coupled?.links ?? {};
    const matrices = uploadMatrices(scope, coupled?.matrices ?? []);
    this.table = upload(
      scope,
      Uint32Array.of(
        shared.rows,
        inputs,
        uploadShared(scope, shared, inputs),
        diagonal,
        starts,
        pairs,
        matrices,
      ),
    );
  }

  apply(out: Matrix, x: Matrix, accumulate = false): void {
    this.multiply(out, x, x, REPLACING, accumulate);
  }

  recur(out: Matrix, x: Matrix, previous: Matrix, recurrence: Recurrence): void {
    requireShape('the earlier term of a recurrence', previous, x.rows, x.columns);
    requireSeparate('a recurrence', out, previous);
    if (!this.coupled || previous.stride !== x.stride)
      throw new RangeError('A recurrence needs links, and terms of one stride.');
    this.multiply(out, x, previous, recurrence, false);
    if (recurrence.turn !== 0) addScaled(out, x, complex(0, recurrence.scale * recurrence.turn));
  }

  transposed(): RecurringOperator {
    if (this.columns !== this.count * this.shared.columns)
      throw new RangeError('A folded operator has no transpose.');
    const mirrored = ({ links, matrices }: Coupled) => ({
      links,
      matrices: matrices.map((_, index) => sparseTranspose(matrices[index ^ 1])),
    });
    return (this.transpose ??= new Blocks(
      this.scope,
      this.count,
      sparseTranspose(this.shared),
      this.coupled && mirrored(this.coupled),
      this,
    ));
  }

  private multiply(
    out: Matrix,
    x: Matrix,
    previous: Matrix,
    { scale, shift, keep }: Recurrence,
    accumulate: boolean,
  ): void {
    requireShape('the input of a block operator', x, this.columns, x.columns);
    requireShape('the output of a block operator', out, this.rows, x.columns);
    requireSeparate('a block operator', out, x);
    const grain = 4 * Math.ceil(GRAIN_ELEMENTS / (4 * this.shared.rows * x.columns));
    runShared('multiplyBlocks', this.count, grain, [
      this.table,
      out.address,
      out.step,
      x.address,
      x.step,
      x.columns,
      accumulate ? 1 : 0,
      scale,
      shift,
      previous.address,
      keep,
    ]);
  }
}

/** 1 ⊗ shared, for `count` blocks. */
export function repeatedOperator(scope: Scope, count: number, shared: SparseMatrix): LinearOperator {
  return new Blocks(scope, count, shared);
}

/** 1 ⊗ shared + diagonal ⊗ 1 + links. The table must outlive the operator. The matrices may be those of a `Folding`. */
export function blockOperator(
  scope: Scope,
  shared: SparseMatrix,
  links: LinkTable,
  matrices: readonly SparseMatrix[],
): RecurringOperator {
  return new Blocks(scope, links.count, shared, { links, matrices });
}
