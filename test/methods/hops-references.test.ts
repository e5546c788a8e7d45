import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { ANGULAR, largestMiss } from '../support/bath-studies.ts';
import { chain, dimerMisses, fiveSiteStudy, vibronicDimer } from '../support/hops-studies.ts';
import { datasetOf, named, tabulated } from '../support/measures.ts';
import { natural } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

describe('the dimer of Chen et al. 2022, computed with QuTiP', () => {
  const dimer = reference('hops-dimer-response');
  const { expected, tolerance } = dimer;
  const absorption = (p, method, count = 81) =>
    natural(
      vibronicDimer(p),
      { kind: 'absorption', t: expected.t_absorption.slice(0, count), frequencies: [0], average: 'none' },
      { kind: 'hops', ...method },
    );

  test.each([
    [0.5, 10],
    [1.8, 20],
  ])('absorption without noise at p = %d', async (p, depth) => {
    const result = await runStudy(absorption(p, { depth, timeStep: 0.04 }));
    expect(result.settings.equation).toBe('linear, without noise');
    expect(largestMiss(named(result, 'correlation'), expected[`p=${p}`].absorption)).toBeLessThan(
      tolerance.deterministic_abs[`p=${p}`],
    );
  });

  test('automatic truncations meet the tolerance', async () => {
    const correlation = await datasetOf(absorption(0.5, {}), 'correlation');
    expect(largestMiss(correlation, expected['p=0.5'].absorption)).toBeLessThan(1e-3);
  });

  // The wrong conjugate of the noise misses by 0.15.
  test('absorption with noise', async () => {
    const method = { depth: 6, timeStep: 0.25, window: 10, trajectories: 2000 };
    const { re, im } = expected['p=0.5'].absorption;
    const correlation = await datasetOf(absorption(0.5, method, 41), 'correlation');
    expect(largestMiss(correlation, { re: re.slice(0, 41), im: im.slice(0, 41) })).toBeLessThan(0.06);
  });

  test.each([
    ['full', 400, {}],
    ['adaptive', 100, { auxiliaryError: 0.02, updateSteps: 4, earlySteps: 1 }],
  ])('all six pathways in the %s basis', async (basis, trajectories, more) => {
    const method = { kind: 'hops', depth: 7, timeStep: 0.25, basis, trajectories, ...more };
    const misses = await dimerMisses(dimer, 0.5, method, [[2], [1]]);
    expect(Object.keys(misses)).toHaveLength(6);
    for (const miss of Object.values(misses)) expect(miss).toBeLessThan((4 * 1.25) / Math.sqrt(trajectories));
  });
});

describe('the chain of Varvelo et al. 2021, computed with QuTiP', () => {
  const five = reference('hops-chain-populations');

  test.each([
    ['full', { depth: 6, basis: 'full' }, 11],
    ['adaptive', { depth: 10, auxiliaryError: 1e-3 }, 21],
  ])('populations and a coherence in the %s basis', async (_basis, method, count) => {
    const trajectories = 160;
    const result = await runStudy(fiveSiteStudy(five, { ...method, timeStep: 5, trajectories }, count));
    const { populations, rho_1_2: coherence } = five.expected;
    const allowed = 1 / Math.sqrt(trajectories);
    expect(largestMiss(named(result, 'populations'), { re: populations.slice(0, count) })).toBeLessThan(
      allowed,
    );
    const wanted = { re: coherence.re.slice(0, count), im: coherence.im.slice(0, count) };
    expect(largestMiss(named(result, 'coherence'), wanted)).toBeLessThan(allowed);
  });
});

describe('the absorption of Gera et al. 2023', () => {
  const absorption = (system, t, method) =>
    datasetOf(
      {
        system,
        experiment: { kind: 'absorption', t, frequencies: [0], average: 'none' },
        method: { kind: 'hops', window: 100, ...method },
      },
      'correlation',
    );
  const { model, expected } = reference('hops-workloads');
  const { modes, V } = model['chain4-absorption'];
  const { t, C } = expected['chain4-absorption ensemble mean'];

  test('four sites', async () => {
    expect(largestMiss(await absorption(chain(4, V, modes), t, { depth: 8, timeStep: 2 }), C)).toBeLessThan(
      2e-4,
    );
  });

  test('twice the edge and twice the inner site are the whole', async () => {
    const [edge, inner, whole] = await Promise.all(
      [[1], [2], undefined].map((excitedSites) =>
        absorption(chain(4, V, modes), t, { depth: 3, timeStep: 4, excitedSites }),
      ),
    );
    const sum = (key) => edge[key].map((value, at) => 2 * (value + inner[key][at]));
    expect(Math.abs(edge.re[1] - inner.re[1])).toBeGreaterThan(0.05);
    expect(largestMiss(whole, { re: sum('re'), im: sum('im') })).toBeLessThan(1e-10);
  });

  test('a perylene monomer has exp(−g(t))', async () => {
    const terms = [
      { g: 1.2e5, w: { re: 50, im: 170 } },
      { g: 1.6e6, w: { re: 100, im: 1550 } },
    ];
    const times = [0, 3, 10, 21, 40];
    const exact = tabulated([times], (time) => {
      let [re, im] = [0, 0];
      for (const { g, w } of terms) {
        const [x, y] = [w.re * ANGULAR * time, w.im * ANGULAR * time];
        const bracket = { re: Math.exp(-x) * Math.cos(y) + x - 1, im: y - Math.exp(-x) * Math.sin(y) };
        const [size, angle] = [g / (w.re ** 2 + w.im ** 2), -2 * Math.atan2(w.im, w.re)];
        re -= size * (bracket.re * Math.cos(angle) - bracket.im * Math.sin(angle));
        im -= size * (bracket.re * Math.sin(angle) + bracket.im * Math.cos(angle));
      }
      return { re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) };
    });
    expect(largestMiss(await absorption(chain(1, 0, terms), times, {}), exact)).toBeLessThan(1e-3);
  });
});
