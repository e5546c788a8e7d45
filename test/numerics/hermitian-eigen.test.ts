import { expect, it } from 'vitest';
import { norm, product, scaleInto } from '../../src-core/numerics/algebra.ts';
import { complex, scaled } from '../../src-core/numerics/complex.ts';
import { hermitianEigen } from '../../src-core/numerics/hermitian-eigen.ts';
import { adjointOf, type Matrix } from '../../src-core/numerics/matrix.ts';
import { randomHermitian, realMatrix, ring, wilkinson } from './hard-matrices.ts';
import { describeEachBuild, deviation, randomMatrix, scope, unit } from './support.ts';

function checkDecomposition(a: Matrix): Float64Array {
  const { values, vectors } = hermitianEigen(scope, a);
  expect([...values]).toEqual([...values].sort((left, right) => left - right));
  expect(deviation(product(scope, adjointOf(scope, vectors), vectors), unit)).toBeLessThan(5e-14);
  const error = deviation(product(scope, a, vectors), (row, column) =>
    scaled(vectors.get(row, column), values[column]),
  );
  expect(error).toBeLessThanOrEqual(1e-14 * norm(a));
  return values;
}

describeEachBuild('hermitianEigen', () => {
  it.each([0, 1, 2, 3, 7, 8, 9, 26, 27, 131])('diagonalises a random view of size %i', (size) => {
    checkDecomposition(randomHermitian(size + 2).block(1, size, 1, size));
  });

  it.each<[string, () => Matrix]>([
    ['zero', () => realMatrix(5, () => 0)],
    ['diagonal', () => realMatrix(9, (row, column) => (row === column ? -(row % 3) : 0))],
    ['rank one', () => realMatrix(60, () => 1)],
    ['Wilkinson', () => wilkinson(41)],
    ['graded downwards', () => realMatrix(40, (row, column) => 1e-5 ** (row + column) / (1 + row + column))],
    [
      'graded upwards',
      () => realMatrix(40, (row, column) => 1e-2 ** (78 - row - column) / (1 + row + column)),
    ],
  ])('diagonalises a %s matrix', (_name, make) => {
    checkDecomposition(make());
  });

  it.each([1, 1e-200, 1e200])('gives the band of a ring with coupling %d, and real vectors', (coupling) => {
    const a = ring(18);
    scaleInto(a, a, complex(coupling));
    const band = Float64Array.from({ length: 18 }, (_, k) => 2 * Math.cos((2 * Math.PI * k) / 18)).sort();
    checkDecomposition(a).forEach((value, index) => expect(value / coupling).toBeCloseTo(band[index], 13));
    const { vectors } = hermitianEigen(scope, a);
    expect(deviation(vectors, (row, column) => complex(vectors.get(row, column).re))).toBe(0);
  });

  it('refuses matrices that are not square, finite and Hermitian', () => {
    expect(() => hermitianEigen(scope, randomMatrix(2, 3))).toThrow(/Shape mismatch/);
    expect(() =>
      hermitianEigen(
        scope,
        realMatrix(2, () => NaN),
      ),
    ).toThrow(/NaN/);
    expect(() => hermitianEigen(scope, randomMatrix(3, 3))).toThrow(/not Hermitian/);
  });
});
