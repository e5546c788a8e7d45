import type { Command } from 'commander';
import { startBrowserHost } from '../browser/server.ts';
import { childProcessSpawner } from '../jobs/child-process.ts';
import { Service } from '../service/service.ts';
import { wholeNumber } from './arguments.ts';
import { ENGINE_BUNDLE, WINDOW_FOLDER, WORKER_ENTRY } from './bundle-paths.ts';

interface ServeOptions {
  readonly port?: number;
}

function untilStopped(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
}

async function serve(projectPath: string | undefined, { port = 0 }: ServeOptions): Promise<void> {
  const stopped = untilStopped();
  const service = new Service(projectPath, childProcessSpawner(WORKER_ENTRY), { enginePath: ENGINE_BUNDLE });
  try {
    const host = await startBrowserHost(service, WINDOW_FOLDER, port);
    console.error(`Serving ${service.projectPath}. Open this address in a browser; Ctrl+C stops it.`);
    console.log(host.url);
    await stopped;
    host.close();
  } finally {
    service.close();
  }
}

export function define(command: Command): void {
  command
    .argument('[project]', 'a .rephase file, created if there is none (default: the last one used)')
    .option('--port <number>', 'listen on this port (default: any free one)', wholeNumber(0, 65_535))
    .action(serve);
}
