import { join } from 'node:path';
import { BrowserWindow, dialog } from 'electron';
import type { RequestOf } from '../api/contract.ts';
import { withExtension } from '../project/paths.ts';

const FILTERS = [{ name: 'Rephase projects', extensions: ['rephase'] }];

export async function chooseProject(
  { title, newName }: RequestOf<'file.choose'>,
  folder: string,
): Promise<string | undefined> {
  const [parent] = BrowserWindow.getAllWindows();
  if (newName === undefined) {
    const { filePaths } = await dialog.showOpenDialog(parent, {
      title,
      defaultPath: folder,
      filters: FILTERS,
      properties: ['openFile'],
    });
    return filePaths[0];
  }
  const { filePath } = await dialog.showSaveDialog(parent, {
    title,
    defaultPath: join(folder, withExtension(newName)),
    filters: FILTERS,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return filePath || undefined;
}

/** Each gives the project to open instead, or undefined if the user cancels. */
export type Remedies = Readonly<Record<string, () => Promise<string | undefined>>>;

/** Says why a project cannot be opened, with a button for each remedy, and carries out the one chosen. */
export async function offerRemedies(problem: string, remedies: Remedies): Promise<string | undefined> {
  const labels = Object.keys(remedies);
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: 'The project cannot be opened',
    detail: problem,
    buttons: [...labels, 'Cancel'],
    cancelId: labels.length,
  });
  return Object.values(remedies)[response]?.();
}

function confirm(message: string, detail: string, buttons: [stay: string, goOn: string]): boolean {
  return dialog.showMessageBoxSync({ type: 'question', message, detail, buttons, cancelId: 0 }) === 1;
}

export function confirmStoppingRuns(): boolean {
  return confirm('Runs are still being computed', 'They will be stopped and marked as interrupted.', [
    'Keep computing',
    'Stop them',
  ]);
}

export function confirmLosingEdits(): boolean {
  return confirm('Your last edits could not be saved', 'They will be lost.', ['Stay', 'Close anyway']);
}
