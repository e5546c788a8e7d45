import { dirname, extname, join } from 'node:path';
import { app, dialog } from 'electron';

const FILTERS = [{ name: 'Rephase projects', extensions: ['rephase'] }];

function folderOf(currentProject: string | undefined): string {
  return currentProject ? dirname(currentProject) : app.getPath('documents');
}

export async function chooseExistingProject(currentProject?: string): Promise<string | undefined> {
  const options = { title: 'Open project', defaultPath: folderOf(currentProject), filters: FILTERS };
  const { filePaths } = await dialog.showOpenDialog({ ...options, properties: ['openFile'] });
  return filePaths[0];
}

/** A project that already exists under the chosen name is opened, never replaced. */
export async function chooseNewProject(currentProject?: string): Promise<string | undefined> {
  const defaultPath = join(folderOf(currentProject), 'Untitled.rephase');
  const { filePath } = await dialog.showSaveDialog({ title: 'New project', defaultPath, filters: FILTERS });
  if (!filePath) return undefined;
  return extname(filePath) === '.rephase' ? filePath : `${filePath}.rephase`;
}

/** Says why a project cannot be opened, and returns the one that the user chooses instead. */
export async function offerAnotherProject(problem: string): Promise<string | undefined> {
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: 'The project cannot be opened',
    detail: problem,
    buttons: ['Open another…', 'New project…', 'Cancel'],
    cancelId: 2,
  });
  return [chooseExistingProject, chooseNewProject][response]?.();
}

export function confirmStoppingRuns(): boolean {
  const choice = dialog.showMessageBoxSync({
    type: 'question',
    message: 'Runs are still being computed',
    detail: 'They will be stopped and marked as interrupted.',
    buttons: ['Keep computing', 'Stop them'],
    cancelId: 0,
  });
  return choice === 1;
}
