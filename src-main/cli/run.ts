import type { Command } from 'commander';
import type { Result } from '../../src-core/data/result.ts';
import { encodeJson } from '../../src-core/formats/json.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { coordinateStudy, runStudy } from '../../src-core/study/run.ts';
import { Refusal } from '../api/failure.ts';
import { childProcessSpawner } from '../jobs/child-process.ts';
import { WorkerPool } from '../jobs/pool.ts';
import { workersFor } from '../jobs/sizing.ts';
import { blaming, readStudyFile, wholeNumber } from './arguments.ts';
import { WORKER_ENTRY } from './bundle-paths.ts';
import { print } from './print.ts';
import { createProgressBar } from './progress-bar.ts';
import { summarize } from './summary.ts';

/** Below this, starting and warming up workers costs more than they save. */
const WORTH_WORKERS_SECONDS = 1;

interface RunOptions {
  readonly out?: string;
  readonly json?: boolean;
  readonly dataset?: string;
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

/** Only the run tells which datasets there are. A wrong name keeps them all, so that its work is not lost. */
function keepDataset(result: Result, name: string): Result {
  const datasets = result.datasets.filter((dataset) => dataset.name === name);
  return datasets.length > 0 ? { ...result, datasets } : result;
}

async function run(path: string, { out, json, dataset, threads }: RunOptions): Promise<void> {
  const study = await readStudyFile(path);
  const write = out === undefined ? undefined : (await import('./output-file.ts')).prepareOutput(out, path);
  const whole = await blaming(path, () => compute(study, threads));
  const result = dataset === undefined ? whole : keepDataset(whole, dataset);
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  write?.(result);
  if (json) await print(encodeJson(result));
  else if (!write) await print([summarize(result)]);
  if (dataset !== undefined && result === whole) {
    const names = whole.datasets.map(({ name }) => name).join(', ');
    throw new Refusal('invalid-input', `--dataset ${dataset}: there is none, so all were kept: ${names}.`);
  }
}

export function define(command: Command): void {
  command
    .argument('<study>', 'a study file (JSON)')
    .option('--out <file>', 'write the result as .json, .csv, .npz or .svg')
    .option('--json', 'print the result as JSON')
    .option('--dataset <name>', 'keep only this dataset')
    .option(
      '--threads <count>',
      'use at most this many processes (default: one per core)',
      wholeNumber(1, 1024),
    )
    .action(run);
}
