import { dot } from '../../src-core/numerics/ket.ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundedStep, predictedFall } from '../../src-core/fit/optimize/bounded-step.ts';
import { covarianceOf, standardErrorOf } from '../../src-core/fit/optimize/covariance.ts';
import { type Objective, type Range } from '../../src-core/fit/optimize/objective.ts';
import { profileEnd } from '../../src-core/fit/optimize/profile.ts';
import { descend } from '../../src-core/fit/optimize/trust-region.ts';
import { Random } from '../../src-core/numerics/random.ts';

const free = (start: number, min = -Infinity, max = Infinity): Range => ({ start, min, max });

/** χ² of these residuals, whose errors are 1. */
async function minimised(
  ranges: Range[],
  residualsAt: (values: Float64Array) => number[] | undefined,
  size = 1,
) {
  const objective: Objective = {
    ranges,
    async evaluate(values) {
      expect(values.every((value, index) => value >= ranges[index].min && value <= ranges[index].max)).toBe(
        true,
      );
      const own = residualsAt(values);
      const residuals = Float64Array.from(own ?? []);
      return (
        own && {
          values,
          cost: dot(residuals, residuals),
          level: 1,
          groups: [{ residuals, precision: 1, size }],
        }
      );
    },
  };
  const start = await objective.evaluate(Float64Array.from(ranges, (range) => range.start));
  const descent = await descend(objective, start!, {
    differences: 'central',
    threshold: 1e-12,
    iterations: 200,
  });
  return { objective, descent, values: [...descent.trial.values] };
}

const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));
const rosenbrock = ([x, y]: Float64Array) => [10 * (y - x * x), 1 - x];

test('descent follows Rosenbrock’s valley, and stops exactly on a bound across it', async () => {
  expect((await minimised([free(-1.2), free(1)], rosenbrock)).values).toEqual(near([1, 1], 5));
  expect((await minimised([free(-1.2, -2, 0.5), free(1)], rosenbrock)).values).toEqual([
    0.5,
    ...near([0.25], 5),
  ]);
});

test('descent reaches the minimum of Brown and Dennis, where the residuals stay large', async () => {
  const times = Array.from({ length: 20 }, (_, index) => (index + 1) / 5);
  const residualsAt = ([a, b, c, d]: Float64Array) =>
    times.map((t) => (a + t * b - Math.exp(t)) ** 2 + (c + d * Math.sin(t) - Math.cos(t)) ** 2);
  const { descent } = await minimised([free(25), free(5), free(-5), free(-1)], residualsAt, 300);
  // Moré, Garbow and Hillstrom 1981, problem 16.
  expect(descent.trial.cost).toBeCloseTo(85_822.2, 0);
});

test('descent steps back from values that the model refuses', async () => {
  const { values } = await minimised([free(10)], ([x]) => (x > 0 ? [Math.log(x / 0.01)] : undefined), 100);
  expect(values).toEqual(near([0.01], 6));
});

test('no point of the box lowers a quadratic more than the bounded step', () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), (seed, count) => {
    const random = new Random(seed);
    const vector = (draw: () => number) => Float64Array.from({ length: count }, draw);
    const columns = Array.from({ length: count }, () => vector(() => random.normal() / 3));
    const model = {
      gradient: vector(() => random.normal()),
      curvature: columns.map((row) => Float64Array.from(columns, (column) => dot(row, column))),
      lower: vector(() => Math.min(0, 0.3 - random.uniform())),
      upper: vector(() => Math.max(0, random.uniform() - 0.3)),
    };
    const inBox = (value: number, index: number) =>
      Math.min(model.upper[index], Math.max(model.lower[index], value));
    const step = boundedStep(model, Infinity);
    expect(Array.from(step, inBox)).toEqual(near([...step], 12));
    const rivals = Array.from({ length: 30 }, () =>
      step.map((value) => value + 0.1 * random.normal()).map(inBox),
    );
    expect(Math.max(...rivals.map((rival) => predictedFall(model, rival)))).toBeLessThan(
      predictedFall(model, step) + 1e-7,
    );
    expect(Math.hypot(...boundedStep(model, 0.05))).toBeLessThanOrEqual(0.05);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a profile finds the lopsided interval of a logarithm, and leaves an end open at a bound', async () => {
  // Minimised over y, χ² = (ln x)²/0.25.
  const { objective, descent } = await minimised([free(2, 0.1, 9), free(1, -0.2)], ([x, y]) => [
    Math.log(x) / 0.5,
    10 * (y - Math.log(x) ** 2),
  ]);
  const covariance = covarianceOf(objective, descent);
  const endOf = (index: number, side: 1 | -1) => profileEnd(objective, descent, covariance, { index, side });
  expect(standardErrorOf(covariance, Float64Array.of(1, 0))).toBeCloseTo(0.5, 3);
  expect([await endOf(0, -1), await endOf(0, 1)]).toEqual(near([Math.exp(-0.5), Math.exp(0.5)], 2));

  const bounded = await minimised([free(1, -0.2)], ([x]) => [x]);
  const own = covarianceOf(bounded.objective, bounded.descent);
  expect(await profileEnd(bounded.objective, bounded.descent, own, { index: 0, side: -1 })).toBeUndefined();
});

test('where only a sum is determined, it has an error and its terms have none', async () => {
  const { objective, descent } = await minimised([free(1), free(2)], ([x, y]) => [(x + y - 5) / 0.1, 0]);
  const errorOf = (...gradient: number[]) =>
    standardErrorOf(covarianceOf(objective, descent), Float64Array.from(gradient));
  expect([errorOf(1, 0), errorOf(0, 1), errorOf(1, 1)]).toEqual([undefined, undefined, ...near([0.1], 6)]);
});
