import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI_PATH } from '../../scripts/paths.ts';
import { runStudy } from '../../src-core/index.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';
import { CHEAP_STUDY, disorderedStudy, LONG_STUDY } from './support/studies.ts';

/** Under Node's permission model, starting a process or loading an addon throws. */
const NO_WORKERS_OR_ADDONS = ['--permission', '--allow-fs-read=*'];

const LARGE_RESULT_STUDY = {
  ...CHEAP_STUDY,
  experiment: { kind: 'absorption', frequencies: { start: 11_000, stop: 14_000, count: 20_000 } },
};

function folderWith(study: object | Buffer): string {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'study.json'), Buffer.isBuffer(study) ? study : JSON.stringify(study));
  return folder;
}

test('prints the whole of a large result through a pipe', async () => {
  const { status, stdout } = rephase(folderWith(LARGE_RESULT_STUDY), ['run', 'study.json', '--json']);
  const { datasets } = await runStudy(LARGE_RESULT_STUDY);
  expect(status).toBe(0);
  expect(stdout.length).toBeGreaterThan(2 ** 20);
  expect(JSON.parse(stdout).datasets[0].re).toEqual([...datasets[0].re]);
});

test('leaves quietly when its reader does', async () => {
  const child = spawn(process.execPath, [CLI_PATH, 'run', 'study.json', '--json'], {
    cwd: folderWith(LARGE_RESULT_STUDY),
  });
  child.stdout.once('data', () => child.stdout.destroy());
  const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  expect([code, errors]).toEqual([0, []]);
});

test('summarises a cheap UTF-16 study, with no worker and without SQLite', () => {
  const folder = folderWith(Buffer.from(`\uFEFF${JSON.stringify(CHEAP_STUDY)}`, 'utf16le'));
  const { status, stdout } = rephase(folder, ['run', 'study.json', '--threads', '4'], NO_WORKERS_OR_ADDONS);
  expect(stdout).toMatch(/^spectrum.*real\n {2}frequency: /);
  expect(status).toBe(0);
});

test('gives the same numbers with any number of workers', () => {
  let samples = 16;
  while (estimateStudy(disorderedStudy(samples)).seconds < 1) samples *= 2;
  const folder = folderWith(disorderedStudy(samples));
  const run = (threads: string, flags: string[] = []) =>
    rephase(folder, ['run', 'study.json', '--json', '--threads', threads], flags);
  expect(run('3', NO_WORKERS_OR_ADDONS).status, 'this study must need workers').toBe(1);
  const [alone, shared] = [run('1'), run('3')].map(({ stdout }) => JSON.parse(stdout));
  expect({ ...shared, seconds: 0 }).toEqual({ ...alone, seconds: 0 });
});

test.each([
  ['out.json', /^\{"datasets":/],
  ['out.CSV', /^frequency \(cm\^-1\),spectrum/],
  ['out.npz', /^PK.*spectrum\.npy/s],
  ['out.svg', /^<svg.*Frequency \(cm⁻¹\)/s],
])('writes %s by its extension', (name, contents) => {
  const folder = folderWith(CHEAP_STUDY);
  expect(rephase(folder, ['run', 'study.json', '--out', name])).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(join(folder, name), 'utf8')).toMatch(contents);
  expect(readdirSync(folder)).toHaveLength(2);
});

test('keeps the dataset asked for, or all of them if there is no such one', () => {
  const folder = folderWith(CHEAP_STUDY);
  const run = (name: string) =>
    rephase(folder, ['run', 'study.json', '--dataset', name, '--out', 'out.json']);
  const written = () => JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8')).datasets;
  expect(run('correlation').status).toBe(0);
  expect(written()).toMatchObject([{ name: 'correlation' }]);
  expectRefusal(run('spectra'), /--dataset spectra: .*spectrum/);
  expect(written().length).toBeGreaterThan(1);
});

describe('refuses', () => {
  // The study would outlast the test, so these are refused before computing.
  test.each([
    [['run'], /missing required argument/],
    [['rnu', 'study.json'], /Did you mean run/],
    [['run', 'study.json', '--thread', '2'], /Did you mean --threads/],
    [['run', 'study.json', '--threads', '0'], /whole number from 1/],
    [['run', 'study.json', '--threads', '1.5'], /whole number from 1/],
    [['run', 'missing.json'], /Cannot read missing.json: there is no such file/],
    [['run', 'folder.csv'], /it is a folder/],
    [['run', 'study.json', '--out', 'out.xlsx'], /must end in one of .json, .csv, .npz, .svg/],
    [['run', 'study.json', '--out', 'missing/out.csv'], /Cannot write .*no such file or folder/],
    [['run', 'study.json', '--out', 'folder.csv'], /it is a folder/],
    [['run', 'study.json', '--out', './study.json'], /it is the input file/],
  ])('%j', (commandArguments, message) => {
    const folder = folderWith(LONG_STUDY);
    mkdirSync(join(folder, 'folder.csv'));
    expectRefusal(rephase(folder, commandArguments), message);
    expect(readdirSync(folder)).toHaveLength(2);
  });

  const text = JSON.stringify(CHEAP_STUDY, null, 2);
  test.each([
    ['NaN', text.replace('0.02', 'NaN'), /study.json: line \d+, column \d+: .*NaN/],
    ['a misspelt key', text.replace('couplings', 'cuplings'), /study.json: system.*"couplings"/],
    ['a negative rate', text.replace('0.02', '-0.02'), /study.json: system.jumps\[#1\].rate/],
    ['a list', '[]', /study.json: /],
  ])('a study with %s, and spares an earlier result', (_fault, faulty, message) => {
    const folder = folderWith(Buffer.from(faulty));
    writeFileSync(join(folder, 'out.csv'), 'earlier');
    expectRefusal(rephase(folder, ['run', 'study.json', '--out', 'out.csv']), message);
    expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe('earlier');
  });
});
