import fc from 'fast-check';
import { expect, it } from 'vitest';
import { complex, conjugate, I, plus, scaled, times } from '../../src-core/numerics/complex.ts';
import { transposeOf, zeros } from '../../src-core/numerics/matrix.ts';
import { denseOperator, matrixOf, sparseOperator } from '../../src-core/numerics/operator.ts';
import {
  denseOf,
  entryCount,
  sparseAdjoint,
  sparseBlock,
  SparseBuilder,
  sparseIdentity,
  sparseProduct,
  sparseSum,
} from '../../src-core/numerics/sparse.ts';
import {
  describeEachBuild,
  deviation,
  expectWrites,
  noise,
  plainProduct,
  randomView,
  scope,
  unit,
} from './support.ts';

const size = fc.integer({ min: 0, max: 12 });

/** The same random entries, many at one position, summed both by the builder and densely. */
function randomPair(rows: number, columns: number) {
  const builder = new SparseBuilder(rows, columns);
  const dense = zeros(scope, rows, columns);
  for (let entry = 0; entry < (rows * columns) / 2; entry++) {
    const row = Math.floor(Math.abs(noise()) * rows);
    const column = Math.floor(Math.abs(noise()) * columns);
    const value = complex(noise(), noise());
    const sum = plus(dense.get(row, column), value);
    builder.add(row, column, value.re, value.im);
    dense.set(row, column, sum.re, sum.im);
  }
  return { sparse: builder.build(), dense };
}

describeEachBuild('sparse matrices and operators', () => {
  it('sorts columns, sums duplicates and drops zeros', () => {
    const builder = new SparseBuilder(2, 3);
    builder.add(1, 2, 1, 2);
    builder.add(0, 1, 5, 0);
    builder.add(1, 0, 0, 7);
    builder.add(1, 2, 2, 2);
    builder.add(0, 1, -5, 0);
    const m = builder.build();
    expect([[...m.rowStart], [...m.columnIndex], [...m.values]]).toEqual([
      [0, 0, 2],
      [0, 2],
      [0, 7, 3, 4],
    ]);
    expect(entryCount(m)).toBe(2);
    expect(() => builder.add(2, 0, 1, 0)).toThrow(/outside/);
    const long = randomPair(1, 300).sparse.columnIndex;
    expect([...long]).toEqual([...long].sort((a, b) => a - b));
  });

  it('agrees with dense algebra', () => {
    const property = fc.property(size, size, size, (rows, depth, columns) => {
      const [a, other, b] = [randomPair(rows, depth), randomPair(rows, depth), randomPair(depth, columns)];
      const sum = sparseSum(rows, depth, [
        { factor: I, matrix: a.sparse },
        { factor: complex(1), matrix: other.sparse },
      ]);
      const corner = [rows >> 2, rows >> 1, depth >> 2, depth >> 1] as const;
      expect(
        deviation(denseOf(scope, sparseProduct(a.sparse, b.sparse)), plainProduct(a.dense, b.dense)),
      ).toBeLessThan(1e-13);
      expect(
        deviation(denseOf(scope, sum), (row, column) =>
          plus(times(I, a.dense.get(row, column)), other.dense.get(row, column)),
        ),
      ).toBeLessThan(1e-14);
      expect(
        deviation(denseOf(scope, sparseAdjoint(a.sparse)), (row, column) =>
          conjugate(a.dense.get(column, row)),
        ),
      ).toBe(0);
      expect(deviation(denseOf(scope, sparseBlock(a.sparse, ...corner)), a.dense.block(...corner))).toBe(0);
      expect(deviation(denseOf(scope, sparseIdentity(rows)), unit)).toBe(0);
    });
    fc.assert(property, { seed: 1 });
  });

  it('takes a step of a recurrence in one pass', () => {
    const factor = fc.constantFrom(0, 0.7, -2);
    const recurrence = fc.record({ scale: factor, shift: factor, turn: factor, keep: factor });
    const property = fc.property(size, size, recurrence, (rows, columns, { scale, shift, turn, keep }) => {
      const { sparse, dense } = randomPair(rows, rows);
      const [x, previous] = [randomView(rows, columns), randomView(rows, columns)];
      const exact = plainProduct(dense, x);
      expectWrites(
        rows,
        columns,
        (out) => sparseOperator(scope, sparse).recur(out, x, previous, { scale, shift, turn, keep }),
        (row, column) => {
          const moved = plus(exact.get(row, column), times(complex(shift, turn), x.get(row, column)));
          return plus(scaled(moved, scale), scaled(previous.get(row, column), keep));
        },
      );
    });
    fc.assert(property, { seed: 3 });
  });

  it('applies operators and their transposes to views', () => {
    const property = fc.property(size, size, size, (rows, depth, columns) => {
      const { sparse, dense } = randomPair(rows, depth);
      const x = randomView(depth, columns);
      const exact = plainProduct(dense, x);
      for (const operator of [sparseOperator(scope, sparse), denseOperator(scope, dense)]) {
        expectWrites(
          rows,
          columns,
          (out) => operator.apply(out, x),
          (row, column) => exact.get(row, column),
        );
        expectWrites(
          rows,
          columns,
          (out) => operator.apply(out, x, true),
          (row, column, before) => plus(before, exact.get(row, column)),
        );
        expect(deviation(matrixOf(scope, operator.transposed()), transposeOf(scope, dense))).toBe(0);
        expect(operator.transposed().transposed()).toBe(operator);
        expect(() => operator.apply(randomView(rows + 1, columns), x)).toThrow(/Shape mismatch/);
      }
    });
    fc.assert(property, { seed: 2 });
  });
});
