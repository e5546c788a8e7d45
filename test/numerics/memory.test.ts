import fc from 'fast-check';
import { expect, it } from 'vitest';
import { product } from '../../src-core/numerics/algebra.ts';
import { generalEigen } from '../../src-core/numerics/eigen.ts';
import { hermitianEigen } from '../../src-core/numerics/hermitian-eigen.ts';
import { zeros } from '../../src-core/numerics/matrix.ts';
import {
  bytesInUse,
  MEMORY_LIMIT_BYTES,
  OutOfMemoryError,
  Scope,
  withScope,
} from '../../src-core/numerics/memory.ts';
import { matrixOf, sparseOperator } from '../../src-core/numerics/operator.ts';
import { sparseIdentity } from '../../src-core/numerics/sparse.ts';
import { ring } from './hard-matrices.ts';
import { describeEachBuild, deviation, plainProduct, randomMatrix, scope, unit } from './support.ts';

describeEachBuild('kernel memory', () => {
  it('keeps views alive while it grows', () => {
    const m = zeros(scope, 2, 2);
    const { data } = m;
    scope.allocate(1e8);
    m.set(1, 1, 3, 4);
    expect([...data.subarray(6)]).toEqual([3, 4]);
  });

  it('never hands out a byte twice, and joins what is freed in any order', () => {
    const action = fc.record({
      owner: fc.nat(3),
      bytes: fc.oneof(fc.nat(2000), fc.nat(200_000), fc.constant(-1)),
    });
    const property = fc.property(fc.array(action, { maxLength: 80, size: 'max' }), (actions) => {
      const scopes = [new Scope(), new Scope(), new Scope(), new Scope()];
      let live: { owner: number; start: number; end: number }[] = [];
      for (const { owner, bytes } of actions) {
        if (bytes < 0) {
          scopes[owner].release();
          live = live.filter((block) => block.owner !== owner);
          continue;
        }
        const start = scopes[owner].allocate(bytes);
        expect(
          start % 16 === 0 && live.every((block) => block.end <= start || block.start >= start + bytes),
        ).toBe(true);
        live.push({ owner, start, end: start + bytes });
      }
      expect(bytesInUse()).toBe(scopes.reduce((sum, { bytes }) => sum + bytes, 0));
      for (const each of scopes) each.release();
      withScope((whole) => whole.allocate(MEMORY_LIMIT_BYTES));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('computes above 2 GiB', () => {
    scope.allocate(3e9);
    const a = randomMatrix(45, 45);
    expect(a.address).toBeGreaterThan(2 ** 31);
    expect(deviation(product(scope, a, a), plainProduct(a, a))).toBeLessThan(1e-13);
    expect(deviation(matrixOf(scope, sparseOperator(scope, sparseIdentity(7))), unit)).toBe(0);
    expect(generalEigen(scope, a).residual).toBeLessThan(1e-13);
    expect(hermitianEigen(scope, ring(12)).values[0]).toBeCloseTo(-2, 13);
  });

  it('refuses what cannot fit, and releases a scope whose work throws', () => {
    const tooMuch = (work: Scope) => [work.allocate(1e6), work.allocate(MEMORY_LIMIT_BYTES)];
    expect(() => withScope(tooMuch)).toThrow(OutOfMemoryError);
    expect(bytesInUse()).toBe(0);
    expect(() => scope.allocate(NaN)).toThrow(RangeError);
  });
});
