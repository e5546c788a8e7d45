import { describe, expect, test } from 'vitest';
import { UNITS } from '../../src-core/data/units.ts';
import { runStudy } from '../../src-core/index.ts';
import { bathOf } from '../../src-core/systems/baths/bath.ts';
import { ladderOf } from '../../src-core/systems/baths/expansions.ts';
import { correlationAt } from '../../src-core/systems/baths/exponentials.ts';
import { padePoles } from '../../src-core/systems/baths/thermal-poles.ts';
import { ANGULAR, drude } from '../support/bath-studies.ts';
import { datasetOf, relativeError, tabulated } from '../support/measures.ts';
import { natural, range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const bath = (shapes, temperature, units = UNITS.natural) =>
  bathOf(
    shapes.map((shape) => ({ shape, path: [] })),
    temperature,
    units,
  );
const expansionOf = (one, settings, error = 0) =>
  ladderOf(one, { expansion: 'auto', terminator: true, ...settings }, 5).within(error);

const table = range(0.02, 12, 600);
const SHAPES = {
  drude: drude(0.7, 2),
  shifted: { ...drude(0.7, 2), kind: 'shifted-drude', frequency: 3 },
  underdamped: { kind: 'brownian', frequency: 3.5, damping: 0.3, huangRhys: 0.2 },
  critical: { kind: 'brownian', frequency: 1, damping: 2, reorganization: 0.7 },
  overdamped: { kind: 'brownian', frequency: 1, damping: 5, reorganization: 0.7 },
  ohmic: { kind: 'ohmic', reorganization: 0.7, cutoff: 1.5, exponent: 1 },
  superOhmic: { kind: 'ohmic', reorganization: 0.7, cutoff: 0.5, exponent: 2.5 },
  logNormal: { kind: 'log-normal', frequency: 1, width: 0.6, huangRhys: 0.7 / Math.exp(0.18) },
  table: {
    kind: 'tabulated',
    frequencies: table,
    values: table.map((x) => x ** 2 * Math.exp(-2 * x)),
    quantity: 'reorganization-density',
    reorganization: 0.7,
  },
};

/** The trapezoidal rule, which shares nothing with the bath's own quadrature. */
function integral(integrand, step, end) {
  let sum = integrand(1e-9) / 2;
  for (let x = step; x < end; x += step) sum += integrand(x);
  return (sum * step) / Math.PI;
}

test.each(Object.keys(SHAPES))('the %s bath has its reorganization energy and detailed balance', (name) => {
  const one = bath([SHAPES[name]], 0.8);
  expect(one.reorganization).toBeCloseTo(0.7, 10);
  expect(integral((x) => one.spectralDensity(x) / x, 0.01, 2000)).toBeCloseTo(0.7, 3);
  expect(one.integral((x) => one.spectralDensity(x) / x)).toBeCloseTo(0.7, 3);
  expect(one.spectrum(-1.3) / one.spectrum(1.3)).toBeCloseTo(Math.exp(-1.3 / 0.8), 12);
});

test('Padé poles have the values of the literature', () => {
  const flat = (count) => padePoles(count).flatMap(({ position, weight }) => [position, weight]);
  expect(flat(1)).toEqual([7.745967, 2.5].map((value) => expect.closeTo(value, 6)));
  expect(flat(2)).toEqual([6.305939, 1.032824, 19.499619, 5.967176].map((value) => expect.closeTo(value, 6)));
});

test('Padé terms and the terminator are those that QuTiP was given', () => {
  const { T_K, c_cm2, nu_cm, delta_cm } = reference('heom-fmo-populations').model.cases.kramer_77K_depth3;
  const { terms, remainder } = expansionOf(bath([drude(35, 50)], T_K, UNITS.spectroscopic), { padeTerms: 1 });
  expect(terms.map(({ amplitude }) => amplitude.re / ANGULAR ** 2)).toEqual(
    c_cm2.re.map((value) => expect.closeTo(value, 3)),
  );
  expect(terms.map(({ rate }) => rate.re / ANGULAR)).toEqual(nu_cm.map((value) => expect.closeTo(value, 4)));
  expect(remainder / ANGULAR).toBeCloseTo(delta_cm, 6);
});

describe('a sum of exponentials is the correlation function', () => {
  const times = range(0.5, 6, 6);
  const byQuadrature = (one) =>
    tabulated([times], (t) => {
      // The window tames the slow tail of a Drude bath, and changes C(t) only within 0.02 of t = 0.
      const tamed = (x) => Math.exp(-((x / 400) ** 4));
      return {
        re: integral((x) => one.symmetricSpectrum(x) * Math.cos(x * t) * tamed(x), 0.02, 800),
        im: -integral((x) => one.spectralDensity(x) * Math.sin(x * t) * tamed(x), 0.02, 800),
      };
    });

  test.each([
    ['shifted', 0.8, { padeTerms: 12 }],
    ['underdamped', 0.8, { matsubaraTerms: 30 }],
    ['overdamped', 0.3, { padeTerms: 12 }],
    ['critical', 0.8, {}],
    ['drude', 0, {}],
    ['ohmic', 0.1, {}],
    ['superOhmic', 0, {}],
    ['logNormal', 0.8, {}],
    ['table', 0.8, {}],
  ])('%s at kT = %s', (name, temperature, settings) => {
    const one = bath([SHAPES[name]], temperature);
    const { terms } = expansionOf(one, settings, 1e-4);
    expect(
      relativeError(
        tabulated([times], (t) => correlationAt(terms, t)),
        byQuadrature(one),
      ),
    ).toBeLessThan(2e-3);
  });

  test('where the Drude rate is a Matsubara frequency', () => {
    const one = bath([drude(0.7, 1 / (2 * Math.PI * 0.3))], 0.3);
    const { terms } = expansionOf(one, {}, 1e-4);
    expect(
      relativeError(
        tabulated([times], (t) => correlationAt(terms, t)),
        byQuadrature(one),
      ),
    ).toBeLessThan(2e-3);
  });
});

describe('what baths are coupled to', () => {
  const sites = [0, 1, 2].map((site) => ({ energy: 20 + 0.3 * site, position: [site, 0, 0] }));
  const couplings = [
    { sites: [1, 2], value: 0.4 },
    { sites: [2, 3], value: 0.4 },
  ];
  const dynamics = { kind: 'dynamics', initial: { site: 1 }, t: range(0, 8, 9) };
  const populations = (baths, method = { kind: 'heom', depth: 3, padeTerms: 0 }) =>
    datasetOf(natural({ kind: 'aggregate', sites, couplings, temperature: 1, baths }, dynamics, method));

  test('a shared bath moves no population', async () => {
    expect(
      relativeError(await populations([drude(0.2, 1, { correlation: 1 })]), await populations([], {})),
    ).toBeLessThan(1e-6);
  });

  test('a correlation of ρ leaves 1 − ρ of the bath to act on populations, however it is written', async () => {
    const weaker = await populations([drude(0.12, 1)]);
    const matrix = sites.map((_, i) => sites.map((_other, j) => (i === j ? 1 : 0.4)));
    for (const correlation of [0.4, matrix])
      expect(relativeError(await populations([drude(0.2, 1, { correlation })]), weaker)).toBeLessThan(1e-6);
  });

  test('a correlation length is the matrix exp(−distance/length)', async () => {
    const correlation = sites.map((_, i) => sites.map((_other, j) => Math.exp(-Math.abs(i - j) / 2)));
    const byLength = await populations([drude(0.2, 1, { correlationLength: 2 })]);
    expect(relativeError(byLength, await populations([drude(0.2, 1, { correlation })]))).toBeLessThan(1e-9);
    expect(relativeError(byLength, await populations([drude(0.2, 1)]))).toBeGreaterThan(0.01);
  });

  test("a site's baths add", async () => {
    const pieces = [drude(0.05, 1), drude(0.15, 1, { sites: [1, 3] }), drude(0.15, 1, { sites: [2] })];
    expect(relativeError(await populations(pieces), await populations([drude(0.2, 1)]))).toBeLessThan(1e-6);
  });

  test.each([
    [[drude(1, 1, { sites: [4] })], /baths\[#1\].sites: site 4 does not exist/],
    [[drude(1, 1, { sites: [2, 2] })], /names site 2 twice/],
    [[drude(-1, 1)], /reorganization: must not be negative/],
    [[drude(1, 1, { correlation: -0.9 })], /correlation: no distribution/],
    [[{ kind: 'brownian', frequency: 1, damping: 1 }], /give one of "reorganization" and "huangRhys"/],
    [[{ kind: 'exponentials', terms: [{ g: 1, w: { im: 1 } }] }], /terms\[#1\].w: must have a real part/],
    [
      [{ kind: 'tabulated', frequencies: [1, 3, 2], values: [1, 1, 1] }],
      /frequencies: must ascend or descend/,
    ],
    [[{ kind: 'tabulated', frequencies: [0, 1], values: [1, 1] }], /values: J must vanish/],
    [[drude(1, 1e-300)], /baths\[#1\]: has a time or a frequency far outside/],
    [[SHAPES.ohmic], /method.expansion: Padé.* need Drude-Lorentz or Brownian/],
  ])('a faulty bath is named: %#', async (baths, message) => {
    await expect(populations(baths)).rejects.toThrow(message);
  });

  test('Lindblad theory refuses baths, and auto says what it took', async () => {
    await expect(populations([drude(0.2, 1)], { kind: 'lindblad' })).rejects.toThrow(
      /would ignore the system's baths/,
    );
    const { settings } = await runStudy(
      natural({ kind: 'aggregate', sites, couplings, temperature: 1, baths: [drude(0.2, 1)] }, dynamics),
    );
    expect([settings.method, settings.methodReason]).toEqual(['heom', expect.stringMatching(/^exact/)]);
  });
});
