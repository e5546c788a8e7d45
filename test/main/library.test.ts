import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandScript, ROOT } from '../../scripts/paths.ts';
import { runStudy } from '../../src-core/index.ts';
import { temporaryFolder } from './support/folders.ts';
import { CHEAP_STUDY } from './support/studies.ts';

const PROGRAM = `
import { InputError, type Result, runStudy, type Study } from 'rephase';
// @ts-expect-error A study has no such units.
const units: Study['units'] = 'furlongs';
const result: Result = await runStudy(${JSON.stringify(CHEAP_STUDY)});
const values: Float64Array = result.datasets[0].re;
const isRefused = await runStudy({ units }).catch((error: unknown) => error instanceof InputError);
console.log(JSON.stringify({ values: [...values], isRefused }));
`;

test('another package imports the built library, with its types', async () => {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules', 'rephase'), 'junction');
  writeFileSync(join(cwd, 'program.mts'), PROGRAM);
  const node = (...nodeArguments: string[]) =>
    spawnSync(process.execPath, nodeArguments, { cwd, encoding: 'utf8' });

  const check = node(
    commandScript('typescript', 'tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    'program.mts',
  );
  expect(check).toMatchObject({ status: 0, stdout: '' });
  const { datasets } = await runStudy(CHEAP_STUDY);
  expect(JSON.parse(node('program.mts').stdout)).toEqual({ values: [...datasets[0].re], isRefused: true });
});

test("the engine leaves out zod's translations, which one `import { z }` in place of `* as z` would bring in", () => {
  const engine = readFileSync(join(ROOT, 'dist', 'workers', 'engine.cjs'), 'utf8');
  expect(['Invalid input', 'ltige Eingabe'].map((phrase) => engine.includes(phrase))).toEqual([true, false]);
});
