import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { withParameter } from '../../src-core/study/parameters.ts';
import type { Channel, Transport } from '../../src-main/api/contract.ts';
import { LONGEST_SOURCE } from '../../src-main/api/records.ts';
import { statusOf } from '../../src-renderer/result/status.ts';
import { deleteItem, stepHistory } from '../../src-renderer/workbench/item-actions.ts';
import { isUpToDate } from '../../src-renderer/workbench/state.ts';
import { Workbench } from '../../src-renderer/workbench/workbench.ts';
import { PATIENTLY } from '../main/support/processes.ts';
import { openService } from '../main/support/service.ts';
import { CHEAP_STUDY, LONG_STUDY } from '../main/support/studies.ts';

const GRID = { start: 12_000, stop: 13_000, count: 128 };

/** A workbench on the real service, with a cheap study open. Channels in `broken` fail. */
async function setUp() {
  const { transport, call } = openService();
  const calls: Channel[] = [];
  const broken = new Set<Channel>();
  const watched: Transport = {
    subscribe: transport.subscribe,
    async call(channel, request, opening) {
      calls.push(channel);
      if (broken.has(channel))
        return { ok: false, failure: { code: 'project', message: 'The disk is full.' } };
      return transport.call(channel, request, opening);
    },
  };
  const workbench = new Workbench(watched);
  await workbench.addStudy(JSON.stringify(CHEAP_STUDY), '');
  const open = () => {
    const item = workbench.store.getState().open;
    if (!item) throw new Error('Nothing is open.');
    return item;
  };
  const setCoupling = (value: number) => workbench.editStudy((study) => withParameter(study, 'J', value));
  const savedCoupling = async () =>
    JSON.parse((await call('study.read', { id: 1 })).source).parameters.J.value;
  return { workbench, call, calls, broken, open, setCoupling, savedCoupling };
}

test('a drag ends on its last value, computes few of the others, and records no run', async () => {
  const { call, calls, open, setCoupling, savedCoupling } = await setUp();
  calls.length = 0;
  await Promise.all(Array.from({ length: 50 }, (_empty, step) => setCoupling(-1 - step)));

  expect(open().shown?.result.datasets).toEqual(
    (await runStudy({ ...CHEAP_STUDY, parameters: { J: -50 } })).datasets,
  );
  expect(calls.filter((channel) => channel === 'study.preview').length).toBeLessThanOrEqual(2);
  expect(await savedCoupling()).toBe(-50);
  expect((await call('project.overview', null)).runs).toEqual([]);
});

test('a study that comes back to what was run shows that run', async () => {
  const { workbench, open, setCoupling } = await setUp();
  await setCoupling(-1);
  await workbench.startRun(1);
  await expect.poll(() => open().shown?.runId, PATIENTLY).toBe(1);
  await setCoupling(-2);
  expect(open().shown?.runId).toBeUndefined();
  await setCoupling(-1);
  expect(open().shown?.runId).toBe(1);
});

test('of a bulky result the dataset in sight comes first, and the rest once the edits pause', async () => {
  const { workbench, open, setCoupling } = await setUp();
  const experiment = { kind: '2d', waitingTimes: [0, 50, 100], excitation: GRID, detection: GRID };
  await workbench.editSource(JSON.stringify({ ...CHEAP_STUDY, experiment }));
  workbench.store.setState({ sight: { dataset: 'rephasing' } });
  const { shown } = open();
  await setCoupling(-10);
  const { glimpse } = open();
  expect(open().shown).toBe(shown);

  await expect.poll(() => isUpToDate(open()), PATIENTLY).toBe(true);
  const whole = open().shown!.result;
  expect(open().glimpse).toBeUndefined();
  expect(glimpse?.result, 'of the same computation').toEqual({ ...whole, datasets: [whole.datasets[1]] });

  await setCoupling(-20);
  await workbench.editSource('{ "system": ');
  expect([open().glimpse, open().shown?.result === whole]).toEqual([undefined, true]);
});

test('a lone map in sight is computed first, and is that of the whole result', async () => {
  const { workbench, open, setCoupling } = await setUp();
  const pulses = { shape: 'gaussian', fwhm: 15, carrier: 12_500 };
  const experiment = { kind: '2d', waitingTimes: [0, 50, 100], excitation: GRID, detection: GRID, pulses };
  await workbench.editSource(JSON.stringify({ ...CHEAP_STUDY, experiment }));
  const frame = { axis: 'waitingTime', index: 1, count: 3 };
  workbench.store.setState({ sight: { dataset: 'rephasing', frame } });
  await setCoupling(-10);
  const [early] = open().glimpse.result.datasets;
  await expect.poll(() => isUpToDate(open()), PATIENTLY).toBe(true);
  const whole = open().shown.result.datasets[1];

  expect(early.axes).toEqual(whole.axes);
  const size = GRID.count ** 2;
  const mapOf = (values, index) => values.subarray(index * size, (index + 1) * size);
  for (const part of ['re', 'im']) {
    const expected = mapOf(whole[part], 1);
    const misses = mapOf(early[part], 1).map((value, at) => value - expected[at]);
    expect(Math.hypot(...misses) / Math.hypot(...expected)).toBeLessThan(1e-3);
    expect([0, 2].map((index) => mapOf(early[part], index).every(Number.isNaN))).toEqual([true, true]);
  }

  const longer = { ...experiment, waitingTimes: [0, 25, 50, 100] };
  await workbench.editSource(JSON.stringify({ ...CHEAP_STUDY, experiment: longer }));
  const [stack] = open().glimpse.result.datasets;
  expect([stack.re.length, stack.re.some(Number.isNaN)], 'another stack').toEqual([4 * size, false]);
});

test('a dear or faulty edit keeps the old result and marks it out of date', async () => {
  const { workbench, open } = await setUp();
  const { shown } = open();
  await workbench.editSource(JSON.stringify(LONG_STUDY));
  expect(statusOf(open(), undefined)?.text).toMatch(/^Out of date.*Press Run/);
  await workbench.editSource('{ "system": ');
  expect(statusOf(open(), undefined)?.text).toMatch(/^Out of date.*Correct the study/);
  expect(open().shown).toBe(shown);

  await workbench.editSource(JSON.stringify({ ...CHEAP_STUDY, name: 'Only renamed' }, null, 4));
  expect(statusOf(open(), undefined)).toBeUndefined();
  expect(open().shown).toBe(shown);
});

test('a run takes the edit made just before it, and keeps it when the study moves on', async () => {
  const { workbench, open, setCoupling } = await setUp();
  void setCoupling(-10);
  await workbench.startRun(1);
  await expect.poll(() => open().shown?.runId, PATIENTLY).toBe(1);
  await setCoupling(-20);
  expect(isUpToDate(open()) && open().shown?.runId).toBeUndefined();

  await workbench.openRun(1);
  await setCoupling(-30);
  expect(JSON.parse(open().source).parameters.J.value).toBe(-10);
  await deleteItem(workbench, { kind: 'run', id: 1 });
  await expect.poll(() => workbench.store.getState().open).toBeUndefined();
});

test('a result that arrives after another study was opened is dropped', async () => {
  const { workbench, open, setCoupling } = await setUp();
  await Promise.all([setCoupling(-10), workbench.addStudy(JSON.stringify(LONG_STUDY), '')]);
  expect(open().studyId).toBe(2);
  expect(open().shown).toBeUndefined();
});

test('an edit that cannot be saved is reported, kept, and saved later', async () => {
  const { workbench, broken, open, setCoupling, savedCoupling } = await setUp();
  broken.add('study.save');
  await setCoupling(-10);
  expect(workbench.store.getState().notice).toBe('The disk is full.');
  workbench.showGallery();
  await workbench.openStudy(1);
  expect(JSON.parse(open().source).parameters.J.value).toBe(-10);

  broken.clear();
  await workbench.startRun(1);
  expect(await savedCoupling()).toBe(-10);
});

test('Undo first takes back the edits that could not be saved, and quick Undos keep their order', async () => {
  const { workbench, broken, open, setCoupling, savedCoupling } = await setUp();
  const shownCoupling = () => JSON.parse(open().source).parameters.J.value;
  await Promise.all([-10, -20, -30].map(setCoupling));
  broken.add('study.save');
  await setCoupling(-40);
  expect(workbench.store.getState().hasUnsaved).toBe(true);
  await stepHistory(workbench, 'undo');
  expect([shownCoupling(), workbench.store.getState().hasUnsaved]).toEqual([-30, false]);

  await Promise.all((['undo', 'undo', 'redo', 'undo'] as const).map((step) => stepHistory(workbench, step)));
  expect([shownCoupling(), await savedCoupling()]).toEqual([-10, -10]);
});

test('an outsize edit is refused, and does not hold up the next', async () => {
  const { workbench, savedCoupling } = await setUp();
  await workbench.editSource(' '.repeat(LONGEST_SOURCE + 1));
  expect(workbench.store.getState().notice).toContain('characters at most');
  await workbench.editSource(JSON.stringify({ ...CHEAP_STUDY, parameters: { J: { value: -5 } } }));
  expect(await savedCoupling()).toBe(-5);
});
