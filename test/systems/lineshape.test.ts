import { describe, expect, test } from 'vitest';
import { UNITS } from '../../src-core/data/units.ts';
import { exponentiate } from '../../src-core/numerics/exponentiate.ts';
import { bathOf } from '../../src-core/systems/baths/bath.ts';
import { lineshapeByQuadrature } from '../../src-core/systems/baths/lineshape-sums.ts';
import { lineshapeOf } from '../../src-core/systems/baths/lineshape.ts';
import { drude } from '../support/bath-studies.ts';
import { range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const bathWith = (shape, temperature, units = UNITS.natural) =>
  bathOf([{ shape, path: [] }], temperature, units);
const miss = (actual, { re, im }) => Math.hypot(actual.re - re, actual.im - im);
const TIMES = [1e-3, 0.3, 2, 17, 900];

test('cut Matsubara series agree with Quantarhei', () => {
  const { model, expected, tolerance } = reference('lineshape-dimer');
  for (const { temperatureK, matsubaraTerms, siteLineshape } of expected.cases) {
    model.sites.forEach(({ reorganizationEnergy, correlationTimeFs }, site) => {
      const bath = bathWith(
        drude(reorganizationEnergy, correlationTimeFs),
        temperatureK,
        UNITS.spectroscopic,
      );
      const values = lineshapeOf(bath, { matsubaraTerms }, 1e-8).along(siteLineshape.timesFs);
      values.forEach((value, at) => {
        const wanted = siteLineshape[at % 2 ? 'im' : 're'][site][at >> 1];
        expect(Math.abs(value / wanted - 1)).toBeLessThan(tolerance.siteLineshapeRelative);
      });
    });
  }
});

test('an Ohmic bath at 0 K has g = (λ/ωc) ln(1 + iωc t) − iλt, and its derivatives', () => {
  const lineshape = lineshapeOf(
    bathWith({ kind: 'ohmic', reorganization: 0.6, cutoff: 2, exponent: 1 }, 0),
    {},
    1e-9,
  );
  for (const time of TIMES) {
    const [value, slope, correlation] = lineshape.derivatives(time);
    const [x, size] = [2 * time, 1 + 4 * time ** 2];
    expect(miss(value, { re: 0.15 * Math.log(size), im: 0.3 * Math.atan(x) - 0.6 * time })).toBeLessThan(
      1e-7,
    );
    expect(miss(slope, { re: (0.6 * x) / size, im: 0.6 / size - 0.6 })).toBeLessThan(1e-6);
    expect(
      miss(correlation, { re: (1.2 * (1 - x * x)) / size ** 2, im: (-2.4 * x) / size ** 2 }),
    ).toBeLessThan(1e-5);
  }
});

describe.each([
  drude(0.7, 1.3),
  drude(0.7, 4, { kind: 'shifted-drude', frequency: 2 }),
  { kind: 'brownian', frequency: 3, damping: 0.05, huangRhys: 0.4 },
  { kind: 'brownian', frequency: 1, damping: 5, reorganization: 0.4 },
])('for %j', (shape) => {
  // At the last temperature the Drude pole falls on a Matsubara frequency.
  test.each([5, 0.4, 1 / (2 * Math.PI * 1.3)])(
    'the sum over poles and the quadrature agree at kT = %f',
    (temperature) => {
      const bath = bathWith(shape, temperature);
      const [lineshape, quadrature] = [lineshapeOf(bath, {}, 1e-6), lineshapeByQuadrature(bath)];
      for (const time of TIMES)
        expect(miss(lineshape.derivatives(time)[0], quadrature(time))).toBeLessThan(
          2e-6 + 1e-8 * quadrature(time).re,
        );
    },
  );
});

test('a noisy table agrees with a plain sum over frequency', () => {
  const frequencies = range(0.05, 5, 100);
  const values = frequencies.map(
    (frequency, at) => frequency * Math.exp(-frequency) * (1 + 0.8 * Math.sin(at ** 2)),
  );
  const bath = bathWith({ kind: 'tabulated', frequencies, values, quantity: 'spectral-density' }, 0.3);
  const step = 5 / 50_000;
  for (const time of [0.3, 2, 60]) {
    const sum = { re: 0, im: 0 };
    for (let frequency = step / 2; frequency < 5; frequency += step) {
      const weight = step / (Math.PI * frequency ** 2);
      sum.re += weight * bath.symmetricSpectrum(frequency) * (1 - Math.cos(frequency * time));
      sum.im += weight * bath.spectralDensity(frequency) * (Math.sin(frequency * time) - frequency * time);
    }
    expect(miss(lineshapeOf(bath, {}, 1e-7).derivatives(time)[0], sum)).toBeLessThan(1e-5);
  }
});

test('the tabulated exponential is that of Math', () => {
  const exponents = range(-300, 300, 2001).flatMap((re) => [re, 0.37 * re + Math.sin(re)]);
  const values = Float64Array.from(exponents);
  exponentiate(values);
  const misses = range(0, 4000, 2001).map((at) => {
    const size = Math.exp(exponents[at]);
    return miss(
      { re: values[at] / size, im: values[at + 1] / size },
      { re: Math.cos(exponents[at + 1]), im: Math.sin(exponents[at + 1]) },
    );
  });
  expect(Math.max(...misses)).toBeLessThan(1e-13);
});
