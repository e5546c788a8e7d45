import { setMaxListeners } from 'node:events';
import type { Executor } from '../../src-core/study/run.ts';
import type { Task, TaskResult } from '../../src-core/study/tasks.ts';
import { type Outcome, Refusal, toError, toFailure } from '../api/failure.ts';
import type { SpawnWorker, WorkerMessage, WorkerProcess } from './protocol.ts';

interface Assignment {
  readonly task: Task;
  report(fraction: number): void;
  settle(outcome: Outcome<TaskResult>): void;
}

interface Worker {
  readonly process: WorkerProcess;
  assignment?: Assignment;
}

const CANCELLED = { ok: false, failure: { code: 'cancelled', message: 'The run was cancelled.' } } as const;

function crashed(cause: string): Refusal {
  const advice = 'It may have run out of memory: run it again, or make the model or the grids smaller.';
  return new Refusal('failed', `A background process stopped unexpectedly (${cause}). ${advice}`);
}

/**
 * Runs tasks in background processes, started on demand and kept warm. A task cannot be interrupted,
 * so cancelling it kills its process. A process that dies fails only the task that it held.
 */
export class WorkerPool implements Executor {
  readonly concurrency: number;
  readonly #spawn: SpawnWorker;
  readonly #workers = new Set<Worker>();
  #waiting: Assignment[] = [];
  #isClosed = false;

  constructor(spawn: SpawnWorker, concurrency: number) {
    this.#spawn = spawn;
    this.concurrency = concurrency;
  }

  run(task: Task, report: (fraction: number) => void, signal: AbortSignal): Promise<TaskResult> {
    if (signal.aborted || this.#isClosed) return Promise.reject(toError(CANCELLED.failure));
    return new Promise((resolve, reject) => {
      const cancel = () => this.#cancel(assignment);
      const settle = (outcome: Outcome<TaskResult>) => {
        signal.removeEventListener('abort', cancel);
        if (outcome.ok) resolve(outcome.value);
        else reject(toError(outcome.failure));
      };
      const assignment: Assignment = { task, report, settle };
      // A run may queue thousands of tasks on one signal.
      setMaxListeners(0, signal);
      signal.addEventListener('abort', cancel);
      this.#waiting.push(assignment);
      this.#dispatch();
    });
  }

  /** Cancels every task and ends every process. */
  close(): void {
    this.#isClosed = true;
    for (const assignment of this.#waiting.splice(0)) assignment.settle(CANCELLED);
    for (const worker of this.#workers) this.#retire(worker, CANCELLED);
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const idle = [...this.#workers].find((worker) => !worker.assignment);
      if (!idle && this.#workers.size >= this.concurrency) return;
      const [assignment] = this.#waiting.splice(0, 1);
      try {
        const worker = idle ?? this.#startWorker();
        worker.process.send(assignment.task);
        worker.assignment = assignment;
      } catch (error) {
        assignment.settle({ ok: false, failure: toFailure(error) });
      }
    }
  }

  #startWorker(): Worker {
    const worker: Worker = {
      process: this.#spawn({
        onMessage: (message) => this.#receive(worker, message),
        onExit: (cause) => this.#retire(worker, { ok: false, failure: toFailure(crashed(cause)) }),
      }),
    };
    this.#workers.add(worker);
    return worker;
  }

  #receive(worker: Worker, message: WorkerMessage): void {
    const { assignment } = worker;
    if (!assignment) return;
    if (message.kind === 'progress') return assignment.report(message.fraction);
    const { outcome } = message;
    // After an unexpected error the kernels' memory may be in any state.
    if (!outcome.ok && outcome.failure.code === 'failed') return this.#retire(worker, outcome);
    worker.assignment = undefined;
    assignment.settle(outcome);
    this.#dispatch();
  }

  #cancel(assignment: Assignment): void {
    const worker = [...this.#workers].find((candidate) => candidate.assignment === assignment);
    if (worker) return this.#retire(worker, CANCELLED);
    this.#waiting = this.#waiting.filter((other) => other !== assignment);
    assignment.settle(CANCELLED);
  }

  #retire(worker: Worker, outcome: Outcome<TaskResult>): void {
    if (!this.#workers.delete(worker)) return;
    worker.process.kill();
    worker.assignment?.settle(outcome);
    worker.assignment = undefined;
    // The rest of the failed or cancelled run is withdrawn first, so that no process is started for it.
    setImmediate(() => this.#dispatch());
  }
}
