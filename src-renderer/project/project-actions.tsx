import { formatBytes } from '../../src-core/formats/quantities.ts';
import type { Item, Overview } from '../../src-main/api/items.ts';
import { PROJECT_EXTENSION } from '../../src-main/api/records.ts';
import { isDesktop, pathOf } from '../connection/transport.ts';
import { download } from '../controls/download.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { ask } from './dialog-host.tsx';
import { askNewName, confirmLoss } from './dialogs.tsx';
import { FileDialog, type FileRequest, uploadProject } from './FileDialog.tsx';
import { BringInDialog, countOf, ShareDialog } from './sharing-dialogs.tsx';

// What a user can do to a whole project. These reject when they fail.

export function projectNameOf(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/\.rephase$/i, '');
}

/** Lets the user choose a project file, and applies the request to it. */
async function withChosenFile(workbench: Workbench, request: FileRequest): Promise<void> {
  if (!isDesktop()) return ask((close) => <FileDialog {...request} close={close} />);
  const path = await workbench.call('file.choose', { title: request.title, newName: request.newName });
  // The system's dialog has asked before naming a file that exists.
  if (path) await request.apply(path, true);
}

/** Asks first if leaving the project would lose anything. */
async function mayLeave(workbench: Workbench): Promise<boolean> {
  await workbench.save().catch(() => undefined);
  const jobs = workbench.store.getState().jobs.filter(({ queue }) => !queue);
  const losses = [
    jobs.length > 0 &&
      `${countOf(jobs.length, 'run')} in progress will be stopped and marked as interrupted.`,
    !workbench.isSaved && 'Your last edits could not be saved and will be lost.',
  ].filter(Boolean);
  return losses.length === 0 || confirmLoss('Leave this project?', losses.join(' '), 'Leave');
}

async function switchProject(
  workbench: Workbench,
  channel: 'project.create' | 'project.open' | 'project.duplicate',
  path: string,
): Promise<void> {
  if (!(await mayLeave(workbench))) return;
  await workbench.call(channel, { path });
  await workbench.refresh();
}

export function openPath(workbench: Workbench, path: string): Promise<void> {
  return switchProject(workbench, 'project.open', path);
}

export async function openProjectFile(file: File, workbench: Workbench): Promise<void> {
  const ownPath = pathOf(file);
  const path = ownPath ?? (await uploadProject(file, workbench));
  await openPath(workbench, path);
  if (!ownPath) workbench.tell(`A copy of ${file.name} is kept as ${path}.`);
}

export function newProject(workbench: Workbench): Promise<void> {
  const apply = (path: string) => switchProject(workbench, 'project.create', path);
  return withChosenFile(workbench, { title: 'New project', action: 'Create', newName: 'Untitled', apply });
}

export function openProject(workbench: Workbench): Promise<void> {
  const apply = (path: string) => openPath(workbench, path);
  return withChosenFile(workbench, { title: 'Open project', action: 'Open', apply });
}

export function duplicateProject(workbench: Workbench, { name }: Overview): Promise<void> {
  const apply = (path: string) => switchProject(workbench, 'project.duplicate', path);
  return withChosenFile(workbench, {
    title: 'Duplicate project',
    action: 'Duplicate',
    newName: `${name} copy`,
    apply,
  });
}

export function renameProject(workbench: Workbench, overview: Overview): Promise<void> {
  return askNewName(overview.name, (name) => workbench.call('project.rename', { name }));
}

export async function deleteProject(workbench: Workbench, { name, path, runs }: Overview): Promise<void> {
  const fate = isDesktop() ? 'moved to the trash' : 'deleted for good';
  const consequence = `${path} will be ${fate}, with all its studies and ${countOf(runs.length, 'run')}.`;
  if (await confirmLoss(`Delete the project “${name}”?`, consequence, 'Delete project'))
    await workbench.call('project.delete', null);
}

export async function shareProject(workbench: Workbench, { name, runs }: Overview): Promise<void> {
  await workbench.save();
  const newName = `${name} shared`;
  const downloadCopy = async (withResults: boolean) => {
    download(newName + PROJECT_EXTENSION, 'application/x-rephase', [
      await workbench.call('file.download', { withResults }),
    ]);
  };
  const withResults = await ask<boolean>((close) => (
    <ShareDialog runCount={runs.length} onDownload={isDesktop() ? undefined : downloadCopy} close={close} />
  ));
  if (withResults === undefined) return;
  const apply = async (path: string, mayReplace: boolean) => {
    const copy = await workbench.call('project.share', { path, withResults, mayReplace });
    workbench.tell(`Saved ${copy.path} (${formatBytes(copy.bytes)}).`);
  };
  await withChosenFile(workbench, {
    title: 'Save the copy as',
    action: 'Save',
    newName,
    mayReplace: true,
    apply,
  });
}

export function bringIn(workbench: Workbench): Promise<void> {
  const chooseItems = async (path: string) => {
    const contents = await workbench.call('project.peek', { path });
    const apply = async (items: Item[], withResults: boolean) => {
      await workbench.save();
      const copies = await workbench.call('project.bringIn', { path, items, withResults });
      await workbench.refresh();
      workbench.tell(`Brought in ${countOf(copies.length, 'item')}.`, { offersUndo: true });
      void workbench.openItem(copies[0]);
    };
    void ask((close) => <BringInDialog projectName={projectNameOf(path)} {...{ contents, apply, close }} />);
  };
  return withChosenFile(workbench, {
    title: 'Bring in from another project',
    action: 'Choose',
    apply: chooseItems,
  });
}
