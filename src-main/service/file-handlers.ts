import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, parse } from 'node:path';
import { formatBytes } from '../../src-core/formats/quantities.ts';
import { describeFileError, Refusal, toFailure } from '../api/failure.ts';
import { LARGEST_TRANSFER_BYTES } from '../api/records.ts';
import { saveCopy } from '../project/copy.ts';
import { checkFileName, listFolder, resolveTyped } from '../project/paths.ts';
import { withProject } from '../project/project.ts';
import { replaceFile } from '../project/replace-file.ts';
import type { Context, Handlers } from './context.ts';

/** The desktop app's page has native dialogs, and so no business with the folders. */
function locateFolder({ project, native }: Context, typed: string): string {
  if (native) throw new Refusal('invalid-request', 'The desktop app does not list folders.');
  return resolveTyped(dirname(project.path), typed);
}

/** Choosing project files, and carrying them to and from a browser that may be on another machine. */
export const fileHandlers: Handlers<'file' | 'folder'> = {
  async 'file.choose'({ project, native }, request) {
    if (!native) throw new Refusal('invalid-request', 'Only the desktop app has native dialogs.');
    return (await native.chooseProject(request, dirname(project.path))) ?? null;
  },

  'file.upload'({ recent }, { name, bytes }) {
    checkFileName(name);
    const path = recent.unusedProject(parse(name).name);
    replaceFile(path, [bytes]);
    try {
      withProject(path, 'read', () => undefined);
      return path;
    } catch (error) {
      rmSync(path);
      throw new Refusal(
        'project',
        toFailure(error).message.replace(path, () => name),
      );
    }
  },

  'file.download'({ project }, { withResults }) {
    const folder = mkdtempSync(join(tmpdir(), 'rephase-'));
    try {
      const path = join(folder, 'copy.rephase');
      saveCopy(project, path, withResults);
      const { size } = statSync(path);
      if (size <= LARGEST_TRANSFER_BYTES) return new Uint8Array(readFileSync(path));
      throw new Refusal(
        'project',
        `The copy takes ${formatBytes(size)}, too much to download. Save it in a folder.`,
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  },

  'folder.list': (context, { path }) => listFolder(locateFolder(context, path)),

  'folder.create'(context, { path: parent, name }) {
    checkFileName(name);
    const path = join(locateFolder(context, parent), name);
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw new Refusal('failed', `Cannot make ${path}: ${describeFileError(error)}.`);
    }
    return listFolder(path);
  },
};
