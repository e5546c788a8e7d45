import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { aggregateWith, drude } from '../support/bath-studies.ts';
import { combination, datasetOf, named, relativeError } from '../support/measures.ts';
import { acting, impulsive, range, REPHASING } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const CUMULANT = { kind: 'cumulant' };
const aggregate = (sites, more) => ({ kind: 'aggregate', sites, ...more });

function peakMiss(actual, expected) {
  const peak = Math.max(...expected.map(Math.abs));
  return Math.max(...expected.map((value, at) => Math.abs(actual[at] - value))) / peak;
}

describe('the dimer computed with Quantarhei', () => {
  const { model, expected, tolerance } = reference('lineshape-dimer');
  const systemAt = (temperature) =>
    aggregate(
      model.sites.map(({ energy, dipole, position }) => ({ energy, dipole, position })),
      {
        temperature,
        dipoleCoupling: {},
        baths: model.sites.map((site, index) =>
          drude(site.reorganizationEnergy, site.correlationTimeFs, { sites: [index + 1] }),
        ),
      },
    );

  /** The reference has twice the real part, and no orientational third. */
  async function lineshape(kind, { temperatureK }, method) {
    const experiment = { kind, frequencies: expected.wavenumbers, t: [0] };
    const { re } = await datasetOf(
      { system: systemAt(temperatureK), experiment, method: { ...CUMULANT, ...method } },
      'lineshape',
    );
    return re.map((value) => 6 * value);
  }

  describe.each(expected.cases)('at $temperatureK K', (one) => {
    const { matsubaraTerms } = one;

    test.each(['absorption', 'fluorescence'])('%s', async (kind) => {
      for (const lifetimeBroadening of [false, true]) {
        const actual = await lineshape(kind, one, { matsubaraTerms, lifetimeBroadening, tolerance: 1e-5 });
        const wanted = one[lifetimeBroadening ? `${kind}WithLifetime` : kind];
        expect(peakMiss(actual, wanted)).toBeLessThan(tolerance.spectraFractionOfLargestMagnitude);
      }
      expect(peakMiss(await lineshape(kind, one, {}), one[`${kind}WithLifetime`])).toBeLessThan(
        tolerance.withAllMatsubaraTerms.spectraFractionOfLargestMagnitude,
      );
    });

    test('circular dichroism', async () => {
      const actual = await lineshape('circular-dichroism', one, {
        matsubaraTerms,
        lifetimeBroadening: false,
        tolerance: 1e-5,
      });
      expect(peakMiss(actual, one.circularDichroism)).toBeLessThan(
        tolerance.spectraFractionOfLargestMagnitude,
      );
    });

    const { redfieldRatesPerFsAllMatsubara, foersterRatesPerFsAllMatsubara } = one.derivedIndependently;

    test.each([
      [{ kind: 'cumulant', matsubaraTerms }, one.redfieldRatesPerFs, tolerance.redfieldRelative],
      [
        { kind: 'foerster', matsubaraTerms, tolerance: 1e-6 },
        one.foersterRatesPerFs,
        tolerance.foersterRelative,
      ],
      [{ kind: 'redfield' }, redfieldRatesPerFsAllMatsubara, 1e-4],
      [{ kind: 'cumulant', rates: 'foerster' }, foersterRatesPerFsAllMatsubara, 1e-4],
    ])('rates by %j', async (method, [[, downhill], [uphill]], most) => {
      const result = await runStudy({
        system: systemAt(one.temperatureK),
        experiment: { kind: 'rates' },
        method,
      });
      const { re } = named(result, 'rates');
      expect(Math.abs(re[1] / downhill - 1)).toBeLessThan(most);
      expect(Math.abs(re[2] / uphill - 1)).toBeLessThan(most);
      expect([...named(result, 'decayRates').re]).toEqual([re[2], re[1]]);
    });
  });
});

const axis = range(12000, 12900, 10);
const map = (waitingTimes, more = {}) => ({
  kind: '2d',
  waitingTimes,
  excitation: axis,
  detection: axis,
  ...more,
});
const linear = (kind) => ({ kind, frequencies: range(11800, 13200, 57), t: [0, 20, 100] });
const pulse = { shape: 'gaussian', fwhm: 20, carrier: 12450 };

async function missOf(system, experiment, method = CUMULANT, exact = { kind: 'heom', tolerance: 3e-4 }) {
  const [actual, wanted] = [
    await runStudy({ system, experiment, method }),
    await runStudy({ system, experiment, method: exact }),
  ];
  return Math.max(...actual.datasets.map((dataset, index) => relativeError(dataset, wanted.datasets[index])));
}

describe('a monomer agrees with HEOM', () => {
  const warm = aggregate([{ energy: 12500 }], { temperature: 300, baths: [drude(35, 50)] });
  const shifted = {
    ...warm,
    temperature: 77,
    baths: [drude(35, 50, { kind: 'shifted-drude', frequency: 200 })],
  };

  describe.each(Object.entries({ warm, shifted }))('%s', (_name, system) => {
    test.each([linear('absorption'), linear('fluorescence'), map([0, 60, 400])])(
      '$kind',
      async (experiment) => {
        const exact = { kind: 'heom', tolerance: 3e-4, rationalTerms: system === warm ? 4 : 7 };
        expect(await missOf(system, experiment, CUMULANT, exact)).toBeLessThan(1e-3);
      },
    );
  });

  test('under finite pulses', async () => {
    const experiment = {
      kind: 'pump-probe',
      pump: pulse,
      probe: pulse,
      delays: [-20, 0, 100],
      detection: axis,
    };
    expect(await missOf(warm, experiment)).toBeLessThan(1e-3);
    expect(await missOf(warm, map([10], { pulses: pulse }))).toBeLessThan(1e-3);
  });

  test('with decay during the waiting time, which leaves the ground state hot', async () => {
    const system = { ...warm, relaxation: { lifetime: 80, opticalDephasingTime: 300 } };
    expect(await missOf(system, map([100], { split: 'pathway' }))).toBeLessThan(1e-3);
  });

  test('with an underdamped mode', async () => {
    const baths = [drude(20, 40), { kind: 'brownian', frequency: 350, damping: 30, huangRhys: 0.1 }];
    const exact = { kind: 'heom', depth: 5, padeTerms: 2 };
    expect(await missOf({ ...warm, baths }, map([45, 140]), CUMULANT, exact)).toBeLessThan(1e-3);
  });

  test('with a third level, in double-quantum spectra too', async () => {
    const system = { ...warm, sites: [{ energy: 12500, anharmonicity: 150 }], baths: [drude(15, 40)] };
    const experiment = {
      kind: '2d-double-quantum',
      coherenceTimes: [0, 30],
      excitation: range(24400, 25300, 7),
      detection: axis,
    };
    expect(await missOf(system, map([50]))).toBeLessThan(1e-3);
    expect(await missOf(system, experiment)).toBeLessThan(1e-3);
  });

  test('as two levels that the bath shifts in opposite ways', async () => {
    const matrix = (ground, excited) => [
      [ground, 0],
      [0, excited],
    ];
    const system = {
      kind: 'levels',
      hamiltonian: [{ operator: matrix(0, 12500) }],
      dipole: {
        x: [
          [0, 1],
          [1, 0],
        ],
      },
      temperature: 300,
      baths: [drude(35, 50, { operator: matrix(-0.5, 0.5) })],
    };
    const same = { ...warm, sites: [{ energy: 12535 }] };
    for (const experiment of [linear('absorption'), linear('fluorescence'), map([60])]) {
      const [actual, wanted] = [system, same].map((each) =>
        datasetOf({ system: each, experiment, method: CUMULANT }),
      );
      expect(relativeError(await actual, await wanted)).toBeLessThan(1e-6);
    }
  });
});

describe('uncoupled sites', () => {
  const sites = [12300, 12600, 12600, 12450].map((energy, index) => ({
    energy,
    dipole: [1, index / 2, 0.3],
    lifetime: 200 + 100 * index,
  }));
  const baths = [drude(40, 100)];
  const study = (some, more = {}) => ({
    system: aggregate(some, { temperature: 200, baths, ...more }),
    experiment: map([0, 90]),
    method: CUMULANT,
  });

  test('have no cross peaks, even if they decay', async () => {
    const parts = await Promise.all(
      sites.map(async (site) => [1, await datasetOf(study([site]), 'rephasing')]),
    );
    expect(relativeError(await datasetOf(study(sites), 'rephasing'), combination(...parts))).toBeLessThan(
      1e-4,
    );
  });

  test('with correlated baths agree with HEOM', async () => {
    const { system } = study([{ energy: 12300 }, { energy: 12600, dipole: [1, 1, 0] }], {
      temperature: 300,
      baths: [drude(10, 40, { correlation: 0.6 })],
      biexcitonShifts: [{ sites: [1, 2], value: -100 }],
    });
    expect(await missOf(system, map([40]), CUMULANT, { kind: 'heom', tolerance: 1e-3 })).toBeLessThan(2e-3);
  });

  test('count as exact for "auto"', async () => {
    const result = await runStudy({ ...study(sites), method: {} });
    expect(result.settings).toMatchObject({
      method: 'cumulant',
      methodReason: expect.stringMatching(/^exact/),
    });
    expect(result.warnings).toEqual([]);
  });

  test('in a nearly static bath give a photon echo', async () => {
    const system = aggregate([{ energy: 12500 }], { temperature: 300, baths: [drude(100, 1e12)] });
    const experiment = {
      kind: 'polarization',
      pulses: acting(impulsive(), REPHASING),
      delays: [[3000], [0]],
      t: [2500, 3000],
      average: 'none',
      diagrams: ['Bu1 Bd2 Ku3'],
    };
    const { re, im } = await datasetOf({ system, experiment, method: CUMULANT });
    expect(Math.hypot(re[0], im[0])).toBeLessThan(1e-9);
    expect(Math.hypot(re[1], im[1])).toBeCloseTo(1, 3);
  });
});

describe('a coupled dimer', () => {
  const dimer = (value, bath, more = {}) =>
    aggregate([{ energy: 12350 }, { energy: 12600, dipole: [0.5, 0.8, 0] }], {
      couplings: [{ sites: [1, 2], value }],
      temperature: 300,
      baths: [bath],
      ...more,
    });

  test('in a weak, fast bath agrees with HEOM and with Redfield theory', async () => {
    const system = dimer(-100, drude(3, 10));
    const dynamics = {
      kind: 'dynamics',
      initial: { site: 2 },
      t: range(0, 3000, 31),
      observables: { coherence: 'ad1 a2' },
    };
    expect(
      await missOf(system, map([0, 1500], { broadening: 40 }), CUMULANT, { kind: 'heom', tolerance: 3e-3 }),
    ).toBeLessThan(0.03);
    expect(await missOf(system, dynamics, CUMULANT, { kind: 'redfield' })).toBeLessThan(5e-3);
  });

  test('in one shared bath agrees with HEOM, transfer by Lindblad terms included', async () => {
    const relaxation = { transferTime: 100, transferBasis: 'excitons' };
    const system = dimer(-100, drude(25, 60, { correlation: 1 }), { relaxation, maxExcitations: 1 });
    expect(await missOf(system, map([0, 70]))).toBeLessThan(1e-3);
  });

  const ratesOf = (system, kind) => datasetOf({ system, experiment: { kind: 'rates' }, method: { kind } });

  test('has modified Redfield rates that meet those of Redfield and of Förster in their limits', async () => {
    const [weakBath, weakCoupling] = [dimer(-100, drude(0.01, 50)), dimer(-0.5, drude(80, 50))];
    expect(
      relativeError(await ratesOf(weakBath, 'modified-redfield'), await ratesOf(weakBath, 'redfield')),
    ).toBeLessThan(1e-3);
    expect(
      relativeError(
        await ratesOf(weakCoupling, 'modified-redfield'),
        await ratesOf(weakCoupling, 'foerster'),
      ),
    ).toBeLessThan(1e-3);
  });

  test('has modified Redfield rates whose own integrals obey detailed balance', async () => {
    const system = dimer(-100, drude(120, 60), { baths: [drude(120, 60), drude(60, 30, { sites: [1] })] });
    // With terms by hand the uphill rate is integrated too.
    const integrated = await datasetOf({
      system,
      experiment: { kind: 'rates' },
      method: { kind: 'modified-redfield', padeTerms: 30 },
    });
    const balanced = await ratesOf(system, 'modified-redfield');
    for (const at of [1, 2]) expect(integrated.re[at] / balanced.re[at]).toBeCloseTo(1, 3);
  });

  test('with a weak coupling has Förster dynamics that agree with HEOM', async () => {
    const experiment = { kind: 'dynamics', initial: { site: 2 }, t: range(0, 20000, 11) };
    expect(
      await missOf(
        dimer(10, drude(30, 30)),
        experiment,
        { kind: 'foerster' },
        { kind: 'heom', tolerance: 3e-3 },
      ),
    ).toBeLessThan(0.01);
  });

  test('emits in detailed balance with its absorption from the relaxed energies', async () => {
    const system = dimer(-100, drude(90, 50, { sites: [2] }), {
      baths: [drude(20, 50), drude(90, 50, { sites: [2] })],
    });
    const method = { ...CUMULANT, lifetimeBroadening: false, emittingEnergies: 'relaxed' };
    const frequencies = [12100, 12350, 12700];
    const [absorbed, emitted] = await Promise.all(
      ['absorption', 'fluorescence'].map((kind) =>
        datasetOf({ system, experiment: { kind, frequencies, t: [0] }, method }, 'lineshape'),
      ),
    );
    const ratios = frequencies.map(
      (frequency, at) =>
        (emitted.re[at] / absorbed.re[at]) * Math.exp((frequency - 12350) / (300 * 0.6950348)),
    );
    for (const ratio of ratios) expect(ratio / ratios[0]).toBeCloseTo(1, 4);
  });

  test.each([
    ['cumulant', dimer(-150, drude(20, 50)), /^$/],
    ['cumulant', dimer(-20, drude(300, 50)), /exceeds their gap/],
    [
      'modified-redfield',
      dimer(-5, drude(50, 50), { sites: [{ energy: 12500 }, { energy: 12502 }] }),
      /nearly degenerate/,
    ],
    ['foerster', dimer(-150, drude(20, 50)), /ignores delocalisation/],
    ['foerster', dimer(-10, drude(100, 50)), /^$/],
    [
      'cumulant',
      dimer(-100, { kind: 'exponentials', terms: [{ g: { re: 3000, im: -5000 }, w: 100 }] }),
      /rates came out negative.*spectrum goes negative/,
    ],
  ])('is told where %s is outside its range: case %#', async (kind, system, warning) => {
    expect(
      (await runStudy({ system, experiment: linear('absorption'), method: { kind } })).warnings.join(),
    ).toMatch(warning);
  });

  test.each([
    [{ kind: 'pump-probe', delays: [0], order: 5 }, CUMULANT, {}, /third order.*"heom" or "redfield"/],
    [
      { kind: 'trapping' },
      CUMULANT,
      { sites: [{ energy: 12350, trappingTime: 100 }, { energy: 12600 }] },
      /trapping times/,
    ],
    [{ kind: 'rates' }, { kind: 'heom' }, {}, /has no rates/],
    [
      { kind: 'rates' },
      { kind: 'foerster' },
      { modes: [{ site: 1, frequency: 200, huangRhys: 0.1 }] },
      /no explicit modes/,
    ],
    [
      { kind: 'rates' },
      { kind: 'foerster' },
      { baths: [], sites: [{ energy: 12350 }, { energy: 12350 }] },
      /nothing dephases/,
    ],
    [{ kind: 'absorption' }, { ...CUMULANT, padeTerms: 2 }, { temperature: 0 }, /padeTerms.*above 0 K/],
  ])('refuses %j by %j', async (experiment, method, more, message) => {
    await expect(runStudy({ system: dimer(-100, drude(35, 50), more), experiment, method })).rejects.toThrow(
      message,
    );
  });
});

test('four sites of FMO at 77 K are only roughly like HEOM', async () => {
  const hamiltonian = reference('heom-fmo-populations')
    .model.hamiltonian.slice(0, 4)
    .map((row) => row.slice(0, 4));
  const dipoles = [
    [-0.74, -0.56, -0.37],
    [-0.86, 0.5, -0.11],
    [-0.2, 0.96, -0.21],
    [-0.8, -0.53, -0.28],
  ];
  const system = aggregateWith(hamiltonian, { temperature: 77, baths: [drude(35, 50)] }, (site) => ({
    energy: 12410 + hamiltonian[site][site] - hamiltonian[0][0],
    dipole: dipoles[site],
  }));
  const grid = range(12000, 12800, 33);
  const experiment = map([0, 400], { excitation: grid, detection: grid, broadening: 10 });
  expect(await missOf(system, experiment, CUMULANT, { kind: 'heom', depth: 3, padeTerms: 1 })).toBeLessThan(
    0.35,
  );
});

test('the many paths of a ring, binned and pruned, stay within the tolerance', async () => {
  const sites = range(0, 8, 9).map((index) => ({
    energy: 12450 + 90 * Math.sin(7 * index),
    dipole: [Math.cos(0.7 * index), Math.sin(0.7 * index), 0.2],
  }));
  const couplings = sites.map((_, index) => ({ sites: [index + 1, ((index + 1) % 9) + 1], value: -120 }));
  const study = (baths) => ({
    system: aggregate(sites, { couplings, temperature: 300, baths }),
    experiment: map([30]),
    method: CUMULANT,
  });
  // Four baths that differ at all are summed path by path.
  const apart = study(
    range(0, 8, 9).map((index) => drude(150, 100 + 1e-7 * (index % 4), { sites: [index + 1] })),
  );
  const [binned, plain] = [
    await runStudy(study([drude(150, 100)])),
    await runStudy({ ...apart, method: { ...CUMULANT, tolerance: 1e-4 } }),
  ];
  binned.datasets.forEach((dataset, index) =>
    expect(relativeError(dataset, plain.datasets[index])).toBeLessThan(1e-3),
  );
});
