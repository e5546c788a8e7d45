/** The expected values were computed from the same files with SciPy. */
import { describe, expect, test } from 'vitest';
import { indexNear } from '../../src-core/data/analysis/axes.ts';
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import { pulseFromMeasurement } from '../../src-core/preparation/pulse.ts';
import { HAS_LAB_FILES, readLabFile } from '../formats/read/lab-files.ts';
import { after, analysisOf, areaOf } from './support.ts';

const firstOf = async (name: string) => (await readLabFile(name)).datasets[0];
const peakOf = ({ axes, re }: MeasuredDataset) => axes[0].values[re.indexOf(Math.max(...re))];

describe.skipIf(!HAS_LAB_FILES)('real instrument files', () => {
  test('chlorophyll a: its peaks, and its emission per wavenumber and as a line shape', async () => {
    const absorption = await firstOf('chlorophyll-a-ether-absorption.txt');
    expect(peakOf(after(absorption, { kind: 'crop', ranges: { wavelength: [600, 700] } }))).toBe(660.06);
    const emission = await firstOf('chlorophyll-a-ether-emission.txt');
    expect(peakOf(emission)).toBe(666);
    const [red, peak] = [720, 666].map((nm) => indexNear(emission.axes[0], nm));
    const forms = [
      emission,
      after(emission, { kind: 'wavenumber' }),
      after(emission, { kind: 'line-shape' }),
    ];
    expect(forms.map(({ re }) => (re[red] / re[peak]).toFixed(3))).toEqual(['0.243', '0.284', '0.359']);
    expect(Math.abs(areaOf(forms[1]) / areaOf(emission) - 1)).toBeLessThan(1e-5);
  });

  test('the J-aggregate of TDBC peaks 2430 cm⁻¹ below the monomer', async () => {
    const [aggregate, monomer] = await Promise.all(
      ['j-aggregate', 'monomer'].map(async (form) =>
        peakOf(after(await firstOf(`tdbc-${form}-absorption.dat`), { kind: 'wavenumber' })),
      ),
    );
    expect(aggregate).toBeCloseTo(17_025, 0);
    expect(monomer - aggregate).toBeCloseTo(2430, -1);
  });

  test.for([undefined, 2.2])(
    'time zero of a perylene dye’s transient absorption, sought before %s',
    async (before) => {
      const { axes, re } = analysisOf(await firstOf('glotaran-time-explicit-pbi-ta.ascii'), 'timeZero', {
        kind: 'chirp',
        before,
      });
      for (const [nm, expected] of [
        [490, 1.025],
        [575, 1.282],
        [700, 1.507],
        [800, 1.625],
      ])
        expect(Math.abs(re[indexNear(axes[0], nm)] - expected)).toBeLessThan(0.05);
    },
  );

  test('a Ti:sapphire spectrum, 43 nm wide over its dark level, allows a pulse of about 20 fs', async () => {
    const { pulse, duration } = pulseFromMeasurement(
      (await readLabFile('ocean-ooibase32-tisapphire.scope')).datasets,
    );
    expect(Math.abs(1e7 / pulse.carrier - 787)).toBeLessThan(10);
    // Between the limits of a sech² and of a Gaussian spectrum of that width, and a little beyond for flat tops.
    expect(duration).toBeGreaterThan(15);
    expect(duration).toBeLessThan(25);
  });
});
