/** Keys and array indices (from 0) that lead from the top of a study to one value. */
export type Path = readonly (string | number)[];

/** Writes a path for users, who count from 1: `system.sites[#2].energy`. */
export function formatPath(path: Path): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[#${key + 1}]` : `.${key}`));
  return parts.join('').replace(/^\./, '');
}

/** A fault in what the user supplied. The message names the place and the remedy, and needs no stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly path: Path;
  /** The message without the place, to show beside a field. */
  readonly problem: string;

  constructor(path: Path, problem: string) {
    super(path.length > 0 ? `${formatPath(path)}: ${problem}` : problem);
    this.path = path;
    this.problem = problem;
  }
}

/** An input error moved to where its subject stands in a larger whole. Other errors are left as they are. */
export function placedAt(path: Path, error: unknown): unknown {
  return error instanceof InputError ? new InputError([...path, ...error.path], error.problem) : error;
}

/** Does `work` on a part that stands at `path`. */
export function within<Value>(path: Path, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw placedAt(path, error);
  }
}
