import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { OpenStudy } from '../../src-core/study/open.ts';
import { eigenstatesOf, submatrix } from '../../src-core/systems/states.ts';
import { datasetOf, named, relativeError, tabulated } from '../support/measures.ts';
import { acting, gaussian, natural, range } from '../support/models.ts';
import { reference, studyOf } from '../support/reference-studies.ts';

/** The energies of each manifold, in the study's units. */
function levelsOf(system, { excitations = 1, quanta = 0, units = 'natural' } = {}) {
  const point = new OpenStudy({
    units,
    system: { kind: 'aggregate', ...system },
    experiment: { kind: 'absorption' },
  }).point(0);
  const { hamiltonian, manifolds } = point.system.build({ excitations, quanta });
  expect(point.system.outline({ excitations, quanta }).manifoldSizes).toEqual(
    manifolds.map((states) => states.length),
  );
  return manifolds.map((states) =>
    eigenstatesOf(submatrix(hamiltonian, states, states)).map(({ energy }) => energy / point.units.angular),
  );
}

const close = (values, digits = 8) => values.map((value) => expect.closeTo(value, digits));

test('the FMO example has the published exciton energies', async () => {
  const { default: example } = await import('../../assets/examples/fmo-2d.json');
  const { sites, couplings } = example.system;
  const levels = levelsOf({ sites, couplings }, { excitations: 2, units: 'spectroscopic' });
  expect(levels[1]).toEqual(close(reference('fmo-model').expected.exciton_energies, 2));
  expect(levels[2]).toHaveLength(21);
});

test('the excitons of a chain fill as free fermions, for any number of them', () => {
  const couplings = [1, 2, 3].map((site) => ({ sites: [site, site + 1], value: -1 }));
  const levels = levelsOf(
    { sites: range(10, 10, 4).map((energy) => ({ energy })), couplings },
    { excitations: 9 },
  );
  const single = [1, 2, 3, 4].map((k) => 10 - 2 * Math.cos((Math.PI * k) / 5));
  expect(levels[2]).toEqual(
    close(single.flatMap((a, k) => single.slice(k + 1).map((b) => a + b)).sort((a, b) => a - b)),
  );
  expect(levels[3]).toEqual(close(single.map((hole) => 40 - hole).reverse()));
  expect(levels.slice(4)).toEqual([close([40])]);
});

test('anharmonicity lowers a third level, and a biexciton shift moves a pair', () => {
  const system = {
    sites: [{ energy: 10, anharmonicity: 1 }, { energy: 13 }],
    biexcitonShifts: [{ sites: [2, 1], value: 0.5 }],
  };
  expect(levelsOf(system, { excitations: 2 })[2]).toEqual(close([19, 23.5]));
});

test('an anharmonic mode has the same shrinking ladder on both surfaces, below the vertical energy by Sω', () => {
  const system = {
    sites: [{ energy: 10 }],
    modes: [{ site: 1, frequency: 1, huangRhys: 0.4, anharmonicity: 0.01 }],
  };
  const [ground, excited] = levelsOf(system, { quanta: 30 });
  expect(ground.slice(0, 4)).toEqual(close([0, 1, 1.99, 2.97]));
  expect(excited.slice(0, 4)).toEqual(close([9.6, 10.6, 11.59, 12.57]));
});

test.each([
  ['side by side', [0, 10, 0], {}, 5.034117 * 36],
  ['head to tail', [10, 0, 0], {}, 2 * 5.034117 * 36],
  ['screened', [0, 10, 0], { permittivity: 2 }, 5.034117 * 18],
  ['extended', [0, 10, 0], { chargeSeparation: 7.5 }, ((5034.117 * 36) / 7.5 ** 2) * (2 / 10 - 2 / 12.5)],
  ['beyond the cut-off', [0, 10, 0], { cutoff: '0.9 nm' }, 0],
])('dipoles of 6 D, 10 Å apart and %s', (_name, position, dipoleCoupling, size) => {
  const sites = [[0, 0, 0], position].map((place) => ({ energy: 12000, dipole: [6, 0, 0], position: place }));
  expect(levelsOf({ sites, dipoleCoupling }, { units: 'spectroscopic' })[1]).toEqual(
    close([12000 - size, 12000 + size], 3),
  );
});

test('head-to-tail dipoles absorb to the red, unless a typed coupling overrides them', async () => {
  const sites = [0, 1].map((x) => ({ energy: 20, position: [x, 0, 0] }));
  const peakOf = async (couplings) => {
    const system = {
      kind: 'aggregate',
      sites,
      couplings,
      dipoleCoupling: {},
      relaxation: { opticalDephasingTime: 10 },
    };
    const { re, axes } = await datasetOf(natural(system, { kind: 'absorption' }), 'lineshape');
    return axes[0].values[re.indexOf(Math.max(...re))];
  };
  expect(await peakOf([])).toBeCloseTo(18, 1);
  expect(await peakOf([{ sites: [2, 1], value: 1 }])).toBeCloseTo(21, 1);
});

test('named relaxation gives the signal of the operators that it stands for', async () => {
  const { model, expected } = reference('uf2-vibronic-ta');
  const study = studyOf(model, model.signals.ta_displaced_damping, { tolerance: 1e-6 });
  const relaxation = { opticalDephasingTime: 10, transferTime: 20, vibrationalDampingTime: 20 };
  expect(
    relativeError(
      await datasetOf({ ...study, system: { ...study.system, jumps: [], relaxation } }),
      expected.ta_displaced_damping,
    ),
  ).toBeLessThan(1e-5);
});

test("transfer between excitons ends in their Boltzmann populations, however high the sites' energies", async () => {
  const sites = [{ energy: 2000 }, { energy: 2000 }];
  const system = {
    kind: 'aggregate',
    sites,
    couplings: [{ sites: [1, 2], value: 0.4 }],
    temperature: 0.5,
    relaxation: { transferTime: 3, transferBasis: 'excitons' },
  };
  const t = [0, 2, 200];
  const upper = await datasetOf(
    natural(system, {
      kind: 'dynamics',
      initial: { exciton: 2 },
      t,
      observables: { upper: '(ad1 + ad2)(a1 + a2)/2' },
    }),
    'upper',
  );
  const thermal = 1 / (1 + Math.exp(0.8 / 0.5));
  expect(
    relativeError(
      upper,
      tabulated([t], (time) => thermal + (1 - thermal) * Math.exp(-time / 3)),
    ),
  ).toBeLessThan(1e-9);
});

test('transfer between the degenerate excitons of a ring keeps its symmetry', async () => {
  const couplings = [
    [1, 2],
    [2, 3],
    [3, 1],
  ].map((sites) => ({ sites, value: -0.3 }));
  const system = {
    kind: 'aggregate',
    sites: range(20, 20, 3).map((energy) => ({ energy })),
    couplings,
    temperature: 0.4,
    relaxation: { transferTime: 5, transferBasis: 'excitons' },
  };
  const stayed = async (site) =>
    (await datasetOf(natural(system, { kind: 'dynamics', initial: { site }, t: [3] }))).re[site - 1];
  expect([await stayed(2), await stayed(3)]).toEqual(close(Array(2).fill(await stayed(1))));
});

test('a start that the rates do not keep is relaxed first, with a warning', async () => {
  const system = {
    kind: 'aggregate',
    sites: [{ energy: 20 }],
    modes: [{ site: 1, frequency: 1, huangRhys: 0.2 }],
    maxQuanta: 3,
    jumps: [{ operator: 'b1', rate: 0.2 }],
  };
  const experiment = { kind: 'polarization', pulses: acting(gaussian(), [[1, 0]]), t: range(0, 10, 11) };
  const [warm, cold] = [
    await runStudy(natural({ ...system, temperature: 1 }, experiment)),
    await runStudy(natural(system, experiment)),
  ];
  expect(warm.warnings.join()).toMatch(/not stationary/);
  expect(cold.warnings).toEqual([]);
  expect(relativeError(named(warm, 'P'), named(cold, 'P'))).toBeLessThan(1e-7);
});

test('a hot, damped, anharmonic mode starts stationary', async () => {
  const modes = [{ site: 1, frequency: 1, huangRhys: 0.1, anharmonicity: 0.05, dampingTime: 5 }];
  const system = { kind: 'aggregate', sites: [{ energy: 20 }], modes, maxQuanta: 5, temperature: 1 };
  const result = await runStudy(natural(system, { kind: 'absorption', broadening: 0.2 }));
  expect(result.warnings).toEqual([]);
});

test('transfer between the excitons of 24 sites ends in the lowest at zero temperature', async () => {
  const couplings = range(1, 23, 23).map((site) => ({ sites: [site, site + 1], value: -1 }));
  const system = {
    kind: 'aggregate',
    sites: range(20, 20, 24).map((energy) => ({ energy })),
    couplings,
    relaxation: { transferTime: 1, transferBasis: 'excitons' },
  };
  const populations = await datasetOf(natural(system, { kind: 'dynamics', initial: { site: 1 }, t: [30] }));
  expect(
    relativeError(
      populations,
      tabulated([range(1, 24, 24)], (site) => (2 / 25) * Math.sin((Math.PI * site) / 25) ** 2),
    ),
  ).toBeLessThan(1e-4);
});

test('incoherent pumping saturates the absorption', async () => {
  const system = {
    kind: 'aggregate',
    sites: [{ energy: 20 }],
    relaxation: { lifetime: 10 },
    jumps: [{ operator: 'ad1', rate: 0.025 }],
  };
  const { re } = await datasetOf(natural(system, { kind: 'absorption', average: 'none' }), 'correlation');
  expect(re[0]).toBeCloseTo((0.1 - 0.025) / (0.1 + 0.025), 8);
});
