import { describe, expect, it } from 'vitest';
import { gaussLegendre } from '../../src-core/numerics/quadrature.ts';
import { normalQuantile, Random, scrambledHalton } from '../../src-core/numerics/random.ts';

function mean(count: number, sample: (index: number) => number): number {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += sample(index);
  return sum / count;
}

/** Within four standard errors, for samples of the given variance. */
function expectMean(
  count: number,
  sample: (index: number) => number,
  expected: number,
  variance: number,
): void {
  expect(Math.abs(mean(count, sample) - expected)).toBeLessThan(4 * Math.sqrt(variance / count));
}

describe('Random', () => {
  it('repeats a stream, and tells all keys apart', () => {
    expect(new Random(7, 1, 2).uniform()).toBe(new Random(7, 1, 2).uniform());
    const keys = [[0], [1], [-1], [2 ** 32], [2 ** 32 - 1], [0, 0], [0, 1], [1, 0], [0, 0, 0]];
    expect(new Set(keys.map(([seed, ...stream]) => new Random(seed, ...stream).uniform())).size).toBe(
      keys.length,
    );
    expect(() => new Random(0.5)).toThrow(/whole/);
  });

  it('has the moments of its distributions', () => {
    const random = new Random(1);
    expectMean(1e5, () => random.uniform(), 1 / 2, 1 / 12);
    expectMean(1e5, () => random.uniform() * random.uniform(), 1 / 4, 7 / 144);
    expectMean(1e5, () => random.normal(), 0, 1);
    expectMean(1e5, () => random.normal() ** 2, 1, 2);
    expectMean(1e5, () => random.normal() ** 4, 3, 96);
    expectMean(1e5, () => random.integer(3), 1, 2 / 3);
  });

  it('leaves the first draws of neighbouring streams uncorrelated', () => {
    expectMean(2e4, (index) => new Random(5, index).normal() * new Random(5, index + 1).normal(), 0, 1);
    expectMean(2e4, (index) => new Random(index, 0).normal() ** 2, 1, 2);
  });
});

describe('normalQuantile', () => {
  it.each([1e-300, 1e-20, 1e-5, 0.0227, 0.0228, 0.3, 0.4999999, 0.5, 0.8, 0.999])(
    'inverts the integral of the density at %d',
    (p) => {
      const quantile = normalQuantile(p);
      const range = quantile < -5 ? 40 / -quantile : 14;
      const { nodes, weights } = gaussLegendre(80);
      const integral = nodes.reduce(
        (sum, node, index) => sum + weights[index] * Math.exp(-((quantile - range * node) ** 2) / 2),
        0,
      );
      expect((integral * range) / Math.sqrt(2 * Math.PI) / p).toBeCloseTo(1, 11);
    },
  );

  it('refuses probabilities outside (0, 1)', () => {
    for (const p of [0, 1, NaN]) expect(() => normalQuantile(p)).toThrow(RangeError);
  });
});

describe('scrambledHalton', () => {
  it('puts one of 8 × 9 × 5 points in each cell of that grid', () => {
    const point = scrambledHalton(3, 0, 3);
    const cells = Array.from({ length: 360 }, (_, index) =>
      point(index)
        .map((x, axis) => Math.floor(x * [8, 9, 5][axis]))
        .join(),
    );
    expect(new Set(cells).size).toBe(360);
  });

  it('makes one point uniform and its coordinates independent over replicates', () => {
    const points = Array.from({ length: 1500 }, (_, replicate) => scrambledHalton(3, replicate, 4)(5));
    expectMean(1500, (index) => points[index][0], 1 / 2, 1 / 12);
    expectMean(1500, (index) => points[index][3] ** 2, 1 / 3, 4 / 45);
    expectMean(1500, (index) => (points[index][1] - 0.5) * (points[index][2] - 0.5), 0, 1 / 144);
  });

  it('serves thousands of dimensions, whatever the order of reading', () => {
    const inOrder = scrambledHalton(1, 2, 3000);
    for (let index = 0; index < 9; index++) expect(inOrder(index).every((x) => x > 0 && x < 1)).toBe(true);
    expect(scrambledHalton(1, 2, 3000)(6)).toEqual(inOrder(6));
  });
});
