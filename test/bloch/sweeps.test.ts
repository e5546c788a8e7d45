import { describe, expect, it } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { modulatedSensor, optomechanics, sensorLevels } from './studies.ts';
import { element, every, gap, gapOverPeak, named, type Parts, reference } from './support.ts';

interface Expected {
  optomechanics_small: {
    delta: number[];
    phonon_number: number[];
    photon_number: number[];
    series_radius: number;
  };
  rydberg_static: {
    v: number[];
    rho_sp: Parts;
    d_rho_sp_dv: Parts;
    populations: number[][];
    series_radius: number;
    gaussian_average: { two_photon_detuning_MHz: number[]; rho_sp: Parts };
    lorentzian_average_rho_sp: { re: number; im: number };
  };
  rydberg_modulated: {
    two_photon_detuning_MHz: number[];
    peak_to_peak_at_rest: number[];
    peak_to_peak_doppler: number[];
  };
  magnetometer: { Omega_y: number[]; Sx: number[]; best_R: number };
}

const { expected } = reference<{ expected: Expected }>('drazin-sweep');
const steady = { kind: 'steady-state' };
const sensor = (rest: object, experiment: object = {}) =>
  runStudy({
    units: 'natural',
    parameters: { v: 0, d: 0 },
    system: sensorLevels,
    experiment: { ...steady, observables: { sp: '|2><1|' }, ...experiment },
    ...rest,
  });

/** S = 1/2 and I = 3/2, with the electron's index slower. */
function magnetometer() {
  const nuclear = [1.5, 0.5, -0.5, -1.5];
  const sum = (term: (m: number, index: number) => string) =>
    nuclear.map((m, index) => term(m, index + 1)).join(' + ');
  const [raise, lower] = [sum((_, k) => `|${k}><${k + 4}|`), sum((_, k) => `|${k + 4}><${k}|`)];
  const [Sx, Sy, Sz] = [
    `(${raise} + ${lower})/2`,
    `i (${lower} - (${raise}))/2`,
    `(${sum((_, k) => `n${k} - n${k + 4}`)})/2`,
  ];
  const exchange = sum((m, k) =>
    k < 4 ? `sqrt(${3.75 - m * (m - 1)})/2 (|${k + 1}><${k + 4}| + |${k + 4}><${k + 1}|)` : '0',
  );
  return {
    units: 'natural',
    parameters: { y: 0, R: 2 },
    system: {
      kind: 'levels',
      count: 8,
      hamiltonian: [
        {
          operator: `${sum((m, k) => `${m / 2} (n${k} - n${k + 4})`)} + ${exchange}`,
          coefficient: 42725660.08882119 / 2,
        },
        { operator: Sz, coefficient: '2 pi' },
        { operator: Sy, coefficient: 'y' },
      ],
      jumps: [
        ...[Sx, Sy, Sz].map((operator) => ({ operator, rate: 0.1 })),
        ...[raise, Sz].map((operator) => ({ operator, rate: 'R' })),
      ],
    },
    experiment: { ...steady, observables: { Sx } },
  };
}

describe('exact sweeps', () => {
  it('cools a mirror, far outside the radius of the series', async () => {
    const { delta, phonon_number, photon_number, series_radius } = expected.optomechanics_small;
    const study = optomechanics(3, 4);
    const result = await runStudy({ ...study, sweep: { delta } });
    expect(result.settings.sweep).toMatch(/Drazin/);
    expect(gap(named(result, 'phonons').re, phonon_number)).toBeLessThan(1e-9);
    expect(gap(named(result, 'photons').re, photon_number)).toBeLessThan(1e-9);

    const experiment = { ...study.experiment, derivative: { parameter: 'delta', order: 30 } };
    const series = await runStudy({ ...study, parameters: { delta: 0 }, experiment });
    expect(named(series, 'seriesRadius').re[0] / series_radius).toBeCloseTo(1, 4);
    const summed = named(series, 'phononsSeries').re.reduce(
      (sum, term, order) => sum + term * 0.3 ** order,
      0,
    );
    expect(summed).toBeCloseTo(phonon_number[63], 8);
  });

  it('sweeps and differentiates the Rydberg sensor', async () => {
    const { v, rho_sp, d_rho_sp_dv, populations, series_radius } = expected.rydberg_static;
    const result = await sensor({ sweep: { v } }, { derivative: { parameter: 'v' } });
    expect(result.settings.sweep).toMatch(/Drazin/);
    expect(gap(element(result, 1, 2), rho_sp)).toBeLessThan(1e-8);
    expect(gap(named(result, 'populations').re, populations.flat())).toBeLessThan(1e-8);
    expect(gap(every(named(result, 'spDerivative')), d_rho_sp_dv)).toBeLessThan(1e-8);
    expect(named(result, 'seriesRadius').re[25] / series_radius).toBeCloseTo(1, 4);
  });

  it('averages it over a Gaussian and a Lorentzian', async () => {
    const { gaussian_average: gaussian, lorentzian_average_rho_sp: lorentzian } = expected.rydberg_static;
    const thermal = await sensor(
      { sweep: { d: gaussian.two_photon_detuning_MHz } },
      { average: { parameter: 'v', width: 169.5 } },
    );
    expect(thermal.settings.average).toBe('exact');
    expect(gapOverPeak(element(thermal, 1, 2), gaussian.rho_sp)).toBeLessThan(1e-6);
    const wide = await sensor({}, { average: { parameter: 'v', shape: 'lorentzian', width: 5 } });
    expect(gapOverPeak(element(wide, 1, 2), { re: [lorentzian.re], im: [lorentzian.im] })).toBeLessThan(1e-6);
  });

  it.each(['gaussian', 'lorentzian'])('differentiates a %s average, by quadrature', async (shape) => {
    const average = { parameter: 'v', shape, width: 20 };
    const result = await sensor(
      { parameters: { v: 0, d: 0.4 } },
      { average, derivative: { parameter: 'd' } },
    );
    const { im } = element(await sensor({ sweep: { d: [0.3999, 0.4, 0.4001] } }, { average }), 1, 2);
    expect(named(result, 'sp').im![0] / im[1]).toBeCloseTo(1, 6);
    expect(named(result, 'spDerivative').im![0] / ((im[2] - im[0]) / 0.0002)).toBeCloseTo(1, 4);
  });

  it.each([
    ['peak_to_peak_at_rest', undefined],
    ['peak_to_peak_doppler', { speed: 169.5 * Math.SQRT2 }],
  ] as const)('gives the modulated signal: %s', async (key, vapour) => {
    const experiment = { ...steady, harmonics: 4, observables: { signal: 'i (|1><2| - |2><1|)/2' } };
    const sweep = { d: expected.rydberg_modulated.two_photon_detuning_MHz };
    const result = await runStudy({ sweep, system: modulatedSensor(vapour), experiment });
    expect(gapOverPeak(named(result, 'signalSwing').re, expected.rydberg_modulated[key])).toBeLessThan(1e-6);
  });

  it('gives the magnetometer its signal and its best pumping rate', async () => {
    const { Omega_y, Sx, best_R } = expected.magnetometer;
    const study = magnetometer();
    const result = await runStudy({ ...study, sweep: { y: Omega_y } });
    expect(result.settings.sweep).toMatch(/Drazin/);
    expect(gap(named(result, 'Sx').re, Sx)).toBeLessThan(1e-6);
    const experiment = { ...study.experiment, derivative: { parameter: 'y' } };
    const slopes = named(
      await runStudy({ ...study, experiment, sweep: { R: [0.99, 1, 1.01].map((part) => part * best_R) } }),
      'SxDerivative',
    ).re;
    expect(slopes[1]).toBeGreaterThan(Math.max(slopes[0], slopes[2]));
  });

  const pumped = (first: string, second = first) => ({
    units: 'natural',
    system: {
      kind: 'levels',
      count: 3,
      jumps: [
        { operator: '|1><2|', rate: 1 },
        { operator: '|1><3|', rate: 1 },
        { operator: '|2><1|', rate: first },
        { operator: '|3><2|', rate: second },
      ],
    },
    experiment: steady,
  });
  const populationsAt = (a: number, b = a) => [
    1 / (1 + a),
    a / ((1 + a) * (1 + b)),
    (a * b) / ((1 + a) * (1 + b)),
  ];
  const rates = Array.from({ length: 31 }, (_, index) => index / 10);

  it('is exact where the sweep is defective', async () => {
    const result = await runStudy({ ...pumped('v'), sweep: { v: rates } });
    expect(result.settings.sweep).toMatch(/Drazin/);
    expect(
      gap(
        named(result, 'populations').re,
        rates.flatMap((v) => populationsAt(v)),
      ),
    ).toBeLessThan(1e-9);
  });

  it('is not deceived by a narrow bump, and takes the linear axis of two', async () => {
    const bump = (x: number) => x + Math.exp(-(((x - 1.3) / 0.001) ** 2));
    const study = { ...pumped('v + exp(-((v - 1.3)/0.001)^2)', 'w'), parameters: { w: 2 } };
    const single = await runStudy({ ...study, sweep: { v: rates } });
    expect(single.settings.sweep).toBe('point by point');
    expect(
      gap(
        named(single, 'populations').re,
        rates.flatMap((v) => populationsAt(bump(v), 2)),
      ),
    ).toBeLessThan(1e-12);
    const w = [0, 1, 2, 5];
    const both = await runStudy({ ...study, sweep: { w, v: rates } });
    expect(both.settings.sweep).toMatch(/Drazin/);
    expect(
      gap(
        named(both, 'populations').re,
        w.flatMap((b) => rates.flatMap((v) => populationsAt(bump(v), b))),
      ),
    ).toBeLessThan(1e-9);
  });

  it('solves a point apart where the steady state is not unique', async () => {
    const system = { kind: 'levels', count: 2, jumps: [{ operator: '|1><2|', rate: 'g' }] };
    const result = await runStudy({
      units: 'natural',
      sweep: { g: [1, 0, 2, 3] },
      system,
      experiment: { ...steady, initial: { site: 2 } },
    });
    expect(gap(named(result, 'populations').re, [1, 0, 0, 1, 1, 0, 1, 0])).toBeLessThan(1e-12);
    expect(result.warnings.join()).toMatch(/not unique/);
  });

  it('refuses a derivative or an average that it cannot make exact', async () => {
    const run = (rate: string, experiment: object) =>
      runStudy({ ...pumped(rate), parameters: { v: 1 }, experiment: { ...steady, ...experiment } });
    await expect(run('v^2', { derivative: { parameter: 'v' } })).rejects.toThrow(/linearly/);
    await expect(run('v', { average: { parameter: 'v', width: 1 } })).rejects.toThrow(/negative/);
    await expect(run('v', { derivative: { parameter: 'u' } })).rejects.toThrow(/not a parameter/);
  });
});
