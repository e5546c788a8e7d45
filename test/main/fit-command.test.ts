import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/paths.ts';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { openFit } from '../../src-core/fit/open.ts';
import { joinFitParts } from '../../src-core/fit/shards.ts';
import { readMeasurement } from '../../src-core/index.ts';
import { DIMER_TRUTH, line, noisy, pullsOf, simulated } from '../fit/support.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';

async function folderWithBand(search?: object): Promise<string> {
  const folder = temporaryFolder();
  const wavelengths = evenlySpaced(630, 710, 81);
  const frequencies = wavelengths.map((nm) => 1e7 / nm);
  const { re } = noisy(await simulated(line({ kind: 'absorption', frequencies })), 0.01, 1);
  const rows = wavelengths.map((nm, at) => `${nm},${re[at] / 2e4}\n`);
  writeFileSync(join(folder, 'band.csv'), ['Wavelength (nm),Absorbance\n', ...rows].join(''));
  writeFileSync(join(folder, 'line.json'), JSON.stringify(line()));
  const parameters = { E: { value: 15050, min: 14500, max: 15500 }, T2: 40 };
  const targets = [{ study: 'line.json', dataset: 'spectrum', file: 'band.csv' }];
  writeFileSync(join(folder, 'fit.json'), JSON.stringify({ format: 1, parameters, targets, search }));
  return folder;
}

test('the example recovers the values that its data were simulated with', () => {
  const folder = temporaryFolder();
  const { stdout, stderr } = rephase(folder, [
    'fit',
    join(ROOT, 'assets', 'fits', 'dimer.json'),
    '--json',
    '--out',
    'report.html',
  ]);
  expect(stderr).not.toMatch(/warning|error/);
  expect(Math.max(...pullsOf(JSON.parse(stdout), DIMER_TRUTH).map(Math.abs))).toBeLessThan(3);
  expect(readFileSync(join(folder, 'report.html'), 'utf8').match(/<img /g)).toHaveLength(5);
});

test('a fit prints a table, writes curves that read back, and carries on from its result', async () => {
  const folder = await folderWithBand();
  expect(rephase(folder, ['fit', 'fit.json', '--out', 'first.json']).stdout).toMatch(
    /^T2 +(49|50)\.\d\d ± 0\.\d\d +fs/m,
  );
  const first = JSON.parse(readFileSync(join(folder, 'first.json'), 'utf8'));
  const flags = ['--from', 'first.json', '--profile', '--json', '--out', 'curves.csv'];
  const { parameters } = JSON.parse(rephase(folder, ['fit', 'fit.json', ...flags]).stdout);
  expect(parameters.E).toMatchObject({
    value: expect.closeTo(first.parameters.E.value, 1),
    interval: { length: 2 },
  });
  const { names } = await readMeasurement(readFileSync(join(folder, 'curves.csv')));
  expect(names).toEqual(['data1', 'model1', 'residual1']);
  expectRefusal(rephase(folder, ['fit', 'fit.json', '--out', 'band.csv']), /it is the input file/);
  writeFileSync(join(folder, 'band.csv'), '');
  expectRefusal(rephase(folder, ['fit', 'fit.json']), /fit.json: targets\[#1\].file: band.csv: .*empty/);
});

test('shards of the starts merge into the result of a single fit', async () => {
  const folder = await folderWithBand({ kind: 'multistart', starts: 3 });
  const fit = (...flags: string[]) => rephase(folder, ['fit', 'fit.json', '--threads', '1', ...flags]);
  for (const shard of [1, 2]) expect(fit('--shard', `${shard}/2`, '--out', `part${shard}`).status).toBe(0);
  const [whole, merged] = [fit('--json'), fit('--json', '--merge', 'part2', 'part1')].map(({ stdout }) =>
    JSON.parse(stdout),
  );
  expect([merged.parameters, merged.minima]).toEqual([whole.parameters, whole.minima]);
  expectRefusal(fit('--merge', 'part1'), /lack these starts: 2\./);

  const readFile = (name: string) => readFileSync(join(folder, name));
  const open = () => openFit(JSON.parse(String(readFile('fit.json'))), readFile);
  const [first, second] = ['part1', 'part2'].map((name) => ({ name, text: String(readFile(name)) }));
  const opened = await open();
  expect(() => joinFitParts(opened, [first, second, first])).toThrow(/Start 1 is repeated/);
  const damaged = { ...second, text: second.text.replace('"E":1', '"E":2') };
  expect(() => joinFitParts(opened, [first, damaged])).toThrow(/part2 is damaged/);
  writeFileSync(join(folder, 'band.csv'), String(readFile('band.csv')).replace('631,', '631.5,'));
  const other = await open();
  expect(() => joinFitParts(other, [first, second])).toThrow(
    /part1 belongs to another fit, or to other data/,
  );
});

test('a proposed fit runs as it stands', async () => {
  const folder = await folderWithBand();
  writeFileSync(join(folder, 'proposed.json'), rephase(folder, ['fit', '--propose', 'band.csv']).stdout);
  const { parameters } = JSON.parse(rephase(folder, ['fit', 'proposed.json', '--json']).stdout);
  expect(Math.abs(parameters.E.value - 15000)).toBeLessThan(100);
});
