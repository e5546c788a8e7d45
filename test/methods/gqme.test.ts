import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { ANGULAR, drude, heterodimer, largestMiss } from '../support/bath-studies.ts';
import { datasetOf, named, normOf, relativeError } from '../support/measures.ts';
import { closedDimer, natural, range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const system = heterodimer(reference('heom-dimer-spectra').model);
const source = { kind: 'heom', depth: 5, padeTerms: 0 };
const gqme = (more = {}) => ({ kind: 'gqme', source, ...more });
const dynamics = (end, more = {}) => ({
  kind: 'dynamics',
  initial: { site: 1 },
  t: range(0, end, 41),
  observables: { rho12: 'ad2 a1' },
  ...more,
});

describe('with inputs from HEOM', () => {
  const SUBSETS = {
    all: 'all',
    populations: 'populations',
    first: [[1, 1]],
    second: [[2, 2]],
    mixed: [
      [1, 1],
      [1, 2],
      [2, 2],
    ],
  };

  test.each(Object.keys(SUBSETS))(
    'the subset "%s" returns them, and has an inhomogeneous term only if it lacks the start',
    async (name) => {
      const experiment = dynamics(500);
      const direct = await runStudy({ system, experiment, method: source });
      const result = await runStudy({
        system,
        experiment,
        method: gqme({ subset: SUBSETS[name], memoryTime: 500, step: 1 }),
      });
      for (const dataset of direct.datasets)
        expect(largestMiss(named(result, dataset.name), dataset)).toBeLessThan(1e-5);
      expect(normOf(named(result, 'inhomogeneous')) > 1e-7).toBe(name === 'second');
      if (SUBSETS[name].length === 1)
        expect(named(result, 'kernel').re[0] / (2 * (80 * ANGULAR) ** 2)).toBeCloseTo(1, 3);
    },
  );

  test.each([
    ['all', {}],
    ['populations', {}],
    [
      'populations',
      {
        basis: [
          [12400, -80],
          [-80, 12600],
        ],
      },
    ],
  ])('"%s" finds its memory, and goes far beyond it within the tolerance', async (subset, more) => {
    const experiment = dynamics(8000, { t: [...range(0, 400, 9), 3000, 8000] });
    const result = await runStudy({ system, experiment, method: gqme({ subset, ...more }) });
    const direct = await runStudy({ system, experiment, method: source });
    for (const dataset of direct.datasets)
      expect(relativeError(named(result, dataset.name), dataset)).toBeLessThan(1e-3);
    expect(result.settings.memoryTime).toBeLessThan(1500);
    expect(result.warnings).toEqual([]);
  });

  test('a memory that is too short is warned of', async () => {
    const { warnings } = await runStudy({
      system,
      experiment: dynamics(3000),
      method: gqme({ memoryTime: 60 }),
    });
    expect(warnings.join()).toMatch(/last quarter of the memory still changes/);
  });

  test.each(['absorption', 'circular-dichroism'])('%s', async (kind) => {
    const study = { system: { ...system, temperature: 77 }, experiment: { kind, t: range(0, 600, 31) } };
    const cold = { kind: 'heom', depth: 4, padeTerms: 1 };
    const [result, direct] = await Promise.all(
      [gqme({ source: cold }), cold].map((method) => runStudy({ ...study, method })),
    );
    for (const dataset of direct.datasets)
      expect(relativeError(named(result, dataset.name), dataset)).toBeLessThan(1e-3);
  });
});

test('a Lindblad equation has no memory, and for populations alone the kernel of Haken and Strobl', async () => {
  const lossy = { ...closedDimer, relaxation: { siteDephasingTime: 2 } };
  const kernelOf = (subset) =>
    datasetOf(
      natural(lossy, dynamics(10), gqme({ source: { kind: 'lindblad' }, subset, step: 0.02, memoryTime: 4 })),
      'kernel',
    );
  expect(normOf(await kernelOf('all'))).toBeLessThan(1e-6);
  const { re, axes } = await kernelOf('populations');
  const exact = [...axes[2].values].map((time) => 2 * 0.35 ** 2 * Math.exp(-time) * Math.cos(0.9 * time));
  expect(relativeError({ re: re.slice(0, exact.length) }, { re: exact })).toBeLessThan(1e-3);
});

describe('spin-boson model 1 of Mulvihill and Geva 2022', () => {
  const z = [
    [1, 0],
    [0, -1],
  ];
  const model = {
    kind: 'levels',
    hamiltonian: [
      {
        operator: [
          [1, 1],
          [1, -1],
        ],
      },
    ],
    temperature: 0.2,
    baths: [{ kind: 'ohmic', reorganization: 0.05, cutoff: 1, operator: z }],
  };
  const experiment = { kind: 'dynamics', initial: { state: 1 }, t: [1, 2, 3, 5, 10, 15], observables: { z } };
  const exact = { re: [0.023, 0.733, 0.143, 0.292, -0.071, 0.078] };
  const missBy = async (method) =>
    largestMiss(await datasetOf(natural(model, experiment, method), 'z'), exact);

  test('HEOM gives the populations computed with QuTiP', async () => {
    expect(await missBy({ kind: 'heom' })).toBeLessThan(2e-3);
  });

  test('a GQME comes closer to them than the semiclassical dynamics that feeds it', async () => {
    const lscii = { kind: 'lscii', trajectories: 8000 };
    const [direct, throughKernel] = [await missBy(lscii), await missBy(gqme({ source: lscii }))];
    expect(throughKernel).toBeLessThan(0.75 * direct);
  });
});

test('semiclassical dynamics is exact for pure dephasing, within its standard error', async () => {
  const levels = {
    kind: 'levels',
    hamiltonian: [
      {
        operator: [
          [0.5, 0],
          [0, -0.5],
        ],
      },
    ],
    temperature: 1,
    baths: [
      {
        ...drude(0.1, 1),
        operator: [
          [1, 0],
          [0, -1],
        ],
      },
    ],
  };
  const experiment = {
    kind: 'dynamics',
    initial: { state: [Math.SQRT1_2, Math.SQRT1_2] },
    t: range(0, 3, 7),
    observables: {
      x: [
        [0, 1],
        [1, 0],
      ],
    },
  };
  const sampled = await datasetOf(natural(levels, experiment, { kind: 'lscii', trajectories: 8000 }), 'x');
  const exact = await datasetOf(natural(levels, experiment, { kind: 'heom' }), 'x');
  expect(
    Math.max(...sampled.re.map((value, at) => Math.abs(value - exact.re[at]) / sampled.standardError[at])),
  ).toBeLessThan(3.5);
  expect(Math.max(...sampled.standardError)).toBeLessThan(0.05);
});

test.each([
  [{ kind: '2d', waitingTimes: [0] }, {}, /"gqme" gives dynamics and linear absorption/],
  [dynamics(100), { subset: [[1, 3]] }, /subset\[#1\]: does not exist/],
  [
    dynamics(100),
    {
      basis: [
        [1, 2],
        [3, 4],
      ],
    },
    /basis: must be a symmetric matrix/,
  ],
])('what cannot be done is refused: %#', async (experiment, more, message) => {
  await expect(runStudy({ system, experiment, method: gqme(more) })).rejects.toThrow(message);
});
