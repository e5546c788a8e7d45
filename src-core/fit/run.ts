import { type Executor, thisThread } from '../study/dispatcher.ts';
import { type Earlier, Fitter } from './fitter.ts';
import type { ReadFile } from './load.ts';
import { type OpenFit, openFit } from './open.ts';
import type { FitResult } from './result.ts';

export interface FitOptions {
  /** Gives the bytes of a `file` or `study` that a target names. */
  readonly readFile?: ReadFile;
  /** An earlier result, from which to continue. */
  readonly from?: Earlier;
  /** Rejects the fit with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Ends the fit with the best values so far. */
  readonly stop?: AbortSignal;
  /** Called a few times a second with the best values so far, and a few words on what is being done. */
  onInterim?(result: FitResult, stage: string): void;
}

const INTERIM_MILLISECONDS = 250;
/** Interim results take no more than about this share of the time, however large the data. */
const INTERIM_SHARE = 0.05;

/** Lets `work` drive a fitter, and withdraws whatever tasks are left when it ends. */
export async function withFitter<Value>(
  fit: OpenFit,
  executor: Executor,
  { signal, stop, from, onInterim }: FitOptions,
  work: (fitter: Fitter) => Promise<Value>,
): Promise<Value> {
  const ending = new AbortController();
  const signals = ending.signal;
  // Not AbortSignal.any, which the oldest Electron that is tested lacks.
  for (const own of [signal, stop]) {
    if (own?.aborted) ending.abort(own.reason);
    own?.addEventListener('abort', () => ending.abort(own.reason), { signal: signals });
  }
  let due = 0;
  const onAdvance = () => {
    const started = performance.now();
    const result = onInterim && started >= due && !signals.aborted && fitter.soFar('running');
    if (!result) return;
    onInterim(result, fitter.stage);
    due = started + Math.max(INTERIM_MILLISECONDS, (performance.now() - started) / INTERIM_SHARE);
  };
  const fitter = new Fitter(fit, { executor, signal: signals, from, onAdvance });
  try {
    return await work(fitter);
  } catch (error) {
    throw signals.aborted ? signals.reason : error;
  } finally {
    ending.abort();
  }
}

/** Fits with all heavy work done by `executor`. */
export function coordinateFit(
  fit: OpenFit,
  executor: Executor,
  options: FitOptions = {},
): Promise<FitResult> {
  return withFitter(fit, executor, options, (fitter) =>
    fitter.run().catch((error) => {
      const best = options.stop?.aborted && !options.signal?.aborted && fitter.soFar('stopped');
      if (!best) throw error;
      return best;
    }),
  );
}

/** Fits in the calling thread. A faulty fit rejects with an InputError. */
export async function runFit(fit: unknown, options: FitOptions = {}): Promise<FitResult> {
  return coordinateFit(await openFit(fit, options.readFile), thisThread(), options);
}
