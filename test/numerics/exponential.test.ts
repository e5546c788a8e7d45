import { expect, it } from 'vitest';
import { product, scaleInto } from '../../src-core/numerics/algebra.ts';
import { complex, conjugate, phaseFactor, times } from '../../src-core/numerics/complex.ts';
import { matrixExponential } from '../../src-core/numerics/exponential.ts';
import { hermitianEigen } from '../../src-core/numerics/hermitian-eigen.ts';
import { matrixFrom, zeros } from '../../src-core/numerics/matrix.ts';
import { jordanBlock, randomHermitian, realMatrix } from './hard-matrices.ts';
import { describeEachBuild, deviation, scope, unit } from './support.ts';

function factorial(n: number): number {
  return n === 0 ? 1 : n * factorial(n - 1);
}

describeEachBuild('matrixExponential', () => {
  it.each([0, 1e-9, 0.0148, 0.25, 0.94, 5.3, 5.4, 11, 300])('rotates by the angle %d', (angle) => {
    const rotation = matrixExponential(
      scope,
      realMatrix(2, (row, column) => (row - column) * angle),
    );
    const error = deviation(rotation, (row, column) =>
      complex(row === column ? Math.cos(angle) : (row - column) * Math.sin(angle)),
    );
    expect(error).toBeLessThan(1e-15 * (1 + angle));
  });

  it('gives the Poisson populations of a cascade with equal rates', () => {
    const cascade = jordanBlock(9, -1);
    scaleInto(cascade, cascade, complex(4));
    const poisson = (steps: number) => (steps < 0 ? 0 : (Math.exp(-4) * 4 ** steps) / factorial(steps));
    expect(
      deviation(matrixExponential(scope, cascade), (row, column) => complex(poisson(column - row))),
    ).toBeLessThan(1e-15);
  });

  it('agrees with the eigenbasis for exp(−iH) on a view', () => {
    const h = randomHermitian(33).block(1, 31, 1, 31);
    const { values, vectors } = hermitianEigen(scope, h);
    const turned = matrixFrom(scope, 31, 31, (row, column) =>
      times(phaseFactor(-values[row]), conjugate(vectors.get(column, row))),
    );
    scaleInto(h, h, complex(0, -1));
    expect(deviation(matrixExponential(scope, h), product(scope, vectors, turned))).toBeLessThan(1e-13);
  });

  it('relaxes a stiff rate matrix to equilibrium', () => {
    const rates = realMatrix(
      2,
      (row, column) =>
        1e5 *
        [
          [-1, 3],
          [1, -3],
        ][row][column],
    );
    expect(deviation(matrixExponential(scope, rates), (row) => complex([0.75, 0.25][row]))).toBeLessThan(
      1e-10,
    );
  });

  it('takes empty and zero matrices, and refuses NaN', () => {
    expect(matrixExponential(scope, zeros(scope, 0, 0)).rows).toBe(0);
    expect(deviation(matrixExponential(scope, zeros(scope, 3, 3)), unit)).toBe(0);
    expect(() =>
      matrixExponential(
        scope,
        realMatrix(2, () => NaN),
      ),
    ).toThrow(/NaN/);
  });
});
