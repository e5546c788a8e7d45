import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { InputError } from '../../src-core/data/input-error.ts';
import type { Result } from '../../src-core/data/result.ts';
import { encodeJson } from '../../src-core/formats/json.ts';
import { decodeStudyFile, parseStudyText } from '../../src-core/formats/study-text.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { coordinateStudy, runStudy } from '../../src-core/study/run.ts';
import { describeFileError, Refusal } from '../api/failure.ts';
import { childProcessSpawner } from '../jobs/child-process.ts';
import { WorkerPool } from '../jobs/pool.ts';
import { workersFor } from '../jobs/sizing.ts';
import { WORKER_ENTRY } from './bundle-paths.ts';
import { createProgressBar } from './progress-bar.ts';
import { summarize } from './summary.ts';

/** Below this, starting and warming up workers costs more than they save. */
const WORTH_WORKERS_SECONDS = 1;

export interface RunOptions {
  readonly out?: string;
  readonly json?: boolean;
  readonly dataset?: string;
  readonly threads?: number;
}

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Refusal('invalid-input', `Cannot read ${path}: ${describeFileError(error)}.`);
  }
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

async function computeFile(path: string, bytes: Uint8Array, threads: number | undefined): Promise<Result> {
  try {
    return await compute(parseStudyText(decodeStudyFile(bytes)), threads);
  } catch (error) {
    throw error instanceof InputError ? new Refusal('invalid-input', `${path}: ${error.message}`) : error;
  }
}

/** Only the run tells which datasets there are. A wrong name keeps them all, so that its work is not lost. */
function keepDataset(result: Result, name: string): Result {
  const datasets = result.datasets.filter((dataset) => dataset.name === name);
  return datasets.length > 0 ? { ...result, datasets } : result;
}

async function print(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
  }
}

export async function run(path: string, { out, json, dataset, threads }: RunOptions): Promise<void> {
  const bytes = readBytes(path);
  const write = out === undefined ? undefined : (await import('./output-file.ts')).prepareOutput(out, path);
  const whole = await computeFile(path, bytes, threads);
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
