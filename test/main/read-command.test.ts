import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectValues, fixture, FIXTURES, X, Y } from '../formats/read/support.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';

const read = (folder: string, name: string, ...flags: string[]) =>
  rephase(folder, ['read', join(FIXTURES, name), ...flags]);

test('says what a file holds and what was guessed, and prints it in the file’s units', () => {
  const folder = temporaryFolder();
  const { stdout } = read(folder, 'glotaran-time.ascii', '--axis', ':', '--axis', 'delay:ns');
  expect(stdout).toContain('wavelength: 500 nm to 540 nm, 5 values\n  delay: −1 ns to 100 ns, 6 values');
  expect(stdout).toMatch(/Guessed axis 1 unit: nm/);
  const [dataset] = JSON.parse(read(folder, 'jasco.txt', '--json').stdout).datasets;
  expect(dataset).toMatchObject({ name: 'spectrum', unit: 'OD', re: Y, axes: [{ unit: 'nm', values: X }] });
});

test('prepares and converts a file, which then reads back', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'steps.json'), '[{"kind": "mask", "above": 0.85}, {"kind": "wavenumber"}]');
  expect(read(folder, 'galactic.spc', '--steps', '[{"kind": "svd"}]').stderr).toMatch(
    /steps\[#1\]: This needs a matrix/,
  );
  expect(read(folder, 'cary.csv', '--steps', 'steps.json', '--out', 'dye.csv').status).toBe(0);
  expect(readFileSync(join(folder, 'dye.csv'), 'utf8')).toMatch(
    /^frequency \(cm\^-1\),Dye \(OD\)\n20000,0.0647\n/,
  );
  const [back] = JSON.parse(rephase(folder, ['read', 'dye.csv', '--json']).stdout).datasets;
  expect(back).toMatchObject({ quantity: 'absorbance', re: Y.with(8, null as never) });
  expectValues(
    back.axes[0].values,
    X.map((nm) => 1e7 / nm),
  );
  expect(JSON.parse(read(folder, 'ocean.txt', '--pulse', '--dark-level', '0.05').stdout)).toMatchObject({
    shape: 'sampled',
  });
});

test('refuses a cut-off file and a missing one', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'cut.spc'), fixture('galactic.spc').subarray(0, 560));
  expectRefusal(rephase(folder, ['read', 'cut.spc']), /cut.spc: The file is cut off/);
  expectRefusal(rephase(folder, ['read', 'absent.csv']), /Cannot read absent.csv/);
});
