import { expect, test } from 'vitest';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { alignedWith } from '../../src-core/preparation/align.ts';
import { prepareMeasurement } from '../../src-core/preparation/prepare.ts';
import type { PreparationStep } from '../../src-core/preparation/schema.ts';
import { expectValues } from '../formats/read/support.ts';
import { axisOf, datasetOf } from '../formats/samples.ts';
import { after, areaOf, delays, measured, wavelengths } from './support.ts';

const DESCENDING = measured('absorbance', [wavelengths([700, 650, 600, 550, 500, 450])], (nm) => nm / 100);
const MATRIX = measured(
  'absorbance-change',
  [wavelengths([500, 600, 700]), delays([-2, -1, 0, 1])],
  (nm, t) => nm + t,
);

test('ranges hold in either order on a descending axis, and the raw data stay as they were', () => {
  expectValues(after(DESCENDING, { kind: 'crop', ranges: { wavelength: [650, 520] } }).re, [6.5, 6, 5.5]);
  expectValues(
    after(MATRIX, { kind: 'crop', ranges: { delay: [0, null], wavelength: [null, 600] } }).re,
    [500, 501, 600, 601],
  );
  expectValues(after(MATRIX, { kind: 'cut', axis: 'delay', at: 0.8 }).re, [501, 601, 701]);
  expectValues(DESCENDING.re, [7, 6.5, 6, 5.5, 5, 4.5]);
});

test('overlapping weights count once, and a mask outlasts them', () => {
  const { weights } = after(
    DESCENDING,
    { kind: 'mask', above: 7 },
    { kind: 'weight', ranges: { wavelength: [590, 800] }, weight: 0.5 },
    { kind: 'weight', ranges: { wavelength: [540, 610] }, weight: 0.5 },
    { kind: 'mask', ranges: { wavelength: [450, 450] } },
  );
  expectValues(weights, [0, 0.5, 0.5, 0.5, 1, 0]);
});

test('scatter is masked in first and second order', () => {
  const axes = [wavelengths([300, 400], 'excitation'), wavelengths([302, 400, 500, 598], 'emission')];
  expectValues(
    after(
      measured('emission', axes, () => 1),
      { kind: 'scatter', width: 6 },
    ).weights,
    [0, 1, 1, 0, 1, 0, 1, 1],
  );
});

test('a baseline ignores masked points, and a background is each trace’s own', () => {
  const peak = (nm: number) => Number(nm === 500) + 9 * Number(nm === 420);
  const sloped = measured(
    'absorbance',
    [wavelengths(evenlySpaced(400, 600, 21))],
    (nm) => peak(nm) + 1e-5 * (nm - 300) ** 2,
  );
  const flat = after(
    sloped,
    { kind: 'mask', above: 5 },
    {
      kind: 'baseline',
      ranges: [
        [400, 450],
        [550, 600],
      ],
      degree: 2,
    },
  );
  expectValues(flat.re, Array.from(sloped.axes[0].values, peak));
  expectValues(
    after(MATRIX, { kind: 'background', before: -0.5 }).re,
    Array(3).fill([-0.5, 0.5, 1.5, 2.5]).flat(),
  );
});

test('transmittance becomes absorbance with its errors, and ΔT/T changes sign', () => {
  const percent = {
    ...measured('transmittance', [wavelengths([1, 10, 100, -1])], (value) => value),
    unit: '%',
  };
  const absorbance = after(
    { ...percent, standardError: new Float64Array(4).fill(0.01) },
    { kind: 'absorbance' },
  );
  expectValues(absorbance.re, [2, 1, 0, NaN]);
  expect(absorbance.standardError![1]).toBeCloseTo((Math.log10(10.01) - Math.log10(9.99)) / 2, 9);
  const change = after(
    measured('transmittance-change', [wavelengths([500])], () => 0.01),
    { kind: 'absorbance' },
  );
  expect(change).toMatchObject({ quantity: 'absorbance-change', unit: 'OD' });
  expectValues(change.re, [-0.00432137]);
});

test.for([
  ['nm', 500, 700],
  ['µm', 0.5, 0.7],
  ['eV', 1.8, 2.4],
] as const)(
  'emission per %s keeps its area and its relative errors; absorbance keeps its values',
  ([unit, low, high]) => {
    const axis = axisOf('wavelength', evenlySpaced(low, high, 401), { unit });
    const band = measured('emission', [axis], (x) =>
      Math.exp(-((((x - low) / (high - low) - 0.5) / 0.1) ** 2)),
    );
    const converted = after(
      { ...band, standardError: band.re.map((value) => value / 50) },
      { kind: 'wavenumber' },
    );
    expect(converted.axes[0]).toMatchObject({ name: 'frequency', unit: 'cm⁻¹' });
    expect(converted.axes[0].values[0]).toBeCloseTo(unit === 'eV' ? 1.8 * 8065.544 : 20_000, 2);
    expect(areaOf(converted) / areaOf(band)).toBeCloseTo(1, 5);
    expect(converted.re[100] / converted.standardError![100]).toBeCloseTo(50, 9);
    expect(after(converted, { kind: 'wavenumber' }).re).toEqual(converted.re);
    expect(after({ ...band, quantity: 'absorbance' }, { kind: 'wavenumber' }).re).toEqual(band.re);
  },
);

test('only the emitted light of a matrix takes a Jacobian, not its excitation', () => {
  const axes = [wavelengths([500, 1000], 'emission'), wavelengths([200, 400], 'excitation')];
  expectValues(
    after(
      measured('emission', axes, () => 1),
      { kind: 'wavenumber' },
    ).re,
    [0.025, 0.025, 0.1, 0.1],
  );
});

test('bins average what is not masked, and their errors shrink', () => {
  const noisy = { ...MATRIX, standardError: new Float64Array(12).fill(1) };
  const binned = after(
    noisy,
    { kind: 'mask', ranges: { wavelength: [500, 500], delay: [1, 1] } },
    { kind: 'bin', size: 2 },
  );
  expectValues(binned.axes[0].values, [550, 700]);
  expectValues(binned.re, [548, 549, 550, 601, 698, 699, 700, 701]);
  expectValues(binned.standardError, [...Array(3).fill(Math.SQRT1_2), 1, 1, 1, 1, 1]);
  expectValues(after(MATRIX, { kind: 'bin', axis: 'delay', size: 3 }).re, [499, 501, 599, 601, 699, 701]);
});

test.for([
  [
    { kind: 'crop', ranges: { wavelength: [1, 2] } },
    /steps\[#2\]: No point is left: wavelength runs from 450 to 700 nm/,
  ],
  [{ kind: 'crop', ranges: { delay: [1, 2] } }, /no axis "delay". Its axes are: wavelength/],
  [{ kind: 'absorbance' }, /needs transmittance/],
  [{ kind: 'background', before: 0 }, /needs a time axis/],
  [{ kind: 'svd' }, /needs a matrix/],
  [{ kind: 'bin', sise: 2 }, /steps\[#2\].sise: is not a known key. The nearest is "size"/],
] as const)('a step that cannot apply says why (%#)', ([step, message]) => {
  expect(() => prepareMeasurement(DESCENDING, [{ kind: 'scale' }, step as PreparationStep])).toThrow(message);
});

test('a measurement takes a result’s axes, units, times and height', () => {
  const detection = axisOf('detection', [14_000, 20_000], { unit: 'cm⁻¹' });
  const model = datasetOf(
    'signal',
    [axisOf('delay', [-500, 250, 9000], { unit: 'fs' }), detection],
    () => -350.125,
  );
  const { dataset } = alignedWith(MATRIX, model);
  expect(dataset.axes.map(({ name, unit }) => `${name} ${unit}`)).toEqual(['delay fs', 'detection cm⁻¹']);
  expectValues(dataset.axes[0].values, [-500, 250]);
  expectValues(dataset.axes[1].values, [1e7 / 500, 1e7 / 600, 1e7 / 700]);
  expectValues(
    dataset.re,
    [499.5, 599.5, 699.5, 500.25, 600.25, 700.25].map((value) => value / 2),
  );
  expect(() =>
    alignedWith(
      MATRIX,
      datasetOf('spectrum', [detection], () => 1),
    ),
  ).toThrow(/no axis like its delay/);
});
