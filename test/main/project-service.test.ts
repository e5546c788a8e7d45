import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Service } from '../../src-main/service/service.ts';
import { temporaryFolder } from './support/folders.ts';
import { PATIENTLY } from './support/processes.ts';
import { RESULT, savedProject, STUDY } from './support/projects.ts';
import { openService, watchedSpawner } from './support/service.ts';
import { LONG_STUDY } from './support/studies.ts';

test('an edit that arrives after another project was opened changes neither', async () => {
  const { call, service } = openService(savedProject());
  const { opening } = await call('project.overview', null);
  await call('project.open', { path: savedProject() });
  expect(await service.call('study.save', { id: 1, source: 'late' }, opening)).toMatchObject({
    failure: { code: 'switched' },
  });
  expect((await call('study.read', { id: 1 })).source).toBe('{ "J": 1 }');
});

test('brings a study in with its runs under a name of its own, as one step', async () => {
  const { call, path: own } = openService(savedProject());
  const path = savedProject();
  const before = readFileSync(path);
  expect(await call('project.bringIn', { path, items: [STUDY], withResults: true })).toEqual([
    { ...STUDY, id: 2 },
  ]);
  expect(await call('project.overview', null)).toMatchObject({
    studies: [{ name: 'Dimer' }, { name: 'Dimer (2)' }],
    runs: [{ id: 2, studyId: 2, name: 'Run 1' }, { studyId: 1 }],
    undo: 'adding “Dimer (2)”',
  });
  expect(await call('run.result', { id: 2 })).toEqual(RESULT);
  expect(readFileSync(path).equals(before)).toBe(true);

  await call('history.undo', null);
  const halfMissing = { path, items: [STUDY, { ...STUDY, id: 9 }], withResults: true };
  await expect(call('project.bringIn', halfMissing)).rejects.toThrow('no longer in the project');
  await expect(call('project.peek', { path: own })).rejects.toThrow('is the open project');
  expect(await call('project.overview', null)).toMatchObject({ studies: [{ id: 1 }], runs: [{ id: 1 }] });
});

test('renaming a project keeps its runs going and its history, and replaces no file', async () => {
  const { call, path } = openService();
  const { id } = await call('study.create', { source: JSON.stringify(LONG_STUDY), fallbackName: '' });
  await call('run.start', { studyId: id });
  await call('item.rename', { item: STUDY, name: 'Renamed' });
  writeFileSync(join(dirname(path), 'Taken.rephase'), 'notes');
  await expect(call('project.rename', { name: 'Taken' })).rejects.toThrow('exists already');
  await expect(call('project.rename', { name: '../Elsewhere' })).rejects.toThrow('cannot hold /');
  await call('project.rename', { name: 'Müller 1.5 K' });
  expect(existsSync(path)).toBe(false);

  // The second Undo finds nothing: a study with a dear run is not taken back.
  for (const item of [STUDY, null]) expect(await call('history.undo', null)).toEqual(item);
  expect(await call('project.overview', null)).toMatchObject({
    name: 'Müller 1.5 K',
    studies: [{ name: LONG_STUDY.name }],
    runs: [{ status: 'running' }],
  });
});

test('leaving a project interrupts its runs, and a file that is refused leaves it open', async () => {
  const { call, path, workers } = openService();
  await call('study.create', { source: JSON.stringify(LONG_STUDY), fallbackName: '' });
  await call('run.start', { studyId: 1 });
  await expect(call('project.open', { path: `${path}x` })).rejects.toThrow('no such file');
  await expect(call('file.upload', { name: 'mail.rephase', bytes: new Uint8Array(200) })).rejects.toThrow(
    /^mail.rephase is not a Rephase project/,
  );
  expect(await call('jobs.list', null)).toHaveLength(1);

  await call('project.create', { path: join(dirname(path), 'Other') });
  await expect.poll(() => workers.size, PATIENTLY).toBe(0);
  expect(await call('project.recent', null)).toEqual([path]);
  await call('project.delete', null);
  expect(await call('project.overview', null)).toMatchObject({ path, runs: [{ status: 'interrupted' }] });
  await call('project.delete', null);
  expect(await call('project.overview', null)).toMatchObject({ name: 'My project', studies: [] });
});

test('starts with the project that was open last, or with its own if the list of them is spoilt', () => {
  const dataFolder = temporaryFolder();
  const startWith = (path?: string) => {
    const service = new Service(path, watchedSpawner().spawn, { dataFolder });
    service.close();
    return service.projectPath;
  };
  const last = startWith(savedProject());
  expect(startWith()).toBe(last);
  writeFileSync(join(dataFolder, 'recent.json'), '[1');
  expect(startWith()).toBe(join(dataFolder, 'My project.rephase'));
});
