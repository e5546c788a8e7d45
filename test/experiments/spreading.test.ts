import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { chain } from '../support/hops-studies.ts';
import { named, relativeError } from '../support/measures.ts';
import { natural, range } from '../support/models.ts';

const row = (count, more = {}) => ({ ...chain(count, 1, []), baths: [], ...more });
const spreading = (initial, t) => ({ kind: 'dynamics', initial, t, spreading: true });

test.each(['lindblad', 'hops'])('a free exciton has ⟨r²⟩ = 2 (V a t)², by %s', async (kind) => {
  const sites = range(0, 30, 31).map((at) => ({ energy: 0, position: [3 * at, 4 * at, 0] }));
  const t = [0, 1, 2, 4];
  const method = kind === 'hops' ? { kind, singleTrajectory: 1, timeStep: 0.05 } : { kind };
  const result = await runStudy(natural(row(31, { sites }), spreading({ site: 16 }, t), method));
  expect(
    relativeError(named(result, 'meanSquaredDisplacement'), { re: t.map((time) => 50 * time ** 2) }),
  ).toBeLessThan(1e-3);
  expect(relativeError(named(result, 'diffusionCoefficient'), { re: [0, 25, 75, 150] })).toBeLessThan(1e-3);
});

test('with site dephasing at the rate Γ, D tends to 2V²/Γ', async () => {
  const jumps = range(1, 21, 21).map((site) => ({ operator: `n${site}`, rate: 8 }));
  const result = await runStudy(natural(row(21, { jumps }), spreading({ site: 11 }, [0, 2, 4])));
  expect(named(result, 'diffusionCoefficient').re[2]).toBeCloseTo(0.25, 3);
  expect(named(result, 'distance').re[2]).toBeLessThan(
    Math.sqrt(named(result, 'meanSquaredDisplacement').re[2]),
  );
});

test('an electron that hops away from a fixed hole', async () => {
  const system = row(3, { couplings: [{ sites: [2, 3], value: 1 }] });
  const t = [0, 0.5, 1];
  const result = await runStudy(natural(system, spreading({ state: '110' }, t)));
  expect(
    relativeError(named(result, 'separation'), { re: t.map((time) => 1 + Math.sin(time) ** 2) }),
  ).toBeLessThan(1e-3);
});

test('it needs a place to measure from', async () => {
  await expect(runStudy(natural(row(3), spreading({ exciton: 1 }, [0])))).rejects.toThrow(/initial "site"/);
});
