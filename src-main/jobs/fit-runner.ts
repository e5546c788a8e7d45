import { estimateFit } from '../../src-core/fit/estimate.ts';
import type { Earlier } from '../../src-core/fit/fitter.ts';
import type { OpenFit } from '../../src-core/fit/open.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { coordinateFit, withFitter } from '../../src-core/fit/run.ts';
import type { Executor } from '../../src-core/study/dispatcher.ts';
import { Refusal } from '../api/failure.ts';
import type { FitJob, FitPreview } from '../api/fits.ts';
import { LIVE_SECONDS, PREVIEW_LIMIT_MILLISECONDS, workersFor } from './sizing.ts';

/** A fit this short takes the worker that is warm already. */
const QUICK_SECONDS = 3;

export interface FitRequest extends Pick<FitJob, 'fitId' | 'name'> {
  readonly fit: OpenFit;
  readonly from?: Earlier;
  /** Stores the result. It is called at most once. */
  keep(result: FitResult): void;
}

interface ActiveFit extends FitRequest {
  readonly controller: AbortController;
  stage: string;
  revision: number;
  interim?: FitResult;
}

/** Fits in the background, on the workers that compute studies. */
export class FitRunner {
  readonly #pools: Readonly<Record<'quick' | 'long', Executor>>;
  readonly #jobs = new Map<number, ActiveFit>();
  readonly #onChange: (jobs: FitJob[]) => void;

  constructor(pools: Readonly<Record<'quick' | 'long', Executor>>, onChange: (jobs: FitJob[]) => void) {
    this.#pools = pools;
    this.#onChange = onChange;
  }

  list(): FitJob[] {
    return Array.from(this.#jobs.values(), ({ fitId, name, stage, revision }) => ({
      fitId,
      name,
      stage,
      revision,
    }));
  }

  interim(fitId: number): FitResult | undefined {
    return this.#jobs.get(fitId)?.interim;
  }

  async preview(fit: OpenFit): Promise<FitPreview> {
    const { seconds, secondsEach } = estimateFit(fit);
    const known = {
      seconds,
      units: Object.fromEntries(fit.parameters.map(({ name, unit }) => [name, unit])),
    };
    if (secondsEach > LIVE_SECONDS) return known;
    const signal = AbortSignal.timeout(PREVIEW_LIMIT_MILLISECONDS);
    try {
      return {
        ...known,
        start: await withFitter(fit, this.#pools.quick, { signal }, (fitter) => fitter.look()),
      };
    } catch (error) {
      if (signal.aborted) return known;
      throw error;
    }
  }

  /** Throws at once if the fit cannot start. The promise is that of its end. */
  start(request: FitRequest): Promise<void> {
    if (this.#jobs.has(request.fitId)) throw new Refusal('invalid-request', 'This fit is running already.');
    const { seconds, bytes } = estimateFit(request.fit);
    const pool = seconds <= QUICK_SECONDS ? this.#pools.quick : this.#pools.long;
    const job = { ...request, controller: new AbortController(), stage: 'Starting', revision: 0 };
    this.#jobs.set(job.fitId, job);
    this.#onChange(this.list());
    return this.#complete(job, {
      concurrency: workersFor(bytes, pool.concurrency),
      run: pool.run.bind(pool),
    });
  }

  async #complete(job: ActiveFit, executor: Executor): Promise<void> {
    const stop = job.controller.signal;
    const onInterim = (interim: FitResult, stage: string) => {
      Object.assign(job, { interim, stage, revision: job.revision + 1 });
      this.#onChange(this.list());
    };
    try {
      const result = await coordinateFit(job.fit, executor, { stop, from: job.from, onInterim });
      if (this.#jobs.has(job.fitId)) job.keep(result);
    } catch (error) {
      if (error === stop.reason) return;
      this.#keepInterim(job);
      throw error;
    } finally {
      this.#jobs.delete(job.fitId);
      this.#onChange(this.list());
    }
  }

  #keepInterim({ interim, keep }: ActiveFit): void {
    try {
      if (interim) keep({ ...interim, status: 'stopped' });
    } catch {
      // A full disk must not keep the project from closing, nor hide why the fit failed.
    }
  }

  stop(fitId: number): void {
    this.#jobs.get(fitId)?.controller.abort();
  }

  /** Keeps the best values of each fit, and stops it. */
  close(): void {
    for (const job of this.#jobs.values()) {
      this.#keepInterim(job);
      job.controller.abort();
    }
    this.#jobs.clear();
  }
}
