import type { Progress } from '../methods/solver.ts';
import type { OpenStudy } from './open.ts';
import { executeTask, type Task, type TaskOf, type TaskResult, type Tasks } from './tasks.ts';

/** How long the calling thread computes between turns of its event loop, where tasks are short enough. */
const TURN_MILLISECONDS = 50;

/** Executes tasks somewhere: in this thread, or in background processes. */
export interface Executor {
  /** How many tasks it can usefully be given at once. */
  readonly concurrency: number;
  /** `study` is the task's own, already opened. */
  run(task: Task, report: Progress, signal: AbortSignal, study?: OpenStudy): Promise<TaskResult>;
}

export function thisThread(): Executor {
  let lastTurn = performance.now();
  const run: Executor['run'] = async (task, report, signal, study) => {
    if (performance.now() - lastTurn > TURN_MILLISECONDS) {
      await new Promise((resume) => setTimeout(resume));
      lastTurn = performance.now();
    }
    const reportOrStop = (fraction: number) => {
      report(fraction);
      signal.throwIfAborted();
    };
    return executeTask(task, reportOrStop, study);
  };
  return { concurrency: 1, run };
}

/** `work` for each index below `count`, so many at a time. */
export async function inLanes<Value>(
  lanes: number,
  count: number,
  work: (index: number) => Promise<Value>,
): Promise<Value[]> {
  const values: Value[] = [];
  let next = 0;
  const lane = async () => {
    while (next < count) {
      const index = next++;
      values[index] = await work(index);
    }
  };
  await Promise.all(Array.from({ length: Math.min(count, lanes) }, lane));
  return values;
}

/** Hands tasks to an executor, adds up their progress, and stops them all when one fails. */
export class Dispatcher {
  private readonly executor: Executor;
  private readonly onProgress: Progress;
  private readonly study?: OpenStudy;
  private readonly controller = new AbortController();
  private done = 0;

  constructor(executor: Executor, onProgress: Progress, study?: OpenStudy) {
    this.study = study;
    this.executor = executor;
    this.onProgress = onProgress;
  }

  abort(reason: unknown): void {
    this.controller.abort(reason);
  }

  /** Counts a share of the run that needs no task. */
  credit(share: number): void {
    this.done += share;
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
      const result = await this.executor.run(task, report, signal, this.study);
      report(1);
      signal.throwIfAborted();
      return result as Tasks[Kind]['result'];
    } catch (error) {
      this.abort(error);
      throw signal.reason;
    }
  }

  /** `work` for each index below `count`, as many at a time as the executor can take. */
  forEach<Value>(count: number, work: (index: number) => Promise<Value>): Promise<Value[]> {
    return inLanes(this.executor.concurrency, count, work);
  }
}
