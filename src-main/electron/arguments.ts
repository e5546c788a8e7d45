import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The project named among the user's arguments, as an absolute path. Linux launchers pass file URLs. */
export function projectArgument(userArguments: readonly string[], workingFolder: string): string | undefined {
  const named = userArguments.find((argument) => !argument.startsWith('-'));
  if (!named) return undefined;
  return named.startsWith('file://') ? fileURLToPath(named) : resolve(workingFolder, named);
}
