import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { Auxiliaries } from '../../src-core/methods/hops/auxiliaries.ts';
import { memberCount } from '../../src-core/methods/hops/cost.ts';
import { Noise, noisePoints, NoiseSpectrum } from '../../src-core/methods/hops/noise.ts';
import { complex } from '../../src-core/numerics/complex.ts';
import { correlationAt } from '../../src-core/systems/baths/exponentials.ts';
import { readExample } from '../renderer/examples.ts';
import { drude, largestMiss } from '../support/bath-studies.ts';
import {
  chain,
  inStandardErrors,
  pathwayExperiment,
  vibronicDimer,
  workloadStudy,
} from '../support/hops-studies.ts';
import { datasetOf, named, normOf, relativeError } from '../support/measures.ts';
import { gaussian, impulsive, natural, range, REPHASING } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const hops = (more = {}) => ({ kind: 'hops', ...more });
const fromSite = (site, t, more = {}) => ({ kind: 'dynamics', initial: { site }, t, ...more });

/** Unlike sites with dipoles that are not parallel, in a weak bath. */
const heterodimer = {
  kind: 'aggregate',
  sites: [
    { energy: 19.7, dipole: [2, 0.4, 0], position: [0, 0, 0] },
    { energy: 20.4, dipole: [0.8, 1.6, 0.6], position: [1, 2, 3] },
  ],
  couplings: [{ sites: [1, 2], value: 0.3 }],
  baths: [{ kind: 'exponentials', terms: [{ g: 0.3, w: { re: 1, im: 0.5 } }] }],
};

test('the noise has the correlation C(t), and no other', () => {
  const terms = [
    { amplitude: complex(1), rate: complex(0.5, 1) },
    { amplitude: complex(0.5), rate: complex(1, -2) },
  ];
  const [bath, step, count] = [{ terms, remainder: 0 }, 0.1, 1500];
  const spectrum = new NoiseSpectrum(bath, step, noisePoints(bath, step, 3));
  const lags = [0, 0.33, 1, 2.5];
  const sums = lags.map(() => [0, 0, 0, 0]);
  const values = new Float64Array(4);
  for (let trajectory = 0; trajectory < count; trajectory++) {
    const sample = new Noise(() => spectrum, step, 1, trajectory).sampler([7]);
    lags.forEach((lag, at) => {
      sample(values, 0, 0.42 + lag);
      sample(values, 2, 0.42);
      // The samples are z*.
      const [a, b, c, d] = values;
      [a * c + b * d, a * d - b * c, a * c - b * d, a * d + b * c].forEach(
        (part, index) => (sums[at][index] += part / count),
      );
    });
  }
  lags.forEach((lag, at) => {
    const { re, im } = correlationAt(terms, lag);
    [re, im, 0, 0].forEach((wanted, index) => expect(Math.abs(sums[at][index] - wanted)).toBeLessThan(0.12));
  });
  expect(spectrum.clipped).toBe(0);
});

describe('filters', () => {
  const mode = (more = {}) => ({ amplitude: complex(1), rate: complex(1), weight: 1, filters: [], ...more });
  const [triangular, longEdge] = ['triangular', 'long-edge'].map((kind) => ({
    kind,
    fasterThan: 1,
    depth: 2,
  }));

  test.each([
    ['none', {}, () => true],
    ['markovian', { markovian: true }, (slow, a, b) => a + b === 0 || slow + a + b === 1],
    ['triangular', { filters: [triangular] }, (_slow, a, b) => a + b <= 2],
    [
      'long-edge',
      { filters: [longEdge] },
      (slow, a, b) => a + b === 0 || slow + a + b <= 2 || slow + Math.min(a, b) === 0,
    ],
  ])('%s keeps what its definition says', (_name, fast, keeps) => {
    const [modes, depth] = [[mode(fast), mode(), mode(fast)], 5];
    const quanta = range(0, depth, depth + 1);
    const wanted = quanta.flatMap((a) =>
      quanta.flatMap((slow) =>
        quanta.filter((b) => a + slow + b <= depth && keeps(slow, a, b)).map((b) => `${[a, slow, b]}`),
      ),
    );
    const found = new Auxiliaries(modes, depth)
      .all()
      .map((member) => `${[0, 1, 2].map((own) => member.quanta[member.modes.indexOf(own)] ?? 0)}`);
    expect(found.toSorted()).toEqual(wanted.toSorted());
    expect(memberCount(modes, depth)).toBeGreaterThanOrEqual(found.length);
  });

  test('they and the low-temperature correction shrink a cold hierarchy and keep its spectrum', async () => {
    const system = { ...chain(2, 50, []), temperature: 100, baths: [drude(30, 100)] };
    const experiment = { kind: 'absorption', t: range(0, 200, 11), frequencies: [0], average: 'none' };
    const run = (more) =>
      runStudy({
        system,
        experiment,
        method: hops({ depth: 5, matsubaraTerms: 2, timeStep: 4, window: 100, ...more }),
      });
    const exact = await datasetOf(
      { system, experiment, method: { kind: 'heom', depth: 5, matsubaraTerms: 2 } },
      'correlation',
    );
    const whole = await run({});
    expect(relativeError(named(whole, 'correlation'), exact)).toBeLessThan(2e-3);
    for (const more of [
      { lowTemperatureCorrection: 20 },
      ...['markovian', 'triangular', 'long-edge'].map((kind) => ({
        filters: [{ kind, fasterThan: 20, depth: 2 }],
      })),
    ]) {
      const result = await run(more);
      expect(result.settings.auxiliaries).toBeLessThan(whole.settings.auxiliaries / 2);
      expect(relativeError(named(result, 'correlation'), exact)).toBeLessThan(0.02);
    }
  });
});

describe('one record of noise', () => {
  const slowChain = workloadStudy(reference('hops-workloads').model['chain4-full']).system;
  const trajectory = (more, system = slowChain) =>
    runStudy({
      system,
      experiment: fromSite(2, range(0, 300, 16)),
      method: hops({ depth: 7, timeStep: 2, singleTrajectory: 3, basis: 'full', details: true, ...more }),
    });

  test('the normalized and the nonlinear equation agree', async () => {
    const [normalized, nonlinear] = await Promise.all([
      trajectory({}),
      trajectory({ equation: 'nonlinear' }),
    ]);
    expect(largestMiss(nonlinear.datasets[0], normalized.datasets[0])).toBeLessThan(1e-3);
    expect(normalized.warnings).toEqual([expect.stringContaining('single trajectory')]);
  });

  test('an adaptive trajectory approaches the full one', async () => {
    const full = await trajectory({});
    const runs = await Promise.all(
      [3e-3, 1e-4, 1e-6].map((auxiliaryError) => trajectory({ basis: 'adaptive', auxiliaryError })),
    );
    const misses = runs.map((run) => largestMiss(run.datasets[0], full.datasets[0]));
    expect(misses[1]).toBeLessThan(misses[0] / 4);
    expect(misses[2]).toBeLessThan(Math.min(misses[1] / 4, 1e-3));
    expect(runs[0].settings.auxiliaries).toBeLessThan(full.settings.auxiliaries / 4);
  });

  test('100 and 10 000 sites give the same trajectory in the same basis', async () => {
    const [small, large] = await Promise.all(
      [100, 10_000].map((count) =>
        trajectory({ basis: 'adaptive', auxiliaryError: 1e-3 }, chain(count, 50, slowChain.baths[0].terms)),
      ),
    );
    for (const name of ['basisStates', 'basisAuxiliaries', 'participationRatio'])
      expect(relativeError(named(large, name), named(small, name))).toBeLessThan(1e-9);
    expect(Math.max(...named(large, 'basisStates').re)).toBeLessThan(12);
  });
});

describe('agreement with HEOM, within the standard error', () => {
  const fifthOrder = [
    [0, 1],
    [1, 0],
    [1, 0],
    [0, 1],
    [1, 0],
  ];
  const circular = [1, { re: 0, im: 1 }, 0];
  const threeLevels = {
    ...heterodimer,
    sites: heterodimer.sites.map((site) => ({ ...site, anharmonicity: 0.5 })),
  };
  const warm = { ...heterodimer, temperature: 1.5, baths: [drude(0.2, 1)] };
  const shared = { ...heterodimer, baths: [{ ...heterodimer.baths[0], correlation: -0.5 }] };
  const grid = range(18.5, 21.5, 7);
  const delays = [[0.7], [0, 1.5], range(0, 3, 7)];

  test.each([
    ['the linear equation', heterodimer, fromSite(1, range(0, 4, 9)), { equation: 'linear' }],
    [
      'a mixed start in a shared bath',
      shared,
      {
        ...fromSite(1, range(0, 6, 7)),
        initial: {
          state: [
            [0.7, 0.3],
            [0.3, 0.3],
          ],
        },
      },
      {},
    ],
    [
      'two excitations',
      threeLevels,
      { ...fromSite(1, range(0, 6, 7)), initial: { state: '20' } },
      { basis: 'adaptive', auxiliaryError: 0.01 },
    ],
    ['a thermal bath with a terminator', warm, fromSite(2, range(0, 10, 6)), {}],
    [
      'absorption by clusters',
      heterodimer,
      { kind: 'absorption', frequencies: grid, t: [0], broadening: 0.3 },
      { clusterSize: 1 },
    ],
    [
      'circular dichroism',
      heterodimer,
      { kind: 'circular-dichroism', frequencies: grid, t: [0], broadening: 0.3 },
      {},
    ],
    ['fluorescence', warm, { kind: 'fluorescence', frequencies: grid, t: [0], broadening: 0.3 }, {}],
    ['an isotropic echo', heterodimer, pathwayExperiment(REPHASING, delays, { average: 'isotropic' }), {}],
    [
      'circular light',
      heterodimer,
      {
        ...pathwayExperiment(REPHASING, delays),
        pulses: REPHASING.map((interactions) => impulsive({ interactions, polarization: circular })),
      },
      {},
    ],
    [
      'the fifth order',
      threeLevels,
      {
        ...pathwayExperiment(fifthOrder, delays, {
          split: 'none',
          diagrams: ['Bu1 Ku2 Ku3 Bu4 Bd5', 'Bu1 Bd2 Ku3 Kd4 Ku5'],
        }),
        delays: [[0.5], [0.5], [0.5], [0.5]],
      },
      {},
    ],
    [
      'pump-probe',
      heterodimer,
      { kind: 'pump-probe', delays: [0.5, 2], detection: grid, broadening: 0.5, average: 'none' },
      {},
    ],
  ])('%s', async (_name, system, experiment, more) => {
    const exact = await datasetOf(natural(system, experiment, { kind: 'heom', depth: 4, tolerance: 0.005 }));
    const sampled = await datasetOf(
      natural(system, experiment, hops({ depth: 4, timeStep: 0.25, trajectories: 256, ...more })),
    );
    expect(inStandardErrors(sampled, exact)).toBeLessThan(2.5);
    expect(normOf({ re: sampled.standardError, im: undefined })).toBeLessThan(0.2 * normOf(exact));
  });

  // Without a bath the noise is zero, and what is left is the sampling of the response and its convolution.
  test.each([
    ['impulses', {}],
    ['finite pulses', { pulses: gaussian({ sigma: 0.3 }) }],
  ])('a 2D spectrum without baths, by %s', async (_name, more) => {
    const experiment = {
      kind: '2d',
      waitingTimes: [2],
      excitation: grid,
      detection: grid,
      broadening: 0.8,
      average: 'none',
      ...more,
    };
    const system = { ...heterodimer, baths: [], biexcitonShifts: [{ sites: [1, 2], value: -0.4 }] };
    const sampled = await datasetOf(natural(system, experiment, hops({ singleTrajectory: 1 })));
    expect(relativeError(sampled, await datasetOf(natural(system, experiment)))).toBeLessThan(0.02);
  });
});

test('the error falls as 1/√N, and the standard error says how large it is', async () => {
  const study = (method) => natural(vibronicDimer(0.3), fromSite(1, range(0, 6, 7)), method);
  const exact = await datasetOf(study({ kind: 'heom', depth: 6 }));
  const meanSquares = async (trajectories) => {
    const sums = { actual: 0, reported: 0 };
    for (let seed = 1; seed <= 12; seed++) {
      const sampled = await datasetOf(study(hops({ depth: 4, timeStep: 0.5, trajectories, seed })));
      sums.actual += (relativeError(sampled, exact) * normOf(exact)) ** 2;
      sums.reported += normOf({ re: sampled.standardError, im: undefined }) ** 2;
    }
    return sums;
  };
  const [few, many] = [await meanSquares(32), await meanSquares(288)];
  expect(Math.sqrt(few.reported / many.reported)).toBeCloseTo(3, 0);
  for (const { actual, reported } of [few, many])
    expect(Math.abs(Math.log(actual / reported) / 2)).toBeLessThan(0.4);
});

test('a bath is displaced by −2λ under its excitation', async () => {
  const system = { ...chain(1, 0, []), temperature: 300, baths: [drude(40, 50)] };
  const result = await runStudy({
    system,
    experiment: fromSite(1, [0, 50, 400]),
    method: hops({ singleTrajectory: 1, details: true }),
  });
  const wanted = [0, 1, 8].map((decays) => -80 * (1 - Math.exp(-decays)));
  expect(largestMiss(named(result, 'bathCoordinates'), { re: wanted })).toBeLessThan(0.01);
  expect([...named(result, 'participationRatio').re]).toEqual([1, 1, 1]);
});

test('charges separate at first as they would without a bath', async () => {
  const { system, parameters } = readExample('charge-separation');
  const study = { parameters, system, experiment: fromSite(1, range(0, 12, 7), { spreading: true }) };
  const free = await datasetOf({ ...study, system: { ...system, baths: [] } }, 'distance');
  const method = hops({ depth: 2, timeStep: 1, trajectories: 32, auxiliaryError: 0.01 });
  expect(relativeError(await datasetOf({ ...study, method }, 'distance'), free)).toBeLessThan(0.06);
});

test('it can be the source of a memory kernel', async () => {
  const study = (method) => natural(heterodimer, fromSite(1, range(0, 12, 7)), method);
  const source = hops({ depth: 3, timeStep: 0.25, trajectories: 600 });
  const long = await datasetOf(study({ kind: 'gqme', source, subset: 'all', step: 0.25, memoryTime: 3 }));
  expect(relativeError(long, await datasetOf(study({ kind: 'heom' })))).toBeLessThan(0.08);
});

describe('what it says', () => {
  const short = fromSite(1, [0, 100, 200]);
  const hot = { ...chain(2, 50, []), temperature: 295, baths: [drude(50, 106)] };
  const runWith = (more) =>
    runStudy({
      system: hot,
      experiment: short,
      method: hops({ trajectories: 2, tolerance: 0.02, timeStep: 2, depth: 8, ...more }),
    });

  test('too small a depth is noticed', async () => {
    expect((await runWith({ depth: 2 })).warnings.join()).toMatch(/Depth 3 in place of 2 changes/);
    expect((await runWith({})).warnings.join()).not.toMatch(/Depth/);
  });

  test('clipped noise is reported, and a slow enough fast mode avoids it', async () => {
    const [bare, repaired] = await Promise.all(
      [{}, { fastModeTime: 10.6 }].map((more) => runWith({ expansion: 'high-temperature', ...more })),
    );
    expect(bare.settings.noiseClipped).toBeGreaterThan(0.01);
    expect(bare.warnings.join()).toMatch(/clipped/);
    expect(repaired.settings.noiseClipped).toBe(0);
  });

  test.each([
    [{ ...hot, relaxation: { lifetime: 1000 } }, short, {}, /only from baths/],
    [hot, { kind: 'steady-state' }, {}, /"hops"|lindblad/],
    [hot, short, { equation: 'linear', basis: 'adaptive' }, /no adaptive basis/],
    [hot, { kind: 'absorption' }, { excitedSites: [3] }, /site 3 does not exist/],
    [
      { ...chain(300, 50, []), temperature: 295, baths: hot.baths },
      short,
      { basis: 'full', depth: 10 },
      /"basis": "adaptive"/,
    ],
    [
      {
        kind: 'levels',
        hamiltonian: [
          {
            operator: [
              [0, 0],
              [0, 100],
            ],
          },
        ],
        temperature: 300,
        baths: [
          {
            ...drude(10, 50),
            operator: [
              [0, 1],
              [1, 0],
            ],
          },
        ],
      },
      short,
      {},
      /diagonal operators/,
    ],
  ])('refusal %#', async (system, experiment, more, message) => {
    await expect(runStudy({ system, experiment, method: hops(more) })).rejects.toThrow(message);
  });

  test('the estimate does not grow with the aggregate', () => {
    const [small, large] = [100, 10_000].map((count) =>
      estimateStudy({
        system: { ...chain(count, 50, []), temperature: 295, baths: hot.baths },
        experiment: short,
        method: hops(),
      }),
    );
    expect(large.seconds).toBeLessThan(1.5 * small.seconds);
    expect(large.bytes).toBeLessThan(5e8);
  });
});
