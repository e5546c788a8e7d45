import { describe, expect, it } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { coulombMetres, fourLevelScan, ladder, line, plainLevels, propagated, simultons } from './studies.ts';
import { element, every, gap, gapOverPeak, named, type Parts, reference } from './support.ts';

interface Scan {
  rho_at_5_MHz: { re: number[][]; im: number[][] };
  rho21: Parts;
  chi: Parts;
  n_minus_1: number[];
  alpha_per_m: number[];
}

describe('a ladder of three levels', () => {
  const { expected } = reference<{ expected: Record<string, Scan> & { probe_detuning_MHz: number[] } }>(
    'bloch-ladder-steady',
  );
  it.each([
    ['no_doppler', ladder({}), 'none'],
    ['doppler_counter', ladder({ speed: 240 }), 'none'],
    ['doppler_co', ladder({ speed: 240 }, 'forward'), 'none'],
    ['weak_probe_no_doppler', ladder({}), 'weak-probe'],
    ['weak_probe_doppler_counter', ladder({ speed: 240 }), 'weak-probe'],
  ])('%s', async (name, system, approximation) => {
    const scan = expected[name];
    const result = await runStudy({
      sweep: { D: expected.probe_detuning_MHz },
      system,
      experiment: { kind: 'steady-state', approximation },
    });
    const { re, im } = named(result, 'density');
    expect(
      gap(
        [...re.subarray(315, 324), ...im!.subarray(315, 324)],
        [scan.rho_at_5_MHz.re, scan.rho_at_5_MHz.im].flat(2),
      ),
    ).toBeLessThan(1e-8);
    expect(gap(element(result, 2, 1), scan.rho21)).toBeLessThan(1e-8);
    expect(gapOverPeak(every(named(result, 'susceptibility')), scan.chi)).toBeLessThan(1e-6);
    expect(
      gapOverPeak(
        named(result, 'refractiveIndex').re.map((n) => n - 1),
        scan.n_minus_1,
      ),
    ).toBeLessThan(1e-6);
    expect(gapOverPeak(named(result, 'absorption').re, scan.alpha_per_m)).toBeLessThan(1e-6);
    expect(result.warnings).toEqual([]);
  });

  it('reads each point of an amplitude sweep with its own amplitude', async () => {
    const system = ladder({});
    const fields = [{ ...system.fields[0], amplitude: 'E', detuning: 5 }, system.fields[1]];
    const study = { system: { ...system, fields }, experiment: { kind: 'steady-state' } };
    const swept = await runStudy({ ...study, sweep: { E: [10, 160.09872922532173, 300, 900] } });
    expect(swept.settings.sweep).toMatch(/Drazin/);
    expect(named(swept, 'absorption').re[1] / expected.no_doppler.alpha_per_m[35]).toBeCloseTo(1, 6);
  });
});

describe('a fine Doppler scan', () => {
  it('is interpolated within its error estimate', async () => {
    const { doppler_scan: scan } = reference<{ expected: { doppler_scan: { rho21: Parts } } }>(
      'bloch-workloads',
    ).expected;
    const result = await runStudy(fourLevelScan(-62.5, 0.125, 1001, { speed: 191.51626 }));
    expect(result.settings.sweep).toMatch(/interpolated/);
    expect(gapOverPeak(every(named(result, 'density'), 400, 4), scan.rho21)).toBeLessThan(
      result.errorEstimate,
    );
  });

  it('keeps a dark resonance one step wide', async () => {
    const system = {
      kind: 'atom',
      levels: plainLevels(3),
      fields: [
        { transitions: line(1, 2, { rabi: 0.1 }), wavelength: 795, detuning: 'D' },
        { transitions: line(3, 2, { rabi: 0.6 }), wavelength: 795, detuning: 13.3 },
      ],
      decays: [1, 3].map((to) => ({ from: 2, to, rate: 3 })),
      transitRate: 0.02,
      vapour: { speed: 240 },
    };
    const scan = (D: object) => runStudy({ sweep: { D }, system, experiment: { kind: 'steady-state' } });
    const fine = named(await scan({ start: -50, stop: 50, count: 1001 }), 'absorptionRate').re;
    const exact = named(await scan({ start: 12, stop: 15, count: 31 }), 'absorptionRate').re;
    expect(gapOverPeak(fine.subarray(620, 651), exact)).toBeLessThan(1e-5);
    expect(exact[13]).toBeLessThan(0.995 * exact[0]);
  });
});

describe('Maxwell-Bloch propagation', () => {
  const twoLevels = (field: object, rest: object, { t_us, z_um }: (typeof propagated)['soliton']) =>
    runStudy({
      system: {
        kind: 'atom',
        levels: plainLevels(2),
        fields: [{ transitions: line(1, 2, coulombMetres(2.06937e-29)), wavelength: 780.241, ...field }],
        ...rest,
      },
      experiment: { kind: 'maxwell-bloch', t: t_us, z: z_um },
    });
  const worstDepth = ({ re, im }: Parts, real: number[][], imaginary = real.map((row) => row.map(() => 0))) =>
    Math.max(
      ...real.map((row, z) => {
        const atDepth = (values: number[]) => values.slice(z * row.length, (z + 1) * row.length);
        return gapOverPeak({ re: atDepth(re), im: atDepth(im) }, { re: row, im: imaginary[z] });
      }),
    );

  it('delays a 2π soliton, and keeps its shape', async () => {
    const pulse = { shape: 'sech', fwhm: 0.0002 * 2 * Math.acosh(Math.SQRT2) };
    const result = await twoLevels(
      { amplitude: 50961.00827788168, pulse },
      { vapour: { density: 1e20 } },
      propagated.soliton,
    );
    expect(worstDepth(every(named(result, 'field1')), propagated.soliton.E)).toBeLessThan(1e-3);
    const excited = every(named(result, 'populations'), 2, 1).re.slice(202);
    const closedForm = propagated.soliton.t_us.map((t) => Math.cosh((t - 7.3863945654e-4) / 0.0002) ** -2);
    expect(gap(excited, closedForm)).toBeLessThan(1e-3);
  });

  it('reshapes a detuned pulse in a warm vapour', async () => {
    const field = { amplitude: 20000, detuning: 200, pulse: { shape: 'gaussian', fwhm: 0.001 / Math.SQRT2 } };
    const rest = {
      decays: [{ from: 2, to: 1, rate: 6.0666 }],
      dephasing: [{ levels: [1, 2], rate: 10 }],
      vapour: { density: 2e19, speed: 270 },
    };
    const result = await twoLevels(field, rest, propagated.doppler_pulse);
    const { re, im } = propagated.doppler_pulse.E;
    expect(worstDepth(every(named(result, 'field1')), re, im)).toBeLessThan(1e-3);
  });

  it('forms simultons from a steady start', async () => {
    const result = await runStudy(simultons);
    expect(worstDepth(every(named(result, 'field1')), propagated.simulton.E_probe)).toBeLessThan(1e-3);
    expect(worstDepth(every(named(result, 'field2')), propagated.simulton.E_coupling)).toBeLessThan(1e-3);
    expect(result.warnings).toEqual([]);
  });
});
