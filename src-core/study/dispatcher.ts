import type { Progress } from '../methods/solver.ts';
import type { Task, TaskOf, TaskResult, Tasks } from './tasks.ts';

/** Executes tasks somewhere: in this thread, or in background processes. */
export interface Executor {
  /** How many tasks it can usefully be given at once. */
  readonly concurrency: number;
  run(task: Task, report: Progress, signal: AbortSignal): Promise<TaskResult>;
}

/** Hands tasks to an executor, adds up their progress, and stops them all when one fails. */
export class Dispatcher {
  private readonly executor: Executor;
  private readonly onProgress: Progress;
  private readonly controller = new AbortController();
  private done = 0;

  constructor(executor: Executor, onProgress: Progress) {
    this.executor = executor;
    this.onProgress = onProgress;
  }

  abort(reason: unknown): void {
    this.controller.abort(reason);
  }

  /** The cores that are due to a task with this share of the run. */
  threadsFor(share: number): number {
    return Math.max(1, Math.floor(this.executor.concurrency * share));
  }

  /** `share` is the task's part of the whole run. */
  async run<Kind extends keyof Tasks>(
    task: TaskOf<Kind> & Task,
    share: number,
  ): Promise<Tasks[Kind]['result']> {
    const { signal } = this.controller;
    let reached = 0;
    const report = (fraction: number) => {
      if (fraction <= reached || signal.aborted) return;
      this.done += share * (fraction - reached);
      reached = fraction;
      this.onProgress(Math.min(1, this.done));
    };
    try {
      signal.throwIfAborted();
      const result = await this.executor.run(task, report, signal);
      report(1);
      signal.throwIfAborted();
      return result as Tasks[Kind]['result'];
    } catch (error) {
      this.abort(error);
      throw signal.reason;
    }
  }

  /** `work` for each index below `count`, as many at a time as the executor can take. */
  async forEach<Value>(count: number, work: (index: number) => Promise<Value>): Promise<Value[]> {
    const values: Value[] = [];
    let next = 0;
    const lane = async () => {
      while (next < count) {
        const index = next++;
        values[index] = await work(index);
      }
    };
    await Promise.all(Array.from({ length: Math.min(count, this.executor.concurrency) }, lane));
    return values;
  }
}
