/** Runs a study as tasks. The cuts depend on the study alone, never on the workers. */
import type { Result } from '../data/result.ts';
import { assemble, resultSoFar } from './assemble.ts';
import { compareMethods } from './compare.ts';
import { type Executor, thisThread } from './dispatcher.ts';
import { completeEnsemble } from './ensemble.ts';
import { type Ledger, SOLE_METHOD } from './ledger.ts';
import { OpenStudy } from './open.ts';
import { isSampled } from './sampling.ts';
import type { Study } from './schema.ts';
import { type Job, type Setting, workOnPoints, type WorkOptions } from './session.ts';
import { completeSlices } from './slices.ts';

export type { Executor } from './dispatcher.ts';

export interface RunOptions extends WorkOptions {
  /** Called about once a second with the result so far, of an ensemble or a sweep. */
  onInterim?(result: Result): void;
}

const INTERIM_MILLISECONDS = 1000;

export async function completePoint(job: Job): Promise<void> {
  const { dispatcher, point, at, work, share } = job;
  if (job.estimate.lineShares) {
    const slice = { index: at.point, count: job.estimate.lineShares };
    work.outcome =
      (await dispatcher.run<'lines'>({ kind: 'lines', study: at.study, slice }, share)) ?? undefined;
  } else if (point.experiment.inspect)
    work.outcome = await dispatcher.run<'inspect'>({ kind: 'inspect', ...at }, share);
  else await (isSampled(point) ? completeEnsemble(job) : completeSlices(job));
  job.advance();
}

async function complete(study: OpenStudy, label: string, setting: Setting): Promise<Result> {
  const account = await workOnPoints(
    study,
    label,
    (count) => [...Array(count).keys()],
    setting,
    completePoint,
  );
  setting.onProgress?.(1);
  return assemble(study, account);
}

/** Runs a study with all heavy work done by `executor`. Given a ledger, it does only what that lacks, and adds it. */
export async function coordinateStudy(
  study: unknown,
  executor: Executor,
  options: Partial<Omit<Setting, 'executor'>> = {},
): Promise<Result> {
  const opened = new OpenStudy(study);
  const setting = { ...options, executor, ledger: options.ledger ?? new Map() };
  if (!opened.parsed.compare) return complete(opened, SOLE_METHOD, setting);
  return compareMethods(
    study as Study,
    (variant, onProgress) =>
      complete(new OpenStudy(variant.study), variant.label, { ...setting, onProgress }),
    options.onProgress,
  );
}

/** Runs a study in the calling thread. A faulty study, or one too large for memory, rejects with an InputError. */
export async function runStudy(
  study: unknown,
  { signal, onProgress, onInterim }: RunOptions = {},
): Promise<Result> {
  const ledger: Ledger = new Map();
  let lastInterim = -Infinity;
  const onAdvance = () => {
    if (!onInterim || performance.now() - lastInterim < INTERIM_MILLISECONDS) return;
    const result = resultSoFar(study, ledger);
    if (!result) return;
    onInterim(result);
    lastInterim = performance.now();
  };
  return coordinateStudy(study, thisThread(), { signal, onProgress, ledger, onAdvance });
}
