/** Parameters, searches, frozen choices, stopping, and what is refused. */
import { describe, expect, test } from 'vitest';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { valueWithError } from '../../src-core/fit/wording.ts';
import { fitReport, InputError, runFit } from '../../src-core/index.ts';
import { curve, dimerStudies, line, noisy, pullsOf, simulated, VIBRONIC } from './support.ts';

const frequencies = evenlySpaced(14000, 16000, 81);
const study = line({ kind: 'absorption', frequencies });
const data = noisy(await simulated(study), 0.01, 1);
const fitOf = (parameters: object, rest: object = {}, target: object = {}) => ({
  parameters,
  targets: [{ study, data, ...target }],
  ...rest,
});

test('a fixed parameter stays, and a tied one follows with its error', async () => {
  const { parameters, correlations } = await runFit(
    fitOf({ E: { value: '1.86 eV', fixed: true }, rate: 0.03, T2: '1 / rate' }),
  );
  const { E, rate, T2 } = parameters;
  expect(E).toMatchObject({
    value: expect.closeTo(15001.9, 1),
    standardError: null,
    role: 'fixed',
    unit: 'cm⁻¹',
  });
  expect(T2).toMatchObject({ value: 1 / rate.value, role: 'tied', unit: 'fs' });
  expect(T2.standardError! / T2.value).toBeCloseTo(rate.standardError! / rate.value, 7);
  expect(correlations).toEqual({ names: ['rate'], values: [[expect.closeTo(1, 9)]] });
});

test('flags mark a bound, no effect, and what the data cannot tell apart', async () => {
  const sites = [{ energy: 'E + shift', dipole: ['mu', 0, 0] }];
  const parameters = { E: 15020, shift: 10, mu: 2, T2: { value: 30, max: 40 }, t2: 5 };
  const own = { ...line(study.experiment, { sites }), parameters: {} };
  const result = await runFit(fitOf(parameters, {}, { study: own }));
  expect(Object.values(result.parameters).map(({ flags }) => flags.join())).toEqual([
    'undetermined',
    'undetermined',
    'no-effect,undetermined',
    'at-maximum',
    'no-effect,undetermined',
  ]);
  expect(result.parameters).toMatchObject({
    E: { standardError: null },
    mu: { value: 2 },
    T2: { value: 40 },
  });
  expect(result.parameters.E.value + result.parameters.shift.value).toBeCloseTo(15000, -1);
  expect(result.warnings[0]).toMatch(/No target uses "t2".*"T2"/);
});

test('profile intervals agree with the standard errors of a nearly linear fit', async () => {
  const { parameters } = await runFit(fitOf({ E: 15020, T2: 40 }, { profile: true }));
  for (const { value, standardError, interval } of Object.values(parameters))
    expect(interval!.map((end) => (end! - value) / standardError!)).toEqual([
      expect.closeTo(-1, 1),
      expect.closeTo(1, 1),
    ]);
});

describe('a global search', () => {
  const far = { E: { value: 14100, min: 14000, max: 16000 }, T2: { value: 150, min: 20, max: 200 } };

  test.each([
    { kind: 'multistart', starts: 6 },
    { kind: 'evolution', population: 8, generations: 12 },
  ])('by $kind finds the line that a descent misses', async (search) => {
    expect(Math.abs((await runFit(fitOf(far))).parameters.E.value - 15000)).toBeGreaterThan(300);
    const pulls = pullsOf(await runFit(fitOf(far, { search })), { E: 15000, T2: 50 });
    expect(Math.max(...pulls.map(Math.abs))).toBeLessThan(3);
  });

  test('says when another minimum fits as well', async () => {
    const [absorption] = dimerStudies(2, [0]);
    const sites = [{ energy: 12400 }, { energy: 12650, dipole: [0, 1, 0] }];
    const own = { ...absorption, system: { ...absorption.system, sites } };
    const target = { study: own, data: noisy(await simulated(own), 0.01, 2) };
    const search = { kind: 'multistart', starts: 4 };
    const { warnings } = await runFit(fitOf({ J: { value: -50, min: -150, max: 150 } }, { search }, target));
    expect(warnings.join()).toMatch(/Start \d fits about as well, with J = -?[78]\d/);
  });

  test('is stopped with its best values, and continued without repeating its starts', async () => {
    const fit = fitOf(far, { search: { kind: 'multistart', starts: 6 } });
    const whole = await runFit(fit);
    const stop = new AbortController();
    const stopped = await runFit(fit, { stop: stop.signal, onInterim: () => stop.abort() });
    expect(stopped).toMatchObject({ status: 'stopped', parameters: { E: { standardError: null } } });
    const continued = await runFit(fit, { from: { ...stopped, minima: whole.minima.slice(0, 4) } });
    expect([continued.parameters, continued.minima]).toEqual([whole.parameters, whole.minima]);
    expect(continued.evaluations).toBeLessThan(whole.evaluations);
    await expect(runFit(fit, { signal: AbortSignal.abort('gone') })).rejects.toBe('gone');
  });
});

test('a limit of iterations is reported as such', async () => {
  const { status, warnings } = await runFit(fitOf({ E: 15100, T2: 20 }, { search: { iterations: 1 } }));
  expect([status, warnings[0]]).toEqual(['iteration-limit', expect.stringContaining('limit of iterations')]);
});

describe('automatic choices', () => {
  test('are made again where those of the start prove too coarse', async () => {
    const truth = { origin: 15000, omega: 600, S: 2.5, sigma: 200 };
    const own = {
      ...VIBRONIC,
      parameters: truth,
      experiment: { kind: 'absorption', frequencies: evenlySpaced(14000, 21000, 71) },
    };
    const result = await runFit(fitOf({ S: 0.05 }, {}, { study: own, data: await simulated(own) }));
    expect(result.parameters.S.value).toBeCloseTo(2.5, 2);
    expect(result.targets[0].settings.maxQuanta).toBeGreaterThan(10);
  });

  test('include the draws of disorder, so that their width can be fitted', async () => {
    const own = {
      ...line(study.experiment, { sites: [{ energy: 'E', disorder: 'sigma' }] }),
      method: { samples: 24 },
    };
    const drawn = { ...own, parameters: { ...own.parameters, sigma: 150 } };
    const { standardError: _sampling, ...exact } = await simulated(drawn);
    const { parameters, targets } = await runFit(fitOf({ sigma: 100 }, {}, { study: drawn, data: exact }));
    expect([parameters.sigma.value, targets[0].settings.samples]).toEqual([expect.closeTo(150, 2), 24]);
  });

  test('let a hierarchy recover a bath from the exact line shape', async () => {
    const baths = [{ kind: 'drude', reorganization: 'lambda', correlationTime: 30 }];
    const own = {
      ...line(study.experiment, { baths, temperature: 300, relaxation: {} }),
      parameters: { E: 15000, lambda: 60 },
    };
    const exact = await simulated({ ...own, method: { kind: 'cumulant', tolerance: 1e-6 } });
    const { parameters } = await runFit(
      fitOf({ lambda: 35 }, {}, { study: { ...own, method: { kind: 'heom' } }, data: exact }),
    );
    expect(parameters.lambda.value).toBeCloseTo(60, 0);
  });
});

const inTime = curve('delay', 'ps', [0, 1, 2, 3, 4, 5], Math.exp);
const map = dimerStudies(3, [0, 100])[1];

test.each<[RegExp, object]>([
  [/^targets: is missing/, { parameters: {} }],
  [/^format: is 2: a newer Rephase wrote this fit/, fitOf({}, { format: 2 })],
  [/^targets\[#1\].ofset: .*nearest is "offset"/, fitOf({}, {}, { ofset: 0 })],
  [/^targets\[#1\].file: is missing/, fitOf({}, {}, { data: undefined })],
  [/^targets\[#1\].file: .*"readFile"/, fitOf({}, {}, { data: undefined, file: 'a.csv' })],
  [
    /^targets\[#1\].data.re: has 2 values, but the axes make 81/,
    fitOf({}, {}, { data: { ...data, re: [1, 2] } }),
  ],
  [/^targets\[#1\].study.system.relaxation.opticalDephasingTime: must be greater/, fitOf({ T2: -1 })],
  [
    /^targets\[#1\].study.compare: cannot be fitted/,
    fitOf({}, {}, { study: { ...study, compare: ['lindblad'] } }),
  ],
  [/^targets\[#1\].dataset: .*"spectrum"/, fitOf({}, {}, { dataset: 'spectrun' })],
  [/^targets\[#1\].timeZero: needs data with an axis of time/, fitOf({}, {}, { timeZero: 3 })],
  [/^targets\[#1\].phase: "spectrum" is real/, fitOf({}, {}, { phase: 'auto' })],
  [
    /^targets\[#1\]: The data have the axis "delay" \(ps\), which "spectrum" lacks/,
    fitOf({}, {}, { data: inTime }),
  ],
  [/^targets\[#1\]: "absorptive" has 2 values of "waitingTime"/, fitOf({}, {}, { study: map })],
  [
    /^targets\[#1\]: .*Add the step "absorbance"/,
    fitOf({}, {}, { data: { ...data, quantity: 'transmittance' } }),
  ],
  [
    /^targets\[#1\]: Only 0 values/,
    fitOf({}, {}, { steps: [{ kind: 'mask', ranges: { frequency: [0, 1e5] } }] }),
  ],
  [
    /^targets\[#1\]: The data are only a baseline/,
    fitOf({}, {}, { data: { ...data, re: data.re.map(() => 3) } }),
  ],
  [
    /^targets\[#1\]: Value 1 of the data has the standard error 0/,
    fitOf({}, {}, { data: { ...data, standardError: new Float64Array(81) } }),
  ],
  [
    /^The data have 4 values, too few for 4/,
    fitOf({ E: 15000, T2: 50 }, {}, { data: curve('x', 'nm', [1, 2, 3, 4], Math.exp) }),
  ],
  [/^parameters.E: starts at 1, outside its bounds/, fitOf({ E: { value: 1, min: 2 } })],
  [/^parameters.E: has "min" 3 above "max" 2/, fitOf({ E: { value: 1, min: 3, max: 2 } })],
  [/^parameters.T2: is tied/, fitOf({ E: 15000, T2: { value: 'E / 300', min: 1 } })],
  [/^search.kind: draws values between bounds/, fitOf({ E: 15000 }, { search: { kind: 'evolution' } })],
  [/^profile\[#1\]: "T2" is not varied/, fitOf({ E: 15000 }, { profile: ['T2'] })],
])('refuses with %s', async (message, fit) => {
  const error = await runFit(fit).catch((fault: unknown) => fault);
  expect(error).toBeInstanceOf(InputError);
  expect((error as Error).message).toMatch(message);
});

test('a value is given to the place of its error', () => {
  const texts = [
    [19462.68, 3.41],
    [-0.47024, 0.00996],
    [12345, 678],
    [5, null],
    [1.23456e-12, 2.34e-14],
  ].map(([value, standardError]) =>
    valueWithError({ value: value!, standardError, unit: '', role: 'varied', start: 0, flags: [] }),
  );
  expect(texts).toEqual(['19462.7 ± 3.4', '−0.470 ± 0.010', '12350 ± 680', '5', '1.23456e−12 ± 2.3e−14']);
});

test('a report holds the figures, and keeps names as text', async () => {
  const fit = {
    ...fitOf({ E: 15020, T2: 40 }, {}, { name: '<b>band</b>' }),
    name: '<script>alert(1)</script>',
  };
  const result = await runFit(fit);
  const report = fitReport(result, fit as never);
  expect(report).toContain(valueWithError(result.parameters.E));
  expect(report.match(/<img /g)).toHaveLength(2);
  expect(report).not.toMatch(/<script|<b>|NaN/);
});
