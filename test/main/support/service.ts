import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from '../../../scripts/paths.ts';
import type { Transport } from '../../../src-main/api/contract.ts';
import { childProcessSpawner } from '../../../src-main/jobs/child-process.ts';
import type { SpawnWorker, WorkerProcess } from '../../../src-main/jobs/protocol.ts';
import { Service } from '../../../src-main/service/service.ts';
import { clientOf } from '../../../src-renderer/connection/client.ts';
import { temporaryFolder } from './folders.ts';

/** Starts the built workers, and lists those that are alive so that a test can kill one. */
export function watchedSpawner(): { spawn: SpawnWorker; living: Set<WorkerProcess> } {
  const spawnChild = childProcessSpawner(join(ROOT, 'dist', 'workers', 'worker.cjs'));
  const living = new Set<WorkerProcess>();
  const spawn: SpawnWorker = ({ onMessage, onExit }) => {
    const worker = spawnChild({
      onMessage,
      onExit(cause) {
        living.delete(worker);
        onExit(cause);
      },
    });
    living.add(worker);
    return worker;
  };
  return { spawn, living };
}

/** The real service with real workers, closed after the test. */
export function openService(path = join(temporaryFolder(), 'test.rephase'), dataFolder = temporaryFolder()) {
  const enginePath = join(ROOT, 'dist', 'workers', 'engine.cjs');
  const { spawn, living } = watchedSpawner();
  const service = new Service(path, spawn, { dataFolder, enginePath });
  onTestFinished(() => service.close());
  const transport = {
    call: service.call.bind(service),
    subscribe: service.subscribe.bind(service),
  } as Transport;
  return { path, service, transport, call: clientOf(transport), workers: living };
}
