import { describe, expect, test } from 'vitest';
import { boundsOf, finiteValues } from '../../../src-core/data/series.ts';
import { HAS_LAB_FILES, labBytes, readLabFile } from './lab-files.ts';

interface Listed {
  name: string;
  shape: number[];
  axes: { quantity: string; unit: string; first: number; last: number }[];
  quantity: string;
  unit: string;
  first: number | null;
  last: number | null;
  max: { value: number; index: number[] };
  min: { value: number };
  sum: number;
  missing: number;
}

const files: { file: string; datasets?: Listed[] }[] = HAS_LAB_FILES
  ? JSON.parse(new TextDecoder().decode(labBytes('manifest.json'))).files
  : [];

const QUANTITIES: Record<string, string> = {
  absorbance: 'absorbance',
  transmittance: 'transmittance',
  'molar absorption coefficient': 'molar-absorption',
  'emission intensity': 'emission',
  'absorbance change': 'absorbance-change',
  '2D signal, real': '2d',
  intensity: 'intensity',
  'spectral intensity': 'intensity',
  'spectral phase': 'phase',
};

function expectNear(actual: number, listed: number | null): void {
  if (listed === null) expect(actual).toBeNaN();
  else expect(Math.abs(actual - listed)).toBeLessThanOrEqual(1e-8 * Math.abs(listed));
}

describe.skipIf(!HAS_LAB_FILES)('real instrument files', () => {
  test.for(files.filter(({ datasets }) => datasets))(
    '$file gives its listed reading',
    async ({ file, datasets }) => {
      const reading = await readLabFile(file);
      // The manifest lists one of the six channels of this file.
      expect(reading.datasets).toHaveLength(file.endsWith('.wt5') ? 6 : datasets!.length);
      datasets!.forEach((listed, position) => {
        const { name, axes, re, quantity, unit } = reading.datasets[position];
        expect(name).toBe(listed.name);
        expect(axes.map(({ values }) => values.length)).toEqual(listed.shape);
        listed.axes.forEach((axis, index) => {
          expect(axes[index].unit).toBe(axis.unit.replace('1/cm', 'cm⁻¹'));
          expectNear(axes[index].values[0], axis.first);
          expectNear(axes[index].values.at(-1)!, axis.last);
          const role = /^(excitation|emission|detection) /.exec(
            axis.quantity.replace('pump', 'excitation').replace('probe', 'detection'),
          )?.[1];
          if (role) expect(axes[index].name).toBe(role);
        });
        if (listed.quantity in QUANTITIES) expect(quantity).toBe(QUANTITIES[listed.quantity]);
        if (['OD', 'mOD', '%', 'counts', 'rad'].includes(listed.unit)) expect(unit).toBe(listed.unit);
        const finite = finiteValues(re);
        const peak = listed.max.index.reduce((flat, index, k) => flat * listed.shape[k] + index, 0);
        expect(re.length - finite.length).toBe(listed.missing);
        expectNear(re[0], listed.first);
        expectNear(re.at(-1)!, listed.last);
        expectNear(re[peak], listed.max.value);
        expectNear(boundsOf(re)[1], listed.max.value);
        expectNear(boundsOf(re)[0], listed.min.value);
        expectNear(
          finite.reduce((sum, value) => sum + value, 0),
          listed.sum,
        );
      });
    },
  );

  test('saturation, a negative bleach and a corrected chirp are pointed out', async () => {
    expect((await readLabFile('cary-eleven-filters.csv')).warnings).toEqual([
      expect.stringMatching(/600LP.*saturation/),
    ]);
    expect((await readLabFile('2dir-struct.mat')).guesses.map(({ option }) => option)).toContain('sign');
    expect((await readLabFile('surface-xplorer-nir-ta.csv')).datasets[0].isChirpCorrected).toBe(true);
  });
});
