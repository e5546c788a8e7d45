import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyItems, saveCopy } from '../../src-main/project/copy.ts';
import { withProject } from '../../src-main/project/project.ts';
import { resultOf } from '../formats/samples.ts';
import { temporaryFolder } from './support/folders.ts';
import { openProject, RESULT, RUN, savedProject, STUDY } from './support/projects.ts';

test('keeps a run with its exact study, result and engine version, however the study changes', () => {
  const project = openProject(savedProject());
  project.history.edit(STUDY, { name: 'Other', source: '{ "J": 2 }' });
  expect(project.readRun(1)).toMatchObject({
    source: '{ "J": 1 }',
    engineVersion: '1.2',
    status: 'finished',
  });
  expect(project.readResult(1)).toEqual(RESULT);
  expect(() => project.endRun(1, { status: 'cancelled' })).toThrow('A run cannot be changed');
});

test('keeps a result that takes several parts, and gives the room back once it is deleted', () => {
  const [dataset] = RESULT.datasets;
  const values = Float64Array.from({ length: 1_500_000 }, (_empty, index) => index);
  const large = resultOf({ ...dataset, axes: [{ ...dataset.axes[0], values }], re: values.map(Math.sqrt) });
  const path = savedProject(large);
  withProject(path, 'write', (project) => {
    const { re } = project.readResult(1).datasets[0];
    expect(Buffer.from(re.slice().buffer).equals(Buffer.from(large.datasets[0].re.buffer))).toBe(true);
    project.history.delete(STUDY);
  });
  expect(statSync(path).size).toBeLessThan(100_000);
});

test("never reuses a deleted run's name, and deletes runs with their study", () => {
  const project = openProject(savedProject());
  project.history.delete(RUN);
  expect(project.startRun(1, '1.2').name).toBe('Run 2');
  project.history.delete(STUDY);
  expect(project.contents()).toMatchObject({ studies: [], runs: [] });
  project.history.undo();
  expect(project.contents().runs.map(({ name }) => name)).toEqual(['Run 2']);
  project.history.undo();
  expect(project.readResult(1)).toEqual(RESULT);
});

test('is whole in one file while it is open, and shows a run left behind as interrupted', () => {
  const project = openProject(savedProject());
  project.startRun(1, '1.2');
  const copy = join(temporaryFolder(), 'copy.rephase');
  copyFileSync(project.path, copy);
  for (const access of ['read', 'write'] as const) {
    const { runs } = withProject(copy, access, (opened) => opened.contents());
    expect(runs.map(({ status }) => status)).toEqual(['interrupted', 'finished']);
  }
});

test('Undo goes back through every state of any series of changes, and Redo forward again', () => {
  const change = fc.tuple(fc.constantFrom('edit', 'rename', 'duplicate', 'delete'), fc.nat());
  const property = fc.property(fc.array(change, { minLength: 4, maxLength: 10 }), (changes) => {
    withProject(savedProject(), 'write', (project) => {
      const { history } = project;
      const snapshot = () => {
        const { studies, runs } = project.contents();
        return { studies: studies.map(({ id }) => project.readStudy(id)), runs };
      };
      const states = [snapshot()];
      for (const [step, [action, pick]] of changes.entries()) {
        const { studies } = project.contents();
        const item = { kind: 'study', id: studies[pick % studies.length]?.id } as const;
        if (studies.length === 0) project.createStudy('New', '{}');
        else if (action === 'edit') history.edit(item, { source: `{ "name": "Edit ${step}" }` });
        else if (action === 'rename') history.rename(item, `Name ${step}`);
        else if (action === 'delete') history.delete(item);
        else history.add(() => copyItems(project, project, [item], true));
        states.push(snapshot());
      }
      const visit = (direction: 'undo' | 'redo') => changes.map(() => history[direction]() && snapshot());
      expect(visit('undo').reverse()).toEqual(states.slice(0, -1));
      expect(history.labels.undo).toBeUndefined();
      expect(visit('redo')).toEqual(states.slice(1));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test('the edits of one gesture are one step, and none if they end where they began', () => {
  const project = openProject(savedProject());
  const drag = (gesture: string, values: number[]) => {
    for (const value of values) project.history.edit(STUDY, { source: `{ "J": ${value} }` }, { gesture });
  };
  drag('first', [2, 3, 4]);
  drag('second', [5, 6]);
  drag('third', [7, 6]);
  const undone = () => project.history.undo() && project.readStudy(1).source;
  expect([undone(), undone()]).toEqual(['{ "J": 4 }', '{ "J": 1 }']);
  expect(project.history.labels).toEqual({ undo: undefined, redo: 'editing “Dimer”' });
});

test('a copy to share holds no path and no trace of what was deleted, and results only if asked', () => {
  const project = openProject(savedProject());
  project.history.delete({ kind: 'study', id: project.createStudy('Unpublished', '"Unpublished"').id });
  const path = join(temporaryFolder(), 'copy.rephase');
  saveCopy(project, path, true);
  for (const secret of ['Unpublished', 'Müller']) expect(readFileSync(path).includes(secret)).toBe(false);
  withProject(path, 'read', (copy) => {
    expect(copy.contents()).toEqual(project.contents());
    expect(copy.readResult(1)).toEqual(RESULT);
  });

  saveCopy(project, path, false);
  expect(openProject(path).contents()).toMatchObject({ studies: [{ name: 'Dimer' }], runs: [] });
  expect(() => saveCopy(project, path, true)).toThrow('is open in another');
  expect(() => saveCopy(project, project.path, false)).toThrow('is the project itself');
});
