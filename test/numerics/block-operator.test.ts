import { expect, test } from 'vitest';
import { addScaled, norm, product, scaleInto } from '../../src-core/numerics/algebra.ts';
import { blockOperator, linkTable, repeatedOperator } from '../../src-core/numerics/block-operator.ts';
import { complex } from '../../src-core/numerics/complex.ts';
import { gmresCycle } from '../../src-core/numerics/gmres.ts';
import { leastSquares } from '../../src-core/numerics/least-squares.ts';
import { rationalFits } from '../../src-core/numerics/aaa.ts';
import { copyOf, matrixFrom, transposeOf, zeros } from '../../src-core/numerics/matrix.ts';
import { withScope } from '../../src-core/numerics/memory.ts';
import { denseOperator } from '../../src-core/numerics/operator.ts';
import { denseOf, SparseBuilder } from '../../src-core/numerics/sparse.ts';

let counter = 0;
const number = () => Math.sin((++counter) ** 2);
const filled = (scope, rows, columns) => matrixFrom(scope, rows, columns, () => complex(number(), number()));

function sparse(rows, columns) {
  const builder = new SparseBuilder(rows, columns);
  for (let entry = 0; entry < rows + columns; entry++)
    builder.add(entry % rows, (entry * entry) % columns, entry % 3 && number(), number());
  return builder.build();
}

function distance(actual, expected) {
  addScaled(actual, expected, complex(-1));
  return norm(actual);
}

/** A chain of blocks, and the same as one dense matrix. */
function chain(scope, count, size) {
  const [shared, ...matrices] = [0, 1, 2].map(() => sparse(size, size));
  const diagonal = Float64Array.from({ length: 2 * count }, number);
  const dense = zeros(scope, count * size, count * size);
  const add = (row, column, matrix) =>
    addScaled(dense.block(row * size, size, column * size, size), matrix, complex(1));
  const [starts, pairs] = [[0], []];
  for (let block = 0; block < count; block++) {
    add(block, block, denseOf(scope, shared));
    add(
      block,
      block,
      matrixFrom(scope, size, size, (i, j) =>
        i === j ? complex(diagonal[2 * block], diagonal[2 * block + 1]) : complex(0),
      ),
    );
    [block - 1, block + 1].forEach((source, kind) => {
      if (source < 0 || source >= count) return;
      pairs.push(source, kind);
      add(block, source, denseOf(scope, matrices[kind]));
    });
    starts.push(pairs.length / 2);
  }
  const links = linkTable(scope, {
    starts: Int32Array.from(starts),
    pairs: Int32Array.from(pairs),
    diagonal,
  });
  return { dense, operator: blockOperator(scope, shared, links, matrices) };
}

test.each([
  [1, 1],
  [4, 1],
  [7, 3],
  [9, 4],
  [6, 9],
])('%i linked blocks act on %i columns as their matrix does', (count, width) =>
  withScope((scope) => {
    const { dense, operator } = chain(scope, count, 5);
    const wide = filled(scope, operator.rows, 2 * width);
    const [x, previous] = [0, width].map((first) => wide.columnRange(first, width));
    const out = filled(scope, operator.rows, width);
    const expected = copyOf(scope, out);
    operator.transposed().apply(out, x, true);
    addScaled(expected, product(scope, transposeOf(scope, dense), x), complex(1));
    expect(distance(out, expected)).toBeLessThan(1e-12);

    operator.recur(out, x, previous, { scale: 0.3, shift: 2, turn: -1, keep: -0.7 });
    scaleInto(expected, product(scope, dense, x), complex(0.3));
    addScaled(expected, x, complex(0.6, -0.3));
    addScaled(expected, previous, complex(-0.7));
    expect(distance(out, expected)).toBeLessThan(1e-12);
  }),
);

test('a rectangular matrix repeats along the diagonal', () =>
  withScope((scope) => {
    const shared = sparse(3, 5);
    const [x, out] = [filled(scope, 30, 2), filled(scope, 18, 2)];
    repeatedOperator(scope, 6, shared).apply(out, x);
    for (let block = 0; block < 6; block++)
      expect(
        distance(
          out.rowRange(3 * block, 3),
          product(scope, denseOf(scope, shared), x.rowRange(5 * block, 5)),
        ),
      ).toBeLessThan(1e-13);
  }));

test('GMRES solves a system of n equations in n steps, and reports the residual of fewer', () =>
  withScope((scope) => {
    const [a, b] = [filled(scope, 12, 12), filled(scope, 12, 1)];
    const apply = (out, input) => denseOperator(scope, a).apply(out, input);
    for (const steps of [5, 12]) {
      const x = zeros(scope, 12, 1);
      const residual = gmresCycle(apply, x, b, { steps, target: 0 });
      expect(distance(product(scope, a, x), b)).toBeCloseTo(residual, 9);
      expect(residual < 1e-9).toBe(steps === 12);
    }
  }));

test('least squares finds a polynomial, and AAA the poles of a rational function', () => {
  const points = Float64Array.from({ length: 60 }, (_, index) => index / 10);
  const powers = [0, 1, 2].map((power) => points.map((x) => x ** power));
  expect([
    ...leastSquares(
      powers,
      points.map((x) => 2 - 3 * x + 0.5 * x * x),
    ),
  ]).toEqual([2, -3, 0.5].map((value) => expect.closeTo(value, 10)));

  const values = points.map((x) => 1 / (x + 0.5) + 1 / ((x - 2) ** 2 + 0.09));
  const fit = rationalFits(points, [{ values, weights: points.map(() => 1) }]).find(
    ({ error }) => error < 1e-9,
  );
  const poles = fit.poles.toSorted((p, q) => p.im - q.im).flatMap(({ re, im }) => [re, im]);
  expect(poles).toEqual([2, -0.3, -0.5, 0, 2, 0.3].map((value) => expect.closeTo(value, 7)));
});
