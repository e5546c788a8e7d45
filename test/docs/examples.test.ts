/** Runs the manual's commands, programs and studies as they are printed. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/paths.ts';
import { runStudy } from '../../src-core/index.ts';
import { TETRAMER_PDB } from '../formats/structure/made-up-pdb.ts';
import { rephase } from '../main/support/command.ts';
import { temporaryFolder } from '../main/support/folders.ts';
import { blocksOf, PAGES } from './pages.ts';

const COMMAND = /^(?:rephase|npm run --silent cli --) (.*?)(?: > (\S+))?\s*(?:#.*)?$/;
/** These wait for a browser or need a cluster, and have tests of their own. */
const NOT_RUN = /^(serve|cluster)\b| --on /;

/** With the package, and a stand-in for each file that the manual takes to be the reader's own. */
function readersFolder() {
  const folder = temporaryFolder();
  cpSync(join(ROOT, 'assets'), join(folder, 'assets'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'rephase'), 'junction');
  const copies = {
    'lab.rephase': 'test/fixtures/version-1/project.rephase',
    'study.json': 'assets/examples/dimer-2d.json',
    'spectrum.spc': 'test/formats/read/fixtures/galactic.spc',
  };
  for (const [name, source] of Object.entries(copies)) copyFileSync(join(ROOT, source), join(folder, name));
  writeFileSync(join(folder, '3eni.pdb'), TETRAMER_PDB);
  writeFileSync(join(folder, 'steps.json'), blocksOf('docs/data-files.md', 'json')[0]);
  return folder;
}

function commandsOf(page) {
  const lines = blocksOf(page, 'sh').flatMap((block) => block.split('\n'));
  return lines.map((line) => COMMAND.exec(line)).filter((match) => match && !NOT_RUN.test(match[1]));
}

const wordsOf = (command) =>
  Array.from(command.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
const inPages = (language) => PAGES.flatMap((page) => blocksOf(page, language).map((code) => [page, code]));

test.each(PAGES.filter((page) => commandsOf(page).length > 0))('the commands of %s succeed', (page) => {
  const folder = readersFolder();
  for (const [line, command, outputName] of commandsOf(page)) {
    const { status, stdout, stderr } = rephase(folder, wordsOf(command));
    expect(status, `${line}\n${stderr}`).toBe(0);
    if (outputName) writeFileSync(join(folder, outputName), stdout);
  }
});

test.each(inPages('js'))('the program of %s runs', (_page, code) => {
  const cwd = readersFolder();
  writeFileSync(join(cwd, 'program.mjs'), code);
  const { status, stderr } = spawnSync(process.execPath, ['program.mjs'], { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
});

test.each(inPages('json').filter(([, code]) => JSON.parse(code).experiment))(
  'the study of %s gives numbers',
  async (_page, code) => {
    const [{ re }] = (await runStudy(JSON.parse(code))).datasets;
    expect(re.every(Number.isFinite) && re.some((value) => value !== 0)).toBe(true);
  },
);
