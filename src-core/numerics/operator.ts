import { multiplyInto } from './algebra.ts';
import { requireSeparate } from './aliasing.ts';
import { kernels } from './kernels/load.ts';
import { identity, type Matrix, requireShape, transposeOf, uninitialized } from './matrix.ts';
import { heap, type Scope, withScope } from './memory.ts';
import { type SparseMatrix, sparseTranspose } from './sparse.ts';

/** A linear map known by its action. It and its transpose live as long as the scope it was made in. */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  /** out (+)= A·x, for any number of columns; out must not overlap x. */
  apply(out: Matrix, x: Matrix, accumulate?: boolean): void;
  /** The plain transpose, without conjugation. Built on first use and kept. */
  transposed(): LinearOperator;
}

/** out = scale (A + shift + i turn) x + keep previous: one step of a three-term recurrence. */
export interface Recurrence {
  readonly scale: number;
  readonly shift: number;
  readonly turn: number;
  readonly keep: number;
}

export interface RecurringOperator extends LinearOperator {
  /** For a square operator. `previous` must have the stride of x, and neither may overlap out. */
  recur(out: Matrix, x: Matrix, previous: Matrix, recurrence: Recurrence): void;
  transposed(): RecurringOperator;
}

/** Copies an array into kernel memory, and returns its address. */
export function upload(scope: Scope, array: Int32Array | Uint32Array | Float64Array): number {
  const address = scope.allocate(array.byteLength);
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  new Uint8Array(heap().buffer, address, array.byteLength).set(bytes);
  return address;
}

/** The plain product, as a recurrence. */
export const REPLACING: Recurrence = { scale: 1, shift: 0, turn: 0, keep: 0 };
const ADDING: Recurrence = { ...REPLACING, keep: 1 };

class SparseOperator implements RecurringOperator {
  readonly rows: number;
  readonly columns: number;
  private readonly scope: Scope;
  private readonly matrix: SparseMatrix;
  private readonly rowStart: number;
  private readonly columnIndex: number;
  private readonly values: number;
  private transpose: RecurringOperator | undefined;

  constructor(scope: Scope, matrix: SparseMatrix, transpose?: RecurringOperator) {
    this.rows = matrix.rows;
    this.columns = matrix.columns;
    this.scope = scope;
    this.matrix = matrix;
    this.rowStart = upload(scope, matrix.rowStart);
    this.columnIndex = upload(scope, matrix.columnIndex);
    this.values = upload(scope, matrix.values);
    this.transpose = transpose;
  }

  apply(out: Matrix, x: Matrix, accumulate = false): void {
    this.multiply(out, x, out, accumulate ? ADDING : REPLACING);
  }

  recur(out: Matrix, x: Matrix, previous: Matrix, recurrence: Recurrence): void {
    requireShape('the earlier term of a recurrence', previous, x.rows, x.columns);
    requireShape('the next term of a recurrence', out, x.rows, x.columns);
    requireSeparate('a recurrence', out, previous);
    this.multiply(out, x, previous, recurrence);
  }

  transposed(): RecurringOperator {
    return (this.transpose ??= new SparseOperator(this.scope, sparseTranspose(this.matrix), this));
  }

  private multiply(out: Matrix, x: Matrix, previous: Matrix, { scale, keep, shift, turn }: Recurrence): void {
    requireShape('the input of a sparse operator', x, this.columns, x.columns);
    requireShape('the output of a sparse operator', out, this.rows, x.columns);
    requireSeparate('a sparse operator', out, x);
    kernels().multiplySparse(
      out.address,
      out.step,
      x.address,
      x.step,
      this.rows,
      x.columns,
      this.rowStart,
      this.columnIndex,
      this.values,
      previous.address,
      previous.step,
      scale,
      keep,
      shift,
      turn,
    );
  }
}

class DenseOperator implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  private readonly scope: Scope;
  private readonly matrix: Matrix;
  private transpose: LinearOperator | undefined;

  constructor(scope: Scope, matrix: Matrix, transpose?: LinearOperator) {
    this.rows = matrix.rows;
    this.columns = matrix.columns;
    this.scope = scope;
    this.matrix = matrix;
    this.transpose = transpose;
  }

  apply(out: Matrix, x: Matrix, accumulate = false): void {
    multiplyInto(out, this.matrix, x, accumulate);
  }

  transposed(): LinearOperator {
    return (this.transpose ??= new DenseOperator(this.scope, transposeOf(this.scope, this.matrix), this));
  }
}

/** Copies m into kernel memory. */
export function sparseOperator(scope: Scope, m: SparseMatrix): RecurringOperator {
  return new SparseOperator(scope, m);
}

/** Refers to m without copying it: m must stay alive and unchanged. */
export function denseOperator(scope: Scope, m: Matrix): LinearOperator {
  return new DenseOperator(scope, m);
}

export function matrixOf(scope: Scope, operator: LinearOperator): Matrix {
  const result = uninitialized(scope, operator.rows, operator.columns);
  withScope((work) => operator.apply(result, identity(work, operator.columns)));
  return result;
}
