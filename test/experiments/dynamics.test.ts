import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { datasetOf, named, relativeError, tabulated } from '../support/measures.ts';
import { natural, range } from '../support/models.ts';

const t = range(0, 30, 61);
const twins = {
  kind: 'aggregate',
  sites: [{ energy: 20, name: 'left' }, { energy: 20 }],
  couplings: [{ sites: [1, 2], value: 0.4 }],
};

describe.each(['uf2', 'direct', 'rke'])('by %s', (propagator) => {
  test('dephasing damps the beats of a dimer as Haken and Strobl found, while both sites decay', async () => {
    const system = { ...twins, relaxation: { siteDephasingTime: 8, lifetime: 25 } };
    const populations = await datasetOf(
      natural(system, { kind: 'dynamics', initial: { site: 1 }, t }, { propagator }),
      'populations',
    );
    const beat = Math.sqrt(0.8 ** 2 - 1 / 64);
    const difference = (time) =>
      Math.exp(-time / 8) * (Math.cos(beat * time) + Math.sin(beat * time) / (8 * beat));
    expect(
      relativeError(
        populations,
        tabulated([t, [1, -1]], (time, sign) => (Math.exp(-time / 25) * (1 + sign * difference(time))) / 2),
      ),
    ).toBeLessThan(1e-5);
    expect(populations.axes[1]).toMatchObject({ name: 'site', entries: ['left', '2'] });
  });
});

test.each([
  [{ site: 1 }],
  [{ state: '10' }],
  [{ state: [{ im: 3 }, 0] }],
  [
    {
      state: [
        [1, 0],
        [0, 0],
      ],
    },
  ],
])('the start %j gives a complex coherence, and a real population', async (initial) => {
  const result = await runStudy(
    natural(twins, {
      kind: 'dynamics',
      initial,
      t,
      observables: {
        coherence: 'ad1 a2',
        right: [
          [0, 0],
          [0, 1],
        ],
      },
    }),
  );
  expect(
    relativeError(
      named(result, 'coherence'),
      tabulated([t], (time) => ({ re: 0, im: -Math.sin(0.8 * time) / 2 })),
    ),
  ).toBeLessThan(1e-6);
  expect(
    relativeError(
      named(result, 'right'),
      tabulated([t], (time) => Math.sin(0.4 * time) ** 2),
    ),
  ).toBeLessThan(1e-6);
  expect(named(result, 'right').im).toBeUndefined();
});

test('two excitations annihilate by a typed jump', async () => {
  const system = { ...twins, couplings: [], jumps: [{ operator: 'n1 a2', rate: 0.2 }] };
  const populations = await datasetOf(natural(system, { kind: 'dynamics', initial: { state: '11' }, t }));
  expect(
    relativeError(
      populations,
      tabulated([t, [0, 0.2]], (time, rate) => Math.exp(-rate * time)),
    ),
  ).toBeLessThan(1e-6);
});

test('a vertical excitation swings to the displaced minimum', async () => {
  const system = {
    kind: 'aggregate',
    sites: [{ energy: 20 }],
    modes: [{ site: 1, frequency: 1, huangRhys: 0.5, dampingTime: 10 }],
  };
  const position = await datasetOf(
    natural(system, { kind: 'dynamics', initial: { site: 1 }, t, observables: { q: 'b1 + bd1' } }),
    'q',
  );
  expect(
    relativeError(
      position,
      tabulated([t], (time) => -Math.SQRT2 * (1 - Math.exp(-time / 20) * Math.cos(time))),
    ),
  ).toBeLessThan(1e-3);
});

test('a closed dimer keeps its exciton populations, and its coherences turn at the splitting', async () => {
  const system = {
    kind: 'aggregate',
    sites: [{ energy: 20 }, { energy: 20 }],
    couplings: [{ sites: [1, 2], value: 0.5 }],
  };
  const t = [0, 0.7, 2];
  const experiment = { kind: 'dynamics', initial: { site: 1 }, t, excitons: true, coherences: true };
  const result = await runStudy(natural(system, experiment));
  const expected = {
    excitonPopulations: tabulated([t, [1, 2]], () => 0.5),
    excitonCoherences: tabulated([t], (time) => ({ re: Math.cos(time) / 2, im: Math.sin(time) / 2 })),
    coherences: tabulated([t], (time) => ({ re: 0, im: Math.sin(time) / 2 })),
  };
  for (const [name, values] of Object.entries(expected))
    expect(relativeError(named(result, name), values)).toBeLessThan(1e-6);
  expect(named(result, 'coherences').axes[1].entries).toEqual(['1–2']);
});
