import { type CommandName, describeCommand } from '../../src-main/api/commands.ts';
import { INDEPENDENT_KINDS, type Overview } from '../../src-main/api/items.ts';
import { runWhereChosen } from '../cluster/RunOn.tsx';
import { isDesktop } from '../connection/transport.ts';
import { download } from '../controls/download.ts';
import { duplicateItem, stepHistory } from '../workbench/item-actions.ts';
import { openNameOf } from '../workbench/state.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { takeFiles } from './file-handlers.ts';
import { pickFiles } from './pick-files.ts';
import {
  bringIn,
  deleteProject,
  duplicateProject,
  newProject,
  openProject,
  renameProject,
  shareProject,
} from './project-actions.tsx';

export const IS_MAC = navigator.userAgent.includes('Mac');
const NO_STUDY = 'Open a study first.';

function exportStudy({ store }: Workbench): void {
  const state = store.getState();
  if (!state.open) throw new Error(NO_STUDY);
  download(`${openNameOf(state)}.json`, 'application/json', [state.open.source]);
}

function runStudy(workbench: Workbench): Promise<void> {
  const { open } = workbench.store.getState();
  if (!open || open.runId) throw new Error(NO_STUDY);
  return runWhereChosen(workbench, open.studyId);
}

function duplicateSelected(workbench: Workbench): Promise<void> {
  const { selected } = workbench.store.getState();
  if (!selected || !INDEPENDENT_KINDS.includes(selected.kind)) throw new Error(NO_STUDY);
  return duplicateItem(workbench, selected);
}

/** For the habit of pressing Ctrl+S. */
async function save(workbench: Workbench): Promise<void> {
  await workbench.save();
  workbench.tell('Every edit is saved as you make it.');
}

const PERFORMERS: Record<CommandName, (workbench: Workbench, overview: Overview) => unknown> = {
  'new-project': newProject,
  'open-project': openProject,
  'rename-project': renameProject,
  'duplicate-project': duplicateProject,
  'delete-project': deleteProject,
  'share-project': shareProject,
  'bring-in': bringIn,
  'import-file': (workbench) => pickFiles([], (files) => takeFiles(files, workbench)),
  'export-study': exportStudy,
  save,
  undo: (workbench) => stepHistory(workbench, 'undo'),
  redo: (workbench) => stepHistory(workbench, 'redo'),
  'show-examples': (workbench) => workbench.showGallery(),
  'run-study': runStudy,
  'duplicate-item': duplicateSelected,
};

export function performCommand(workbench: Workbench, name: CommandName): void {
  const { overview } = workbench.store.getState();
  if (overview) void workbench.attempt(async () => PERFORMERS[name](workbench, overview));
}

/** As this system writes it. */
export function shortcutOf(name: CommandName): string | undefined {
  const { shortcut } = describeCommand(name);
  // A browser keeps Ctrl+N for itself.
  if (!shortcut || (shortcut === 'N' && !isDesktop())) return undefined;
  return IS_MAC ? `⌘${shortcut}`.replace('⌘Shift+', '⇧⌘') : `Ctrl+${shortcut}`;
}
