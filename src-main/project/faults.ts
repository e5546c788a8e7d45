import { ZodError } from 'zod';
import { codeOf, describeFileError, Refusal } from '../api/failure.ts';

export const FAULTS = {
  foreign: 'is not a Rephase project. It was left untouched.',
  newer: 'was saved by a newer version of Rephase. Update Rephase to open it. It was left untouched.',
  damaged: 'is damaged. Restore it from a backup or ask for another copy. It was left untouched.',
  busy: 'is open in another Rephase or another program. Close it there, or name another project.',
  readOnly: 'cannot be written to. Copy it to a folder of your own, and open the copy.',
  full: 'could not be saved because the disk is full. Free some space; earlier work is safe.',
} as const;

/** By SQLite's primary result code. */
const SQLITE_FAULTS: Readonly<Record<string, string>> = {
  NOTADB: FAULTS.damaged,
  CORRUPT: FAULTS.damaged,
  // Our statements are fixed, so a generic error means that a table or column is missing.
  ERROR: FAULTS.damaged,
  BUSY: FAULTS.busy,
  READONLY: FAULTS.readOnly,
  CANTOPEN: FAULTS.readOnly,
  FULL: FAULTS.full,
  IOERR: 'could not be read or written. Check the disk or the network drive; earlier work is safe.',
};

export function projectFault(path: string, problem: string): Refusal {
  return new Refusal('project', `${path} ${problem}`);
}

/** Turns what SQLite, the file system or a record's validation threw into advice; passes on anything else. */
export function explainFault(path: string, error: unknown): unknown {
  if (error instanceof ZodError) return projectFault(path, FAULTS.damaged);
  const [family, primary] = codeOf(error).split('_');
  if (family === 'SQLITE' && primary in SQLITE_FAULTS) return projectFault(path, SQLITE_FAULTS[primary]);
  const isSystemError = error instanceof Error && 'syscall' in error;
  return isSystemError ? projectFault(path, `cannot be opened: ${describeFileError(error)}.`) : error;
}
