import { join } from 'node:path';
import { utilityProcess } from 'electron';
import type { SpawnWorker } from '../jobs/protocol.ts';

/** A packaged app keeps the workers outside its archive, where threads can be started from them. */
const WORKER_ENTRY = join(__dirname, '../workers/worker.cjs').replace(
  /app\.asar(?=[\\/])/,
  'app.asar.unpacked',
);

export const spawnUtilityProcess: SpawnWorker = ({ onMessage, onExit }) => {
  const child = utilityProcess.fork(WORKER_ENTRY, [String(process.pid)], { serviceName: 'Rephase engine' });
  child.on('message', onMessage);
  child.on('exit', (code) => onExit(`exit code ${code}`));
  return {
    send: (task) => child.postMessage(task),
    kill() {
      // A process that is still starting cannot be killed yet.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
  };
};
