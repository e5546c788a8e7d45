import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { aggregateWith, ANGULAR, drude, heterodimer, largestMiss, turned } from '../support/bath-studies.ts';
import { datasetOf, named, relativeError } from '../support/measures.ts';
import { range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const { model, expected, tolerance } = reference('redfield-dimer');
const system = heterodimer(model);

describe.each([
  ['secular', 'uf2'],
  ['full', 'uf2'],
  ['full', 'direct'],
])('the %s tensor by %s, against QuTiP', (form, propagator) => {
  const method = { kind: 'redfield', secular: form === 'secular', propagator, tolerance: 1e-5 };

  test('populations and coherence', async () => {
    const experiment = {
      kind: 'dynamics',
      initial: { site: 1 },
      t: expected.t_fs,
      observables: { rho12: 'ad2 a1' },
    };
    const result = await runStudy({ system, experiment, method });
    expect(largestMiss(named(result, 'populations'), { re: expected[form].populations })).toBeLessThan(
      tolerance.absolute,
    );
    expect(largestMiss(named(result, 'rho12'), expected[form].rho12)).toBeLessThan(tolerance.absolute);
  });

  test.each([
    ['rho_1g', 'x'],
    ['rho_2g', 'y'],
  ])('%s', async (name, analyzer) => {
    const t = expected.t_optical_fs;
    const sites = system.sites.map((site, index) => ({ ...site, dipole: [1 - index, index, 0] }));
    const experiment = {
      kind: 'polarization',
      pulses: [{ shape: 'impulsive', interactions: [1, 0] }],
      t,
      analyzer,
      average: 'none',
    };
    const polarization = await datasetOf({ system: { ...system, sites }, experiment, method });
    const coherence = turned(polarization, (at) => 12500 * ANGULAR * t[at] - Math.PI / 2);
    expect(largestMiss(coherence, expected[form][name])).toBeLessThan(tolerance.absolute);
  });
});

describe('for a weak, fast bath', () => {
  const ring = [
    [12400, -60, -60],
    [-60, 12400, -60],
    [-60, -60, 12400],
  ];
  const dipoleAt = (site) => ({ dipole: [Math.cos(2.1 * site), Math.sin(2.1 * site), 0.5] });
  const weak = (hamiltonian) =>
    aggregateWith(
      hamiltonian,
      { temperature: 300, baths: [drude(4, 8)], relaxation: { lifetime: 2000 } },
      dipoleAt,
    );
  const frequencies = range(12200, 12700, 26);
  const twoDimensional = {
    kind: '2d',
    waitingTimes: [0, 300],
    excitation: frequencies,
    detection: frequencies,
  };
  const exact = { kind: 'heom', depth: 2, padeTerms: 3 };

  test.each([
    ['a dimer', model.hamiltonian, twoDimensional],
    ['a ring with degenerate excitons', ring, { kind: 'fluorescence', frequencies, t: [0] }],
  ])(
    'the full tensor with its Lamb shift gives what HEOM does: %s',
    async (_name, hamiltonian, experiment) => {
      const study = { system: weak(hamiltonian), experiment };
      const result = await runStudy({
        ...study,
        method: { kind: 'redfield', secular: false, lambShift: true },
      });
      expect(relativeError(result.datasets[0], await datasetOf({ ...study, method: exact }))).toBeLessThan(
        0.02,
      );
      expect(result.warnings.filter((warning) => /Redfield/.test(warning))).toEqual([]);
    },
  );

  test('the secular tensor does not depend on the order of the sites of a degenerate ring', async () => {
    const forwards = weak(ring);
    const backwards = { ...forwards, sites: [1, 2, 0].map((site) => forwards.sites[site]) };
    const [first, second] = await Promise.all(
      [forwards, backwards].map((one) =>
        datasetOf({ system: one, experiment: twoDimensional, method: { kind: 'redfield' } }),
      ),
    );
    expect(relativeError(first, second)).toBeLessThan(1e-6);
  });
});

test('a dissipator acts among the excitons as it does among the levels', async () => {
  const levels = {
    kind: 'levels',
    hamiltonian: [{ operator: model.hamiltonian }],
    decayRates: [
      [0.001, 0.004],
      [0.004, 0],
    ],
  };
  const experiment = { kind: 'dynamics', initial: { site: 1 }, t: range(0, 500, 11) };
  const [redfield, lindblad] = await Promise.all(
    ['redfield', 'lindblad'].map((kind) => datasetOf({ system: levels, experiment, method: { kind } })),
  );
  expect(relativeError(redfield, lindblad)).toBeLessThan(1e-6);
});

describe('warnings', () => {
  const warningsOf = async (more, experiment, method) =>
    (
      await runStudy({ system: { ...system, ...more }, experiment, method: { kind: 'redfield', ...method } })
    ).warnings.join(' ');
  const dynamics = { kind: 'dynamics', initial: { site: 1 }, t: range(0, 500, 51) };

  test('of a slow bath', async () => {
    expect(await warningsOf({}, dynamics)).toMatch(/too strong or too slow/);
  });

  test('of excitons that are too close for the secular form', async () => {
    const close = aggregateWith(
      [
        [12400, 5],
        [5, 12400],
      ],
      {},
    );
    expect(await warningsOf(close, dynamics)).toMatch(/Excitons 1 and 2 .* secular/);
  });

  test('of lost positivity', async () => {
    const cold = {
      temperature: 77,
      sites: system.sites.map((site, index) => ({ ...site, dipole: [1 - 2 * index, 0, 0] })),
    };
    const emission = { kind: 'fluorescence' };
    expect(await warningsOf(cold, emission, { secular: false, lambShift: true })).toMatch(
      /spectrum goes negative/,
    );
    expect(await warningsOf(cold, emission)).not.toMatch(/negative/);
  });
});
