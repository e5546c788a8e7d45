import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { app } from 'electron';
import { saveCopy } from '../project/copy.ts';
import { createDatabase, isWritable } from '../project/database.ts';
import { unusedPath } from '../project/paths.ts';
import { withProject } from '../project/project.ts';
import { chooseProject, type Remedies } from './dialogs.ts';

/** Makes a project where the user chooses, and gives its path. */
async function makeProject(
  title: string,
  newName: string,
  write: (path: string) => void,
): Promise<string | undefined> {
  const chosen = await chooseProject({ title, newName }, app.getPath('documents'));
  const path = chosen && unusedPath(chosen);
  if (path) write(path);
  return path;
}

/** What can be done about a project that would not open. One out of a mail or an archive is often read-only. */
export function remediesFor(path: string | undefined): Remedies {
  const remedies = {
    'Open another…': () => chooseProject({ title: 'Open project' }, app.getPath('documents')),
    'New project…': () => makeProject('New project', 'Untitled', createDatabase),
  };
  if (!path || !existsSync(path) || isWritable(path)) return remedies;
  const copyTo = (copy: string) => withProject(path, 'read', (project) => saveCopy(project, copy, true));
  return { 'Open a copy…': () => makeProject('Save the copy as', parse(path).name, copyTo), ...remedies };
}
