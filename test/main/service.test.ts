import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import type { Job } from '../../src-main/api/records.ts';
import { PATIENTLY } from './support/processes.ts';
import { openService } from './support/service.ts';
import { CHEAP_STUDY, LONG_STUDY } from './support/studies.ts';

function setUp() {
  const opened = openService();
  const { call } = opened;
  const create = (study: object) =>
    call('study.create', { source: JSON.stringify(study), fallbackName: 'file' });
  return {
    ...opened,
    create,
    start: async (study: object) => (await call('run.start', { studyId: (await create(study)).id })).id,
    expectStatus: (id: number, status: string) =>
      expect.poll(() => call('run.read', { id }), PATIENTLY).toMatchObject({ status }),
    expectProgress: () =>
      expect.poll(async () => (await call('jobs.list', null))[0].fraction, PATIENTLY).toBeGreaterThan(0),
  };
}

test('computes a run in the background, exactly as the library does', async () => {
  const { call, start, expectStatus } = setUp();
  const id = await start(CHEAP_STUDY);
  await expectStatus(id, 'finished');
  expect((await call('run.result', { id })).datasets).toEqual((await runStudy(CHEAP_STUDY)).datasets);
  expect(await call('run.read', { id })).toMatchObject({
    engineVersion: ENGINE_VERSION,
    source: JSON.stringify(CHEAP_STUDY),
  });
});

test('announces progress from inside a long task, and cancels it by ending its processes', async () => {
  const { call, service, workers, start, expectStatus } = setUp();
  let announced: readonly Job[] = [];
  service.subscribe((event) => event.kind === 'jobs' && (announced = event.jobs));
  const id = await start(LONG_STUDY);
  await expect.poll(() => announced[0].fraction, PATIENTLY).toBeGreaterThan(0);
  expect(announced[0].secondsLeft).toBeGreaterThan(0);

  await call('run.cancel', { id });
  await expectStatus(id, 'cancelled');
  expect(announced).toEqual([]);
  await expect.poll(() => workers.size, PATIENTLY).toBe(0);
});

test('a killed worker fails its own run with a message, and a run that waited goes on', async () => {
  const { call, workers, start, expectStatus, expectProgress } = setUp();
  const doomed = await start(LONG_STUDY);
  await expectProgress();
  const [victim] = workers;
  const waiting = await start(LONG_STUDY);
  victim.kill();

  await expectStatus(doomed, 'failed');
  expect((await call('run.read', { id: doomed })).message).toMatch(/background process stopped unexpectedly/);
  await expectProgress();
  await expectStatus(waiting, 'running');
});

test('cheap work neither waits for a long run nor starts a new process each time', async () => {
  const { call, workers, start, expectStatus, expectProgress } = setUp();
  await start(LONG_STUDY);
  await expectProgress();
  await expectStatus(await start(CHEAP_STUDY), 'finished');
  const warm = [...workers];
  await call('study.preview', { source: JSON.stringify(CHEAP_STUDY) });
  expect([...workers]).toEqual(warm);
  expect((await call('project.overview', null)).runs).toHaveLength(2);
});

test('deleting a study stops its run', async () => {
  const { call, start } = setUp();
  const { studyId } = await call('run.read', { id: await start(LONG_STUDY) });
  await call('item.delete', { item: { kind: 'study', id: studyId } });
  await expect.poll(() => call('jobs.list', null), PATIENTLY).toEqual([]);
});

test('keeps a faulty study, names its fault, and records no run of it', async () => {
  const { call, service, create } = setUp();
  const { id } = await create({
    ...CHEAP_STUDY,
    system: { ...CHEAP_STUDY.system, jumps: [{ operator: 'n1', rate: -1 }] },
  });
  expect(await service.call('run.start', { studyId: id })).toMatchObject({
    failure: { code: 'invalid-input', place: { path: ['system', 'jumps', 0, 'rate'] } },
  });
  expect(await call('project.overview', null)).toMatchObject({ studies: [{ id }], runs: [] });
});

test('keeps the name in the project and in the JSON alike, even in a draft', async () => {
  const { call, create } = setUp();
  await create(CHEAP_STUDY);
  const { id, name, source } = await create(CHEAP_STUDY);
  expect([name, JSON.parse(source).name]).toEqual(['Cheap dimer (2)', 'Cheap dimer (2)']);
  await call('study.save', { id, source: '{ "name":  "Typed", "system": ' });
  expect((await call('study.read', { id })).name).toBe('Typed');
  await call('item.rename', { item: { kind: 'study', id }, name: 'A "B"' });
  expect((await call('study.read', { id })).source).toBe('{ "name":  "A \\"B\\"", "system": ');
  expect((await create({})).name).toBe('file');
});

test.each([
  ['constructor', null, 'invalid-request'],
  ['study.read', { id: '1' }, 'invalid-request'],
  ['item.rename', { item: { kind: 'study', id: 1 }, name: ' ' }, 'invalid-request'],
  ['run.result', { id: 9 }, 'not-found'],
  ['study.preview', { source: JSON.stringify(LONG_STUDY) }, 'too-slow'],
])('refuses a bad call to %s', async (channel, request, code) => {
  expect(await openService().service.call(channel, request)).toMatchObject({ ok: false, failure: { code } });
});
