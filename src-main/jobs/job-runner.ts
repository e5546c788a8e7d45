import { availableParallelism } from 'node:os';
import type { Result } from '../../src-core/data/result.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { coordinateStudy } from '../../src-core/study/run.ts';
import { Refusal } from '../api/failure.ts';
import type { Estimate, Job } from '../api/records.ts';
import { WorkerPool } from './pool.ts';
import { ProgressMeter } from './progress.ts';
import type { SpawnWorker } from './protocol.ts';
import { workersFor } from './sizing.ts';

/** Studies estimated to take at most this long are recomputed at every edit. */
const LIVE_SECONDS = 1;
/** A preview has no Cancel button, so one whose estimate was wrong is stopped. */
const PREVIEW_LIMIT_MILLISECONDS = 15_000;
const ANNOUNCE_INTERVAL_MILLISECONDS = 200;

export interface JobRequest {
  readonly runId: number;
  readonly name: string;
  readonly study: unknown;
  readonly estimate: Estimate;
}

interface ActiveJob {
  readonly name: string;
  readonly meter: ProgressMeter;
  readonly controller: AbortController;
}

export function estimateJob(study: unknown): Estimate {
  const { seconds, bytes } = estimateStudy(study);
  return { seconds, bytes, isLive: seconds <= LIVE_SECONDS };
}

/** Computes studies in the background. Cheap ones have a worker of their own, so they never wait for long runs. */
export class JobRunner {
  readonly #quickPool: WorkerPool;
  readonly #longPool: WorkerPool;
  readonly #jobs = new Map<number, ActiveJob>();
  readonly #onChange: (jobs: Job[]) => void;
  #announcement?: NodeJS.Timeout;
  /** The last preview of which only one dataset was sent. */
  #withheld?: { readonly key: string; readonly result: Result };

  constructor(spawn: SpawnWorker, onChange: (jobs: Job[]) => void) {
    this.#quickPool = new WorkerPool(spawn, 1);
    this.#longPool = new WorkerPool(spawn, availableParallelism());
    this.#onChange = onChange;
  }

  list(): Job[] {
    return Array.from(this.#jobs, ([runId, { name, meter }]) => {
      return { runId, name, fraction: meter.fraction, secondsLeft: meter.secondsLeft };
    });
  }

  /** Rejects with a `cancelled` refusal if the job is cancelled. */
  async run({ runId, name, study, estimate }: JobRequest): Promise<Result> {
    const pool = estimate.isLive ? this.#quickPool : this.#longPool;
    const executor = { concurrency: workersFor(estimate.bytes, pool.concurrency), run: pool.run.bind(pool) };
    const meter = new ProgressMeter(estimate.seconds);
    const controller = new AbortController();
    const onProgress = (fraction: number) => {
      meter.update(fraction);
      this.#announcement ??= setTimeout(() => this.#announce(), ANNOUNCE_INTERVAL_MILLISECONDS);
    };
    this.#jobs.set(runId, { name, meter, controller });
    this.#announce();
    try {
      return await coordinateStudy(study, executor, { signal: controller.signal, onProgress });
    } catch (error) {
      throw controller.signal.aborted ? new Refusal('cancelled', 'The run was cancelled.') : error;
    } finally {
      this.#jobs.delete(runId);
      this.#announce();
    }
  }

  async preview(study: unknown, dataset?: string): Promise<Result> {
    const key = JSON.stringify(study);
    const result = key === this.#withheld?.key ? this.#withheld.result : await this.#computePreview(study);
    if (dataset === undefined) return result;
    this.#withheld = { key, result };
    return {
      ...result,
      datasets: [result.datasets.find(({ name }) => name === dataset) ?? result.datasets[0]],
    };
  }

  async #computePreview(study: unknown): Promise<Result> {
    const tooSlow = new Refusal('too-slow', 'This study takes too long to recompute at every edit. Use Run.');
    if (!estimateJob(study).isLive) throw tooSlow;
    const signal = AbortSignal.timeout(PREVIEW_LIMIT_MILLISECONDS);
    try {
      return await coordinateStudy(study, this.#quickPool, { signal });
    } catch (error) {
      throw signal.aborted ? tooSlow : error;
    }
  }

  cancel(runId: number): void {
    this.#jobs.get(runId)?.controller.abort();
  }

  close(): void {
    for (const runId of this.#jobs.keys()) this.cancel(runId);
    this.#quickPool.close();
    this.#longPool.close();
  }

  #announce(): void {
    clearTimeout(this.#announcement);
    this.#announcement = undefined;
    this.#onChange(this.list());
  }
}
