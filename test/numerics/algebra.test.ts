import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  addScaled,
  copyInto,
  fillZero,
  multiplyByRealInto,
  multiplyInto,
  norm,
  product,
  scaleInto,
  scaleRowsInto,
  subtractProduct,
} from '../../src-core/numerics/algebra.ts';
import { overlaps } from '../../src-core/numerics/aliasing.ts';
import { complex, conjugate, plus, scaled, times, ZERO } from '../../src-core/numerics/complex.ts';
import {
  adjointOf,
  copyOf,
  identity,
  Matrix,
  matrixFrom,
  transposeOf,
} from '../../src-core/numerics/matrix.ts';
import {
  describeEachBuild,
  deviation,
  expectWrites,
  plainProduct,
  randomMatrix,
  randomView,
  scope,
  unit,
} from './support.ts';

const size = fc.integer({ min: 0, max: 11 });
const factor = complex(0.3, -1.7);

function checkProduct(rows: number, depth: number, columns: number): void {
  const a = randomView(rows, depth);
  const b = randomView(depth, columns);
  const exact = plainProduct(a, b);
  expectWrites(
    rows,
    columns,
    (out) => multiplyInto(out, a, b),
    (row, column) => exact.get(row, column),
  );
  expectWrites(
    rows,
    columns,
    (out) => multiplyInto(out, a, b, true),
    (row, column, before) => plus(before, exact.get(row, column)),
  );
  expectWrites(
    rows,
    columns,
    (out) => subtractProduct(out, a, b),
    (row, column, before) => plus(before, scaled(exact.get(row, column), -1)),
  );
}

function addressesOf(m: Matrix): number[] {
  return Array.from(
    { length: m.rows * m.columns },
    (_, index) => m.address + 16 * (Math.floor(index / m.columns) * m.stride + (index % m.columns)),
  );
}

describeEachBuild('dense algebra', () => {
  it('multiplies small, odd and empty views', () => {
    fc.assert(fc.property(size, size, size, checkProduct), { seed: 1, numRuns: 200 });
  });

  it.each([
    [13, 270, 131],
    [49, 50, 51],
    [50, 133, 197],
    [51, 48, 324],
    [14, 20, 900],
    [1, 70, 61],
    [5, 50, 43],
    [3, 600, 4],
    [67, 500, 1],
  ])('multiplies %i×%i by a large factor of %i columns', checkProduct);

  it('fills, copies and scales views', () => {
    const property = fc.property(size, size, (rows, columns) => {
      const x = randomView(rows, columns);
      const factors = randomView(rows, 1);
      expectWrites(rows, columns, fillZero, () => ZERO);
      expectWrites(
        rows,
        columns,
        (out) => copyInto(out, x),
        (row, column) => x.get(row, column),
      );
      expectWrites(
        rows,
        columns,
        (out) => scaleInto(out, out, factor),
        (_row, _column, before) => times(factor, before),
      );
      expectWrites(
        rows,
        columns,
        (out) => addScaled(out, x, factor),
        (row, column, before) => plus(before, times(factor, x.get(row, column))),
      );
      expectWrites(
        rows,
        columns,
        (out) => scaleRowsInto(out, x, factors),
        (row, column) => times(factors.get(row, 0), x.get(row, column)),
      );
    });
    fc.assert(property, { seed: 2 });
  });

  it('copies and scales contiguous matrices', () => {
    const x = randomMatrix(5, 7);
    const out = copyOf(scope, x);
    addScaled(out, x, factor);
    expect(deviation(out, (row, column) => times(plus(factor, complex(1)), x.get(row, column)))).toBeLessThan(
      1e-14,
    );
  });

  it('transposes, reshapes and exposes data', () => {
    const x = randomView(19, 5);
    expect(deviation(transposeOf(scope, x), (row, column) => x.get(column, row))).toBe(0);
    expect(deviation(adjointOf(scope, x), (row, column) => conjugate(x.get(column, row)))).toBe(0);
    expect(deviation(identity(scope, 3), unit)).toBe(0);
    expect(copyOf(scope, x).reshaped(5, 19).get(1, 2)).toEqual(x.get(4, 1));
    expect(x.rowRange(3, 1).reshaped(5, 1).get(4, 0)).toEqual(x.get(3, 4));
    expect(x.data[2 * (18 * x.stride + 4) + 1]).toBe(x.get(18, 4).im);
    expect(() => x.reshaped(5, 19)).toThrow(/contiguous/);
  });

  it.each([1, 1e-170, 1e-300, 1e200])('takes the norm of elements of size %d', (magnitude) => {
    const x = matrixFrom(scope, 3, 4, () => complex(3 * magnitude, -4 * magnitude));
    expect(norm(x.columnRange(1, 3)) / magnitude).toBeCloseTo(15, 12);
  });

  it('refuses wrong shapes, ranges and overlapping operands', () => {
    const a = randomMatrix(4, 4);
    expect(() => product(scope, a, randomMatrix(3, 4))).toThrow(/expected 4×4, got 3×4/);
    expect(() => copyInto(a, randomMatrix(4, 3))).toThrow(/Shape mismatch/);
    expect(() => a.rowRange(2, 3)).toThrow(RangeError);
    expect(() => a.get(0, 4)).toThrow(RangeError);
    expect(() => multiplyInto(a, a, randomMatrix(4, 4))).toThrow(/overlaps/);
    expect(() => copyInto(a.columnRange(1, 3), a.columnRange(0, 3))).toThrow(/overlaps/);
  });

  it('tells exactly whether two views overlap', () => {
    const view = fc
      .tuple(fc.nat(20), fc.nat(6), fc.nat(4), fc.integer({ min: 4, max: 6 }))
      .map(([start, rows, columns, stride]) => new Matrix(16 * start, rows, columns, stride));
    const property = fc.property(
      view,
      view,
      (a, b) => overlaps(a, b) === addressesOf(a).some((address) => addressesOf(b).includes(address)),
    );
    fc.assert(property, { seed: 3, numRuns: 5000 });
  });
});

describeEachBuild('a product with real weights', () => {
  it('uses only the real part of the left factor', () => {
    const property = fc.property(size, size, size, (rows, depth, columns) => {
      const [a, b] = [randomView(rows, depth), randomView(depth, columns)];
      const real = matrixFrom(scope, rows, depth, (row, column) => complex(a.get(row, column).re));
      const exact = plainProduct(real, b);
      expectWrites(
        rows,
        columns,
        (out) => multiplyByRealInto(out, a, b),
        (row, column) => exact.get(row, column),
      );
    });
    fc.assert(property, { seed: 4 });
  });
});
