import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { datasetOf, named, relativeError, tabulated } from '../support/measures.ts';
import { dimer, monomer, natural } from '../support/models.ts';
import { add, c, cis, div, exp, mul } from '../support/oracle.ts';

describe.each(['uf2', 'direct', 'rke'])('by %s', (propagator) => {
  test('a monomer is an exact Lorentzian on absolute axes, and its correlation a damped wave', async () => {
    const result = await runStudy(natural(monomer, { kind: 'absorption' }, { propagator }));
    const [lineshape, correlation, spectrum] = ['lineshape', 'correlation', 'spectrum'].map((name) =>
      named(result, name),
    );
    const frequencies = lineshape.axes[0].values;
    const lorentzian = (frequency) => div(c(1 / 3), c(0.25, 20 - frequency));
    expect(relativeError(lineshape, tabulated([frequencies], lorentzian))).toBeLessThan(1e-4);
    expect(
      relativeError(
        spectrum,
        tabulated([frequencies], (frequency) => frequency * lorentzian(frequency).re),
      ),
    ).toBeLessThan(1e-4);
    expect(
      relativeError(
        correlation,
        tabulated([correlation.axes[0].values], (t) => mul(c(1 / 3), exp(c(-t / 4, -20 * t)))),
      ),
    ).toBeLessThan(1e-6);
    expect(Math.max(lineshape.re[0], lineshape.re.at(-1))).toBeLessThan(0.005 * Math.max(...lineshape.re));
    expect(correlation.axes[0].values[1] * frequencies.at(-1)).toBeLessThan(Math.PI);
    expect(result.warnings).toEqual([]);
  });
});

test('the isotropic correlation starts at Σ|d|²/3', async () => {
  const { re } = await datasetOf(natural(dimer, { kind: 'absorption' }), 'correlation');
  expect(re[0]).toBeCloseTo((1.04 + 0.89) / 3, 12);
});

describe('a warm displaced oscillator, with quanta chosen automatically,', () => {
  const [S, frequency, temperature] = [0.8, 1.1, 0.6];
  const system = { ...monomer, modes: [{ site: 1, frequency, huangRhys: S }], temperature };
  const occupation = 1 / Math.expm1(frequency / temperature);
  const vibrational = (t, sign) =>
    exp(
      mul(
        c(S),
        add(
          c(-2 * occupation - 1),
          add(
            mul(c(occupation + 1), cis(-sign * frequency * t)),
            mul(c(occupation), cis(sign * frequency * t)),
          ),
        ),
      ),
    );

  test.each([
    ['absorption', 1, 1e-3],
    ['fluorescence', -1, 1e-3],
    ['absorption', 1, 1e-6],
  ])('has the %s of the cumulant formula (%i, %f)', async (kind, sign, tolerance) => {
    const result = await runStudy(natural(system, { kind, average: 'none' }, { tolerance }));
    const correlation = named(result, 'correlation');
    const expected = tabulated([correlation.axes[0].values], (t) =>
      mul(exp(c(-t / 4, -(20 - S * frequency) * t)), vibrational(t, sign)),
    );
    const error = relativeError(correlation, expected);
    expect(error).toBeLessThan(result.errorEstimate);
    expect(result.errorEstimate).toBeLessThan(tolerance);
  });
});

describe('in spectroscopic units', () => {
  const system = {
    kind: 'aggregate',
    sites: [{ energy: '500 nm', dipole: [0, 3, 4] }],
    relaxation: { opticalDephasingTime: '5 ps' },
  };
  const frequencies = { start: 19000, stop: 21000, count: 20001 };
  const [debye, permittivity, hbar, light] = [3.33564095e-30, 8.8541878e-12, 1.054571817e-34, 299792458];
  const [dipole, angular] = [5 * debye, (2 * Math.PI * light) / 500e-9];
  const areaOf = async (kind) =>
    (await datasetOf({ system, experiment: { kind, frequencies, t: [0] } })).re.reduce((a, b) => a + b) * 0.1;

  test('the molar absorption integrates to the cross-section π ω |μ|² / (3 ε₀ ħ c)', async () => {
    const overWavenumber =
      ((Math.PI * angular * dipole ** 2) / (3 * permittivity * hbar * light)) *
      (1e4 / (2 * Math.PI * light * 100));
    expect(
      (await areaOf('absorption')) / ((overWavenumber * 6.02214076e23) / (1000 * Math.LN10)),
    ).toBeCloseTo(1, 2);
  });

  test("the fluorescence integrates to Einstein's A", async () => {
    const perSecond = (angular ** 3 * dipole ** 2) / (3 * Math.PI * permittivity * hbar * light ** 3);
    expect((await areaOf('fluorescence')) / (perSecond * 1e-9)).toBeCloseTo(1, 2);
  });
});

test('fluorescence comes from Boltzmann populations of the excitons', async () => {
  const sites = [
    { energy: 19, dipole: [1, 0, 0] },
    { energy: 21, dipole: [0, 1, 0] },
  ];
  const system = { kind: 'aggregate', sites, temperature: 1.5, relaxation: { opticalDephasingTime: 1e4 } };
  const { re } = await datasetOf(
    natural(system, { kind: 'fluorescence', frequencies: [19, 21], t: [0] }),
    'lineshape',
  );
  expect(re[1] / re[0]).toBeCloseTo(Math.exp(-2 / 1.5), 6);
});

test('an undamped line is broadened, and the result says so', async () => {
  const closed = { ...monomer, relaxation: {} };
  const automatic = await runStudy(natural(closed, { kind: 'absorption' }));
  expect(automatic.warnings.join()).toMatch(/undamped.*broadened by 0.01/);
  const given = await runStudy(natural(closed, { kind: 'absorption', broadening: 0.25, frequencies: [20] }));
  expect(given.warnings).toEqual([]);
  expect(named(given, 'lineshape').re[0]).toBeCloseTo(4 / 3, 3);
});

test('a line far too narrow for an automatic axis is broadened, and keeps its area', async () => {
  const system = { ...dimer, relaxation: { lifetime: 1e7 } };
  const result = await runStudy(natural(system, { kind: 'absorption' }));
  const { re, axes } = named(result, 'lineshape');
  const area = re.reduce((a, b) => a + b) * (axes[0].values[1] - axes[0].values[0]);
  expect(result.warnings).toEqual([expect.stringMatching(/too narrow/)]);
  expect(area / ((Math.PI * 1.93) / 3)).toBeCloseTo(1, 1);
});

test('a grid too coarse for the lines gets a warning', async () => {
  const result = await runStudy(
    natural(monomer, { kind: 'absorption', frequencies: { start: 0, stop: 40, count: 21 } }),
  );
  expect(result.warnings.join()).toMatch(/between its points/);
});
