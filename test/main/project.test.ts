import { chmodSync, copyFileSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Project } from '../../src-main/project/project.ts';
import { datasetOf, evenAxis, resultOf } from '../formats/samples.ts';
import { temporaryFolder } from './support/folders.ts';

const RESULT = resultOf(datasetOf('spectrum', [evenAxis('frequency', 0, 1, 5000)], Math.sin));

function open(path: string): Project {
  const project = new Project(path);
  onTestFinished(() => project.close());
  return project;
}

/** A closed project with study 1 and its finished run 1. */
function savedProject(result = RESULT): string {
  const project = Project.openOrCreate(join(temporaryFolder(), 'test.rephase'));
  const study = project.createStudy('Dimer', '{ "J": 1 }');
  project.endRun(project.startRun(study.id, '1.2').id, { status: 'finished', result });
  project.close();
  return project.path;
}

function runSql(path: string, statements: string): void {
  const database = new Database(path);
  try {
    database.exec(statements);
  } finally {
    database.close();
  }
}

test('keeps a run with its exact study, result and engine version, however the study changes', () => {
  const project = open(savedProject());
  project.history.edit({ kind: 'study', id: 1 }, { name: 'Other', source: '{ "J": 2 }' });
  expect(project.readRun(1)).toMatchObject({
    source: '{ "J": 1 }',
    engineVersion: '1.2',
    status: 'finished',
  });
  expect(project.readResult(1)).toEqual(RESULT);
  expect(() => project.endRun(1, { status: 'cancelled' })).toThrow('A run cannot be changed');
});

test('keeps a result that takes several parts', () => {
  const [dataset] = RESULT.datasets;
  const values = Float64Array.from({ length: 1_500_000 }, (_empty, index) => index);
  const large = resultOf({ ...dataset, axes: [{ ...dataset.axes[0], values }], re: values.map(Math.sqrt) });
  const { re } = open(savedProject(large)).readResult(1).datasets[0];
  expect(Buffer.from(re.slice().buffer).equals(Buffer.from(large.datasets[0].re.buffer))).toBe(true);
});

test("never reuses a deleted run's name, and deletes runs with their study", () => {
  const project = open(savedProject());
  project.history.delete({ kind: 'run', id: 1 });
  expect(project.startRun(1, '1.2').name).toBe('Run 2');
  project.history.delete({ kind: 'study', id: 1 });
  expect(project.contents()).toMatchObject({ studies: [], runs: [] });
});

test('is whole in one file while it is open, and shows a run left behind as interrupted', () => {
  const project = open(savedProject());
  project.startRun(1, '1.2');
  const copy = join(temporaryFolder(), 'copy.rephase');
  copyFileSync(project.path, copy);
  expect(
    open(copy)
      .contents()
      .runs.map(({ status }) => status),
  ).toEqual(['interrupted', 'finished']);
});

test('refuses a damaged result, and nothing else', () => {
  const path = savedProject();
  const bytes = readFileSync(path);
  bytes[bytes.indexOf(Buffer.from(RESULT.datasets[0].re.buffer, 8000, 8))] ^= 1;
  writeFileSync(path, bytes);
  const project = open(path);
  expect(() => project.readResult(1)).toThrow('result of this run is damaged');
  expect(project.readStudy(1).name).toBe('Dimer');
});

describe('refuses, untouched,', () => {
  const overwriteSecondPage = (path: string) =>
    writeFileSync(path, readFileSync(path).fill(0xff, 4096, 8192));
  const cases: [string, (path: string) => void, string][] = [
    ['a text file', (path) => writeFileSync(path, '{}'), 'is not a Rephase project'],
    [
      "another program's database",
      (path) => runSql(path, 'PRAGMA application_id = 0; PRAGMA journal_mode = WAL'),
      'is not a Rephase project',
    ],
    ['a newer project', (path) => runSql(path, 'PRAGMA user_version = 999'), 'newer version'],
    ['a project cut short', (path) => truncateSync(path, 10_000), 'is damaged'],
    ['an overwritten page', overwriteSecondPage, 'is damaged'],
    ['a missing table', (path) => runSql(path, 'DROP TABLE attachments; DROP TABLE runs'), 'is damaged'],
  ];

  test.each(cases)('%s', (_name, spoil, message) => {
    const path = savedProject();
    spoil(path);
    const before = readFileSync(path);
    expect(() => open(path)).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toEqual(['test.rephase']);
  });

  // Root may write to anything.
  test.skipIf(process.getuid?.() === 0)('a read-only project', () => {
    const path = savedProject();
    chmodSync(path, 0o444);
    expect(() => open(path)).toThrow('cannot be written to');
  });

  test('a folder, and a file in a folder that does not exist', () => {
    const folder = temporaryFolder();
    expect(() => open(folder)).toThrow('it is a folder');
    expect(() => open(join(folder, 'missing', 'new.rephase'))).toThrow('no such file or folder');
  });
});
