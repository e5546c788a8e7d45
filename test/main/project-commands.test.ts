import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { Project, withProject } from '../../src-main/project/project.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';
import { STUDY } from './support/projects.ts';
import { CHEAP_STUDY } from './support/studies.ts';

const FILE = 'lab.rephase';

function setUp(...studies: { readonly name: string }[]) {
  const folder = temporaryFolder();
  const project = Project.openOrCreate(join(folder, FILE));
  for (const study of studies) project.createStudy(study.name, JSON.stringify(study));
  project.close();
  return {
    folder,
    path: project.path,
    command: (name: string, ...rest: string[]) => rephase(folder, [name, FILE, ...rest]),
  };
}

test('runs a study of a project, keeps the run, and exports its result and its study', async () => {
  const { folder, path, command } = setUp(CHEAP_STUDY);
  const computed = command('run', '--json');
  expect(computed.stderr).toContain('Cheap dimer: kept as Run 1');
  expect(JSON.parse(computed.stdout).datasets[0].re).toEqual([
    ...(await runStudy(CHEAP_STUDY)).datasets[0].re,
  ]);

  withProject(path, 'write', ({ history }) => history.edit(STUDY, { source: '{}' }));
  const before = readFileSync(path);
  const exported = command('export', '--json', '--study-file', 'study.json');
  expect(JSON.parse(exported.stdout)).toEqual(JSON.parse(computed.stdout));
  expect(exported.stderr).toContain('has been changed since “Run 1”');
  expect(JSON.parse(readFileSync(join(folder, 'study.json'), 'utf8'))).toEqual(CHEAP_STUDY);
  expect(command('list').stdout).toMatch(/^studies:\n +1 +Cheap dimer\n +1 +Run 1 +\d{4}-\S+Z +finished\n$/);
  expectRefusal(command('export', '--study-file', FILE), /it is the input file/);

  expect(command('share', 'bare', '--no-results').status).toBe(0);
  expect(JSON.parse(rephase(folder, ['list', 'bare.rephase', '--json']).stdout)).toMatchObject({
    studies: [{ id: 1, name: 'Cheap dimer' }],
    runs: [],
  });
  expectRefusal(command('share', 'bare'), /bare.rephase exists already/);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('runs all studies past a faulty one, and names the choices when it cannot tell which is meant', () => {
  const { folder, command } = setUp({ name: 'Faulty\u001B[2J' }, CHEAP_STUDY);
  const all = command('run', '--all');
  expectRefusal(all, /Cheap dimer: kept as Run 1.*error: Faulty\uFFFD\[2J: /s);
  expect(command('list').stdout).not.toContain('\u001B');
  expectRefusal(command('export'), /--study: there are several.*"Cheap dimer" \(2\)/);
  expectRefusal(command('export', '--study', '1'), /has no result yet/);
  expectRefusal(command('export', '--study', 'Cheap dimer', '--run', 'Run 7'), /no such one.*"Run 1"/);
  expectRefusal(rephase(folder, ['run', 'typo.rephase']), /no such file/);
  expect(existsSync(join(folder, 'typo.rephase'))).toBe(false);
});
