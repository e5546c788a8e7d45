import type { Executor } from '../study/dispatcher.ts';
import type { Task, TaskOf, Tasks } from '../study/tasks.ts';

const ignoreProgress = () => {};

/** Hands tasks to an executor, never more than it has room for. A fit goes on after one fails, unlike a run. */
export class Workers {
  readonly count: number;
  /** Of the tasks that have been done. */
  done = 0;
  readonly #executor: Executor;
  readonly #signal: AbortSignal;
  readonly #waiting: (() => void)[] = [];
  #idle: number;

  constructor(executor: Executor, signal: AbortSignal) {
    this.count = this.#idle = executor.concurrency;
    this.#executor = executor;
    this.#signal = signal;
  }

  async run<Kind extends keyof Tasks>(task: TaskOf<Kind> & Task): Promise<Tasks[Kind]['result']> {
    if (this.#idle > 0) this.#idle--;
    else await new Promise<void>((resume) => this.#waiting.push(resume));
    try {
      this.#signal.throwIfAborted();
      const result = await this.#executor.run(task, ignoreProgress, this.#signal);
      this.done++;
      return result as Tasks[Kind]['result'];
    } finally {
      const resume = this.#waiting.shift();
      if (resume) resume();
      else this.#idle++;
    }
  }
}
