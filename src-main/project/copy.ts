import { existsSync, renameSync, rmSync } from 'node:fs';
import { Refusal, toFailure } from '../api/failure.ts';
import { describeKind, INDEPENDENT_KINDS, type Item, summariesOf } from '../api/items.ts';
import { RESULT_ROLE } from './attachments.ts';
import { createDatabase, removeJournal } from './database.ts';
import { guarded } from './faults.ts';
import { type Project, withProject } from './project.ts';
import { draftBeside } from './replace-file.ts';

/** Copies items with all that they own, within a project or between two. Returns the copies. */
export function copyItems(from: Project, to: Project, items: readonly Item[], withResults: boolean): Item[] {
  function copy(item: Item, newOwner?: Item): Item {
    const { owner } = describeKind(item.kind);
    if (owner && !newOwner)
      throw new Refusal('invalid-request', `A ${item.kind} is copied with its ${owner.kind}.`);
    const row = from.items.readRow(item);
    const copied = to.items.insert(item.kind, owner ? { ...row, [owner.key]: newOwner?.id } : row);
    for (const role of from.attachments.rolesOf(item)) {
      if (!withResults && role === RESULT_ROLE) continue;
      try {
        to.attachments.writeBytes(copied, role, from.attachments.readBytes(item, role));
      } catch (error) {
        throw new Refusal('project', `“${row.name}” could not be copied. ${toFailure(error).message}`);
      }
    }
    const owned = from.items.ownedBy(item).filter(({ kind }) => withResults || !describeKind(kind).isResult);
    for (const each of owned) copy(each, copied);
    if (item.kind === 'study' && owned.length === 0) to.items.update(copied, { runsStarted: 0 });
    return copied;
  }
  return to.sql.transact(() => items.map((item) => copy(item)));
}

function everythingIn(project: Project): Item[] {
  const contents = project.contents();
  return INDEPENDENT_KINDS.flatMap((kind) => summariesOf(contents, kind).map(({ id }) => ({ kind, id })));
}

/**
 * Writes the project anew, so that the copy holds no trace of what was deleted. It appears whole or not at all.
 * A file that is there already is replaced only if it is a project that could be opened for writing.
 */
export function saveCopy(project: Project, path: string, withResults: boolean): void {
  if (project.sql.isAt(path))
    throw new Refusal('project', `${path} is the project itself. Choose another name.`);
  if (existsSync(path)) withProject(path, 'write', () => undefined);
  const draft = draftBeside(path);
  try {
    createDatabase(draft);
    withProject(draft, 'write', (copy) => copyItems(project, copy, everythingIn(project), withResults));
    removeJournal(path);
    guarded(path, () => renameSync(draft, path));
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new Refusal(
      'project',
      toFailure(error).message.replaceAll(draft, () => path),
    );
  }
}
