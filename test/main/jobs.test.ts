import { totalmem } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { InputError } from '../../src-core/index.ts';
import { coordinateStudy } from '../../src-core/study/run.ts';
import { WorkerPool } from '../../src-main/jobs/pool.ts';
import { ProgressMeter } from '../../src-main/jobs/progress.ts';
import { workersFor } from '../../src-main/jobs/sizing.ts';
import { PATIENTLY } from './support/processes.ts';
import { watchedSpawner } from './support/service.ts';
import { CHEAP_STUDY } from './support/studies.ts';

function openPool() {
  const { spawn, living } = watchedSpawner();
  const pool = new WorkerPool(spawn, 1);
  onTestFinished(() => pool.close());
  return { pool, living };
}

test('an input error crosses the process boundary with its path, and spares the worker', async () => {
  const { pool, living } = openPool();
  const task = { kind: 'plan', study: { ...CHEAP_STUDY, units: 'furlongs' } } as const;
  const error: unknown = await pool
    .run(task, () => {}, new AbortController().signal)
    .catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ path: ['units'] });
  const before = [...living];
  await coordinateStudy(CHEAP_STUDY, pool);
  expect([...living]).toEqual(before);
});

test('a worker that dies while idle is replaced', async () => {
  const { pool, living } = openPool();
  const { datasets } = await coordinateStudy(CHEAP_STUDY, pool);
  for (const worker of living) worker.kill();
  await expect.poll(() => living.size, PATIENTLY).toBe(0);
  expect((await coordinateStudy(CHEAP_STUDY, pool)).datasets).toEqual(datasets);
});

test('the time left follows the estimate, then the pace since work began', () => {
  let seconds = 0;
  const meter = new ProgressMeter(100, () => seconds);
  seconds = 500;
  meter.update(0.25);
  expect(meter.secondsLeft).toBe(75);
  seconds = 510;
  meter.update(0.5);
  meter.update(0.4);
  expect([meter.fraction, meter.secondsLeft]).toEqual([0.5, 20]);
});

test('a run gets no more workers than fit in memory, but always one', () => {
  expect([1e6, totalmem() / 3, totalmem()].map((bytes) => workersFor(bytes, 8))).toEqual([8, 2, 1]);
});
