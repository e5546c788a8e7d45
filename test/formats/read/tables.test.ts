import { describe, expect, test } from 'vitest';
import { DELAYS, expectValues, fixture, lines, mainOf, read, WAVELENGTHS, X, Y, Z } from './support.ts';

const HEADINGS = 'Wavelength (nm),Absorbance\n';
const BODY = lines((x, y) => `${x},${y}`);
const CLEAN = HEADINGS + BODY;
const continental = (text: string) => text.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2');
const wide = (text: string) => Buffer.from(text, 'utf16le');

const RESAVED: Record<string, (text: string) => string | Uint8Array> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => wide(`\ufeff${text}`),
  'UTF-16 without a mark': wide,
  'big-endian UTF-16': (text) => wide(`\ufeff${text}`).swap16(),
  'a code page': (text) => Buffer.from(`Küvette 5 µl\n${text}`, 'latin1'),
  CRLF: (text) => text.replace(/\r?\n/g, '\r\n'),
  CR: (text) => text.replace(/\r?\n/g, '\r'),
  'doubled line ends': (text) => text.replace(/\r?\n/g, '\r\r\n'),
  'no last line end': (text) => text.trimEnd(),
  'a DOS end mark': (text) => `${text}\x1a`,
  'a title': (text) => `Run 12, measured 2024-01-05\n\n${text}`,
  'a separator hint': (text) => `sep=;\n${text.replaceAll(',', ';')}`,
  'a footer': (text) => `${text}\nExported by Lab 3\n`,
  tabs: (text) => text.replaceAll(',', '\t'),
  bars: (text) => text.replaceAll(',', '|'),
  'decimal commas': continental,
  'quoted decimal commas': (text) =>
    continental(text)
      .replace(/[^;\r\n]+/g, '"$&"')
      .replaceAll(';', ','),
  'padded cells': (text) => text.replaceAll(',', ' ,  '),
  'empty rows and columns': (text) => text.replace(/\r?\n/g, ',,\n,,,\n'),
  'an empty first column': (text) => text.replace(/^(?=.)/gm, ','),
  'typographic minus signs': (text) => text.replace(/-(?=\d)/g, '−'),
};

describe.for(['plain.csv', 'cary.csv', 'edinburgh.txt', 'surface-xplorer.csv'])(
  '%s reads the same',
  (name) => {
    test.for(Object.keys(RESAVED))('with %s', async (change) => {
      const essence = async (content: string | Uint8Array) =>
        (await read(content)).datasets.map(({ re, axes }) => [
          re,
          axes.map(({ unit, values }) => [unit, values]),
        ]);
      expect(await essence(RESAVED[change](fixture(name).toString()))).toEqual(await essence(fixture(name)));
    });
  },
);

test.for(
  Object.entries({
    'blanks, with blanks in the headings': `# Wavelength (nm) Abs\n${lines((x, y) => `  ${x}   ${y}`)}`,
    'a row of units': `Wavelength\tAbsorbance\nnm\tOD\n${lines((x, y) => `${x}\t${y}`)}`,
    'counts and settings above': `16\n2 3 4\n0.5\n${BODY}`,
    'a count of rows and columns above': `16,2\n${BODY}`,
    'column numbers for headings': `0,1\n${BODY}`,
    'an index column': `,wavelength,abs\n${lines((x, y, k) => `${k},${x},${y}`)}`,
    'the axis second': `Abs,Wavelength (nm)\n${lines((x, y) => `${y},${x}`)}`,
    'a second axis': `Wavelength (nm),Energy (eV),Abs\n${lines((x, y) => `${x},${1240 / x},${y}`)}`,
    'a column of names': `Sample,Wavelength,Abs\n${lines((x, y, k) => `point ${k % 5},${x},${y}`)}`,
    'remarks beside some rows': HEADINGS + lines((x, y, k) => `${x},${y}${k === 2 ? ',,lamp changed' : ''}`),
    'a remark among the rows': HEADINGS + lines((x, y, k) => `${k === 7 ? '# lamp changed\n' : ''}${x},${y}`),
    'the headings again': HEADINGS + lines((x, y, k) => `${k === 7 ? HEADINGS : ''}${x},${y}`),
    'a line break in a heading': `"Wavelength\n(nm)",Abs\n${BODY}`,
    'Fortran’s exponents': lines((x, y) => `${x / 100}D+02 ${y}D+00`),
    'a table of peaks below': `${CLEAN}\nPeaks\n520,0.85\n`,
    'a row of sums below': `${CLEAN}8300,6.4427\n`,
    'full-width digits': CLEAN.replace('500', '５００'),
    'decimal commas, and a comma with a blank between': lines(
      (x, y) => `${x.toFixed(1).replace('.', ',')}, ${String(y).replace('.', ',')}`,
    ),
    'a wider line of settings above': `500,537.5,2.5\n${BODY}`,
    'settings that look like a point': `100,0.5\n${BODY}`,
    'a count below': `${CLEAN}16\n`,
    'a far pair below': `${CLEAN}\n2020,5\n`,
    'a section mark above': `[Data]\n${BODY}`,
    'a title with a comma above': `My dye, 5 mM\n${BODY}`,
    'a date above': `2020-01-05,12:00\n${BODY}`,
    'R’s row names': `"wl" "abs"\n${lines((x, y, k) => `"${k + 1}" ${x} ${y}`)}`,
    'frames and pixels': `Frame,ROI,Wavelength,Column,Intensity\n${lines((x, y, k) => `1,1,${x},${k},${y}`)}`,
    'a total below': `${CLEAN}Total,6.3\n`,
    'rows in place of columns': `Wavelength (nm),${X}\nAbs,${Y}\n`,
  }),
)('the spectrum is found with %s', async ([, text]) => {
  const { datasets } = await read(text);
  expect(datasets).toMatchObject([{ axes: [{ unit: 'nm' }] }]);
  expectValues(datasets[0].axes[0].values, X);
  expectValues(datasets[0].re, Y);
});

test('an empty cell is missing, never zero', async () => {
  const gaps = ['', 'NaN', '#N/A', '--', '-1.#IND', 'inf'];
  const { re } = await mainOf(HEADINGS + lines((x, y, k) => `${x},${gaps[k] ?? y}`));
  expectValues(
    re,
    Y.map((y, k) => (k < gaps.length ? NaN : y)),
  );
});

test('thousands are grouped by the mark that is not the decimal one', async () => {
  for (const text of ['12,500.5\t1\n12,600.5\t2\n', '12.500,5;1\n12.600,5;2\n', '12 500,5\t1\n12 600,5\t2\n'])
    expectValues((await mainOf(text)).axes[0].values, [12_500.5, 12_600.5]);
});

test('many spectra share an axis or have their own, and errors join their values', async () => {
  const shared = await read(`nm,first,error,second\n${lines((x, y) => `${x},${y},0.01,${2 * y}`)}`);
  expect(shared.datasets.map(({ name, standardError }) => [name, standardError?.[0]])).toEqual([
    ['first', 0.01],
    ['second', undefined],
  ]);
  const paired = await read(lines((x, y, k) => `${x},${y},${k < 10 ? `${x + 1},${-y}` : ','}`));
  expect(paired.datasets.map(({ axes, re }) => [axes[0].values[0], re.length])).toEqual([
    [500, 16],
    [501, 10],
  ]);
  const stacked = await read(`Dye\n${CLEAN}\nSolvent\n${CLEAN}`);
  expect(stacked.datasets.map(({ name, re }) => [name, re.length])).toEqual([
    ['Dye', 16],
    ['Solvent', 16],
  ]);
  const chosen = await mainOf(
    lines((x, y) => `${x} ${y} 0.02`),
    { dataset: 'column 2', errors: 'column 3' },
  );
  expect(chosen.standardError![5]).toBe(0.02);
});

const MATRIX_ROWS = Z.map((row, k) => `${WAVELENGTHS[k]},${row}\n`).join('');

test.for(
  Object.entries({
    'an empty corner': `,${DELAYS}\n${MATRIX_ROWS}`,
    'no corner': `${DELAYS}\n${MATRIX_ROWS}`.replaceAll(',', ' '),
    'both headings in the corner': `Wavelength (nm)\\Delay (ps),${DELAYS}\n${MATRIX_ROWS}`,
    'units in the headings': `nm,-1 ps,0 ps,500 fs,1 ps,10 ps,0.1 ns\n${MATRIX_ROWS}`,
    'a row for each point, the first axis fastest': DELAYS.map((t, j) =>
      WAVELENGTHS.map((w, i) => `${w} ${t} ${Z[i][j]}\n`).join(''),
    ).join('\n'),
  }),
)('the matrix is found with %s', async ([, text]) => {
  const { axes, re } = await mainOf(text);
  expect(axes.map(({ name, unit, values }) => [name, unit, [...values]])).toEqual([
    ['wavelength', 'nm', WAVELENGTHS],
    ['delay', 'ps', DELAYS],
  ]);
  expectValues(re, Z.flat());
});

test('a delay’s unit is taken from above the matrix, and a concentration is no wavelength', async () => {
  for (const above of [',Delay (fs)', '# delays in fs'])
    expect((await mainOf(`${above}\nnm,${DELAYS}\n${MATRIX_ROWS}`)).axes[1].unit).toBe('fs');
  const { datasets } = await read(`nm,1 uM,2 uM,5 uM\n${lines((x, y) => `${x},${y},${2 * y},${5 * y}`)}`);
  expect(datasets.map(({ name }) => name)).toEqual(['1 uM', '2 uM', '5 uM']);
});

test('kinetic traces that start at zero are no matrix with a corner', async () => {
  const text = lines((_x, _y, t) => `${t},${[1, 2, 3, 4].map((size) => size * Math.exp(-t / 9))}`);
  expect((await read(text)).datasets.map(({ re }) => re[0])).toEqual([1, 2, 3, 4]);
  expectValues((await mainOf(text, { layout: 'matrix' })).axes[1].values, [1, 2, 3, 4]);
});

test('each guess is listed until the user replaces it', async () => {
  const options = async (chosen = {}) => (await read(BODY, chosen)).guesses.map(({ option }) => option);
  expect(await options()).toEqual(['separator', 'decimal', 'layout', 'axes.0.unit', 'quantity']);
  const chosen = {
    separator: 'comma',
    decimal: 'point',
    layout: 'columns',
    quantity: 'emission',
    axes: [{ unit: '1/cm' }],
  } as const;
  expect(await options(chosen)).toEqual([]);
  expect(await mainOf(BODY, { ...chosen, axes: [...chosen.axes] })).toMatchObject({
    label: 'Emission',
    axes: [{ name: 'frequency', unit: 'cm⁻¹' }],
  });
});

test.for([
  [
    '400\t1,234\n401\t987\n402\t1,100\n',
    /Line 1: "1,234" is ambiguous: it could be 1.234 or 1234. Set "decimal"/,
  ],
  ['400,5,0,012\n401,5,0,250\n', /commas seem to be both the separator and the decimal mark/],
  [CLEAN.replace('510,', '510,x'), /Line 6: "x0.3443" is not a number/],
  [CLEAN.replace('500,', '500,x'), /Line 2: "x0.0647" is not a number/],
  [CLEAN.replace('502.5,', '502.5,x'), /Line 3: "x0.0874" is not a number/],
  [CLEAN.replace('537.5,', '537.5,x'), /Line 17: "x0.0874" is not a number/],
  [CLEAN.replace('500,', 'ca. 500,'), /Line 2: "ca. 500" is not a number/],
  ['Wavelength,Abs\n400,5,1,25\n401,5,1,5\n', /commas seem to be both/],
  ['Wavelength (nm)\n400\n401\n402\n', /an axis, but no values/],
  [`0,${DELAYS}\n${MATRIX_ROWS.replace(/-([\d.]+)/g, '($1)')}`, /Line 2: "\(0.0015\)" is not a number/],
  [`0,${DELAYS}\n${MATRIX_ROWS}`.replace(',0.5,', ',,'), /Value 3 of axis 2 of "matrix" is missing/],
  [`nm,${DELAYS}\n${MATRIX_ROWS}`.replace(',0.5,', ',ca. 0.5,'), /Value 3 of axis 2 of "matrix" is missing/],
  ['400,5;0.25\n401,5;0.35\n', /Line 1: .* mixes decimal commas and decimal points/],
  [
    lines((x, y, k) => `${x} ${y}${k < 5 ? ` ${x} ${y}` : ''}`),
    /Line 1 has 4 values where the other rows have 2/,
  ],
  [CLEAN.replace('510,', '51O,'), /Line 6: "51O" is not a number/],
  [CLEAN.replace('510,0.3443', '510,0,3443'), /Line 6 has 3 values where the other rows have 2/],
  [
    lines((x, y, k) => (k === 4 ? `${x} ${y}` : `${x} ${y} ${y}`)),
    /Line 5 has 2 values where the other rows have 3/,
  ],
] as const)('a doubtful table is refused with its line (%#)', async ([text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('the options settle an ambiguity, and are themselves checked', async () => {
  expectValues((await mainOf('400\t1,234\n401\t987\n', { decimal: 'point' })).re, [1234, 987]);
  await expect(read(CLEAN, { dataset: 'Abs' })).rejects.toThrow(/no "Abs". The file holds "Absorbance"/);
  await expect(read(CLEAN, JSON.parse('{"seperator": "tab"}'))).rejects.toThrow(/nearest is "separator"/);
});
