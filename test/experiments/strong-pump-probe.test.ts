import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { combination, datasetOf, named, relativeError, tabulated } from '../support/measures.ts';
import { dimer, gaussian, impulsive, monomer, natural, range } from '../support/models.ts';

const strong = (more) => ({ kind: 'strong-pump-probe', ...more });
const detection = range(18.5, 21.5, 13);

describe('weak pulses give the perturbative signal', () => {
  const area = 0.01;
  const amplitude = area / (2 * Math.sqrt(1.04));
  const decaying = { ...dimer, relaxation: { ...dimer.relaxation, lifetime: 15 } };
  const circular = [Math.SQRT1_2, { im: Math.SQRT1_2 }, 0];

  test.each([
    ['overlapping, by uf2', gaussian({ carrier: 19.8 }), gaussian({ sigma: 0.5 }), 'uf2'],
    ['chirped and crossed, directly', gaussian({ chirp: 1 }), impulsive({ polarization: 'magic' }), 'direct'],
    [
      'circularly polarized',
      impulsive({ polarization: circular }),
      impulsive({ polarization: circular }),
      'uf2',
    ],
  ])('%s', async (_, pump, probe, propagator) => {
    const shared = { delays: [0.7, -6, 0, -1, 12], detection, probe };
    const expected = await datasetOf(
      natural(decaying, { kind: 'pump-probe', ...shared, pump: { ...pump, amplitude } }, { tolerance: 1e-6 }),
    );
    const result = await runStudy(
      natural(decaying, strong({ ...shared, pump: { ...pump, area } }), { propagator }),
    );
    const error = relativeError(named(result, 'signal'), expected);
    expect(error).toBeLessThan(1e-3);
    expect(error).toBeLessThan(3 * result.errorEstimate + area ** 2);
    expect(result.warnings).toEqual([]);
  });
});

describe('a two-level system', () => {
  const closed = { ...monomer, relaxation: {} };
  const areas = [0, 1, Math.PI, 5, 2 * Math.PI + 1];
  const swept = (pump, average) => ({
    ...natural(
      closed,
      strong({ pump: { ...pump, area: 'area' }, delays: [9], detection: [20], broadening: 0.5, average }),
    ),
    sweep: { area: areas },
  });

  test('flops as sin²(θ/2), and its line is bleached by twice that', async () => {
    const result = await runStudy(swept(gaussian(), 'none'));
    const excited = tabulated([areas], (area) => Math.sin(area / 2) ** 2);
    expect(relativeError(named(result, 'excitations'), excited)).toBeLessThan(1e-3);
    expect(relativeError(named(result, 'spectrum'), combination([(-2 * 20) / 0.5, excited]))).toBeLessThan(
      1e-3,
    );
  });

  test('in random orientations flops as (1 − sin θ/θ)/2', async () => {
    const turns = areas.slice(1);
    const result = await runStudy({ ...swept(impulsive(), 'isotropic'), sweep: { area: turns } });
    const excited = tabulated([turns], (area) => (1 - Math.sin(area) / area) / 2);
    // The mean of x² (1 − cos θx) over x from 0 to 1.
    const seen = (area) => 1 / 3 - ((area ** 2 - 2) * Math.sin(area) + 2 * area * Math.cos(area)) / area ** 3;
    expect(relativeError(named(result, 'excitations'), excited)).toBeLessThan(1e-3);
    expect(
      relativeError(
        named(result, 'signal'),
        tabulated([turns], (area) => -seen(area) / 0.5),
      ),
    ).toBeLessThan(1e-3);
  });

  test('under a detuned sech pulse follows Rosen and Zener', async () => {
    const pump = { shape: 'sech', width: 1, carrier: 20.4 };
    const study = swept(pump, 'none');
    const excited = await datasetOf(
      { ...study, experiment: { ...study.experiment, delays: [20] } },
      'excitations',
    );
    const expected = tabulated([areas], (area) => (Math.sin(area / 2) / Math.cosh(0.2 * Math.PI)) ** 2);
    expect(relativeError(excited, expected)).toBeLessThan(1e-3);
  });
});

test('a peak field and a fluence are those of the laboratory', async () => {
  const [field, sigma, dipole] = [1e8, 20e-15, 5 * 3.33564e-30];
  const area = (dipole * field * Math.sqrt(2 * Math.PI) * sigma) / 1.0545718e-34;
  const fluence = 0.5 * 8.8541878e-12 * 2.99792458e8 * field ** 2 * Math.sqrt(Math.PI) * sigma;
  for (const strength of [{ peakField: '1e8 V/m' }, { fluence: `${fluence / 10} mJ/cm^2` }]) {
    const pump = { shape: 'gaussian', sigma: 20, carrier: 12000, polarization: [2, 0, 0], ...strength };
    const study = {
      system: { kind: 'aggregate', sites: [{ energy: 12000, dipole: [5, 0, 0] }] },
      experiment: strong({ pump, delays: [200], detection: [12000], broadening: 50, average: 'none' }),
    };
    expect((await datasetOf(study, 'excitations')).re[0]).toBeCloseTo(Math.sin(area / 2) ** 2, 4);
  }
});

test('short weak pulses approach the projection of the 2D spectrum', async () => {
  // Kramer et al. 2018, Eq. 77. The substitution ω₁ = 20 + tan x reaches the far wings of the lines.
  const places = range(-1, 1, 401)
    .slice(1, -1)
    .map((place) => (place * Math.PI) / 2);
  const excitation = places.map((place) => 20 + Math.tan(place));
  const map = await datasetOf(natural(dimer, { kind: '2d', waitingTimes: [3], excitation, detection }));
  const projection = tabulated([detection.keys()], (column) =>
    places.reduce(
      (sum, place, row) => sum + map.re[row * detection.length + column] / Math.cos(place) ** 2 / 800,
      0,
    ),
  );
  const errorAt = async (sigma) => {
    const pulses = { pump: gaussian({ sigma, area: 0.01 }), probe: gaussian({ sigma }) };
    const signal = await datasetOf(natural(dimer, strong({ ...pulses, delays: [3], detection })), 'signal');
    return relativeError(signal, combination([-(0.01 ** 2) / (4 * 1.04), projection]));
  };
  const [long, short] = [await errorAt(0.2), await errorAt(0.01)];
  expect(short).toBeLessThan(0.01);
  expect(short).toBeLessThan(long / 5);
});

test('as many excitations are kept as the pump makes', async () => {
  const sites = [19.5, 20, 20.5, 21].map((energy) => ({ energy }));
  const experiment = strong({ pump: impulsive({ area: 2 }), delays: [1], detection, average: 'none' });
  const result = await runStudy(natural({ ...monomer, sites }, experiment));
  expect(named(result, 'excitations').re[0]).toBeCloseTo(4 * Math.sin(1) ** 2, 2);
  expect(result.settings.statesByManifold).toBe('1, 4, 6, 4, 1');
});

test.each([
  [gaussian(), /pump: give one of "area"/],
  [impulsive({ peakField: 1 }), /an impulse has none/],
  [gaussian({ fluence: 1 }), /natural units/],
])('a pump without a usable strength is refused', async (pump, message) => {
  await expect(runStudy(natural(monomer, strong({ pump, delays: [0] })))).rejects.toThrow(message);
});

test.each([
  { kind: 'redfield', secular: false },
  { kind: 'heom', depth: 3, padeTerms: 0 },
])('weak pulses give the perturbative signal with a bath, by $kind', async (method) => {
  const baths = [{ kind: 'drude', reorganization: 0.1, correlationTime: 2 }];
  const system = { ...dimer, relaxation: { lifetime: 30 }, temperature: 1, baths };
  const shared = { delays: [0.5, 8], detection, probe: gaussian({ sigma: 0.4 }), average: 'none' };
  const pump = gaussian({ sigma: 0.5 });
  const expected = await datasetOf(natural(system, { kind: 'pump-probe', ...shared, pump }, method));
  const signal = await datasetOf(
    natural(system, strong({ ...shared, pump: { ...pump, area: 0.01 } }), method),
    'signal',
  );
  expect(relativeError(signal, combination([0.01 ** 2 / (4 * 1.04), expected]))).toBeLessThan(1e-3);
});

test('a theory without an equation of motion refuses, and "auto" passes it over', async () => {
  const system = {
    ...monomer,
    temperature: 1,
    baths: [{ kind: 'drude', reorganization: 0.1, correlationTime: 1 }],
  };
  const study = natural(system, strong({ pump: impulsive({ area: 1 }), delays: [1], detection }));
  await expect(runStudy({ ...study, method: { kind: 'cumulant' } })).rejects.toThrow(/no equation of motion/);
  expect((await runStudy({ ...study, method: { tolerance: 0.05 } })).settings.method).toBe('heom');
});

test('a strong crossed probe on a system of levels is averaged over all orientations', async () => {
  const system = {
    kind: 'levels',
    count: 2,
    hamiltonian: [{ operator: '20 |2><2|' }],
    dipole: { z: '2 |2><1|' },
    jumps: [{ operator: '|2><2|', rate: 1 }],
  };
  const pulses = { pump: impulsive({ area: 2 }), probe: impulsive({ area: 3, polarization: 'y' }) };
  const signal = await datasetOf(
    natural(system, strong({ ...pulses, delays: [40], detection: [20] })),
    'signal',
  );
  // With direction cosines x and y, the probe turns the inversion 1 − cos 2x into a coherence by sin 3y.
  const middles = range(0.5, 199.5, 200).map((step) => step / 200);
  const { re } = tabulated([middles, middles], (x, turn) => {
    const y = Math.sqrt(1 - x ** 2) * Math.cos(Math.PI * turn);
    return -(8 / 3) * (1 - Math.cos(2 * x)) * y * Math.sin(3 * y);
  });
  expect(signal.re[0] / (re.reduce((a, b) => a + b) / re.length)).toBeCloseTo(1, 3);
});

test('a field in V/m that lacks its unit is refused', async () => {
  const pump = { shape: 'gaussian', fwhm: 20, carrier: 12000, peakField: 1e6 };
  const study = {
    system: { kind: 'aggregate', sites: [{ energy: 12000 }] },
    experiment: strong({ pump, delays: [0] }),
  };
  await expect(runStudy(study)).rejects.toThrow(/rotating-wave.*MV\/cm/);
});
