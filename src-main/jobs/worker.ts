// The entry of a background process, bundled as dist/workers/worker.cjs.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { setTeam, type TeamSeat } from '../../src-core/numerics/team.ts';
import { executeTask, type Task } from '../../src-core/study/tasks.ts';
import { toFailure } from '../api/failure.ts';
import type { WorkerMessage } from './protocol.ts';

const PROGRESS_INTERVAL_MILLISECONDS = 100;

/** What Electron adds to `process` in a utility process. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: Task }) => void): void;
  postMessage(message: WorkerMessage): void;
}

const { parentPort } = process as { parentPort?: ParentPort };
let lastReport = 0;

/** Both channels write at once, so messages get out while a task holds the thread. */
function send(message: WorkerMessage): void {
  if (parentPort) parentPort.postMessage(message);
  else process.send?.(message);
}

function report(fraction: number): void {
  if (performance.now() - lastReport < PROGRESS_INTERVAL_MILLISECONDS) return;
  lastReport = performance.now();
  send({ kind: 'progress', fraction });
}

function startThread(seat: TeamSeat): void {
  new Worker(join(__dirname, 'team-thread.cjs'), { workerData: seat }).unref();
}

function serve(task: Task): void {
  setTeam('threads' in task ? task.threads : 1, startThread);
  try {
    send({ kind: 'outcome', outcome: { ok: true, value: executeTask(task, report) } });
  } catch (error) {
    send({ kind: 'outcome', outcome: { ok: false, failure: toFailure(error) } });
  }
}

new Worker(join(__dirname, 'watchdog.cjs'), { workerData: Number(process.argv[2]) }).unref();
// Ctrl+C reaches the whole process group. It is for the parent, which would take our death for a crash.
process.on('SIGINT', () => {});
// The only error left to arrive is a write to a parent that has gone.
process.on('error', () => process.exit(1));

if (parentPort) parentPort.on('message', ({ data }) => serve(data));
else process.on('message', ({ task }: { task: Task }) => serve(task));
