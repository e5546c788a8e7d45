/** Cuts a study into tasks and merges what they give. The cuts depend on the study alone, never on the workers. */
import type { Result } from '../data/result.ts';
import { WHOLE } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import type { Progress } from '../methods/solver.ts';
import { compareMethods } from './compare.ts';
import { Dispatcher, type Executor } from './dispatcher.ts';
import { type Estimate, estimateOpenStudy } from './estimate.ts';
import { OpenStudy, type Point } from './open.ts';
import { accumulate, joinSlices, mergeDiagnostics, type Outcome, stackPoints } from './outcome.ts';
import { planDiagnostics } from './plan-report.ts';
import {
  askedDraws,
  derivedMean,
  drawNames,
  drawsIn,
  ensembleMean,
  FIRST_DRAWS,
  isSampled,
  nextDraws,
  type Replicate,
  REPLICATES,
  samplingError,
} from './sampling.ts';
import type { Study } from './schema.ts';
import { executeTask } from './tasks.ts';
import { ENGINE_VERSION } from './version.ts';

export type { Executor } from './dispatcher.ts';

export interface RunOptions {
  /** Rejects the run with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with the fraction of the run that is done. */
  onProgress?(fraction: number): void;
}

/** Each slice repeats the set-up, so a run is only cut into slices at least this long. */
const SLICE_SECONDS = 2.5;
const MOST_SLICES = 8;
/** How long the calling thread computes between turns of its event loop, where tasks are short enough. */
const TURN_MILLISECONDS = 50;

interface Job {
  readonly dispatcher: Dispatcher;
  readonly estimate: Estimate;
  readonly at: { readonly study: unknown; readonly plan: Plan; readonly point: number };
  /** This point's part of the whole run. */
  readonly share: number;
}

async function solveInSlices(
  { dispatcher, estimate, at, share }: Job,
  { experiment }: Point,
): Promise<Outcome> {
  const worthwhile = Math.floor((estimate.secondsEach / SLICE_SECONDS) * share);
  const count = Math.max(1, Math.min(experiment.divisible?.length ?? 1, MOST_SLICES, worthwhile));
  const solutions = await dispatcher.forEach(count, (index) =>
    dispatcher.run<'solve'>(
      { kind: 'solve', ...at, slice: { index, count }, threads: dispatcher.threadsFor(share / count) },
      share / count,
    ),
  );
  const joined = joinSlices(
    solutions.map((solution) => solution.outcome),
    experiment.divisible?.name,
  );
  return { ...joined, datasets: experiment.derive?.(joined.datasets) ?? joined.datasets };
}

/** The system without disorder settles the truncations; then draws are added in rounds until the mean is good enough. */
async function averageOverDraws({ dispatcher, estimate, at, share }: Job, point: Point): Promise<Outcome> {
  const [samples, { field, noun }] = [askedDraws(point), drawNames(point)];
  const { outcome: pilot, recipe } = await dispatcher.run<'solve'>(
    { kind: 'solve', ...at, slice: WHOLE, threads: dispatcher.threadsFor(share) },
    0,
  );
  let replicates: Replicate[] = [];
  let left = share;
  for (let [draws, wanted] = [0, samples ?? FIRST_DRAWS]; ;) {
    // How many rounds it takes is not known, so each gets a part of what is left of the progress bar.
    const part = samples ? left : left * (draws === 0 ? 0.1 : 0.4);
    replicates = await dispatcher.forEach(Math.min(REPLICATES, wanted), async (replicate) => {
      const [first, total] = [drawsIn(replicate, draws), drawsIn(replicate, wanted)];
      const sum = await dispatcher.run<'draws'>(
        { kind: 'draws', ...at, recipe, replicate, first, count: total - first },
        part / Math.min(REPLICATES, wanted),
      );
      return { draws: total, sum: first > 0 ? accumulate(replicates[replicate].sum, sum) : sum };
    });
    const datasets = ensembleMean(replicates);
    const error = samplingError(datasets);
    [left, draws] = [left - part, wanted];
    wanted = samples ?? nextDraws(draws, error, point.samplingTolerance, estimate.secondsEach);
    if (wanted > draws) continue;
    const shortfall = `After ${draws} ${noun} the sampling error is ${error.toPrecision(2)}, above ${point.samplingTolerance}. Set a higher "${field}".`;
    const settings = { [field]: draws, seed: point.method.seed, samplingError: Number(error.toPrecision(2)) };
    const sampling = {
      settings,
      errorEstimate: 0,
      warnings: error > point.samplingTolerance ? [shortfall] : [],
      citations: [],
    };
    const { derive } = point.experiment;
    return {
      ...mergeDiagnostics([pilot, ...replicates.map(({ sum }) => sum), sampling]),
      datasets: derive ? derivedMean(replicates, derive) : datasets,
    };
  }
}

async function coordinate(
  input: unknown,
  study: OpenStudy,
  executor: Executor,
  options: RunOptions,
): Promise<Result> {
  const started = performance.now();
  const sweepAxes = study.sweepAxes();
  const estimate = estimateOpenStudy(study);
  const onProgress: Progress = (fraction) => options.onProgress?.(fraction);
  const dispatcher = new Dispatcher(executor, onProgress);
  const cancel = () => dispatcher.abort(options.signal?.reason);
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', cancel);
  try {
    const plan = await dispatcher.run<'plan'>({ kind: 'plan', study: input }, 0);
    const outcomes = await dispatcher.forEach(study.pointCount, (index) => {
      const point = study.point(index);
      const job = {
        dispatcher,
        estimate,
        at: { study: input, plan, point: index },
        share: 1 / study.pointCount,
      };
      if (point.experiment.inspect)
        return dispatcher.run<'inspect'>({ kind: 'inspect', ...job.at }, job.share);
      return isSampled(point) ? averageOverDraws(job, point) : solveInSlices(job, point);
    });
    const { datasets, extras = [], ...diagnostics } = stackPoints(outcomes, sweepAxes);
    const merged = mergeDiagnostics([
      diagnostics,
      { ...study.settlement(), errorEstimate: 0, citations: [] },
      planDiagnostics(plan, study.point(0), outcomes[0].datasets[0]),
    ]);
    onProgress(1);
    return {
      datasets: [...datasets, ...extras],
      ...merged,
      seconds: (performance.now() - started) / 1000,
      engineVersion: ENGINE_VERSION,
    };
  } catch (error) {
    dispatcher.abort(error);
    throw error;
  } finally {
    options.signal?.removeEventListener('abort', cancel);
  }
}

/** Runs a study with all heavy work done by `executor`. */
export async function coordinateStudy(
  study: unknown,
  executor: Executor,
  options: RunOptions = {},
): Promise<Result> {
  const opened = new OpenStudy(study);
  if (!opened.parsed.compare) return coordinate(study, opened, executor, options);
  return compareMethods(
    study as Study,
    (variant, onProgress) => coordinateStudy(variant, executor, { ...options, onProgress }),
    options.onProgress,
  );
}

/** Runs a study in the calling thread. A faulty study, or one too large for memory, rejects with an InputError. */
export async function runStudy(study: unknown, options: RunOptions = {}): Promise<Result> {
  const opened = new OpenStudy(study);
  if (opened.parsed.compare)
    return compareMethods(
      study as Study,
      (variant, onProgress) => runStudy(variant, { ...options, onProgress }),
      options.onProgress,
    );
  let lastTurn = performance.now();
  const run: Executor['run'] = async (task, report, signal) => {
    if (performance.now() - lastTurn > TURN_MILLISECONDS) {
      await new Promise((resume) => setTimeout(resume));
      lastTurn = performance.now();
    }
    const reportOrStop = (fraction: number) => {
      report(fraction);
      signal.throwIfAborted();
    };
    return executeTask(task, reportOrStop, opened);
  };
  return coordinate(study, opened, { concurrency: 1, run }, options);
}
