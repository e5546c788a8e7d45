import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { exponentialWeights, nodeTimes } from '../../src-core/methods/propagators/panel-weights.ts';
import { matrixFrom } from '../../src-core/numerics/matrix.ts';
import { withScope } from '../../src-core/numerics/memory.ts';
import { datasetOf, relativeError, tabulated } from '../support/measures.ts';
import {
  acting,
  closedDimer,
  dimer,
  gaussian,
  impulsive,
  natural,
  range,
  REPHASING,
} from '../support/models.ts';
import { add, c, div, exp, mul } from '../support/oracle.ts';

test('panel weights solve dy/dt = z y + cos t for slow, fast and stiff modes', () => {
  const rate = fc.tuple(
    fc.constantFrom(0, 1e-9, 0.3, 3.9, 4.1, 40, 1e6),
    fc.double({ min: -30, max: 30, noNaN: true }),
  );
  const property = fc.property(rate, fc.double({ min: 0, max: 1, noNaN: true }), ([decay, turning], x) => {
    fc.pre(decay > 0.1 || Math.abs(Math.abs(turning) - 1) > 0.1);
    const z = c(-decay, turning);
    const particular = (time) =>
      div(add(mul(z, c(-Math.cos(time))), c(Math.sin(time))), add(mul(z, z), c(1)));
    const expected = add(particular(x), mul(exp(mul(z, c(x))), add(c(2), mul(c(-1), particular(0)))));
    withScope((scope) => {
      const weights = exponentialWeights(
        scope,
        matrixFrom(scope, 1, 1, () => z),
        { length: 1, frame: 0, nodes: 10, outputs: [x] },
      );
      const inputs = [2, ...nodeTimes({ start: 0, length: 1 }, 10).map(Math.cos)];
      const actual = inputs.map((value, k) => mul(c(value), weights.get(0, k))).reduce(add);
      expect(Math.hypot(actual.re - expected.re, actual.im - expected.im)).toBeLessThan(1e-9);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

describe('a Liouvillian with no eigenbasis', () => {
  const cascade = {
    kind: 'levels',
    count: 4,
    hamiltonian: [{ operator: '20 n2 + 20.4 n3 + 21 n4' }],
    dipole: { x: '|4><1| + 0.5 |3><1| + 0.2 |2><1|' },
    jumps: ['|3><4|', '|2><3|', '|1><2|'].map((operator) => ({ operator, rate: 0.3 })),
  };

  test('equal rates in a cascade give Poisson populations, at short and very long times', async () => {
    const t = [0, 1, 4, 10, 3e4];
    const result = await runStudy(
      natural(cascade, { kind: 'dynamics', initial: { site: 4 }, t }, { propagator: 'uf2', tolerance: 1e-8 }),
    );
    const poisson = (time, steps) => (Math.exp(-0.3 * time) * (0.3 * time) ** steps) / [1, 1, 2][steps];
    const expected = tabulated([t, [3, 2, 1, 0]], (time, steps) =>
      steps < 3 ? poisson(time, steps) : 1 - poisson(time, 0) - poisson(time, 1) - poisson(time, 2),
    );
    expect(result.settings.steppedDirectly).toBeDefined();
    expect(relativeError(result.datasets[0], expected)).toBeLessThan(1e-8);
  });

  test('UF² steps that block and diagonalises the others', async () => {
    const experiment = {
      kind: 'pump-probe',
      pump: gaussian({ carrier: 21 }),
      probe: gaussian(),
      delays: [0, 3, 12],
    };
    const run = (propagator) => datasetOf(natural(cascade, experiment, { propagator, tolerance: 1e-6 }));
    expect(relativeError(await run('uf2'), await run('direct'))).toBeLessThan(2e-6);
  });

  test.each([0, 1e-12, 1e-8, 1e-5, 1e-3])(
    'absorption %s from an exceptional point matches its closed form',
    async (offset) => {
      const coupling = 0.1 + offset;
      const sites = [
        { energy: 20, dipole: [1, 0, 0], lifetime: 2.5 },
        { energy: 20, dipole: [0, 0, 0] },
      ];
      const frequencies = range(19, 21, 41);
      const system = { kind: 'aggregate', sites, couplings: [{ sites: [1, 2], value: coupling }] };
      const study = natural(
        system,
        { kind: 'absorption', average: 'none', frequencies, t: [0] },
        { propagator: 'uf2', tolerance: 1e-7 },
      );
      const expected = tabulated([frequencies], (frequency) => {
        const s = c(0, 20 - frequency);
        return div(s, add(mul(s, add(s, c(0.2))), c(coupling ** 2)));
      });
      expect(relativeError(await datasetOf(study, 'lineshape'), expected)).toBeLessThan(1e-7);
    },
  );
});

describe('wavefunctions and density matrices agree for a closed, warm, vibronic dimer', () => {
  const system = { ...closedDimer, modes: [{ site: 1, frequency: 0.9, huangRhys: 0.3 }], maxQuanta: 2 };
  const grid = range(18.5, 21.5, 9);
  const spectral = { excitation: grid, detection: grid, broadening: 0.25 };
  const crossed = [gaussian({ polarization: 'y' }), gaussian({ polarization: 'magic' }), gaussian()];

  test.each([
    { kind: 'absorption', broadening: 0.1 },
    {
      kind: 'dynamics',
      initial: { site: 2 },
      t: [30, 0, 2.5],
      observables: { coherence: 'ad1 a2', position: 'b1 + bd1' },
    },
    {
      kind: 'polarization',
      pulses: acting(crossed, REPHASING),
      delays: [range(0, 30, 21), [0, 12]],
      t: range(-3, 20, 12),
    },
    { kind: 'pump-probe', pump: gaussian(), delays: [-6, 0.5, 9], detection: grid, broadening: 0.25 },
    { kind: 'pump-probe', order: 5, pump: impulsive(), probe: gaussian(), delays: [1, 9], integrated: true },
    { kind: '2d', waitingTimes: [0, 10], pulses: crossed, ...spectral },
    { kind: '2d-double-quantum', ...spectral, excitation: range(39, 42, 7) },
    { kind: '2d-fluorescence', waitingTimes: [3], average: 'none', ...spectral, broadening: 1.5 },
  ])('$kind', async (experiment) => {
    const [pure, mixed] = [
      await runStudy(natural(system, experiment, { propagator: 'wavefunction' })),
      await runStudy(natural(system, experiment, { propagator: 'uf2', tolerance: 1e-6 })),
    ];
    mixed.datasets.forEach((dataset, index) =>
      expect(relativeError(pure.datasets[index], dataset), dataset.name).toBeLessThan(1e-3),
    );
  });
});

describe('direct stepping and UF² agree in the frequency domain', () => {
  const system = { ...dimer, relaxation: { ...dimer.relaxation, lifetime: 30 } };
  test.each([
    { kind: 'absorption' },
    { kind: 'fluorescence' },
    { kind: 'pump-probe', pump: gaussian(), delays: [-6, -1, 0, 2, 400] },
    { kind: '2d', waitingTimes: [0, 5e3], pulses: gaussian() },
    { kind: '2d-fluorescence', waitingTimes: [4], excitation: range(19, 21, 9), detection: range(19, 21, 9) },
  ])('$kind', async (experiment) => {
    const exact = await datasetOf(natural(system, experiment, { propagator: 'uf2', tolerance: 1e-8 }));
    for (const tolerance of [1e-3, 1e-6]) {
      expect(
        relativeError(
          await datasetOf(natural(system, experiment, { propagator: 'direct', tolerance })),
          exact,
        ),
      ).toBeLessThan(tolerance);
    }
  });
});

describe('auto', () => {
  const pumpProbe = {
    kind: 'polarization',
    pulses: acting(gaussian(), [
      [1, 1],
      [1, 0],
    ]),
    delays: [[0, 10]],
    t: [0, 5],
  };
  const modes = [1, 2].map((site) => ({ site, frequency: 1, huangRhys: 0.02 }));

  test.each([
    ['uf2', dimer],
    ['direct', { ...dimer, modes, maxQuanta: 4 }],
    ['wavefunction', { ...closedDimer, temperature: 0, modes, maxQuanta: 6 }],
  ])('picks %s, and says why', async (name, system) => {
    const { settings } = await runStudy(natural(system, pumpProbe));
    expect(settings.propagator).toBe(name);
    expect(settings.propagatorReason).toMatch(/quickest/);
  });
});

test('too few points per pulse are used as given, with a warning and an honest error', async () => {
  const experiment = {
    kind: 'polarization',
    pulses: acting(gaussian(), REPHASING),
    delays: [[0, 2], [0]],
    t: range(-2, 8, 11),
  };
  const coarse = await runStudy(natural(dimer, experiment, { pulsePoints: 7 }));
  const error = relativeError(
    coarse.datasets[0],
    await datasetOf(natural(dimer, experiment, { tolerance: 1e-7 })),
  );
  expect(coarse.settings.pulsePoints).toBe(7);
  expect(coarse.warnings.join()).toMatch(/pulsePoints/);
  expect(coarse.errorEstimate / error).toBeGreaterThan(0.5);
  expect(coarse.errorEstimate / error).toBeLessThan(2);
});

test('a density matrix too large for a Taylor series gives what the wavefunction does', async () => {
  const sites = Array.from({ length: 66 }, (_, site) => ({ energy: 20 + 0.4 * Math.sin(site * site) }));
  const couplings = sites.slice(1).map((_, site) => ({ sites: [site + 1, site + 2], value: -0.5 }));
  const chain = { kind: 'aggregate', sites, couplings, maxExcitations: 1 };
  const experiments = [
    { kind: 'dynamics', initial: { site: 30 }, t: [0, 3, 40] },
    { kind: 'polarization', pulses: acting(gaussian(), REPHASING), delays: [[1], [0, 15]], t: [0, 5] },
  ];
  for (const experiment of experiments) {
    const [stepped, pure] = await Promise.all(
      ['direct', 'wavefunction'].map((propagator) =>
        datasetOf(natural(chain, experiment, { propagator, tolerance: 1e-5 })),
      ),
    );
    expect(relativeError(stepped, pure)).toBeLessThan(1e-5);
  }
});
