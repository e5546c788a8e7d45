import { realpathSync, renameSync, statSync } from 'node:fs';
import type Database from 'better-sqlite3';
import type * as z from 'zod';
import { type Access, openDatabase } from './database.ts';
import { FAULTS, guarded, projectFault } from './faults.ts';

/** The files that this process has open. On POSIX, merely looking into one again would drop its lock. */
const openFiles = new Set<string>();

/** The same for every name of one file. Undefined if there is none. */
function identityOf(path: string): string | undefined {
  const status = statSync(path, { bigint: true, throwIfNoEntry: false });
  return status && (status.ino ? `${status.dev}:${status.ino}` : realpathSync(path));
}

/** SQL on one project file. Whatever goes wrong is thrown as advice that names the file. */
export class Connection {
  #path: string;
  #identity?: string;
  #database: Database.Database;

  constructor(path: string, access: Access) {
    this.#path = path;
    this.#database = this.#open(access);
  }

  get path(): string {
    return this.#path;
  }

  isAt(path: string): boolean {
    return guarded(path, () => identityOf(path)) === this.#identity;
  }

  close(): void {
    if (this.#database.open && this.#identity) openFiles.delete(this.#identity);
    this.#database.close();
  }

  /** Renames the file and carries on with it. */
  moveTo(path: string): void {
    this.close();
    try {
      guarded(path, () => renameSync(this.#path, path));
      this.#path = path;
    } finally {
      this.#database = this.#open('write');
    }
  }

  select<Row>(schema: z.ZodType<Row>, query: string, ...values: unknown[]): Row[] {
    return guarded(this.#path, () => {
      const rows = this.#database.prepare(query).all(...values);
      return rows.map((row) => schema.parse(row));
    });
  }

  /** Returns the id of the last row inserted. */
  change(statement: string, ...values: unknown[]): number {
    // Writing would succeed, but into a file that nobody can open again.
    if (!this.isAt(this.#path)) throw projectFault(this.#path, FAULTS.moved);
    return guarded(this.#path, () =>
      Number(this.#database.prepare(statement).run(...values).lastInsertRowid),
    );
  }

  transact<Value>(work: () => Value): Value {
    return guarded(this.#path, () => this.#database.transaction(work)());
  }

  #open(access: Access): Database.Database {
    return guarded(this.#path, () => {
      this.#identity = identityOf(this.#path);
      if (this.#identity && openFiles.has(this.#identity)) throw projectFault(this.#path, FAULTS.busy);
      const database = openDatabase(this.#path, access);
      if (this.#identity) openFiles.add(this.#identity);
      return database;
    });
  }
}
