import { assert, expect, it } from 'vitest';
import { addScaled, norm, product, scaleInto } from '../../src-core/numerics/algebra.ts';
import { complex, phaseFactor, scaled } from '../../src-core/numerics/complex.ts';
import { compressColumns } from '../../src-core/numerics/low-rank.ts';
import { adjointOf, type Matrix, matrixFrom, zeros } from '../../src-core/numerics/matrix.ts';
import { describeEachBuild, deviation, randomMatrix, randomView, scope, unit } from './support.ts';

/** Checks the promise for every column, and returns the rank. */
function checkedRank(x: Matrix, tolerance: number, maxRank = Infinity): number {
  const factors = compressColumns(scope, x, tolerance, maxRank);
  assert(factors);
  expect(deviation(product(scope, adjointOf(scope, factors.basis), factors.basis), unit)).toBeLessThan(1e-14);
  const error = product(scope, factors.basis, factors.coefficients);
  addScaled(error, x, complex(-1));
  for (let column = 0; column < x.columns; column++) {
    expect(norm(error.columnRange(column, 1))).toBeLessThanOrEqual(
      tolerance * norm(x.columnRange(column, 1)) + 1e-321,
    );
  }
  return factors.basis.columns;
}

describeEachBuild('compressColumns', () => {
  it('finds an exact rank, and gives up below it', () => {
    const x = product(scope, randomMatrix(45, 7), randomMatrix(7, 21));
    expect(checkedRank(x, 1e-12, 7)).toBe(7);
    expect(compressColumns(scope, x, 1e-12, 6)).toBeUndefined();
  });

  it('needs a higher rank for a tighter tolerance on damped oscillations', () => {
    const x = matrixFrom(scope, 90, 61, (mode, time) =>
      scaled(phaseFactor(mode * time * 0.005), Math.exp(-time * (0.3 + mode * 1e-3))),
    );
    const ranks = [1e-4, 1e-8, 1e-12].map((tolerance) => checkedRank(x, tolerance));
    expect(ranks[0]).toBeLessThan(ranks[1]);
    expect(ranks[1]).toBeLessThan(ranks[2]);
    expect(ranks[2]).toBeLessThan(30);
  });

  it('keeps tiny, huge and zero columns', () => {
    const x = randomView(9, 5);
    [1e-200, 0, 1e200, 1e-315].forEach((size, column) =>
      scaleInto(x.columnRange(column, 1), x.columnRange(column, 1), complex(size)),
    );
    expect(checkedRank(x, 1e-10)).toBe(4);
  });

  it('reaches full rank, and has rank 1 for zero and empty matrices', () => {
    expect(checkedRank(randomView(4, 11), 1e-12)).toBe(4);
    expect(checkedRank(zeros(scope, 3, 2), 1e-6)).toBe(1);
    expect(checkedRank(zeros(scope, 3, 0), 1e-6)).toBe(1);
  });

  it('refuses NaN and a tolerance below rounding error', () => {
    expect(() =>
      compressColumns(
        scope,
        matrixFrom(scope, 2, 2, () => complex(NaN)),
        1e-6,
        2,
      ),
    ).toThrow(/NaN/);
    expect(() => compressColumns(scope, randomMatrix(2, 2), 0, 2)).toThrow(/tolerance/);
  });
});
