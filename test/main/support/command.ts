import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI_PATH } from '../../../scripts/paths.ts';

/** Runs the built command line in `folder`, with its output in pipes. */
export function rephase(folder: string, commandArguments: string[], nodeArguments: string[] = []) {
  const env = { ...process.env, REPHASE_DATA: join(folder, '.data') };
  const options = { cwd: folder, env, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 100_000 } as const;
  return spawnSync(process.execPath, [...nodeArguments, CLI_PATH, ...commandArguments], options);
}

/** Bad input: exit code 2, one message, and no stack trace. */
export function expectRefusal({ status, stdout, stderr }: ReturnType<typeof rephase>, message: RegExp): void {
  expect(stderr).toMatch(message);
  expect(stderr.match(/^error: /gm)).toHaveLength(1);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([2, '']);
}
