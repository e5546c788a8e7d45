import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLI_PATH } from '../../scripts/paths.ts';
import { decodePart } from '../../src-core/formats/parts.ts';
import { runStudy } from '../../src-core/index.ts';
import { resultSoFar } from '../../src-core/study/assemble.ts';
import { withProject } from '../../src-main/project/project.ts';
import { sequelOf } from '../../src-main/project/sums.ts';
import { expectSameResult } from '../support/same-result.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';
import { PATIENTLY } from './support/processes.ts';
import { openService } from './support/service.ts';
import { CHEAP_STUDY, disorderedStudy, LONG_STUDY } from './support/studies.ts';

function folderWith(study: object): string {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  return folder;
}

test('shards merge in any order, and faulty sets are refused', async () => {
  const folder = folderWith(disorderedStudy(40));
  const run = (...words: string[]) => rephase(folder, words);
  for (const index of [1, 2])
    expect(run('run', 'study.json', '--shard', `${index}/2`, '--out', `p${index}`).status).toBe(0);
  expectSameResult(
    JSON.parse(run('merge', 'p2', 'p1', '--json').stdout),
    await runStudy(disorderedStudy(40)),
  );
  expectRefusal(run('merge', 'p2'), /Shard 1 of 2 is missing.*--incomplete/);
  expect(JSON.parse(run('merge', 'p2', '--incomplete', '--json').stdout).settings.samples).toBe(20);
  expectRefusal(run('merge', 'p1', 'study.json'), /study\.json: It is damaged, or was not written/);
  expectRefusal(run('run', 'study.json', '--shard', '0/2', '--out', 'p'), /I from 1 to N/);
  expectRefusal(run('run', 'study.json', '--shard', '1/2'), /needs --out/);
});

test('a checkpoint is extended, and is not lost to another study', async () => {
  const folder = folderWith(disorderedStudy(20));
  const run = (...words: string[]) =>
    rephase(folder, ['run', 'study.json', '--checkpoint', 'sums', ...words]);
  run();
  expectSameResult(JSON.parse(run('--draws', '45', '--json').stdout), await runStudy(disorderedStudy(45)));
  expectRefusal(run(), /at least 45/);
  writeFileSync(join(folder, 'study.json'), JSON.stringify(CHEAP_STUDY));
  expectRefusal(run(), /sums: It belongs to another study/);
  const { study, ledger } = decodePart(readFileSync(join(folder, 'sums')));
  expect(resultSoFar(study, ledger)?.settings.samples).toBe(45);
});

test.skipIf(process.platform === 'win32')('Ctrl+C keeps what there is', async () => {
  const folder = folderWith(LONG_STUDY);
  const words = ['run', 'study.json', '--checkpoint', 'sums', '--out', 'result.json', '--threads', '1'];
  const child = spawn(process.execPath, [CLI_PATH, ...words], { cwd: folder, stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  const kept = () => resultSoFar(LONG_STUDY, decodePart(readFileSync(join(folder, 'sums'))).ledger);
  await vi.waitFor(() => expect(kept()).toBeDefined(), PATIENTLY);
  expect(existsSync(join(folder, 'result.json'))).toBe(false);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  expect(result.warnings.join()).toMatch(/ensemble is incomplete/);
  expectSameResult(result, kept());
});

test('a run in a project is watched, interrupted, resumed, and stopped and kept', async () => {
  const first = openService();
  const study = await first.call('study.create', { source: JSON.stringify(LONG_STUDY), fallbackName: '' });
  const { id } = await first.call('run.start', { studyId: study.id });
  const drawsSoFar = async () => Number((await first.call('run.interim', { id }))?.settings.samples);
  await expect.poll(drawsSoFar, PATIENTLY).toBeGreaterThan(0);
  const reached = await drawsSoFar();
  first.service.close();

  const { call } = openService(first.path);
  const resumed = await call('run.continue', { id });
  await call('run.keep', { id: resumed.id });
  const result = await vi.waitFor(() => call('run.result', { id: resumed.id }), PATIENTLY);
  expect(result.settings.samples).toBeGreaterThanOrEqual(reached);
  expect((await call('project.overview', null)).runs).toMatchObject([
    { status: 'finished', message: 'stopped early' },
    { status: 'interrupted' },
  ]);
});

test('a finished run is extended from its sums, and its study follows', async () => {
  const { call, service, path } = openService();
  const study = await call('study.create', { source: JSON.stringify(disorderedStudy(20)), fallbackName: '' });
  const { id } = await call('run.start', { studyId: study.id });
  await vi.waitFor(() => call('run.result', { id }), PATIENTLY);
  service.close();
  const { ledger } = withProject(path, 'read', (project) => sequelOf(project, id));
  expect(resultSoFar(disorderedStudy(20), ledger)?.settings.samples).toBe(20);
  const run = (...words: string[]) => rephase(temporaryFolder(), ['run', path, ...words]);
  expectRefusal(run('--continue'), /Run 1 is complete/);
  expectSameResult(
    JSON.parse(run('--continue', '--draws', '50', '--json').stdout),
    await runStudy(disorderedStudy(50)),
  );
  expect(withProject(path, 'read', (project) => project.readStudy(study.id).source)).toContain(
    '"samples": 50',
  );
});
