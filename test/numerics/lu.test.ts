import { expect, it } from 'vitest';
import { product } from '../../src-core/numerics/algebra.ts';
import { complex } from '../../src-core/numerics/complex.ts';
import { factorLu, inverseOf, SingularMatrixError, solveLu } from '../../src-core/numerics/lu.ts';
import { transposeOf } from '../../src-core/numerics/matrix.ts';
import { cyclicShift, dephasedLiouvillian, realMatrix, ring } from './hard-matrices.ts';
import { describeEachBuild, deviation, randomMatrix, randomView, scope, unit } from './support.ts';

describeEachBuild('LU', () => {
  it.each([0, 1, 2, 3, 5, 16, 37, 150])('solves and inverts a random view of size %i', (size) => {
    const a = randomView(size, size);
    const b = randomView(size, 3);
    expect(deviation(product(scope, a, solveLu(scope, factorLu(scope, a), b)), b)).toBeLessThan(1e-12);
    expect(deviation(product(scope, a, inverseOf(scope, a)), unit)).toBeLessThan(1e-12);
  });

  it('pivots past zeros on the diagonal', () => {
    expect(deviation(inverseOf(scope, cyclicShift(7)), transposeOf(scope, cyclicShift(7)))).toBe(0);
  });

  it('does not take a badly scaled matrix for a singular one', () => {
    const inverse = inverseOf(
      scope,
      realMatrix(
        2,
        (row, column) =>
          [
            [2, 1],
            [2 ** -700, 2 ** -700],
          ][row][column],
      ),
    );
    expect(
      deviation(inverse, (row, column) =>
        complex(
          [
            [1, -(2 ** 700)],
            [-1, 2 ** 701],
          ][row][column],
        ),
      ),
    ).toBe(0);
  });

  it('reports singular matrices, also where rounding hides the zero', () => {
    expect(() =>
      factorLu(
        scope,
        realMatrix(3, () => 0),
      ),
    ).toThrow(SingularMatrixError);
    expect(() =>
      factorLu(
        scope,
        realMatrix(3, (row, column) => (3 * row + column + 1) / 10),
      ),
    ).toThrow(SingularMatrixError);
    expect(() => factorLu(scope, dephasedLiouvillian(ring(5), 0.3))).toThrow(SingularMatrixError);
  });

  it('refuses wrong shapes and NaN', () => {
    expect(() => factorLu(scope, randomMatrix(2, 3))).toThrow(/Shape mismatch/);
    expect(() => solveLu(scope, factorLu(scope, randomMatrix(2, 2)), randomMatrix(3, 1))).toThrow(
      /Shape mismatch/,
    );
    expect(() =>
      factorLu(
        scope,
        realMatrix(2, () => NaN),
      ),
    ).toThrow(/NaN/);
  });
});
