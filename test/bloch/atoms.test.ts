import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mergeShards, runShard, runStudy } from '../../src-core/index.ts';
import { faddeeva } from '../../src-core/numerics/faddeeva.ts';
import { estimateOpenStudy } from '../../src-core/study/estimate.ts';
import { joinShares, solveLines } from '../../src-core/study/lines.ts';
import { OpenStudy } from '../../src-core/study/open.ts';
import { ladder, line, plainLevels } from './studies.ts';
import { element, every, gap, gapOverPeak, named } from './support.ts';

const steady = { kind: 'steady-state' };
const twoLevels = (field: object, rest: object = {}) => ({
  kind: 'atom',
  levels: plainLevels(2),
  fields: [field],
  ...rest,
});
const decays = [{ from: 2, to: 1, rate: 6 }];

describe('two levels', () => {
  it('saturate by the closed form, with or without the power-broadened approximation', async () => {
    const rate = fc.double({ min: 0.01, max: 100, noNaN: true });
    const property = fc.asyncProperty(
      rate,
      rate,
      rate,
      rate,
      fc.constantFrom('none', 'power-broadened'),
      async (rabi, decay, extra, span, approximation) => {
        const D = [-span, 0, 0.3 * span, span];
        const relaxation = {
          decays: [{ from: 2, to: 1, rate: decay }],
          dephasing: [{ levels: [1, 2], rate: extra }],
        };
        const system = twoLevels({ transitions: line(1, 2, { rabi }), detuning: 'D' }, relaxation);
        const result = await runStudy({ sweep: { D }, system, experiment: { ...steady, approximation } });
        const width = decay / 2 + extra;
        const sizes = D.map(
          (detuning) => rabi / 2 / (detuning ** 2 + width ** 2 + (rabi ** 2 * width) / decay),
        );
        const expected = {
          re: sizes.map((size, at) => -size * D[at]),
          im: sizes.map((size) => size * width),
        };
        expect(gapOverPeak(element(result, 2, 1), expected)).toBeLessThan(1e-8);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('absorb a weak probe with the Voigt profile of their temperature', async () => {
    const D = [-900, -200, 0, 50, 400];
    const system = twoLevels(
      { transitions: line(1, 2, { rabi: 1 }), detuning: 'D', wavelength: 780 },
      { decays, vapour: { temperature: 300, mass: 87 } },
    );
    const result = await runStudy({
      sweep: { D },
      system,
      experiment: { ...steady, approximation: 'weak-probe' },
    });
    const width = Math.sqrt((2 * 8314.462618 * 300) / 87) / 0.78;
    const voigt = D.map(
      (detuning) => (Math.sqrt(Math.PI) * faddeeva({ re: detuning / width, im: 3 / width }).re) / (2 * width),
    );
    expect(gapOverPeak(element(result, 2, 1).im, voigt)).toBeLessThan(1e-8);
  });

  it.each([
    [{ shape: 'gaussian', centre: 613.7, fwhm: 1e-4 }, 1e-4 * Math.sqrt(Math.PI / (2 * Math.LN2))],
    [{ shape: 'sech', centre: 613.7, fwhm: 1e-4 }, (1e-4 * Math.PI) / (2 * Math.acosh(Math.SQRT2))],
    [{ shape: 'square', start: 613.7, stop: 613.7001 }, 1e-4],
  ])('feel a pulse ten million times shorter than the step: %o', async (pulse, duration) => {
    const system = twoLevels({ transitions: line(1, 2, { rabi: 1 / (3 * duration) }), pulse });
    const result = await runStudy({ system, experiment: { kind: 'bloch', t: [0, 1000] } });
    expect(element(result, 2, 2).re[1]).toBeCloseTo(0.75, 5);
  });

  it('come in time to the exact Doppler average', async () => {
    const system = twoLevels(
      { transitions: line(1, 2, { rabi: 20 }), detuning: 15, wavelength: 780 },
      { decays, vapour: { speed: 40 } },
    );
    const late = await runStudy({ system, experiment: { kind: 'bloch', t: [0, 2] } });
    const { re, im } = element(await runStudy({ system, experiment: steady }), 2, 1);
    expect(gapOverPeak(element(late, 2, 1), { re: [0, ...re], im: [0, ...im] })).toBeLessThan(1e-3);
  });

  it('attenuate a continuous field as their susceptibility says', async () => {
    const field = { transitions: line(1, 2, { dipole: 2.44 }), amplitude: 0.1, detuning: 2, wavelength: 780 };
    const system = twoLevels(field, { decays, vapour: { density: 1e16, length: 2000 } });
    const { re, im } = named(
      await runStudy({
        system,
        experiment: { kind: 'maxwell-bloch', start: 'steady', z: [2000], t: [0, 0.1] },
      }),
      'field1',
    );
    const [transmission] = named(await runStudy({ system, experiment: steady }), 'transmission').re;
    expect(transmission).toBeLessThan(0.3);
    expect((re[1] ** 2 + im![1] ** 2) / 0.01 / transmission).toBeCloseTo(1, 2);
  });
});

describe('angular momenta', () => {
  const rubidium = (field: object, rest: object = {}, upper: object = { J: 0.5, hyperfineA: 120.527 }) => ({
    kind: 'atom',
    nuclearSpin: 2.5,
    levels: [
      { J: 0.5, hyperfineA: 1011.911, gJ: 2 },
      { gJ: 0.67, ...upper },
    ],
    fields: [{ transitions: line(1, 2, { rabi: 1 }), detuning: 'D', ...field }],
    decays: [{ from: 2, to: 1, rate: 0.01 }],
    ...rest,
  });
  const weak = { ...steady, approximation: 'weak-probe' };

  it.each(['pi', 'sigma+', 'perpendicular'])(
    'give the D1 lines of ⁸⁵Rb the strengths 10 : 35 : 35 : 28, in %s light',
    async (polarization) => {
      const D = [-7 / 4, 5 / 4].flatMap((lower) =>
        [-7 / 4, 5 / 4].map((upper) => upper * 120.527 - lower * 1011.911),
      );
      const result = await runStudy({ sweep: { D }, system: rubidium({ polarization }), experiment: weak });
      // On resonance the rate is Ω²/Γ, and the lines together have Ω²/(3 (2J + 1)).
      const expected = [10, 35, 35, 28].map((share) => ((2 * Math.PI) / 0.01 / 6) * (share / 108));
      expect(gapOverPeak(named(result, 'absorptionRate').re, expected)).toBeLessThan(1e-7);
    },
  );

  it('split a ground state by the formula of Breit and Rabi', () => {
    const point = new OpenStudy({
      parameters: { D: 0 },
      system: rubidium({}, { magneticField: 900 }),
      experiment: steady,
    }).point(0);
    const { rowStart, columnIndex, values } = point.system.build({ excitations: 0, quanta: 0 }).hamiltonian;
    const at = (row: number, column: number) =>
      values[2 * columnIndex.indexOf(column, rowStart[row])] / (2 * Math.PI);
    const splitting = 3 * 1011.911;
    const x = (2 * 1.39962449361 * 900) / splitting;
    for (const m of [-2, 0, 1]) {
      const [lower, upper] = [2 + m, 8 + m];
      const found = Math.hypot(at(upper, upper) - at(lower, lower), 2 * at(lower, upper));
      expect(found).toBeCloseTo(splitting * Math.sqrt(1 + (4 * m * x) / 6 + x * x), 7);
    }
  });

  it('pump circular light into the stretched pair, which is two levels', async () => {
    const system = {
      ...rubidium({ polarization: 'sigma+', detuning: 0 }, {}, { J: 1.5 }),
      nuclearSpin: 0,
      decays: [{ from: 2, to: 1, rate: 1 }],
    };
    const result = await runStudy({ system, experiment: steady });
    const upper = 0.5 ** 2 / (1 + 2 * 0.5 ** 2);
    expect(gap([element(result, 2, 2).re[0], element(result, 6, 6).re[0]], [1 - upper, upper])).toBeLessThan(
      1e-10,
    );
  });
});

describe('a driven aggregate', () => {
  const system = {
    kind: 'aggregate',
    sites: [{ energy: 12500, dipole: [5, 0, 0] }],
    relaxation: { lifetime: 500 },
  };
  const rabi = 5 * 0.5 * 3.1630287e-3;

  it('saturates as two levels do', async () => {
    const carrier = [12450, 12500, 12520];
    const result = await runStudy({
      sweep: { carrier },
      system,
      experiment: { ...steady, fields: [{ carrier: 'carrier', amplitude: 0.5 }] },
    });
    const expected = carrier.map(
      (value) => rabi ** 2 / (4 * ((value - 12500) * 1.883651567e-4) ** 2 + 500 ** -2 + 2 * rabi ** 2),
    );
    expect(gapOverPeak(named(result, 'populations').re, expected)).toBeLessThan(1e-8);
  });

  it('flops its uncoupled sites each by its own dipole', async () => {
    const sites = [5, 2.5].map((size) => ({ energy: 12500, dipole: [size, 0, 0] }));
    const t = [0, 150, 400];
    const result = await runStudy({
      system: { kind: 'aggregate', sites },
      experiment: { kind: 'bloch', t, fields: [{ carrier: 12500, amplitude: 0.5 }] },
    });
    expect(
      gap(
        named(result, 'populations').re,
        t.flatMap((time) => [2, 4].map((part) => Math.sin((rabi * time) / part) ** 2)),
      ),
    ).toBeLessThan(1e-7);
  });
});

describe('a sweep by lines', () => {
  const study = { sweep: { D: { start: -9, stop: 9, count: 7 } }, system: ladder({}), experiment: steady };

  it('equals single runs of a pumped aggregate, which its theory solves', async () => {
    const system = {
      kind: 'aggregate',
      sites: [{ energy: 12000 }, { energy: 12100 }],
      couplings: [{ sites: [1, 2], value: 'J' }],
      temperature: 300,
      relaxation: { transferTime: 300 },
      jumps: [
        { operator: 'ad2', rate: 0.004 },
        { operator: 'a1', rate: 0.01 },
      ],
    };
    const couplings = [0, 30, 200];
    const swept = await runStudy({ sweep: { J: couplings }, system, experiment: steady });
    const singles = await Promise.all(
      couplings.map((J) => runStudy({ parameters: { J }, system, experiment: steady })),
    );
    expect(swept.settings.sweep).toMatch(/Drazin/);
    expect(
      gap(
        named(swept, 'populations').re,
        singles.flatMap((single) => [...named(single, 'populations').re]),
      ),
    ).toBeLessThan(1e-12);
  });

  it('is merged from more shards than it has lines', async () => {
    const parts = await Promise.all([1, 2, 3].map((index) => runShard(study, { index, count: 3 })));
    const merged = await mergeShards(parts);
    expect(merged.warnings).toEqual([]);
    expect(every(named(merged, 'density'))).toEqual(every(named(await runStudy(study), 'density')));
  });

  it('is put together from shares, with the lines across the stored order', async () => {
    const system = twoLevels({ transitions: line(1, 2, { rabi: 'R' }), detuning: 'D' }, { decays });
    const [D, R] = [
      [-3, -1, 0, 2, 5],
      [1, 2, 4],
    ];
    const opened = new OpenStudy({ sweep: { D, R }, system, experiment: steady });
    expect(estimateOpenStudy(opened).lineShares).toBe(1);
    const shares = [0, 1, 2, 3].flatMap((index) => solveLines(opened, { index, count: 4 }, () => {}) ?? []);
    const expected = D.flatMap((detuning) =>
      R.map((rabi) => rabi ** 2 / (4 * detuning ** 2 + 36 + 2 * rabi ** 2)),
    );
    const upperOf = (parts: typeof shares) =>
      every(
        joinShares(parts, opened).datasets.find(({ name }) => name === 'populations')!,
        2,
        1,
      ).re;
    expect(gap(upperOf(shares), expected)).toBeLessThan(1e-12);
    expect(upperOf(shares.slice(1)).map(Number.isNaN)).toEqual(D.flatMap(() => [true, false, false]));
  });
});

it.each([
  [twoLevels({ transitions: line(1, 3, { rabi: 1 }) }), steady, /level 3 does not exist/],
  [twoLevels({ transitions: line(1, 2, { dipole: 1 }) }), steady, /amplitude: is missing/],
  [
    twoLevels({ transitions: line(1, 2, { rabi: 1 }) }, { vapour: { speed: 200 } }),
    steady,
    /wavelength: is missing/,
  ],
  [
    twoLevels({ transitions: line(1, 2, { rabi: 1 }), pulse: { shape: 'sech', fwhm: 1 } }, { decays }),
    steady,
    /is pulsed/,
  ],
  [twoLevels({ transitions: line(1, 2, { rabi: 1 }) }), { kind: 'absorption' }, /would ignore the fields/],
  [
    twoLevels({ transitions: line(1, 2, { rabi: 1 }) }, { vapour: { density: 1 } }),
    { kind: 'maxwell-bloch', z: [1], t: [0, 1] },
    /needs an amplitude/,
  ],
])('refuses a faulty atom (%#)', async (system, experiment, message) => {
  await expect(runStudy({ system, experiment })).rejects.toThrow(message);
});
