import { describe, expect, it } from 'vitest';
import { type Result, runStudy } from '../../src-core/index.ts';
import { line, plainLevels } from './studies.ts';
import { every, gap, gapOverPeak, named, type Parts, reference } from './support.ts';

type TwoLevel = Record<`rho21_m1_K${number}` | 'analytic_rho21_m1' | 'rho21_p1_K12', Parts> & {
  name: string;
  Delta_MHz: number;
  Gamma_op_MHz: number;
  rho22_0_K12: number[];
};
interface Raman {
  delta_MHz: number[];
  probe_coherence_K1: Parts;
  probe_coherence_K4: Parts;
  rho11_0_K4: number[];
  time_integration: { delta_MHz: number[]; probe_coherence: Parts };
}
const { expected } = reference<{
  expected: {
    two_level: { delta_MHz: number[]; cases: TwoLevel[] };
    two_level_doppler: { delta_MHz: number[]; rho21_m1_K1: Parts };
    three_level: Raman;
    four_level: Raman;
  };
}>('pump-probe-harmonics');

const harmonic = (result: Result, order: number) => every(named(result, 'cHarmonics'), 3, order + 1);

/** The reference couples with +Ω/2, so its Rabi frequencies are negative here. */
function twoLevel(detuning: number | string, pumping: number) {
  return {
    kind: 'atom',
    levels: plainLevels(2),
    fields: [
      { transitions: line(1, 2, { rabi: -36 }), detuning },
      { transitions: line(1, 2, { rabi: -6 }), detuning: `${detuning} + delta` },
    ],
    decays: [
      { from: 2, to: 1, rate: 10 },
      { from: 1, to: 2, rate: pumping },
    ],
  };
}
const steady = { kind: 'steady-state', observables: { c: '|1><2|' } };

describe('pump and probe on one transition', () => {
  it.each(expected.two_level.cases)('$name', async (own) => {
    const study = {
      sweep: { delta: expected.two_level.delta_MHz },
      system: twoLevel(own.Delta_MHz, own.Gamma_op_MHz),
    };
    const run = (experiment: object) => runStudy({ ...study, experiment: { ...steady, ...experiment } });
    for (const harmonics of [1, 2, 3, 12]) {
      const result = await run({ harmonics });
      expect(gapOverPeak(harmonic(result, -1), own[`rho21_m1_K${harmonics}`])).toBeLessThan(1e-7);
      if (harmonics < 12) continue;
      expect(gapOverPeak(harmonic(result, 1), own.rho21_p1_K12)).toBeLessThan(1e-7);
      expect(gapOverPeak(every(named(result, 'populations'), 2, 1).re, own.rho22_0_K12)).toBeLessThan(1e-7);
    }
    expect(
      gapOverPeak(harmonic(await run({ approximation: 'weak-probe' }), -1), own.analytic_rho21_m1),
    ).toBeLessThan(1e-6);
    const automatic = await run({});
    expect(gapOverPeak(harmonic(automatic, -1), own.rho21_m1_K12)).toBeLessThan(1e-3);
    const absorbed = own.rho21_m1_K12.im.map((value) => -6 * 2 * Math.PI * value);
    expect(gapOverPeak(named(automatic, 'absorptionRate').re, absorbed)).toBeLessThan(1e-3);
  });

  it('is averaged over a Doppler profile of 564 MHz', async () => {
    const system = twoLevel(0, 0);
    const warm = {
      ...system,
      fields: system.fields.map((field) => ({ ...field, wavelength: 1000 })),
      vapour: { speed: 564 / (2 * Math.sqrt(Math.LN2)) },
    };
    const result = await runStudy({
      sweep: { delta: expected.two_level_doppler.delta_MHz },
      system: warm,
      experiment: { ...steady, harmonics: 1 },
    });
    expect(gapOverPeak(harmonic(result, -1), expected.two_level_doppler.rho21_m1_K1)).toBeLessThan(1e-6);
  });

  it('is where the Bloch equations end', async () => {
    const study = { parameters: { delta: 20 }, system: twoLevel(20, 0), method: { tolerance: 1e-6 } };
    const periodic = await runStudy({ ...study, experiment: steady });
    const t = [0, ...Array.from({ length: 32 }, (_, step) => 1 + step / 32 / 20)];
    const { re, im } = named(await runStudy({ ...study, experiment: { ...steady, kind: 'bloch', t } }), 'c');
    const phases = t.slice(1).map((time) => 2 * Math.PI * 20 * time);
    const mean = (part: (phase: number, at: number) => number) => [
      phases.reduce((sum, phase, at) => sum + part(phase, at + 1), 0) / 32,
    ];
    const projected = {
      re: mean((phase, at) => re[at] * Math.cos(phase) - im![at] * Math.sin(phase)),
      im: mean((phase, at) => re[at] * Math.sin(phase) + im![at] * Math.cos(phase)),
    };
    expect(gap(projected, harmonic(periodic, -1))).toBeLessThan(1e-7);
  });
});

describe.each([
  ['three_level', [3]],
  ['four_level', [3, 4]],
] as const)('Raman gain: %s', (key, uppers) => {
  const own = expected[key];
  const run = (delta: number[], harmonics?: number) =>
    runStudy({
      sweep: { delta },
      system: {
        kind: 'atom',
        levels: [-3035.732, 0, 0, 361.58].slice(0, 2 + uppers.length).map((energy) => ({ energy })),
        fields: [
          {
            transitions: uppers.flatMap((upper) =>
              [1, 2].flatMap((lower) => line(lower, upper, { rabi: -30 })),
            ),
          },
          { transitions: uppers.flatMap((upper) => line(2, upper, { rabi: -0.06 })), detuning: 'delta' },
        ],
        decays: [
          ...uppers.flatMap((from) => [1, 2].map((to) => ({ from, to, rate: 3 }))),
          { from: 1, to: 2, rate: 1 },
          { from: 2, to: 1, rate: 1 },
        ],
      },
      experiment: {
        kind: 'steady-state',
        harmonics,
        observables: { c: uppers.map((upper) => `|2><${upper}|`).join(' + ') },
      },
    });

  it('meets the reference at each order', async () => {
    expect(gapOverPeak(harmonic(await run(own.delta_MHz, 1), -1), own.probe_coherence_K1)).toBeLessThan(1e-7);
    const result = await run(own.delta_MHz, 4);
    expect(gapOverPeak(harmonic(result, -1), own.probe_coherence_K4)).toBeLessThan(1e-7);
    expect(
      gapOverPeak(every(named(result, 'populations'), 2 + uppers.length).re, own.rho11_0_K4),
    ).toBeLessThan(1e-7);
  });

  it('meets integration in time', async () => {
    const { delta_MHz, probe_coherence } = own.time_integration;
    expect(gapOverPeak(harmonic(await run(delta_MHz, 6), -1), probe_coherence)).toBeLessThan(1e-4);
  });
});
