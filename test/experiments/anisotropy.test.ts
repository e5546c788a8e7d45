import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { combination, datasetOf, entryOf, named, relativeError, tabulated } from '../support/measures.ts';
import { dimer, gaussian, monomer, natural, range } from '../support/models.ts';

const RESOLVED = 'time-resolved-fluorescence';
const detection = range(19, 21, 9);

describe('time-resolved fluorescence', () => {
  test('is the excited population times the stationary spectrum, and decays with the lifetime', async () => {
    const system = { ...monomer, relaxation: { ...monomer.relaxation, lifetime: 10 } };
    const stationary = await datasetOf(natural(system, { kind: 'fluorescence', frequencies: detection }));
    const delays = [-1, 0, 5, 20];
    const result = await runStudy(natural(system, { kind: RESOLVED, delays, detection }));
    const population = (delay) => (delay < 0 ? 0 : Math.exp(-delay / 10) / 3);
    const expected = tabulated(
      [delays, [...detection.keys()]],
      (delay, at) => population(delay) * stationary.re[at],
    );
    expect(relativeError(result.datasets[0], expected)).toBeLessThan(1e-9);
    const area = 0.25 * stationary.re.reduce((a, b) => a + b, -(stationary.re[0] + stationary.re[8]) / 2);
    const intensity = tabulated([delays], (delay) => population(delay) * area);
    expect(relativeError(named(result, 'intensity'), intensity)).toBeLessThan(1e-9);
  });

  test('after a finite pump is the stimulated emission of pump-probe', async () => {
    const shared = { pump: gaussian(), delays: [8], detection };
    const probe = { shape: 'impulsive', polarization: 'magic' };
    const parts = await datasetOf(
      natural(dimer, { kind: 'pump-probe', ...shared, probe, split: 'pathway' }),
      'signalByPathway',
    );
    const expected = { re: entryOf(parts, 1).re.map((value, at) => -value * detection[at] ** 3) };
    const spectrum = await datasetOf(natural(dimer, { kind: RESOLVED, ...shared }));
    expect(relativeError(spectrum, expected)).toBeLessThan(1e-3);
  });
});

describe('anisotropy', () => {
  test.each([
    { kind: 'pump-probe', anisotropy: true, delays: [3], detection, split: 'pathway' },
    {
      kind: 'pump-probe',
      anisotropy: true,
      delays: [3],
      integrated: true,
      pump: gaussian(),
      probe: gaussian(),
    },
    { kind: RESOLVED, anisotropy: true, delays: [3], detection },
    { kind: 'fluorescence-anisotropy', excitation: detection },
  ])('of one dipole is 0.4, in $kind', async (experiment) => {
    const system = { ...monomer, sites: [{ energy: 20, dipole: [0.3, -1, 0.5] }] };
    const { name, re } = await datasetOf(natural(system, experiment));
    expect(name).toBe('anisotropy');
    expect([...re]).toEqual([...re].map(() => expect.closeTo(0.4, 6)));
  });

  const angle = 1.1;
  const transferred = 0.2 * (3 * Math.cos(angle) ** 2 - 1);
  const pair = {
    kind: 'aggregate',
    sites: [
      { energy: 20, dipole: [1, 0, 0] },
      { energy: 60, dipole: [Math.cos(angle), Math.sin(angle), 0] },
    ],
    relaxation: { opticalDephasingTime: 100, transferTime: 40 },
  };

  test('falls to 0.4 P₂(cos θ) when the excitation moves to another dipole', async () => {
    const stationary = { kind: 'fluorescence-anisotropy', excitation: [20, 60], detection: [20] };
    expect(
      relativeError(await datasetOf(natural(pair, stationary)), { re: [0.4, transferred] }),
    ).toBeLessThan(1e-5);
    const pump = gaussian({ carrier: 60, sigma: 0.5 });
    const resolved = { kind: RESOLVED, anisotropy: true, pump, delays: [400], detection: [20] };
    expect((await datasetOf(natural(pair, resolved))).re[0]).toBeCloseTo(transferred, 4);
  });

  test('is formed after the disorder average, and its standard error is honest', async () => {
    const system = { ...dimer, sites: dimer.sites.map((site) => ({ ...site, disorder: 0.4 })) };
    const experiment = { kind: RESOLVED, anisotropy: true, delays: [4], detection: [19.5, 20, 20.5] };
    const runs = [];
    for (let seed = 1; seed <= 8; seed++)
      runs.push(await runStudy(natural(system, experiment, { samples: 16, seed })));
    const [parallel, perpendicular] = ['parallel', 'perpendicular'].map((name) => named(runs[0], name));
    const total = combination([1, parallel], [2, perpendicular]).re;
    const expected = { re: total.map((value, at) => (parallel.re[at] - perpendicular.re[at]) / value) };
    expect(relativeError(runs[0].datasets[0], expected)).toBeLessThan(1e-12);
    const ratios = runs.map((run) => run.datasets[0]);
    const mean = combination(...ratios.map((ratio) => [1 / 8, ratio])).re;
    const scatter =
      Math.hypot(...ratios.flatMap(({ re }) => mean.map((value, at) => re[at] - value))) / Math.sqrt(7);
    const claimed = Math.hypot(...ratios.flatMap(({ standardError }) => [...standardError])) / Math.sqrt(8);
    expect(claimed / scatter).toBeGreaterThan(0.6);
    expect(claimed / scatter).toBeLessThan(1.6);
  });

  test('is left out where there is no signal, in a sweep too', async () => {
    const system = { ...monomer, sites: [{ energy: 'E' }] };
    const experiment = { kind: RESOLVED, anisotropy: true, delays: [-1, 1], detection: [20] };
    const { re } = await datasetOf({ ...natural(system, experiment), sweep: { E: [20, 20.1] } });
    expect([...re]).toEqual([NaN, expect.closeTo(0.4, 9), NaN, expect.closeTo(0.4, 9)]);
  });
});

test.each([
  { kind: RESOLVED, delays: [0, 1, 6], detection },
  { kind: 'fluorescence-anisotropy', excitation: detection, detection },
  { kind: 'linear-dichroism', frequencies: detection, t: [0, 1] },
])('$kind of a monomer with a bath is the same by cumulant theory and HEOM', async (experiment) => {
  const baths = [{ kind: 'drude', reorganization: 0.2, correlationTime: 2 }];
  const study = natural({ ...monomer, relaxation: {}, temperature: 1, baths }, experiment);
  const { datasets, warnings } = await runStudy({ ...study, compare: ['heom', 'cumulant'] });
  expect(warnings).toEqual([]);
  const signal = datasets.find(({ name }) => name === 'spectrum' || name === 'parallel');
  expect(relativeError(entryOf(signal, 1), entryOf(signal, 0))).toBeLessThan(2e-3);
});
