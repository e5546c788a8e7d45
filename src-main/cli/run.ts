import { type Command, Option } from 'commander';
import type { Result } from '../../src-core/data/result.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { coordinateStudy, runStudy } from '../../src-core/study/run.ts';
import { Refusal } from '../api/failure.ts';
import { isProjectName } from '../api/records.ts';
import { childProcessSpawner } from '../jobs/child-process.ts';
import { WorkerPool } from '../jobs/pool.ts';
import { workersFor } from '../jobs/sizing.ts';
import { blaming, readStudyFile, wholeNumber } from './arguments.ts';
import { WORKER_ENTRY } from './bundle-paths.ts';
import { defineDelivery, prepareDelivery } from './delivery.ts';
import { createProgressBar } from './progress-bar.ts';
import type { ProjectRunOptions } from './run-project.ts';

/** Below this, starting and warming up workers costs more than they save. */
const WORTH_WORKERS_SECONDS = 1;

interface RunOptions extends ProjectRunOptions {
  readonly threads?: number;
}

async function compute(study: unknown, threads: number | undefined): Promise<Result> {
  const { seconds, bytes } = estimateStudy(study);
  const workers = seconds < WORTH_WORKERS_SECONDS ? 1 : workersFor(bytes, threads);
  const pool = workers > 1 ? new WorkerPool(childProcessSpawner(WORKER_ENTRY), workers) : undefined;
  const bar = createProgressBar(seconds / workers);
  const options = { onProgress: bar.update };
  try {
    return await (pool ? coordinateStudy(study, pool, options) : runStudy(study, options));
  } finally {
    pool?.close();
    bar.clear();
  }
}

async function run(path: string, options: RunOptions): Promise<void> {
  const computeStudy = (study: unknown) => compute(study, options.threads);
  if (isProjectName(path)) return (await import('./run-project.ts')).runProject(path, options, computeStudy);
  if (options.all || options.study !== undefined)
    throw new Refusal('invalid-input', `--study and --all are for a .rephase file, which ${path} is not.`);
  const study = await readStudyFile(path);
  const deliver = prepareDelivery(path, options);
  await deliver(await blaming(path, () => computeStudy(study)));
}

export function define(command: Command): void {
  const all = new Option('--all', 'compute every study of the project');
  defineDelivery(command)
    .argument('<study>', 'a study file (JSON), or a project (.rephase), which then keeps the run')
    .option('--study <name>', "the project's study, by name or id (default: the only one)")
    .addOption(all.conflicts(['study', 'out', 'json', 'dataset']))
    .option(
      '--threads <count>',
      'use at most this many processes (default: one per core)',
      wholeNumber(1, 1024),
    )
    .action(run);
}
