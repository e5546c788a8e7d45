import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { FAULTS, projectFault } from './faults.ts';
import { APPLICATION_ID, MIGRATIONS } from './migrations.ts';

// From "The Database Header" in SQLite's file format.
const HEADER_BYTES = 100;
const SQLITE_MAGIC = 'SQLite format 3\0';
const USER_VERSION_OFFSET = 60;
const APPLICATION_ID_OFFSET = 68;

/** Long enough for a Rephase that is quitting to let go. */
const LOCK_WAIT_MILLISECONDS = 1000;

function readHeader(path: string): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  const file = openSync(path, 'r');
  try {
    return header.subarray(0, readSync(file, header));
  } finally {
    closeSync(file);
  }
}

/** Judges the file by its header, because SQLite may write to a database merely on opening it. */
function checkHeader(path: string): void {
  const header = readHeader(path);
  if (header.length === 0) return;
  const isSqlite = header.length === HEADER_BYTES && header.toString('latin1').startsWith(SQLITE_MAGIC);
  if (!isSqlite || header.readUInt32BE(APPLICATION_ID_OFFSET) !== APPLICATION_ID) {
    throw projectFault(path, FAULTS.foreign);
  }
  if (header.readUInt32BE(USER_VERSION_OFFSET) > MIGRATIONS.length) throw projectFault(path, FAULTS.newer);
}

function checkWritable(path: string): void {
  try {
    accessSync(path, constants.W_OK);
  } catch {
    throw projectFault(path, FAULTS.readOnly);
  }
}

/** Checks the small tables only, so that opening stays quick; results have checksums of their own. */
function checkIntegrity(database: Database.Database): void {
  for (const table of ['studies', 'runs']) {
    const verdict = database.pragma(`quick_check(${table})`, { simple: true });
    if (verdict !== 'ok') throw projectFault(database.name, FAULTS.damaged);
  }
}

function migrate(database: Database.Database): void {
  const version = Number(database.pragma('user_version', { simple: true }));
  if (version > 0) checkIntegrity(database);
  if (version === MIGRATIONS.length) return;
  for (const migration of MIGRATIONS.slice(version)) database.exec(migration);
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${MIGRATIONS.length}`);
}

/** Opens or creates a project's database, brings it up to date, and holds its lock until it is closed. */
export function openDatabase(path: string): Database.Database {
  statSync(dirname(path));
  if (existsSync(path)) {
    checkHeader(path);
    checkWritable(path);
  }
  const database = new Database(path, { timeout: LOCK_WAIT_MILLISECONDS });
  try {
    database.pragma('trusted_schema = OFF');
    database.pragma('foreign_keys = ON');
    // With a single owner, a run still marked as running on opening was certainly interrupted.
    database.pragma('locking_mode = EXCLUSIVE');
    database.pragma('journal_mode = DELETE');
    database.pragma('journal_size_limit = 0');
    database.pragma('synchronous = FULL');
    database.transaction(migrate).exclusive(database);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
