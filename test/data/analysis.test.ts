import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planBeating, strongestBeat } from '../../src-core/data/analysis/beating.ts';
import { diagonalEnds } from '../../src-core/data/analysis/cuts.ts';
import { partOf } from '../../src-core/data/analysis/parts.ts';
import {
  type Axis,
  beatingMap,
  centreLineSlope,
  cutAt,
  type Dataset,
  differenceOf,
  inSpectralUnit,
  lineCut,
  runStudy,
} from '../../src-core/index.ts';
import { axisOf, datasetOf, evenAxis } from '../formats/samples.ts';

/** rad/fs in 1 cm⁻¹. */
const ANGULAR = 2 * Math.PI * 2.99792458e-5;

function timeAxis(stop: number, count: number): Axis {
  return { ...evenAxis('waitingTime', 0, stop, count), unit: 'fs' };
}

/** A peak at (12400, 12500) whose two frequencies have widths 80 and 60, and this correlation. */
function gaussian(x: number, y: number, correlation: number): number {
  const [u, v] = [(x - 12_400) / 80, (y - 12_500) / 60];
  return Math.exp(-(u * u - 2 * correlation * u * v + v * v) / (2 * (1 - correlation ** 2)));
}

/** Over the dataset's one axis. */
function largestError({ axes, re }: Dataset, exact: (value: number) => number): number {
  expect(axes).toHaveLength(1);
  return Math.max(...re.map((value, index) => Math.abs(value - exact(axes[0].values[index]))));
}

const GRIDS: Record<string, (name: string) => Axis> = {
  even: (name) => evenAxis(name, 12_000, 12_900, 91),
  descending: (name) => evenAxis(name, 12_900, 12_000, 91),
  'even in wavelength': (name) => {
    const axis = evenAxis(name, 775, 834, 91);
    return { ...axis, values: axis.values.map((wavelength) => 1e7 / wavelength) };
  },
};

describe.each(Object.entries(GRIDS))('on a grid that is %s', (_kind, gridOf) => {
  const correlationAt = (time: number) => 0.8 * Math.exp(-time / 300);
  const axes = [timeAxis(600, 4), gridOf('excitation'), gridOf('detection')];
  const spectrum = datasetOf('S', axes, (time, x, y) => gaussian(x, y, correlationAt(time)));
  const map = cutAt(spectrum, { waitingTime: 200 });
  const exact = (x: number, y: number) => gaussian(x, y, correlationAt(200));

  test('horizontal and vertical cuts pass between grid points', () => {
    expect(largestError(cutAt(map, { detection: 12_534.5 }), (x) => exact(x, 12_534.5))).toBeLessThan(1e-4);
    expect(largestError(cutAt(map, { excitation: 12_373 }), (y) => exact(12_373, y))).toBeLessThan(1e-4);
  });

  test('diagonal, antidiagonal and steep cuts follow their lines', () => {
    expect(largestError(lineCut(map, ...diagonalEnds(map, 1)), (x) => exact(x, x))).toBeLessThan(2e-4);
    const across = lineCut(map, ...diagonalEnds(map, -1, [12_400, 12_500]));
    expect(largestError(across, (x) => exact(x, 24_900 - x))).toBeLessThan(2e-4);
    const steep = lineCut(map, [12_450, 12_200], [12_350, 12_800]);
    expect(steep.axes[0].label).toBe('detection');
    expect(largestError(steep, (y) => exact(12_450 - (y - 12_200) / 6, y))).toBeLessThan(2e-4);
  });

  test('a peak trace follows the waiting time', () => {
    const trace = cutAt(spectrum, { detection: 12_455, excitation: 12_444 });
    expect(largestError(trace, (time) => gaussian(12_444, 12_455, correlationAt(time)))).toBeLessThan(2e-4);
  });

  test.each([1, -1])('the centre-line slope of a Gaussian of sign %d is ρσ₃/σ₁', (sign) => {
    const slope = centreLineSlope({ ...spectrum, re: spectrum.re.map((value) => sign * value) });
    expect(largestError(slope, (time) => (correlationAt(time) * 60) / 80)).toBeLessThan(1e-9);
  });
});

describe('a cut', () => {
  const axes = [timeAxis(100, 2), evenAxis('excitation', 0, 10, 41), evenAxis('detection', 0, 10, 41)];
  const cubic = (x: number, y: number) => x ** 3 - 2 * x * y * y + y;
  const dataset = datasetOf('S', axes, (_time, x, y) => cubic(x, y));

  test('is exact for cubics anywhere, up to the edges', () => {
    const place = fc.double({ min: 0, max: 10, noNaN: true });
    const isExact = (excitation: number, detection: number) =>
      Math.abs(cutAt(dataset, { excitation, detection }).re[1] - cubic(excitation, detection)) < 1e-5;
    fc.assert(fc.property(place, place, isExact), { seed: 1, numRuns: 50 });
  });

  test('averages over a window: x² gains width²/12', () => {
    const bowl = datasetOf('S', axes, (_time, x, y) => x * x + y * y);
    // The trapezoid rule adds step²/6 on each axis, 0.02 in all.
    const mean = cutAt(bowl, { excitation: 4.1, detection: 5 }, 6).re[0];
    expect(Math.abs(mean - (4.1 ** 2 + 25 + 6))).toBeLessThan(0.022);
  });

  test('invents nothing beyond the data or between times', () => {
    expect(() => cutAt(dataset, { detection: 10.1 })).toThrow(/outside the data.*0 to 10 cm⁻¹/);
    expect(() => cutAt(dataset, { detection: NaN })).toThrow(/outside the data/);
    expect(() => cutAt(dataset, { detection: 9 }, 4)).toThrow(/outside the data/);
    expect(() => cutAt(dataset, { waitingTime: 30 })).toThrow(/no value 30 fs. The nearest is 0 fs/);
    expect(() => cutAt(dataset, { T: 0 })).toThrow(/Its axes are: waitingTime, excitation, detection/);
    expect(() => lineCut(dataset, [0, 0], [1e12, 1])).toThrow(/outside the data/);
    expect(() => centreLineSlope(dataset, { near: [800, 800] })).toThrow(/outside the data/);
  });
});

describe('the centre line', () => {
  const axes = [evenAxis('excitation', 12_000, 13_400, 141), evenAxis('detection', 12_000, 13_400, 141)];

  test('is that of the peak that was picked, not of the strongest', () => {
    const pair = datasetOf('S', axes, (x, y) => gaussian(x, y, 0.6) - 0.2 * gaussian(x - 600, y - 600, -0.4));
    expect(centreLineSlope(pair).re[0]).toBeCloseTo(0.45, 6);
    expect(centreLineSlope(pair, { near: [13_030, 13_070] }).re[0]).toBeCloseTo(-0.3, 6);
  });

  test('has no slope for a peak that the grid does not resolve, or one cut off by the edge', () => {
    const spike = datasetOf('S', axes, (x, y) => Number(x === 12_400 && y === 12_400));
    const halved = datasetOf('S', axes, (x, y) => gaussian(x, y + 600, 0));
    expect([spike, halved].map((map) => centreLineSlope(map).re[0])).toEqual([NaN, NaN]);
  });
});

describe('a beating map', () => {
  const plane = [evenAxis('excitation', 1, 2, 2), evenAxis('detection', 1, 3, 3)];
  const kinetics = (time: number, x: number, y: number) =>
    5 + 8 * x * Math.exp(-time / 150) - 3 * y * Math.exp(-time / 900);

  test('of a damped coherence is the Lorentzian 1/(γ − i(Ω − Ω₀)), at the sign of its frequency', () => {
    const axes = [timeAxis(4000, 2001), ...plane];
    const beat = (wave: (phase: number) => number) =>
      datasetOf('S', axes, (time, x, y) => x * y * Math.exp(-time / 400) * wave(-300 * ANGULAR * time));
    const coherence = { ...beat(Math.cos), im: beat(Math.sin).re };
    const frequencies = [300, 320, -300];
    const map = beatingMap(coherence, { frequencies, exponentials: 0 });
    const { re, im } = cutAt(map, { excitation: 2, detection: 3 });
    frequencies.forEach((frequency, index) => {
      const [rate, detuning] = [1 / 400, (frequency - 300) * ANGULAR];
      const scale = 6 / (rate ** 2 + detuning ** 2);
      // The peak is 2400. Taking the mean away changes it by at most 6 · 2/(Ω₀² · span) = 1.
      expect(Math.hypot(re[index] - scale * rate, im![index] - scale * detuning)).toBeLessThan(1.2);
    });
  });

  test.each([
    ['even', (share: number) => 2000 * share],
    ['uneven', (share: number) => 1000 * (share + share ** 2)],
  ])('finds a weak beat under strong kinetics, at %s times', (_kind, timeAt) => {
    const even = timeAxis(1, 401);
    const axes = [{ ...even, values: even.values.map(timeAt) }, ...plane];
    const signal = datasetOf(
      'S',
      axes,
      (time, x, y) => kinetics(time, x, y) + 0.1 * x * Math.cos(400 * ANGULAR * time),
    );
    const plan = planBeating(signal);
    expect(plan.lifetimes[0] / 150).toBeCloseTo(1, 1);
    expect(plan.lifetimes[1] / 900).toBeCloseTo(1, 1);
    expect(Math.abs(plan.frequencies[strongestBeat(signal, plan)] - 400)).toBeLessThan(plan.resolution / 4);
    // A cos(Ω₀T) gives A · span/2, and half of that under the taper.
    for (const [taper, height] of [
      [false, 100],
      [true, 50],
    ] as const) {
      const { re } = partOf(beatingMap(signal, { frequencies: [400], taper }), 'absolute');
      re.forEach((value, index) =>
        expect(Math.abs(value / (index < 3 ? 1 : 2) / height - 1)).toBeLessThan(0.02),
      );
    }
  });

  test("finds a computed dimer's exciton splitting on the rephasing cross peaks, with opposite signs", async () => {
    const { datasets } = await runStudy({
      system: {
        kind: 'aggregate',
        sites: [
          { energy: 12_350, dipole: [1, 0, 0] },
          { energy: 12_650, dipole: [0.5, 1, 0] },
        ],
        couplings: [{ sites: [1, 2], value: 200 }],
        relaxation: { opticalDephasingTime: 300 },
      },
      experiment: { kind: '2d', waitingTimes: { start: 0, stop: 600, count: 41 } },
    });
    // The excitons lie at 12500 ± √(150² + 200²). Rephasing excites the bra first, so |upper⟩⟨lower| lies above the diagonal.
    const rephasing = datasets.find(({ name }) => name === 'rephasing')!;
    for (const sign of [1, -1]) {
      const trace = cutAt(rephasing, { excitation: 12_500 - 250 * sign, detection: 12_500 + 250 * sign });
      const { re, axes } = partOf(beatingMap(trace), 'absolute');
      expect(Math.abs(axes[0].values[re.indexOf(Math.max(...re))] - 500 * sign)).toBeLessThan(8);
    }
  });

  test('refuses too few times, and frequencies beyond the Nyquist limit', () => {
    const sampled = (count: number) => datasetOf('S', [timeAxis(1000, count), ...plane], kinetics);
    expect(() => beatingMap(sampled(6))).toThrow(/at least 10 values/);
    expect(() => beatingMap(sampled(21), { frequencies: [400] })).toThrow(/only up to 333.564 cm⁻¹/);
  });
});

describe('other units', () => {
  const line = datasetOf('S', [evenAxis('frequency', 10_000, 15_000, 501)], (x) => gaussian(x, 12_500, 0));

  test('relabel the axis and keep the values of a signal', () => {
    const converted = (['nm', 'eV', 'THz'] as const).map((unit) => inSpectralUnit(line, unit));
    const ratios = [1000, 1.239842, 299.792458].map(
      (exact, index) => converted[index].axes[0].values[0] / exact,
    );
    for (const ratio of ratios) expect(ratio).toBeCloseTo(1, 6);
    expect(converted[0].re).toEqual(line.re);
  });

  test.each(['nm', 'eV', 'THz'] as const)('keep the area of a density in %s', (unit) => {
    const { axes, re, unit: valueUnit } = inSpectralUnit({ ...line, unit: '1/ns / cm⁻¹' }, unit);
    const [{ values }] = axes;
    const area = re
      .slice(1, -1)
      .reduce((sum, value, index) => sum + (value * Math.abs(values[index + 2] - values[index])) / 2, 0);
    expect(area / (80 * Math.sqrt(2 * Math.PI))).toBeCloseTo(1, 5);
    expect(valueUnit).toBe(`1/ns / ${unit}`);
  });

  test('are refused where they mean nothing', () => {
    expect(() =>
      inSpectralUnit(
        datasetOf('S', [evenAxis('frequency', -1, 1, 3)], () => 1),
        'nm',
      ),
    ).toThrow(/positive/);
    expect(() =>
      inSpectralUnit(
        datasetOf('S', [timeAxis(1, 2)], () => 1),
        'eV',
      ),
    ).toThrow(/no frequency axis/);
  });
});

describe('a difference', () => {
  const times = (values: number[]) => axisOf('waitingTime', values, { unit: 'fs' });
  const first = datasetOf(
    'S',
    [times([0, 50, 100]), evenAxis('detection', 0, 10, 11)],
    (time, y) => time + y ** 3,
  );

  test('interpolates frequencies, keeps the times that both have, and says so', () => {
    const second = datasetOf(
      'S',
      [times([100, 0, 70]), evenAxis('detection', 12, 2.5, 8)],
      (time, y) => 2 * time + y * y,
    );
    const { dataset, notes } = differenceOf(first, second);
    expect(dataset.axes.map(({ values }) => [...values])).toEqual([
      [0, 100],
      [3, 4, 5, 6, 7, 8, 9, 10],
    ]);
    expect(largestError(cutAt(dataset, { waitingTime: 100 }), (y) => y ** 3 - y * y - 100)).toBeLessThan(
      1e-9,
    );
    expect(notes.join(' ')).toMatch(/keeps the 2 of 3.*interpolated.*keeps the 8 of 11/);
  });

  test('matches entries by name, and adds errors in quadrature', () => {
    const sites = (entries: string[], error: number) => ({
      ...datasetOf('P', [axisOf('site', [1, 2], { entries })], (site) => site),
      standardError: Float64Array.of(error, error),
    });
    const { re, standardError } = differenceOf(sites(['a', 'b'], 3), sites(['b', 'a'], 4)).dataset;
    expect([...re, ...standardError!]).toEqual([-1, 1, 5, 5]);
  });

  test('is refused between different things', () => {
    expect(() => differenceOf(first, { ...first, unit: 'D²' })).toThrow(/one is in no unit, the other in D²/);
    expect(() => differenceOf(first, cutAt(first, { waitingTime: 0 }))).toThrow(/cannot be compared/);
    expect(() => differenceOf(first, { ...first, axes: [times([1, 2, 3]), first.axes[1]] })).toThrow(
      /share no value/,
    );
  });
});
