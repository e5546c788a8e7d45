import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { describeFileError, Refusal } from '../api/failure.ts';
import { type Folder, isProjectName, PROJECT_EXTENSION } from '../api/records.ts';

/** A path as a user types it: `~` is the home folder, and a relative one starts from `folder`. */
export function resolveTyped(folder: string, typed: string): string {
  return resolve(
    folder,
    typed.replace(/^~(?=$|[\\/])/, () => homedir()),
  );
}

export function withExtension(path: string): string {
  return isProjectName(path) ? path : path + PROJECT_EXTENSION;
}

/** The path for a new project, which never replaces a file. */
export function unusedPath(chosen: string): string {
  const path = withExtension(chosen);
  if (existsSync(path))
    throw new Refusal('project', `${path} exists already. Open it, or choose another name.`);
  return path;
}

/** Refuses what some system would not take as a file's name, since projects travel between systems. */
export function checkFileName(name: string): void {
  const forbidden = /[\\/:*?"<>|\p{Cc}]/u.exec(name);
  if (forbidden)
    throw new Refusal('invalid-input', `A file's name cannot hold ${forbidden[0]}. Leave it out.`);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The folders and projects in a folder, for a window that has no native dialogs. */
export function listFolder(path: string): Folder {
  try {
    const entries = readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'))
      .map((entry) => ({
        name: entry.name,
        path: join(path, entry.name),
        isFolder: entry.isSymbolicLink() ? isFolder(join(path, entry.name)) : entry.isDirectory(),
      }))
      .filter((entry) => entry.isFolder || isProjectName(entry.name))
      .sort(
        (a, b) =>
          Number(b.isFolder) - Number(a.isFolder) ||
          a.name.localeCompare(b.name, undefined, { numeric: true }),
      );
    return { path, parent: dirname(path), entries };
  } catch (error) {
    throw new Refusal('not-found', `Cannot look into ${path}: ${describeFileError(error)}.`);
  }
}
