import { join } from 'node:path';
import Database from 'better-sqlite3';
import { onTestFinished } from 'vitest';
import { Project } from '../../../src-main/project/project.ts';
import { datasetOf, evenAxis, resultOf } from '../../formats/samples.ts';
import { temporaryFolder } from './folders.ts';

export const RESULT = resultOf(datasetOf('spectrum', [evenAxis('frequency', 0, 1, 5000)], Math.sin));
export const STUDY = { kind: 'study', id: 1 } as const;
export const RUN = { kind: 'run', id: 1 } as const;

export function openProject(path: string): Project {
  const project = new Project(path);
  onTestFinished(() => project.close());
  return project;
}

/** A closed project with study 1 and its finished run 1. */
export function savedProject(result = RESULT): string {
  const project = Project.openOrCreate(join(temporaryFolder(), 'test.rephase'));
  const study = project.createStudy('Dimer', '{ "J": 1 }');
  project.endRun(project.startRun(study.id, '1.2').id, { status: 'finished', result });
  project.close();
  return project.path;
}

/** As another program would. */
export function runSql(path: string, statements: string): void {
  const database = new Database(path);
  try {
    database.exec(statements);
  } finally {
    database.close();
  }
}
