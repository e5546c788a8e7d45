import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addScaled, fillZero, norm, product, scaleInto } from '../../src-core/numerics/algebra.ts';
import {
  type Complex,
  complex,
  magnitude,
  minus,
  phaseFactor,
  scaled,
  times,
} from '../../src-core/numerics/complex.ts';
import { type GeneralEigen, generalEigen } from '../../src-core/numerics/eigen.ts';
import { type Matrix, matrixFrom } from '../../src-core/numerics/matrix.ts';
import {
  cyclicShift,
  dephasedLiouvillian,
  disguised,
  jordanBlock,
  realMatrix,
  ring,
  wilkinson,
} from './hard-matrices.ts';
import { describeEachBuild, deviation, noise, randomMatrix, randomView, scope, unit } from './support.ts';

/** Checks the residual in full, and that the reported estimate is of its order. */
function checkResidual(a: Matrix): GeneralEigen {
  const eigen = generalEigen(scope, a);
  const { values, vectors } = eigen;
  const difference = matrixFrom(scope, a.rows, a.rows, (row, column) =>
    times(vectors.get(row, column), values.get(column, 0)),
  );
  addScaled(difference, product(scope, a, vectors), complex(-1));
  const residual = norm(difference) / (norm(a) || 1);
  expect(residual).toBeLessThan(3e-13);
  expect(eigen.residual).toBeGreaterThanOrEqual(residual / 10 - 1e-15);
  expect(eigen.residual).toBeLessThanOrEqual(residual * 10 + 1e-15);
  for (let column = 0; column < a.rows; column++)
    expect(norm(vectors.columnRange(column, 1))).toBeCloseTo(1, 13);
  return eigen;
}

function checkDecomposition(a: Matrix, largestCondition: number): GeneralEigen {
  const eigen = checkResidual(a);
  expect(eigen.condition).toBeLessThan(largestCondition);
  expect(deviation(product(scope, eigen.inverse, eigen.vectors), unit)).toBeLessThan(1e-13 * eigen.condition);
  return eigen;
}

function distanceToSpectrum({ values }: GeneralEigen, value: Complex): number {
  return Math.min(
    ...Array.from({ length: values.rows }, (_, row) => magnitude(minus(values.get(row, 0), value))),
  );
}

function blockTriangular(): Matrix {
  const a = randomMatrix(30, 30);
  fillZero(a.block(0, 11, 11, 19));
  fillZero(a.block(11, 6, 17, 13));
  return a;
}

describeEachBuild('generalEigen', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 17, 49, 147])('diagonalises a random view of size %i', (size) => {
    checkDecomposition(randomView(size, size), 1e3);
  });

  it.each<[string, () => Matrix, number]>([
    ['the zero matrix', () => realMatrix(6, () => 0), 1.001],
    ['a diagonal matrix', () => realMatrix(9, (row, column) => (row === column ? row % 2 : 0)), 1.001],
    ['a matrix of ones', () => realMatrix(140, () => 1), 1.001],
    ['a ring', () => ring(24), 1.001],
    ['a large ring', () => ring(136), 1.001],
    ["Wilkinson's matrix", () => wilkinson(41), 1.01],
    ['a block triangular matrix', blockTriangular, 1e3],
    ['a closed ring Liouvillian', () => dephasedLiouvillian(ring(8), 0), 1.001],
    ['a dephased ring Liouvillian', () => dephasedLiouvillian(ring(12), 0.3), 10],
    [
      'three eigenvalues, each 45 times',
      () => disguised(realMatrix(135, (row, column) => (row === column ? row % 3 : 0))),
      10,
    ],
    [
      'decay of equal levels into one',
      () => realMatrix(8, (row, column) => (column === 0 ? 0 : Number(row === 0) - Number(row === column))),
      4,
    ],
  ])('finds independent vectors for %s', (_name, make, largestCondition) => {
    checkDecomposition(make(), largestCondition);
  });

  it.each([2, 3, 4, 16, 140])('finds the roots of unity in a cyclic shift of size %i', (size) => {
    const eigen = checkDecomposition(cyclicShift(size), 1.001);
    for (let k = 0; k < size; k++)
      expect(distanceToSpectrum(eigen, phaseFactor((2 * Math.PI * k) / size))).toBeLessThan(1e-13);
  });

  it('gives the condition number of a 2 × 2 triangle', () => {
    const a = realMatrix(
      2,
      (row, column) =>
        [
          [1, 30],
          [0, 3],
        ][row][column],
    );
    expect(generalEigen(scope, a).condition).toBeCloseTo(Math.hypot(1, 30 / 2), 12);
  });

  it.each([1e-200, 1e200])('handles elements of size %d', (size) => {
    const a = randomMatrix(12, 12);
    scaleInto(a, a, complex(size));
    checkDecomposition(a, 100);
  });

  it('recovers the eigenvalues of a badly scaled matrix', () => {
    const a = disguised(realMatrix(8, (row, column) => (row === column ? row : 0)));
    const eigen = checkResidual(
      matrixFrom(scope, 8, 8, (row, column) => scaled(a.get(row, column), 1e3 ** (row - column))),
    );
    for (let value = 0; value < 8; value++)
      expect(distanceToSpectrum(eigen, complex(value))).toBeLessThan(1e-11);
  });

  it.each<[string, () => Matrix]>([
    ['a Jordan block', () => jordanBlock(2, -1)],
    ['a long nilpotent block', () => jordanBlock(70, 0)],
    ['a disguised Jordan block', () => disguised(jordanBlock(6, 2))],
    ['a long disguised Jordan block', () => disguised(jordanBlock(135, 0))],
    [
      'an exceptional point',
      () => matrixFrom(scope, 2, 2, (row, column) => (row === column ? complex(0, -2 * row) : complex(1))),
    ],
  ])('reports %s through the condition number', (_name, make) => {
    expect(checkResidual(make()).condition).toBeGreaterThan(1e7);
  });

  it('keeps the residual small on sparse matrices with repeated and widely spread elements', () => {
    const property = fc.property(
      fc.integer({ min: 2, max: 14 }),
      fc.constantFrom(0.1, 0.25, 0.6),
      fc.constantFrom(0, 3, 30),
      (size, density, decades) => {
        checkResidual(
          realMatrix(size, () =>
            Math.abs(noise()) < density ? Math.sign(noise()) * 10 ** (decades * noise()) : 0,
          ),
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
  });

  it('refuses matrices that are not square and finite', () => {
    expect(() => generalEigen(scope, randomMatrix(2, 3))).toThrow(/Shape mismatch/);
    expect(() =>
      generalEigen(
        scope,
        realMatrix(3, (row) => (row === 1 ? NaN : 1)),
      ),
    ).toThrow(/NaN/);
  });
});
