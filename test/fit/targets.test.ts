/** How a model meets its data, against closed forms. */
import { expect, test } from 'vitest';
import { UNITS } from '../../src-core/data/units.ts';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { proposeFit, runFit } from '../../src-core/index.ts';
import { smoothedDecay } from '../../src-core/numerics/error-function.ts';
import { curve, dimer, dimerStudies, line, noisy, simulated } from './support.ts';

const { angular } = UNITS.spectroscopic;
const lorentzian = (nu: number) => 1 / (1 + ((nu - 15000) * angular * 50) ** 2);
const START = { E: 15040, T2: 70 };
const WAVELENGTHS = evenlySpaced(640, 700, 61);
const SIGMAS_PER_FWHM = Math.sqrt(8 * Math.LN2);

async function fitted(parameters: object, target: object) {
  const result = await runFit({ parameters, targets: [target] });
  const values = Object.fromEntries(
    Object.entries(result.parameters).map(([name, { value }]) => [name, value]),
  );
  return { ...result, ...result.targets[0], values };
}

const near = (values: Record<string, number>, digits = 2) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, digits)]));

test('absorbance is met at uneven and repeated wavelengths, over a sloping baseline', async () => {
  const wavelengths = [...WAVELENGTHS.filter((_, index) => index % 3), 660, 660];
  const data = curve(
    'wavelength',
    'nm',
    wavelengths,
    (nm) => (1e3 / nm) * lorentzian(1e7 / nm) + 0.2 + 0.001 * nm,
  );
  const { values, rms, offset } = await fitted(START, { study: line(), data, baselineDegree: 1 });
  expect(values).toEqual(near({ E: 15000, T2: 50 }));
  expect([rms, offset]).toEqual([expect.closeTo(0, 6), expect.closeTo(0.87, 3)]);
});

test('emission per nanometre gets its Jacobian', async () => {
  const data = curve('wavelength', 'nm', WAVELENGTHS, (nm) => (700 / nm) ** 5 * lorentzian(1e7 / nm));
  const { values, rms } = await fitted(START, { study: line({ kind: 'fluorescence' }), data });
  expect([values, rms]).toEqual([near({ E: 15000, T2: 50 }), expect.closeTo(0, 6)]);
});

test('a line shape is compared with the line shape, and a scale that is a parameter gets an error', async () => {
  const data = {
    ...curve('frequency', 'cm⁻¹', evenlySpaced(14500, 15500, 41), lorentzian),
    quantity: 'line-shape',
  };
  const { values, dataset, parameters } = await fitted(
    { ...START, A: 0.1 },
    { study: line(), data, scale: 'A', offset: 0 },
  );
  // The line shape of a unit dipole peaks at T₂/3.
  expect([dataset, values]).toEqual(['lineshape', near({ E: 15000, T2: 50, A: 0.06 }, 3)]);
  expect(parameters.A.standardError).toBeGreaterThan(0);
});

const decaying = (experiment: object) =>
  line(experiment, { relaxation: { lifetime: 'T1', opticalDephasingTime: 20 } });
const withLifetime = (study: object) => ({ ...study, parameters: { E: 15000, T1: 1 } });

test('time zero and the instrument response give the smoothed exponential', async () => {
  const delays = [...evenlySpaced(-0.3, 0.9, 25), 1.5, 3];
  const data = curve(
    'delay',
    'ps',
    delays,
    (ps) => -smoothedDecay(1000 * ps - 130, 1 / 700, 150 / SIGMAS_PER_FWHM),
  );
  const study = withLifetime(decaying({ kind: 'pump-probe', delays: [0], integrated: true }));
  const target = { study, data, timeZero: 't0', responseFwhm: 'width' };
  const { values, parameters, rms } = await fitted({ T1: '0.5 ps', t0: 0, width: 100 }, target);
  expect([values, rms]).toEqual([near({ T1: 700, t0: 130, width: 150 }, 1), expect.closeTo(0, 5)]);
  expect(Object.values(parameters).map(({ unit }) => unit)).toEqual(['fs', 'fs', 'fs']);
});

test('a beat far quicker than the response is averaged away, not aliased', async () => {
  const study = {
    system: {
      kind: 'aggregate',
      sites: [{ energy: 1e4 }, { energy: 1e4 }],
      couplings: [{ sites: [1, 2], value: 700 }],
    },
    experiment: { kind: 'dynamics', initial: { site: 1 }, t: [0], observables: { first: 'n1' } },
  };
  const data = curve(
    'delay',
    'fs',
    evenlySpaced(-200, 600, 17),
    (fs) => smoothedDecay(fs, 0, 200 / SIGMAS_PER_FWHM) / 2,
  );
  const { rms } = await fitted({}, { study, data, dataset: 'first', responseFwhm: 200, scale: 1, offset: 0 });
  expect(rms).toBeLessThan(2e-4);
});

test('a 2D spectrum is phased, whichever way its axes are laid out', async () => {
  const study = dimerStudies(9, [100])[1];
  const [rephasing, nonrephasing] = [
    await simulated(study, 'rephasing'),
    await simulated(study, 'nonrephasing'),
  ];
  const turned = (at: number) =>
    Math.cos(0.6) * (rephasing.re[at] + nonrephasing.re[at]) -
    Math.sin(0.6) * (rephasing.im![at] + nonrephasing.im![at]);
  const [, excitation, detection] = rephasing.axes;
  const data = {
    axes: [detection, excitation],
    re: rephasing.re.map((_, at) => 2 * turned(9 * (at % 9) + Math.floor(at / 9))),
  };
  const { values, phase, scale } = await fitted({ J: -60 }, { study, data, phase: 'auto' });
  expect({ ...values, phase, scale }).toEqual(near({ J: -80, phase: 0.6, scale: 2 }, 3));

  const complex = await fitted(
    { J: -60, phi: 0.3 },
    { study, data: rephasing, dataset: 'rephasing', phase: 'phi' },
  );
  expect([complex.values, complex.count]).toEqual([near({ J: -80, phi: 0 }, 3), 162]);
});

test('populations pair off by site, and an axis of the data can be a sweep', async () => {
  const moving = dimer({ kind: 'dynamics', initial: { site: 1 }, t: evenlySpaced(0, 200, 21) });
  expect((await fitted({ J: -70 }, { study: moving, data: await simulated(moving) })).values).toEqual(
    near({ J: -80 }),
  );

  // A driven two-level system in natural units: ρ₂₂ = (Ω²/4)/(Δ² + Ω²/2 + Γ²/4).
  const hamiltonian = [
    { operator: '|1><2| + |2><1|', coefficient: 'rabi / 2' },
    { operator: 'n2', coefficient: 'delta' },
  ];
  const study = {
    units: 'natural',
    sweep: { delta: [0] },
    system: { kind: 'levels', count: 2, hamiltonian, jumps: [{ operator: '|1><2|', rate: 'gamma' }] },
    experiment: { kind: 'steady-state', observables: { upper: 'n2' } },
  };
  const data = curve('x', 'ps', evenlySpaced(4, -4, 17), (delta) => 0.25 / (delta ** 2 + 0.5 + 1));
  const own = { ...study, parameters: { rabi: 2, gamma: 1 } };
  const { values } = await fitted(own.parameters, { study: own, data, dataset: 'upper', scale: 1 });
  expect(values).toEqual(near({ rabi: 1, gamma: 2 }, 3));
});

test('known errors weigh the points and give χ²', async () => {
  const exact = curve(
    'frequency',
    'cm⁻¹',
    evenlySpaced(14500, 15500, 401),
    (nu) => (nu / 15000) * lorentzian(nu),
  );
  const data = noisy(exact, 0.02, 5);
  const standardError = data.re.map((_, at) => (at === 200 ? 1e6 : 0.02));
  const spoilt = { ...data, standardError, re: data.re.with(200, 50).with(10, NaN) };
  const { reducedChiSquared, degreesOfFreedom, values } = await fitted(START, {
    study: line(),
    data: spoilt,
  });
  expect(degreesOfFreedom).toBe(396);
  expect(Math.abs(reducedChiSquared - 1)).toBeLessThan(3 * Math.sqrt(2 / 396));
  expect(Math.abs(values.T2 - 50)).toBeLessThan(1.5);
});

test.each([
  ['absorbance', 'absorption'],
  ['emission', 'fluorescence'],
] as const)('the model proposed for simulated %s finds its vibration', async (quantity, kind) => {
  const baths = [
    { kind: 'drude', reorganization: 150, correlationTime: 200 },
    { kind: 'brownian', frequency: 1300, huangRhys: 0.6, damping: 20 },
  ];
  const system = { kind: 'aggregate', sites: [{ energy: 19000 }], temperature: 295, baths };
  const experiment = { kind, frequencies: evenlySpaced(13000, 24000, 221) };
  const data = {
    ...noisy(await simulated({ system, experiment, method: { kind: 'cumulant' } }), 0.005, 3),
    quantity,
  };
  const { study, parameters } = proposeFit(data);
  const { values } = await fitted(parameters, { study, data });
  expect(values).toEqual({ ...near({ E: 19000, omega: 1300, lambda: 150 }, -1.5), ...near({ S: 0.6 }, 1) });
});
