import { describe, expect, test } from 'vitest';
import { bathFromFile, runStudy } from '../../src-core/index.ts';
import { datasetOf, entryOf, named, normOf, relativeError, tabulated } from '../support/measures.ts';
import { dimer, natural, range } from '../support/models.ts';
import { c, div, mul } from '../support/oracle.ts';

const drude = { kind: 'drude', reorganization: 0.3, correlationTime: 2 };
const studyOf = (baths, more = {}, method = {}, temperature = 0.7) =>
  natural({ ...dimer, temperature, baths }, { kind: 'bath', ...more }, method);

test('a Drude-Lorentz bath has its spectral density and its Matsubara series', async () => {
  const result = await runStudy(studyOf([drude]));
  const [density, correlation] = result.datasets.map((dataset) => entryOf(dataset, 0));
  const expected = tabulated(
    [density.axes[0].values],
    (frequency) => (0.3 * frequency) / (frequency ** 2 + 0.25),
  );
  expect(relativeError(density, expected)).toBeLessThan(1e-12);
  const thermal = range(1, 400, 400).map((k) => 2 * Math.PI * 0.7 * k);
  const series = tabulated([correlation.axes[0].values], (t) => ({
    re: thermal.reduce(
      (sum, rate) => sum + ((4 * 0.15 * 0.7 * rate) / (rate ** 2 - 0.25)) * Math.exp(-rate * t),
      (0.15 / Math.tan(0.25 / 0.7)) * Math.exp(-t / 2),
    ),
    im: -0.15 * Math.exp(-t / 2),
  }));
  expect(relativeError(correlation, series)).toBeLessThan(1e-3);
  expect(Math.abs(series.re.at(-1))).toBeLessThan(0.02 * series.re[0]);
  expect(relativeError(named(result, 'expandedCorrelation'), series)).toBeLessThan(0.03);
  expect(named(result, 'huangRhys').re[0]).toBeNaN();
  expect(result.settings.huangRhys).toMatch(/^infinite for bath 1/);
});

test('an Ohmic bath at zero temperature has C = λωc/(1 + iωc t)²', async () => {
  const t = [0.01, 0.3, 1, 5];
  const study = studyOf([{ kind: 'ohmic', reorganization: 0.2, cutoff: 1.5 }], { t }, { tolerance: 0.05 }, 0);
  const expected = tabulated([t], (time) => div(c(0.3), mul(c(1, 1.5 * time), c(1, 1.5 * time))));
  expect(relativeError(await datasetOf(study, 'correlation'), expected)).toBeLessThan(1e-4);
});

test('baths add up by site, with their reorganization energies and Huang-Rhys factors', async () => {
  const baths = [
    { kind: 'log-normal', frequency: 1, width: 0.5, huangRhys: 0.4 },
    { kind: 'tabulated', frequencies: [1, 2, 3], values: [0, Math.PI, 0], sites: [2] },
  ];
  const result = await runStudy(studyOf(baths, {}, { tolerance: 0.1 }));
  const own = 0.4 * Math.exp(0.125);
  expect(result.datasets[0].axes[0].entries).toEqual(['1', '1 + 2']);
  expect(relativeError(named(result, 'reorganization'), { re: [own, own + Math.log(27 / 16)] })).toBeLessThan(
    1e-9,
  );
  expect(relativeError(named(result, 'huangRhys'), { re: [0.4, 0.4 + Math.log(4 / 3)] })).toBeLessThan(1e-6);
});

test("the expansion is the method's", async () => {
  const errorWith = async (padeTerms) => {
    const result = await runStudy(studyOf([drude], {}, { kind: 'heom', padeTerms }));
    expect(result.settings['bath 1']).toMatch(`${padeTerms} Padé term`);
    return normOf(named(result, 'expansionError'));
  };
  expect(await errorWith(4)).toBeLessThan((await errorWith(1)) / 100);
  await expect(runStudy(studyOf([]))).rejects.toThrow(/no bath to show/);
});

describe('a table from a file', () => {
  const read = (text) => bathFromFile(new TextEncoder().encode(text), 'density.txt');

  test('without units is in wavenumbers, whatever its range suggests', async () => {
    const { bath, notes } = await read('700 -0.1\n600 3\n500 8\n400 5\n');
    expect(bath).toEqual({ kind: 'tabulated', frequencies: [400, 500, 600, 700], values: [5, 8, 3, 0] });
    expect(notes.join(' ')).toMatch(/taken as cm⁻¹.*set to zero: 1/);
  });

  test('is converted from the units that it names', async () => {
    const { bath } = await read('Energy (meV);J (meV)\r\n0;0\r\n10,5;2\r\n20;1\r\n');
    expect(bath.frequencies[1]).toBeCloseTo(10.5 * 8.065544, 4);
    expect(bath.values[1]).toBeCloseTo(2 * 8.065544, 4);
  });

  test('over wavelength is refused', async () => {
    await expect(read('Wavelength (nm),J\n500,1\n600,2\n700,1\n')).rejects.toThrow(/is in nm/);
  });
});
