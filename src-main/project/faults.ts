import { ZodError } from 'zod';
import { codeOf, describeFileError, Refusal } from '../api/failure.ts';

export const FAULTS = {
  foreign: 'is not a Rephase project. It was left untouched.',
  newer: 'was saved by a newer version of Rephase. Update Rephase to open it. It was left untouched.',
  damaged:
    'is damaged. Restore it from a backup, ask for another copy, or try to bring its studies into another project. It was left untouched.',
  empty: 'is empty, so it is not a Rephase project. Ask for another copy. It was left untouched.',
  older: 'was saved by an older version of Rephase. Open it once to bring it up to date.',
  altered:
    'holds tables, views or triggers that Rephase did not make, so it is not safe to open. Ask for a copy made with “Save a copy to share”. It was left untouched.',
  oversized:
    'is damaged: it holds text far longer than Rephase writes. Ask for another copy. It was left untouched.',
  moved:
    'was moved, replaced or deleted while it was open. Use “Duplicate project” to carry on in a new file.',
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
  IOERR:
    'could not be read or written. Check that the disk is not full and that a network drive is connected; earlier work is safe.',
};

export function projectFault(path: string, problem: string): Refusal {
  return new Refusal('project', `${path} ${problem}`);
}

/** Turns what SQLite, the file system or a record's validation threw into advice; passes on anything else. */
function explainFault(path: string, error: unknown): unknown {
  if (error instanceof ZodError) return projectFault(path, FAULTS.damaged);
  const [family, primary] = codeOf(error).split('_');
  if (family === 'SQLITE' && primary in SQLITE_FAULTS) return projectFault(path, SQLITE_FAULTS[primary]);
  const isSystemError = error instanceof Error && 'syscall' in error;
  return isSystemError ? projectFault(path, `cannot be opened: ${describeFileError(error)}.`) : error;
}

export function guarded<Value>(path: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw explainFault(path, error);
  }
}
