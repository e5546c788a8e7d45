import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { projectArgument } from '../../src-main/electron/arguments.ts';

test('finds the project among switches, as a relative path or a file URL', () => {
  const path = resolve('lab', 'Müller 77 K.rephase');
  expect(projectArgument(['--disable-gpu', 'Müller 77 K.rephase'], resolve('lab'))).toBe(path);
  expect(projectArgument([pathToFileURL(path).href], resolve('elsewhere'))).toBe(path);
  expect(projectArgument(['--disable-gpu'], resolve('lab'))).toBeUndefined();
});
