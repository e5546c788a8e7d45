import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { CLI_PATH } from '../../../scripts/paths.ts';

export interface Server {
  readonly url: string;
  readonly processId: number;
  /** Resolves with the exit code once the process has gone. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Runs a Node program that prints an address to serve from, and waits for the address. */
export async function startServing(
  nodeArguments: string[],
  env = process.env,
  program = process.execPath,
): Promise<Server & { errors(): string }> {
  const child = spawn(program, nodeArguments, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  let errors = '';
  child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
  const exit = once(child, 'exit');
  const line = once(createInterface(child.stdout), 'line');
  const [url] = await Promise.race([line, exit.then(() => [undefined])]);
  if (typeof url !== 'string' || !child.pid) throw new Error(`The server did not start: ${errors}`);
  return {
    url,
    processId: child.pid,
    errors: () => errors,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await exit;
      return child.exitCode;
    },
  };
}

/** The built `rephase serve`, with a list of recent projects of its own. */
export function startServer(projectPath: string): Promise<Server> {
  return startServing([CLI_PATH, 'serve', projectPath], {
    ...process.env,
    REPHASE_DATA: join(dirname(projectPath), '.data'),
  });
}
