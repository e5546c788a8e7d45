import { afterEach, beforeAll, describe, expect } from 'vitest';
import { type Complex, complex, plus, times, ZERO } from '../../src-core/numerics/complex.ts';
import { selectKernelBuild, supportedKernelBuilds } from '../../src-core/numerics/kernels/load.ts';
import { type Matrix, matrixFrom } from '../../src-core/numerics/matrix.ts';
import { bytesInUse, Scope } from '../../src-core/numerics/memory.ts';

/** Released after each test of `describeEachBuild`. */
export const scope = new Scope();

/** Declares the same tests for each build of the kernels, and checks that none of them leaks memory. */
export function describeEachBuild(name: string, declareTests: () => void): void {
  describe.each(supportedKernelBuilds())(`${name} (%s SIMD)`, (build) => {
    beforeAll(() => selectKernelBuild(build));
    afterEach(() => {
      scope.release();
      expect(bytesInUse()).toBe(0);
    });
    declareTests();
  });
}

let state = 1;

/** A repeatable number in (−1, 1). */
export function noise(): number {
  state = (state * 48271) % 2147483647;
  return (2 * state) / 2147483647 - 1;
}

export function randomMatrix(rows: number, columns: number): Matrix {
  return matrixFrom(scope, rows, columns, () => complex(noise(), noise()));
}

/** A random view into the middle of a larger matrix. */
export function randomView(rows: number, columns: number): Matrix {
  return randomMatrix(rows + 2, columns + 3).block(1, rows, 2, columns);
}

export function sumOver(count: number, term: (index: number) => Complex): Complex {
  let sum = ZERO;
  for (let index = 0; index < count; index++) sum = plus(sum, term(index));
  return sum;
}

/** a·b from the definition, without kernels. */
export function plainProduct(a: Matrix, b: Matrix): Matrix {
  return matrixFrom(scope, a.rows, b.columns, (row, column) =>
    sumOver(a.columns, (k) => times(a.get(row, k), b.get(k, column))),
  );
}

/** The largest deviation of an element; NaN if there is one. */
export function deviation(
  actual: Matrix,
  expected: Matrix | ((row: number, column: number) => Complex),
): number {
  if (typeof expected !== 'function')
    expect([actual.rows, actual.columns]).toEqual([expected.rows, expected.columns]);
  let largest = 0;
  for (let row = 0; row < actual.rows; row++) {
    for (let column = 0; column < actual.columns; column++) {
      const got = actual.get(row, column);
      const wanted = typeof expected === 'function' ? expected(row, column) : expected.get(row, column);
      largest = Math.max(largest, Math.abs(got.re - wanted.re), Math.abs(got.im - wanted.im));
    }
  }
  return largest;
}

export function unit(row: number, column: number): Complex {
  return complex(row === column ? 1 : 0);
}

/** Runs `write` on a random view, and checks both the view and that nothing around it changed. */
export function expectWrites(
  rows: number,
  columns: number,
  write: (out: Matrix) => void,
  expected: (row: number, column: number, before: Complex) => Complex,
): void {
  const frame = randomMatrix(rows + 2, columns + 2);
  const wanted = matrixFrom(scope, rows + 2, columns + 2, (row, column) => {
    const isInside = row >= 1 && row <= rows && column >= 1 && column <= columns;
    return isInside ? expected(row - 1, column - 1, frame.get(row, column)) : frame.get(row, column);
  });
  write(frame.block(1, rows, 1, columns));
  expect(deviation(frame, wanted)).toBeLessThan(1e-12);
}
