import { File, ready } from 'h5wasm';
import { describe, expect, test } from 'vitest';
import type { Dataset } from '../../../src-core/data/result.ts';
import { RESULT_FORMATS } from '../../../src-core/formats/result-formats.ts';
import { runStudy, type Study } from '../../../src-core/index.ts';
import { axisOf, datasetOf, resultOf } from '../samples.ts';
import { DELAYS, expectValues, fixture, mainOf, read, WAVELENGTHS, X, Y, Z } from './support.ts';

test.for([
  ['plain.csv', 'Text table', 'absorbance'],
  ['plain.csv.gz', 'Text table', 'absorbance'],
  ['cary.csv', 'Cary CSV', 'absorbance'],
  ['jasco.txt', 'Jasco text', 'absorbance'],
  ['perkinelmer.asc', 'PerkinElmer ASCII', 'absorbance'],
  ['shimadzu.txt', 'Shimadzu text', 'absorbance'],
  ['shimadzu-bare.txt', 'Text table', 'signal'],
  ['ocean.txt', 'Ocean Optics text', 'signal'],
  ['avantes.txt', 'Avantes text', 'absorbance'],
  ['photochemcad.txt', 'PhotochemCAD text', 'molar-absorption'],
  ['edinburgh.txt', 'Edinburgh Instruments text', 'emission'],
  ['compressed.jdx', 'JCAMP-DX', 'absorbance'],
  ['linked.jdx', 'JCAMP-DX', 'absorbance'],
  ['galactic.spc', 'Galactic SPC', 'absorbance'],
  ['shimadzu.spc', 'Shimadzu UVProbe SPC', 'signal'],
  ['workbook.xlsx', 'Excel workbook', 'absorbance'],
  ['columns.npy', 'NumPy array', 'signal'],
  ['rows.npy', 'NumPy array', 'signal'],
  ['records.npy', 'NumPy array', 'absorbance'],
])('%s holds the spectrum, and is known without its name', async ([name, format, quantity]) => {
  expect(await read(fixture(name))).toMatchObject({ format, warnings: [] });
  const dataset = await mainOf(fixture(name));
  expect(dataset).toMatchObject({ quantity, axes: [{ unit: 'nm' }] });
  expectValues(dataset.axes[0].values, X);
  expectValues(dataset.re, Y);
});

function expectMatrix({ axes, re }: Dataset, isDelayFirst: boolean): void {
  const [spectral, time] = isDelayFirst ? axes.toReversed() : axes;
  expect([spectral.name, spectral.unit, time.name]).toEqual(['wavelength', 'nm', 'delay']);
  expectValues(spectral.values, WAVELENGTHS);
  expectValues(time.values, DELAYS);
  expectValues(re, isDelayFirst ? DELAYS.flatMap((_, column) => Z.map((row) => row[column])) : Z.flat());
}

test.for([
  ['glotaran-time.ascii', false],
  ['glotaran-wavelength.ascii', true],
  ['surface-xplorer.csv', false],
  ['surface-xplorer.ufs', false],
  ['light-conversion.dat', true],
  ['kimopack.SIA', true],
  ['galactic-matrix.spc', false],
  ['matrix.npz', false],
  ['struct.mat', false],
] as const)('%s holds the matrix', async ([name, isDelayFirst]) => {
  const { datasets } = await read(fixture(name));
  expect(datasets).toMatchObject([{ quantity: 'absorbance-change', unit: 'OD' }]);
  expectMatrix(datasets[0], isDelayFirst);
});

test('a Horiba matrix may have text under its first row', async () => {
  const { axes, re, quantity } = await mainOf(fixture('horiba.dat'));
  expect([quantity, ...axes.map(({ name }) => name)]).toEqual(['emission', 'emission', 'excitation']);
  expectValues(axes[1].values, [400, 410, 420, 430]);
  expectValues(
    re,
    Z.flatMap((row) => row.slice(2).map((value) => 1e6 * value)),
  );
});

test('every block of a linked JCAMP file is read', async () => {
  const { datasets } = await read(fixture('linked.jdx'));
  expect(datasets.map(({ name }) => name)).toEqual(['Listed', 'Dye']);
  expectValues(datasets[1].re, Y);
});

test('JCAMP repeats count themselves, may have several digits, and E is a digit', async () => {
  const file = (count: number, table: string) =>
    `##TITLE=\n##FIRSTX=1\n##LASTX=2\n##NPOINTS=${count}\n##XYDATA=(X++(Y..Y))\n${table}\n##END=\n`;
  expectValues((await mainOf(file(8, '1E1JU\n4E4a2Tj%'))).re, [51, 52, 53, 54, -12, -12, -13, -13]);
  expectValues((await mainOf(file(150, '1AS50'))).re, Array(150).fill(1));
  expectValues((await mainOf(file(3, '1 1.5E+01-2+3'))).re, [15, -2, 3]);
  await expect(read(file(5, '1E1JU\n4E5A'))).rejects.toThrow(/Line 7 should repeat the last value/);
});

test('a square complex matrix says that its axes are a guess, which can be changed', async () => {
  const { datasets, guesses } = await read(fixture('complex.mat'));
  expect(datasets[0].axes).toMatchObject([{ name: 'excitation', unit: 'cm⁻¹' }, { name: 'detection' }]);
  expectValues(datasets[0].im, [0, -2, -4, -6, -8, -10, -12, -14, -16]);
  expect(guesses).toContainEqual(expect.objectContaining({ option: 'axes.0.array', value: 'w1' }));
  const swapped = await mainOf(fixture('complex.mat'), { axes: [{ array: 'w3' }], sign: -1 });
  expect(swapped.axes.map(({ name, values }) => [name, values[0]])).toEqual([
    ['detection', 2001],
    ['excitation', 2000],
  ]);
  expect([swapped.re[1], swapped.im![1]]).toEqual([-1, 2]);
  await expect(read(fixture('complex.mat'), { axes: [{ array: 'w2' }] })).rejects.toThrow(/no "w2" as long/);
});

describe('HDF5', () => {
  async function written(fill: (file: File) => void): Promise<Uint8Array> {
    const { FS } = await ready;
    const file = new File('/written.h5', 'w');
    fill(file);
    file.close();
    return FS.readFile('/written.h5');
  }
  const vector = (name: string, values: number[]) => ({ name, data: Float64Array.from(values) });

  test('follows dimension scales and units, through compression', async () => {
    const bytes = await written((file) => {
      const group = file.create_group('scan');
      const signal = group.create_dataset({
        ...vector('signal', Z.flat()),
        shape: [5, 6],
        chunks: [2, 3],
        compression: 4,
      });
      group.create_dataset(vector('a decoy', [1, 2, 3, 4, 5]));
      group.create_dataset(vector('x', WAVELENGTHS)).create_attribute('units', 'nm');
      group.create_dataset(vector('y', DELAYS)).create_attribute('units', 'fs');
      signal.attach_scale(0, '/scan/x');
    });
    const dataset = await mainOf(bytes);
    expectMatrix(dataset, false);
    expect([dataset.name, dataset.axes[1].unit]).toEqual(['scan/signal', 'fs']);
    await expect(read(bytes.subarray(0, bytes.length / 2))).rejects.toThrow(/cut off/);
  });

  test('turns MATLAB 7.3 arrays back to the shape they have in MATLAB', async () => {
    const body = await written((file) => {
      const columns = DELAYS.flatMap((_, column) => Z.map((row) => row[column]));
      file.create_dataset({ ...vector('dA', columns), shape: [6, 5] });
      file.create_dataset({ ...vector('wl', WAVELENGTHS), shape: [5, 1] });
      file.create_dataset({ ...vector('t', DELAYS), shape: [1, 6] });
    });
    expectMatrix(await mainOf(Buffer.concat([Buffer.from('MATLAB 7.3 MAT-file'.padEnd(512)), body])), false);
  });

  test('refuses groups that link in a circle', async () => {
    const bytes = await written((file) => file.create_group('a').create_hard_link('/a', 'again'));
    await expect(read(bytes)).rejects.toThrow(/link in a circle/);
  });
});

describe.for(RESULT_FORMATS.filter(({ extension }) => extension !== '.svg'))(
  'our own $extension',
  ({ encode }) => {
    async function expectReadsBack(datasets: readonly Dataset[]): Promise<void> {
      const bytes = Buffer.concat([...encode(resultOf(...datasets))].map((piece) => Buffer.from(piece)));
      const numbers = (values?: Float64Array) => values && Array.from(values, (value) => value + 0);
      const essence = ({ name, unit, axes, re, im, standardError }: Dataset) => ({
        name,
        unit: unit || undefined,
        axes: axes.map((axis) => [axis.name, axis.unit, numbers(axis.values)]),
        parts: [re, im, standardError].map(numbers),
      });
      const back = (await read(bytes)).datasets.map(essence);
      expect(back).toMatchObject(
        datasets.map(essence).map(({ unit, ...rest }) => (unit ? { unit, ...rest } : rest)),
      );
    }
    const sites = [
      { energy: 12_400, dipole: [1, 0, 0], name: 'Donor, left' },
      { energy: 12_600, dipole: [0.6, 0.8, 0], name: '=Acceptor' },
    ];
    const system = {
      kind: 'aggregate',
      sites,
      couplings: [{ sites: [1, 2], value: 'J' }],
      jumps: [
        { operator: 'n1', rate: 0.02 },
        { operator: 'n2', rate: 0.02 },
      ],
    };
    const grid = { start: 12_000, stop: 13_000, count: 5 };

    test.for([
      { experiment: { kind: 'absorption' } },
      { experiment: { kind: 'absorption', frequencies: grid, t: [0, 5, 10] }, sweep: { J: [-50, 50] } },
      { experiment: { kind: '2d', waitingTimes: [0], excitation: grid, detection: grid } },
      { experiment: { kind: '2d', waitingTimes: [0, 100], excitation: grid, detection: grid } },
      {
        experiment: {
          kind: 'dynamics',
          initial: { site: 1 },
          t: [0, 10, 20, 40],
          observables: { gap: 'n1 - n2' },
        },
      },
    ])('reads back a run of $experiment.kind', async (study) => {
      await expectReadsBack((await runStudy({ parameters: { J: -80 }, system, ...study } as Study)).datasets);
    });

    test('reads back missing values, errors, and datasets without an axis', async () => {
      const curve = datasetOf('signal', [axisOf('t', [0, 1, 2, 3], { unit: 'fs' })], (t) =>
        t === 2 ? NaN : t / 3,
      );
      await expectReadsBack([
        { ...curve, standardError: Float64Array.of(0.1, 0.2, 0.3, 0.4) },
        datasetOf('n1', [], () => 0.25),
      ]);
    });
  },
);
