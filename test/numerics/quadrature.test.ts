import { expect, it } from 'vitest';
import { gaussLegendre } from '../../src-core/numerics/quadrature.ts';

it.each([1, 2, 3, 8, 41, 300])('integrates every power below twice %i nodes exactly', (count) => {
  const { nodes, weights } = gaussLegendre(count);
  expect([...nodes]).toEqual([...nodes].sort((left, right) => left - right));
  for (let power = 0; power < 2 * count; power++) {
    const integral = nodes.reduce((sum, node, index) => sum + weights[index] * node ** power, 0);
    expect(integral * (power + 1)).toBeCloseTo(1, 12);
  }
});

it('refuses a count that is not a positive integer', () => {
  expect(() => gaussLegendre(0)).toThrow(RangeError);
  expect(() => gaussLegendre(2.5)).toThrow(RangeError);
});
