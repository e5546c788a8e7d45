import { fork } from 'node:child_process';
import type { SpawnWorker, WorkerMessage } from './protocol.ts';

/** Workers as Node child processes that run the bundle at `entry`. */
export function childProcessSpawner(entry: string): SpawnWorker {
  return ({ onMessage, onExit }) => {
    const child = fork(entry, [String(process.pid)], {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    child.on('message', (message: WorkerMessage) => onMessage(message));
    child.on('exit', (code, signal) => onExit(signal ?? `exit code ${code}`));
    child.on('error', (error) => onExit(error.message));
    return { send: (task) => child.send({ task }), kill: () => child.kill('SIGKILL') };
  };
}
