import { accessSync, constants, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Exportable } from '../../src-core/data/result.ts';
import { RESULT_FORMATS, type ResultFormat } from '../../src-core/formats/result-formats.ts';
import { describeFileError, Refusal } from '../api/failure.ts';
import { draftBeside, replaceFile } from '../project/replace-file.ts';

/** The files that the command reads, which must not be overwritten. */
export type Inputs = string | readonly string[];

function formatOf(path: string): ResultFormat {
  const format = RESULT_FORMATS.find(({ extension }) => extension === extname(path).toLowerCase());
  if (format) return format;
  const known = RESULT_FORMATS.map(({ extension }) => extension).join(', ');
  throw new Refusal('invalid-input', `--out ${path}: the name must end in one of ${known}.`);
}

/** Tries what writing will do, short of replacing the file. Returns where a symbolic link leads. */
function checkTarget(path: string, inputs: Inputs): string {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing ? realpathSync(path) : path;
  if (existing?.isDirectory()) throw new Error('it is a folder, not a file');
  if (existing && [inputs].flat().some((input) => target === realpathSync(input)))
    throw new Error('it is the input file; choose another name');
  if (existing) accessSync(target, constants.W_OK);
  const draft = draftBeside(target);
  writeFileSync(draft, '');
  rmSync(draft);
  return target;
}

/** Refuses a file that cannot be written now, before any time is spent, and returns the function that writes it. */
export function prepareFile(path: string, inputs: Inputs): (pieces: Iterable<string | Uint8Array>) => void {
  try {
    const target = checkTarget(path, inputs);
    return (pieces) => replaceFile(target, pieces);
  } catch (error) {
    throw new Refusal('invalid-input', `Cannot write ${path}: ${describeFileError(error)}.`);
  }
}

/** The same for a result, in the format of the file's extension. */
export function prepareOutput(path: string, inputs: Inputs): (result: Exportable) => void {
  const format = formatOf(path);
  const write = prepareFile(path, inputs);
  return (result) => write(format.encode(result));
}
