import type { Complex } from './complex.ts';
import { kernels } from './kernels/load.ts';
import { heap, type Scope } from './memory.ts';

export const COMPLEX_BYTES = 16;

/** A complex matrix in kernel memory, or a view of part of one: row-major, with (re, im) interleaved. */
export class Matrix {
  readonly address: number;
  readonly rows: number;
  readonly columns: number;
  /** From one row to the next, in complex elements. */
  readonly stride: number;
  private view: Float64Array | undefined = undefined;

  constructor(address: number, rows: number, columns: number, stride = columns) {
    this.address = address;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  /** From one row to the next in bytes, as the kernels take it. */
  get step(): number {
    return this.stride * COMPLEX_BYTES;
  }

  /** Elements from the first to the last, counting the gaps between rows. */
  get extent(): number {
    return this.rows === 0 || this.columns === 0 ? 0 : (this.rows - 1) * this.stride + this.columns;
  }

  /** A live view in which element (r, c) has its real part at 2·(r·stride + c) and its imaginary part next. */
  get data(): Float64Array {
    const first = this.address / 8;
    return (this.view ??= heap().subarray(first, first + 2 * this.extent));
  }

  get(row: number, column: number): Complex {
    const index = this.heapIndex(row, column);
    const doubles = heap();
    return { re: doubles[index], im: doubles[index + 1] };
  }

  set(row: number, column: number, re: number, im: number): void {
    const index = this.heapIndex(row, column);
    const doubles = heap();
    doubles[index] = re;
    doubles[index + 1] = im;
  }

  rowRange(start: number, count: number): Matrix {
    requireRange('rows', start, count, this.rows);
    return new Matrix(this.address + start * this.step, count, this.columns, this.stride);
  }

  columnRange(start: number, count: number): Matrix {
    requireRange('columns', start, count, this.columns);
    return new Matrix(this.address + start * COMPLEX_BYTES, this.rows, count, this.stride);
  }

  block(rowStart: number, rowCount: number, columnStart: number, columnCount: number): Matrix {
    return this.rowRange(rowStart, rowCount).columnRange(columnStart, columnCount);
  }

  /** The same elements, read row by row, in another shape. */
  reshaped(rows: number, columns: number): Matrix {
    const size = this.rows * this.columns;
    if (!isCount(rows) || !isCount(columns) || rows * columns !== size) {
      throw new RangeError(`Cannot reshape a ${shapeOf(this)} matrix to ${rows}×${columns}.`);
    }
    if (this.extent !== size) throw new RangeError('Cannot reshape a view whose rows are not contiguous.');
    return new Matrix(this.address, rows, columns);
  }

  private heapIndex(row: number, column: number): number {
    if (!(isCount(row) && row < this.rows && isCount(column) && column < this.columns)) {
      throw new RangeError(`Element (${row}, ${column}) is outside a ${shapeOf(this)} matrix.`);
    }
    return this.address / 8 + 2 * (row * this.stride + column);
  }
}

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

export function shapeOf(m: Shape): string {
  return `${m.rows}×${m.columns}`;
}

export function requireRange(what: string, start: number, count: number, size: number): void {
  if (!(isCount(start) && isCount(count) && start + count <= size)) {
    throw new RangeError(`Cannot take ${count} ${what} from index ${start} when there are ${size}.`);
  }
}

export function requireShape(what: string, m: Shape, rows: number, columns: number): void {
  if (m.rows !== rows || m.columns !== columns) {
    throw new RangeError(`Shape mismatch in ${what}: expected ${rows}×${columns}, got ${shapeOf(m)}.`);
  }
}

export function uninitialized(scope: Scope, rows: number, columns: number): Matrix {
  if (!isCount(rows) || !isCount(columns)) throw new RangeError(`A matrix cannot be ${rows}×${columns}.`);
  return new Matrix(scope.allocate(rows * columns * COMPLEX_BYTES), rows, columns);
}

export function zeros(scope: Scope, rows: number, columns: number): Matrix {
  const result = uninitialized(scope, rows, columns);
  kernels().fillZero(result.address, result.step, rows, columns);
  return result;
}

export function identity(scope: Scope, size: number): Matrix {
  const result = zeros(scope, size, size);
  for (let index = 0; index < size; index++) result.set(index, index, 1, 0);
  return result;
}

export function copyOf(scope: Scope, m: Matrix): Matrix {
  const result = uninitialized(scope, m.rows, m.columns);
  kernels().copy(result.address, result.step, m.address, m.step, m.rows, m.columns);
  return result;
}

function flipped(scope: Scope, m: Matrix, imaginarySign: 1 | -1): Matrix {
  const result = uninitialized(scope, m.columns, m.rows);
  kernels().transpose(result.address, result.step, m.address, m.step, m.rows, m.columns, imaginarySign);
  return result;
}

export function transposeOf(scope: Scope, m: Matrix): Matrix {
  return flipped(scope, m, 1);
}

/** The conjugate transpose. */
export function adjointOf(scope: Scope, m: Matrix): Matrix {
  return flipped(scope, m, -1);
}

export function matrixFrom(
  scope: Scope,
  rows: number,
  columns: number,
  element: (row: number, column: number) => Complex,
): Matrix {
  const result = uninitialized(scope, rows, columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const { re, im } = element(row, column);
      result.set(row, column, re, im);
    }
  }
  return result;
}
