import { availableParallelism } from 'node:os';
import type { Result } from '../../src-core/data/result.ts';
import { holdsResult, resultSoFar } from '../../src-core/study/assemble.ts';
import type { Ledger } from '../../src-core/study/ledger.ts';
import { coordinateStudy } from '../../src-core/study/run.ts';
import { Refusal } from '../api/failure.ts';
import type { FitJob } from '../api/fits.ts';
import type { Estimate, Job } from '../api/records.ts';
import type { ClusterRun } from '../cluster/cluster-run.ts';
import { FitRunner } from './fit-runner.ts';
import { paced } from './paced.ts';
import { WorkerPool } from './pool.ts';
import { Previewer } from './previewer.ts';
import { ProgressMeter } from './progress.ts';
import type { SpawnWorker } from './protocol.ts';
import { workersFor } from './sizing.ts';

const ANNOUNCE_INTERVAL_MILLISECONDS = 200;

export interface JobRequest {
  readonly runId: number;
  readonly name: string;
  readonly study: unknown;
  readonly estimate: Estimate;
  /** The work that is done already. The run adds to it. */
  readonly ledger: Ledger;
  /** The shards on a cluster, which fill the ledger before anything is computed here. */
  readonly remote?: ClusterRun;
  /** Keeps the ledger against a crash. */
  save(): void;
}

export interface Computed {
  readonly result: Result;
  /** Whether the run was stopped early. */
  readonly isPartial?: boolean;
}

interface ActiveJob extends JobRequest {
  readonly meter: ProgressMeter;
  readonly controller: AbortController;
  revision: number;
  /** Until its last part has come. */
  awaited?: ClusterRun;
}

/** The reason for stopping a run whose result so far is wanted. */
const KEEP = Symbol('keep');

/** Computes studies in the background. Cheap ones have a worker of their own, so they never wait for long runs. */
export class JobRunner {
  readonly fits: FitRunner;
  readonly previews: Previewer;
  readonly #quickPool: WorkerPool;
  readonly #longPool: WorkerPool;
  readonly #jobs = new Map<number, ActiveJob>();
  readonly #onChange: (jobs: Job[]) => void;
  #announcement?: NodeJS.Timeout;

  constructor(
    spawn: SpawnWorker,
    onChange: (jobs: Job[]) => void,
    onFitsChange: (jobs: FitJob[]) => void = () => {},
  ) {
    this.#quickPool = new WorkerPool(spawn, 1);
    this.#longPool = new WorkerPool(spawn, availableParallelism());
    this.#onChange = onChange;
    this.previews = new Previewer(this.#quickPool);
    this.fits = new FitRunner({ quick: this.#quickPool, long: this.#longPool }, onFitsChange);
  }

  list(): Job[] {
    return Array.from(this.#jobs.values(), ({ runId, name, meter, revision, awaited }) => ({
      runId,
      name,
      fraction: awaited?.fraction ?? meter.fraction,
      secondsLeft: meter.secondsLeft,
      revision,
      queue: awaited?.status,
    }));
  }

  /** Rejects with a `cancelled` refusal if the job is cancelled. */
  async run(request: JobRequest): Promise<Computed> {
    const { runId, study, estimate, ledger, remote } = request;
    const controller = new AbortController();
    const job = {
      ...request,
      meter: new ProgressMeter(estimate.seconds),
      controller,
      revision: 0,
      awaited: remote,
    };
    this.#jobs.set(runId, job);
    this.#announce();
    try {
      return { result: await this.#compute(job) };
    } catch (error) {
      if (!controller.signal.aborted) throw error;
      const result = controller.signal.reason === KEEP && resultSoFar(study, ledger);
      if (!result) throw new Refusal('cancelled', 'The run was cancelled.');
      return { result, isPartial: true };
    } finally {
      this.#jobs.delete(runId);
      this.#announce();
    }
  }

  async #compute(job: ActiveJob): Promise<Result> {
    const { study, estimate, ledger, meter, remote } = job;
    const { signal } = job.controller;
    const announceSoon = () => {
      this.#announcement ??= setTimeout(() => this.#announce(), ANNOUNCE_INTERVAL_MILLISECONDS);
    };
    await remote?.collect(signal, () => {
      job.revision = holdsResult(ledger) ? remote.status.done : 0;
      announceSoon();
    });
    job.awaited = undefined;
    const pool = estimate.isLive ? this.#quickPool : this.#longPool;
    const executor = { concurrency: workersFor(estimate.bytes, pool.concurrency), run: pool.run.bind(pool) };
    const saveIfDue = paced(job.save);
    const onAdvance = () => {
      if (job.revision > 0 || holdsResult(ledger)) job.revision++;
      saveIfDue();
      announceSoon();
    };
    const onProgress = (fraction: number) => {
      meter.update(fraction);
      announceSoon();
    };
    return coordinateStudy(study, executor, { signal, ledger, onProgress, onAdvance });
  }

  interim(runId: number): Result | undefined {
    const job = this.#jobs.get(runId);
    return job && resultSoFar(job.study, job.ledger);
  }

  cancel(runId: number): void {
    this.#jobs.get(runId)?.controller.abort();
  }

  /** Stops a run, which then ends with its result so far. */
  keep(runId: number): void {
    this.#jobs.get(runId)?.controller.abort(KEEP);
  }

  async resubmit(runId: number): Promise<void> {
    await this.#jobs.get(runId)?.awaited?.resubmit();
    this.#announce();
  }

  /** Saves each run's work, and stops it. Shards on a cluster go on. */
  close(): void {
    for (const { runId, awaited, save } of this.#jobs.values()) {
      if (!awaited) save();
      this.cancel(runId);
    }
    this.fits.close();
    this.#quickPool.close();
    this.#longPool.close();
  }

  #announce(): void {
    clearTimeout(this.#announcement);
    this.#announcement = undefined;
    this.#onChange(this.list());
  }
}
