/** Installs the package as users do, outside the checkout. It needs the npm registry, and takes what is committed. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { commandScript, EXAMPLES_FOLDER, ROOT } from '../../scripts/paths.ts';
import { temporaryFolder } from '../main/support/folders.ts';

/** REPHASE_OLD_NODE names a Node that is too old for SQLite. */
const OLD_NODE = process.env.REPHASE_OLD_NODE;
if (!OLD_NODE) console.warn('Skipping the checks on Node 20: REPHASE_OLD_NODE is not set.');

const PROGRAM = `import { type Result, runStudy } from 'rephase';
import study from './study.json' with { type: 'json' };
import schema from 'rephase/study.schema.json' with { type: 'json' };
const result: Result = await runStudy(study);
console.log(schema.title, result.datasets[0].name);`;

const output = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe' });
const npm = (cwd, ...words) => output(cwd, process.execPath, process.env.npm_execpath, ...words);

function clone() {
  const folder = temporaryFolder();
  output(folder, 'git', 'clone', '--quiet', ROOT, '.');
  return folder;
}

const SOURCES = {
  'npm pack'() {
    const folder = clone();
    npm(folder, 'ci');
    return join(folder, npm(folder, 'pack', '--silent').trim().split('\n').at(-1));
  },
  'a git URL': () => `git+${pathToFileURL(clone())}`,
};

async function servedPage(cwd, script) {
  const env = { ...process.env, REPHASE_DATA: cwd };
  const server = spawn(process.execPath, [script, 'serve', 'lab.rephase'], { cwd, env });
  try {
    const [url] = await once(createInterface(server.stdout), 'line');
    return await (await fetch(url)).text();
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

test.each(Object.keys(SOURCES))('from %s, the commands and the typed library work', async (source) => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  npm(cwd, 'install', SOURCES[source]());
  copyFileSync(join(EXAMPLES_FOLDER, 'dimer-2d.json'), join(cwd, 'study.json'));
  const installed = join(cwd, 'node_modules', 'rephase');
  const script = join(installed, 'dist', 'cli', 'rephase.js');

  expect(npm(cwd, 'exec', '--no', '--', 'rephase', 'run', 'study.json')).toContain('absorptive');
  for (const node of OLD_NODE ? [process.execPath, OLD_NODE] : [process.execPath]) {
    output(cwd, node, script, 'run', 'study.json', '--out', 'dimer.npz');
    expect(output(cwd, node, script, 'read', 'dimer.npz')).toContain('absorptive');
    expect(output(cwd, node, script, 'fit', join(installed, 'assets', 'fits', 'dimer.json'))).toContain(
      'Converged',
    );
  }
  expect(await servedPage(cwd, script)).toContain('<title>Rephase</title>');
  for (const command of OLD_NODE ? ['serve', 'list'] : [])
    expect(() => output(cwd, OLD_NODE, script, command, 'lab.rephase')).toThrow(/need Node 22\.14 or later/);

  writeFileSync(join(cwd, 'program.ts'), PROGRAM);
  output(
    cwd,
    process.execPath,
    commandScript('typescript', 'tsc'),
    '--strict',
    '--module',
    'nodenext',
    'program.ts',
  );
  expect(output(cwd, process.execPath, 'program.js')).toBe('Rephase study absorptive\n');
});
