import { accessSync, constants, existsSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { Refusal } from '../api/failure.ts';
import { FAULTS, projectFault } from './faults.ts';
import { checkDefinitions, checkHeader, checkItems, checkPages } from './inspection.ts';
import { APPLICATION_ID, MIGRATIONS } from './migrations.ts';
import { replaceFile } from './replace-file.ts';

/** Long enough for a Rephase that is quitting to let go. */
const LOCK_WAIT_MILLISECONDS = 1000;
/** On an older Node-API, better-sqlite3 crashes the process without a word. */
const SQLITE_NODE_API = 10;

/** A reader changes nothing, and can therefore use a read-only file. */
export type Access = 'read' | 'write';

function checkRuntime(): void {
  if (process.versions.electron || Number(process.versions.napi) >= SQLITE_NODE_API) return;
  const remedy = 'In a checkout, "npm run cli" brings its own.';
  throw new Refusal('failed', `Projects need Node 22.14 or later, and this is ${process.version}. ${remedy}`);
}

/** The journal needs the folder too. An administrator may write to anything, but the file's mark is respected. */
export function isWritable(path: string): boolean {
  try {
    for (const place of [path, dirname(path)]) accessSync(place, constants.W_OK);
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

function migrate(database: Database.Database, version: number): void {
  if (version === MIGRATIONS.length) return;
  for (const migration of MIGRATIONS.slice(version)) database.exec(migration);
  database.pragma(`user_version = ${MIGRATIONS.length}`);
}

/** A journal left by an earlier file of this name would be played back into the new one. */
export function removeJournal(path: string): void {
  rmSync(`${path}-journal`, { force: true });
}

/** Writes an empty project, whole or not at all. */
export function createDatabase(path: string): void {
  checkRuntime();
  const database = new Database(':memory:');
  // The file shrinks when results are deleted.
  database.pragma('auto_vacuum = FULL');
  database.pragma(`application_id = ${APPLICATION_ID}`);
  migrate(database, 0);
  const bytes = database.serialize();
  database.close();
  removeJournal(path);
  replaceFile(path, [bytes]);
}

function inspect(database: Database.Database, access: Access): void {
  const version = Number(database.pragma('user_version', { simple: true }));
  checkDefinitions(database, version);
  if (access === 'read' && version < MIGRATIONS.length) throw projectFault(database.name, FAULTS.older);
  if (access === 'write') checkPages(database);
  migrate(database, version);
  checkItems(database);
}

/** Opens a project's database, checks it, and holds its lock until it is closed. */
export function openDatabase(path: string, access: Access): Database.Database {
  checkRuntime();
  checkHeader(path);
  const canWrite = isWritable(path);
  if (access === 'write' && !canWrite) throw projectFault(path, FAULTS.readOnly);
  // After a crash even a reader must take back the write that was under way.
  const readonly = access === 'read' && !(canWrite && existsSync(`${path}-journal`));
  const database = new Database(path, { readonly, fileMustExist: true, timeout: LOCK_WAIT_MILLISECONDS });
  try {
    database.pragma('trusted_schema = OFF');
    database.pragma('cell_size_check = ON');
    database.pragma('foreign_keys = ON');
    database.pragma('synchronous = FULL');
    database.transaction(inspect)[access === 'write' ? 'exclusive' : 'deferred'](database, access);
    if (access === 'write') database.pragma('journal_mode = DELETE');
    database.pragma('journal_size_limit = 0');
    // With a single owner, a run still marked as running on opening was certainly interrupted.
    database.pragma('locking_mode = EXCLUSIVE');
    database.exec(access === 'write' ? 'BEGIN EXCLUSIVE; COMMIT' : 'SELECT 1 FROM sqlite_schema');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
