import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { datasetOf, named, relativeError, tabulated } from '../support/measures.ts';
import { acting, impulsive, monomer, natural, range, REPHASING } from '../support/models.ts';
import { c, exp, mul } from '../support/oracle.ts';

const t = range(0, 8, 17);
const disordered = { ...monomer, sites: [{ energy: 20, disorder: 0.5 }] };
const absorption = { kind: 'absorption', average: 'none', t, frequencies: range(18, 22, 21) };
const gaussianDecay = (sigma) =>
  tabulated([t], (time) => exp(c(-time / 4 - (sigma * time) ** 2 / 2, -20 * time)));

test('draws are added until the Voigt line is within the tolerance', async () => {
  const result = await runStudy(natural(disordered, absorption, { tolerance: 0.004 }));
  expect(result.settings.samplingError).toBeLessThanOrEqual(0.004);
  expect(relativeError(named(result, 'correlation'), gaussianDecay(0.5))).toBeLessThan(0.008);
  expect(result.warnings).toEqual([]);
});

test('the standard error is honest over many seeds', async () => {
  const exact = gaussianDecay(0.5);
  let [squaredErrors, variances] = [0, 0];
  for (let seed = 0; seed < 25; seed++) {
    const { re, im, standardError } = await datasetOf(
      natural(disordered, absorption, { samples: 40, seed }),
      'correlation',
    );
    squaredErrors += re.reduce(
      (sum, value, k) => sum + (value - exact.re[k]) ** 2 + (im[k] - exact.im[k]) ** 2,
      0,
    );
    variances += standardError.reduce((sum, value) => sum + value ** 2, 0);
  }
  expect(Math.sqrt(squaredErrors / variances)).toBeGreaterThan(0.75);
  expect(Math.sqrt(squaredErrors / variances)).toBeLessThan(1.3);
});

test.each(
  [
    0,
    0.6,
    -1,
    [
      [1, 0.3],
      [0.3, 1],
    ],
  ].map((value) => [value]),
)('a correlation of %j sets the spread of the gap between two sites', async (disorderCorrelation) => {
  const system = {
    kind: 'aggregate',
    sites: [
      { energy: 20, disorder: 0.2 },
      { energy: 20, disorder: 0.3 },
    ],
    disorderCorrelation,
  };
  const experiment = {
    kind: 'dynamics',
    initial: { state: [1, 1] },
    t,
    observables: { coherence: '2 ad1 a2' },
  };
  const variance = 0.04 + 0.09 - 0.12 * (disorderCorrelation[0]?.[1] ?? disorderCorrelation);
  const coherence = await datasetOf(natural(system, experiment, { samples: 2048 }), 'coherence');
  expect(
    relativeError(
      coherence,
      tabulated([t], (time) => Math.exp((-variance * time ** 2) / 2)),
    ),
  ).toBeLessThan(0.02);
});

test('the echo undoes the disorder at t = τ', async () => {
  const experiment = {
    kind: 'polarization',
    pulses: acting(impulsive(), REPHASING),
    delays: [[5], [0]],
    t,
    average: 'none',
  };
  const expected = tabulated([t], (time) =>
    mul(c(0, -2), exp(c(-(time + 5) / 4 - (0.5 * (time - 5)) ** 2 / 2, -20 * (time - 5)))),
  );
  const P = await datasetOf(natural(disordered, experiment));
  expect(relativeError(P, expected)).toBeLessThan(0.04);
  expect(P.standardError[10]).toBeLessThan(1e-12);
});

test('too few draws for the tolerance get a warning', async () => {
  const result = await runStudy(natural(disordered, absorption, { samples: 5 }));
  expect(result.settings.samples).toBe(5);
  expect(result.warnings.join()).toMatch(/sampling error/);
});
