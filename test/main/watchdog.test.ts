import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/paths.ts';
import { temporaryFolder } from './support/folders.ts';

/** Like a worker in a task that never reports. */
const BUSY_PROGRAM = `
const { Worker } = require('node:worker_threads');
new Worker(process.argv[2], { workerData: Number(process.argv[3]) }).on('online', () => {
  require('node:fs').writeSync(1, 'busy');
  for (;;);
});
`;

test('the watchdog ends a busy process whose owner has gone', async () => {
  const program = join(temporaryFolder(), 'busy.cjs');
  writeFileSync(program, BUSY_PROGRAM);
  const owner = spawn(process.execPath, [], { stdio: 'pipe' });
  const busy = spawn(process.execPath, [
    program,
    join(ROOT, 'dist', 'workers', 'watchdog.cjs'),
    String(owner.pid),
  ]);
  onTestFinished(() => [owner, busy].forEach((child) => child.kill('SIGKILL')));
  const exit = once(busy, 'exit');

  await once(busy.stdout, 'data');
  owner.kill('SIGKILL');
  expect(await exit).toEqual(process.platform === 'win32' ? [1, null] : [null, 'SIGKILL']);
});
