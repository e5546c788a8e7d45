import { InputError, type Path } from '../../src-core/data/input-error.ts';

export type FailureCode =
  | 'invalid-input'
  | 'invalid-request'
  | 'not-found'
  | 'project'
  | 'switched'
  | 'too-slow'
  | 'cancelled'
  | 'disconnected'
  | 'failed';

/** An error as plain data, because a thrown one keeps only its message between processes. */
export interface Failure {
  readonly code: FailureCode;
  readonly message: string;
  /** For `invalid-input`: the place in the study, and the message without it. */
  readonly place?: { readonly path: Path; readonly problem: string };
}

export type Outcome<Value> =
  { readonly ok: true; readonly value: Value } | { readonly ok: false; readonly failure: Failure };

/** An expected failure whose message is all that the user needs. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) {
    return {
      code: 'invalid-input',
      message: error.message,
      place: { path: error.path, problem: error.problem },
    };
  }
  const code = error instanceof Refusal ? error.code : 'failed';
  return { code, message: error instanceof Error ? error.message : String(error) };
}

/** The inverse of `toFailure`, on the receiving side. */
export function toError({ code, message, place }: Failure): Error {
  return place ? new InputError(place.path, place.problem) : new Refusal(code, message);
}

/** The `code` of a system or SQLite error, such as ENOENT. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your share of the disk is full',
  EFBIG: 'the disk does not take so large a file',
  EEXIST: 'a file of that name is in the way',
  ENAMETOOLONG: 'the name is too long',
};

/** Why a file operation failed, in words that follow a colon. */
export function describeFileError(error: unknown): string {
  return FILE_PROBLEMS[codeOf(error)] ?? toFailure(error).message;
}
