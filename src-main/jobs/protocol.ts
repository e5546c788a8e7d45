import type { Task, TaskResult } from '../../src-core/study/tasks.ts';
import type { Outcome } from '../api/failure.ts';

/** What a worker says about its one task: progress, any number of times, then the outcome. */
export type WorkerMessage =
  | { readonly kind: 'progress'; readonly fraction: number }
  | { readonly kind: 'outcome'; readonly outcome: Outcome<TaskResult> };

export interface WorkerListeners {
  onMessage(message: WorkerMessage): void;
  /** The process is gone; `cause` is a signal, an exit code or an error. May be called more than once. */
  onExit(cause: string): void;
}

export interface WorkerProcess {
  send(task: Task): void;
  kill(): void;
}

/** Starts a background process: a child process under Node, a utility process under Electron. */
export type SpawnWorker = (listeners: WorkerListeners) => WorkerProcess;
