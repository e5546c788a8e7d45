import { closeSync, openSync, readSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { ITEM_KINDS } from '../api/items.ts';
import { LONGEST_SOURCE } from '../api/records.ts';
import { FAULTS, projectFault } from './faults.ts';
import { APPLICATION_ID, MIGRATIONS } from './migrations.ts';

// A project may have come from anyone. These checks only read, so a file that fails them is left as it was.

// From "The Database Header" in SQLite's file format.
const HEADER_BYTES = 100;
const SQLITE_MAGIC = 'SQLite format 3\0';
const USER_VERSION_OFFSET = 60;
const APPLICATION_ID_OFFSET = 68;

/** UTF-8 takes at most three bytes for each UTF-16 code unit. */
const LARGEST_SOURCE_BYTES = 3 * LONGEST_SOURCE;
const LARGEST_LISTED_BYTES = 2 ** 16;
/** Checking every page of a larger file would be a noticeable wait. */
const LARGEST_CHECKED_BYTES = 2 ** 26;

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
export function checkHeader(path: string): void {
  const header = readHeader(path);
  if (header.length === 0) throw projectFault(path, FAULTS.empty);
  const isSqlite = header.length === HEADER_BYTES && header.toString('latin1').startsWith(SQLITE_MAGIC);
  if (!isSqlite || header.readUInt32BE(APPLICATION_ID_OFFSET) !== APPLICATION_ID) {
    throw projectFault(path, FAULTS.foreign);
  }
  if (header.readUInt32BE(USER_VERSION_OFFSET) > MIGRATIONS.length) throw projectFault(path, FAULTS.newer);
}

/** Every table, index, trigger and view, but for the statistics that a database tool may have gathered. */
function definitionsIn(database: Database.Database): string[] {
  const query = `SELECT sql FROM sqlite_schema
    WHERE sql IS NOT NULL AND sql NOT GLOB 'CREATE TABLE sqlite_stat[14](*'`;
  const definitions = database.prepare(query).pluck().all();
  return definitions.map((sql) => String(sql).replace(/\s+/g, ' '));
}

/** A trigger or view of someone else's would be run by our statements, so only our own definitions may be there. */
export function checkDefinitions(database: Database.Database, version: number): void {
  const model = new Database(':memory:').exec(MIGRATIONS.slice(0, version).join(''));
  const expected = definitionsIn(model);
  model.close();
  const found = definitionsIn(database);
  if (found.some((sql) => !expected.includes(sql))) throw projectFault(database.name, FAULTS.altered);
  if (version === 0 || found.length !== expected.length) throw projectFault(database.name, FAULTS.damaged);
}

export function columnOf(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** Writing could spread damage in any page. A reader does without this check, and so can rescue what is whole. */
export function checkPages(database: Database.Database): void {
  if (statSync(database.name).size > LARGEST_CHECKED_BYTES) return;
  if (database.pragma('quick_check', { simple: true }) !== 'ok')
    throw projectFault(database.name, FAULTS.damaged);
}

/** Checks the items' tables, which are small; attachments are checked as they are read. */
export function checkItems(database: Database.Database): void {
  for (const { table, summary } of Object.values(ITEM_KINDS)) {
    const listed = Object.keys(summary.shape).map(columnOf);
    const columns = database.prepare('SELECT name FROM pragma_table_info(?)').pluck().all(table).map(String);
    // octet_length does not load the value.
    const excesses = columns.map(
      (column) =>
        `octet_length(${column}) > ${listed.includes(column) ? LARGEST_LISTED_BYTES : LARGEST_SOURCE_BYTES}`,
    );
    if (database.prepare(`SELECT 1 FROM ${table} WHERE ${excesses.join(' OR ')}`).get())
      throw projectFault(database.name, FAULTS.oversized);
    if (database.pragma(`quick_check(${table})`, { simple: true }) !== 'ok')
      throw projectFault(database.name, FAULTS.damaged);
  }
}
