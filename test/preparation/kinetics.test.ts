import { expect, test } from 'vitest';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { scaledErfc, smoothedDecay } from '../../src-core/numerics/error-function.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { prepareMeasurement } from '../../src-core/preparation/prepare.ts';
import { riseSpanOf } from '../../src-core/preparation/time-zero.ts';
import { expectValues } from '../formats/read/support.ts';
import { after, analysisOf, delays, measured, wavelengths } from './support.ts';

const DELAYS = [...evenlySpaced(-1, 2.5, 71), ...evenlySpaced(0.42, 2.7, 40).map((power) => 10 ** power)];
const SIGMA = 0.08;
const fast = (nm: number) => Math.exp(-(((nm - 520) / 60) ** 2));
const slow = (nm: number) => -0.6 * Math.exp(-(((nm - 620) / 70) ** 2));

/** Two decays of 3 ps and 80 ps, on a descending axis. */
function transient(timeZero: (nm: number) => number, noise: number, seed = 1, count = 31) {
  const random = new Random(seed);
  return measured(
    'absorbance-change',
    [delays(DELAYS), wavelengths(evenlySpaced(700, 450, count))],
    (t, nm) => {
      const decay = (lifetime: number) => smoothedDecay(t - timeZero(nm), 1 / lifetime, SIGMA);
      return fast(nm) * decay(3) + slow(nm) * decay(80) + noise * random.normal();
    },
  );
}

test('the smoothed decay is the convolution that it stands for', () => {
  // From scipy.special.erfcx.
  expectValues(
    [0, 0.5, 1.99, 2, 30].map(scaledErfc),
    [1, 0.615690344193, 0.25646783672, 0.255395676311, 0.018795888861],
    11,
  );
  for (const [time, rate] of [
    [-1, 0.5],
    [0.2, 0],
    [0.3, 20],
    [4, 1],
  ]) {
    const steps = evenlySpaced(0.00005, 9.99995, 100_000);
    const sum = steps.reduce((total, s) => total + Math.exp(-rate * s - 2 * (time - s) ** 2), 0);
    expect(smoothedDecay(time, rate, 0.5)).toBeCloseTo((1e-4 * sum) / (0.5 * Math.sqrt(2 * Math.PI)), 7);
  }
});

test('global analysis recovers lifetimes, response and spectra around masks and gaps', () => {
  const data = transient(() => 0.3, 0);
  data.re[500] = NaN;
  data.re.fill(50, 31 * 40, 31 * 41);
  const { analyses, warnings } = prepareMeasurement(data, [
    { kind: 'mask', above: 50 },
    { kind: 'global-analysis' },
  ]);
  const named = (name: string) => analyses.find((analysis) => analysis.name === name)!.re;
  expectValues(named('kinetics'), [3, 80, 0.3, 2.35482 * SIGMA], 4);
  expectValues(
    named('decaySpectra'),
    [fast, slow].flatMap((spectrum) => Array.from(data.axes[1].values, spectrum)),
    5,
  );
  expect(warnings).toEqual([]);
});

test('its standard errors are the scatter over draws of noise', () => {
  const truth = [3, 80, 0.3, 2.35482 * SIGMA];
  const pulls = Array.from({ length: 30 }, (_, seed) => {
    const step = { kind: 'global-analysis' as const, lifetimes: [2, 50] };
    const { re, standardError } = analysisOf(
      transient(() => 0.3, 0.02, seed, 4),
      'kinetics',
      step,
    );
    return truth.map((value, k) => (re[k] - value) / standardError![k]);
  }).flat();
  const spread = Math.sqrt(pulls.reduce((sum, pull) => sum + pull ** 2, 0) / pulls.length);
  expect(Math.abs(spread - 1)).toBeLessThan(0.2);
});

test('a lifetime too many is flagged', () => {
  const { warnings } = prepareMeasurement(
    transient(() => 0, 0.01, 1, 6),
    [{ kind: 'global-analysis', lifetimes: 4 }],
  );
  expect(warnings.join()).toMatch(/Try fewer lifetimes/);
});

test('a chirp is found and removed, and a second pass is noticed', () => {
  const chirp = (nm: number) => 1.2 - 0.8 * (450 / nm) ** 2;
  const data = transient(chirp, 0.002);
  const found = analysisOf(data, 'timeZero', { kind: 'chirp' }).re;
  data.axes[1].values.forEach((nm, k) => expect(Math.abs(found[k] - chirp(nm))).toBeLessThan(0.04));

  const [before, end] = riseSpanOf(data)!;
  expect([
    before > -0.8,
    before < chirp(450) - 3 * SIGMA,
    end > chirp(700) + 3 * SIGMA,
    end < 3,
  ]).not.toContain(false);

  const points = [450, 500, 560, 630, 700].map((nm): [number, number] => [nm, chirp(nm)]);
  const corrected = after(data, { kind: 'chirp', points });
  const [first, second, timeZero] = analysisOf(corrected, 'kinetics', { kind: 'global-analysis' }).re;
  expectValues([first / 3, second / 80, timeZero], [1, 1, 0], 2);
  expect(corrected.re.at(-1)).toBeCloseTo(0, 1);
  expect(corrected.re.at(-31)).toBeNaN();
  expect(prepareMeasurement(corrected, [{ kind: 'chirp', points }]).warnings.join()).toMatch(
    /corrected before/,
  );
  expect(after(data, { kind: 'chirp', points: [[500, 0.5]] }).re).toEqual(data.re);
});

test('the SVD gives the values of a known matrix, and filters noise', () => {
  const entries = [
    [3, 2, 2],
    [2, 3, -2],
  ];
  const small = measured(
    'signal',
    [delays([0, 1]), wavelengths([0, 1, 2])],
    (row, column) => entries[row][column],
  );
  expectValues(analysisOf(small, 'singularValues', { kind: 'svd' }).re, [5, 3]);
  expectValues(analysisOf(small, 'wavelengthVectors', { kind: 'svd', components: 1 }).re, [
    Math.SQRT1_2,
    Math.SQRT1_2,
    0,
  ]);

  const [clean, noisy] = [0, 0.02].map((noise) => transient(() => 0, noise));
  const distance = ({ re }: typeof clean) => Math.hypot(...re.map((value, k) => value - clean.re[k]));
  expect(distance(after(noisy, { kind: 'svd', components: 2, filter: true }))).toBeLessThan(
    0.35 * distance(noisy),
  );
});
