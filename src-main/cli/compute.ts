/** How the command line computes: on every core, with a progress bar, and so that Ctrl+C keeps what there is. */
import { resultSoFar } from '../../src-core/study/assemble.ts';
import { type Executor, thisThread } from '../../src-core/study/dispatcher.ts';
import { hasDraws } from '../../src-core/study/draws.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import type { Ledger } from '../../src-core/study/ledger.ts';
import { coordinateStudy } from '../../src-core/study/run.ts';
import type { Progress } from '../../src-core/methods/solver.ts';
import { Refusal } from '../api/failure.ts';
import { childProcessSpawner } from '../jobs/child-process.ts';
import type { Computed } from '../jobs/job-runner.ts';
import { paced } from '../jobs/paced.ts';
import { WorkerPool } from '../jobs/pool.ts';
import { workersFor } from '../jobs/sizing.ts';
import { WORKER_ENTRY } from './bundle-paths.ts';
import { createProgressBar } from './progress-bar.ts';

/** Below this, starting and warming up workers costs more than they save. */
const WORTH_WORKERS_SECONDS = 1;

/** The work that is done already, and where to keep it as it grows. */
export interface Keeping {
  readonly ledger: Ledger;
  save?(): void;
}

export type Compute = (study: unknown, keeping: Keeping) => Promise<Computed>;

export interface Effort {
  readonly threads?: number;
  /** Of the study's work. */
  readonly share?: number;
  /** Whether to leave this thread free even with one worker, so that it hears of Ctrl+C at once. */
  staysAlert?(): boolean;
}

export async function withWorkers<Value>(
  study: unknown,
  { threads, share = 1, staysAlert }: Effort,
  work: (executor: Executor, onProgress: Progress) => Promise<Value>,
): Promise<Value> {
  const { seconds, bytes } = estimateStudy(study);
  const isLong = share * seconds >= WORTH_WORKERS_SECONDS;
  const workers = isLong ? workersFor(bytes, threads) : 1;
  const needsPool = workers > 1 || (isLong && staysAlert?.());
  const pool = needsPool ? new WorkerPool(childProcessSpawner(WORKER_ENTRY), workers) : undefined;
  const bar = createProgressBar((share * seconds) / workers);
  try {
    return await work(pool ?? thisThread(), bar.update);
  } finally {
    pool?.close();
    bar.clear();
  }
}

/** The first Ctrl+C, or a scheduler's request to end, aborts the signal. A second ends the process as usual. */
export async function untilInterrupted<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  const stopListening = () => process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  const interrupt = () => {
    stopListening();
    controller.abort(new Refusal('cancelled', 'The run was stopped before it had a result.'));
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await work(controller.signal);
  } finally {
    stopListening();
  }
}

export function computeHere(study: unknown, { ledger, save }: Keeping, threads?: number): Promise<Computed> {
  const staysAlert = () => save !== undefined || hasDraws(study) || Object.hasOwn(study as object, 'sweep');
  return withWorkers(study, { threads, staysAlert }, async (executor, onProgress) => {
    const options = { ledger, onProgress, onAdvance: save && paced(save) };
    // A thread that computes would not hear the signal, and so must not take it over.
    if (!(executor instanceof WorkerPool)) return { result: await coordinateStudy(study, executor, options) };
    return untilInterrupted(async (signal) => {
      try {
        return { result: await coordinateStudy(study, executor, { ...options, signal }) };
      } catch (error) {
        const result = signal.aborted && resultSoFar(study, ledger);
        if (!result) throw error;
        return { result, isPartial: true };
      }
    });
  });
}

/** Ends a command whose run was stopped early, once its result has been delivered. */
export function stoppedEarly(howToContinue: string): Refusal {
  return new Refusal(
    'cancelled',
    `The run was stopped early, and its result so far was kept. ${howToContinue}`,
  );
}
