import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeFileError, Refusal } from '../api/failure.ts';

let draftCount = 0;

/** In the same folder, because only there is renaming sure to be one step. */
export function draftBeside(path: string): string {
  return join(dirname(path), `.rephase-${process.pid}-${++draftCount}.tmp`);
}

/** Writes a draft and renames it, so that a failure leaves an earlier file whole. */
export function replaceFile(path: string, pieces: Iterable<string | Uint8Array>): void {
  const draft = draftBeside(path);
  let file: number | undefined;
  try {
    file = openSync(draft, 'w');
    try {
      for (const piece of pieces) writeFileSync(file, piece);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } catch (error) {
    if (file !== undefined) rmSync(draft, { force: true });
    throw new Refusal('failed', `Cannot write ${path}: ${describeFileError(error)}.`);
  }
}
