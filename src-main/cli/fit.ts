import { dirname, extname, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { refuse } from '../../src-core/data/analysis/axes.ts';
import { estimateFit } from '../../src-core/fit/estimate.ts';
import type { Earlier } from '../../src-core/fit/fitter.ts';
import { type OpenFit, openFit } from '../../src-core/fit/open.ts';
import { proposeFit } from '../../src-core/fit/propose.ts';
import { fitReport } from '../../src-core/fit/report.ts';
import { earlierSchema } from '../../src-core/fit/result-schema.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { coordinateFit, type FitOptions } from '../../src-core/fit/run.ts';
import type { Fit } from '../../src-core/fit/schema.ts';
import { computeFitPart, joinFitParts } from '../../src-core/fit/shards.ts';
import {
  correlationRows,
  describeEffort,
  describeQuality,
  describeTarget,
  parameterRows,
} from '../../src-core/fit/wording.ts';
import { encodeJson } from '../../src-core/formats/json.ts';
import { formatNumber } from '../../src-core/formats/plot/labels.ts';
import { readMeasurement } from '../../src-core/formats/read/read.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { type Executor, thisThread } from '../../src-core/study/dispatcher.ts';
import type { Shard } from '../../src-core/study/shards.ts';
import { Refusal } from '../api/failure.ts';
import { childProcessSpawner } from '../jobs/child-process.ts';
import { WorkerPool } from '../jobs/pool.ts';
import { workersFor } from '../jobs/sizing.ts';
import { blaming, readBytes, readStudyFile, wholeNumber } from './arguments.ts';
import { WORKER_ENTRY } from './bundle-paths.ts';
import { stoppedEarly, untilInterrupted } from './compute.ts';
import { prepareFile, prepareOutput } from './output-file.ts';
import { plain, print } from './print.ts';
import { createStatusLine } from './progress-bar.ts';
import { parseShard } from './run-shard.ts';

/** Below this, starting and warming up workers costs more than they save. */
const WORTH_WORKERS_SECONDS = 2;

interface Flags {
  readonly json?: boolean;
  readonly out?: string;
  readonly threads?: number;
  readonly profile?: boolean;
  readonly from?: string;
  readonly shard?: Shard;
  readonly merge?: string[];
  readonly propose?: boolean;
}

function aligned(rows: readonly string[][]): string[] {
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column].length));
  const lines = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
  return lines.length > 0 ? [...lines, ''] : [];
}

function summarize(result: FitResult): string {
  const targets = result.targets.map((target) => `${target.name}: ${describeTarget(target)}`);
  const tables = [parameterRows(result), correlationRows(result)].flatMap(aligned);
  return `${[...tables, ...targets, describeQuality(result), describeEffort(result)].join('\n')}\n`;
}

async function computing<Value>(
  fit: OpenFit,
  threads: number | undefined,
  work: (executor: Executor, options: FitOptions) => Promise<Value>,
): Promise<Value> {
  const { seconds, bytes } = estimateFit(fit);
  const isLong = seconds >= WORTH_WORKERS_SECONDS;
  const pool = isLong
    ? new WorkerPool(childProcessSpawner(WORKER_ENTRY), workersFor(bytes, threads))
    : undefined;
  const line = createStatusLine();
  const onInterim = ({ evaluations, reducedChiSquared }: FitResult, stage: string) =>
    line.update(
      () => `${stage}: reduced χ² ${formatNumber(reducedChiSquared, 5)} after ${evaluations} computations`,
    );
  try {
    return await untilInterrupted((stop) => work(pool ?? thisThread(), { stop, onInterim }));
  } finally {
    pool?.close();
    line.clear();
  }
}

async function earlierOf(fit: OpenFit, { from, merge }: Flags): Promise<Earlier | undefined> {
  const textOf = (name: string) => new TextDecoder().decode(readBytes(name));
  if (merge)
    return joinFitParts(
      fit,
      merge.map((name) => ({ name, text: textOf(name) })),
    );
  if (from === undefined) return undefined;
  const { data } = earlierSchema.safeParse(await readStudyFile(from));
  return data ?? refuse(`${from} is not the result of a fit. Write one with --out RESULT.json.`);
}

function prepareWriter(out: string, inputs: readonly string[], fit: Fit): (result: FitResult) => void {
  const extension = extname(out).toLowerCase();
  if (!['.json', '.csv', '.npz', '.html'].includes(extension))
    refuse(`--out ${out}: the name must end in one of .json, .csv, .npz, .html.`);
  if (extension !== '.html') return prepareOutput(out, inputs);
  const write = prepareFile(out, inputs);
  return (result) => write([fitReport(result, fit)]);
}

async function propose(path: string): Promise<void> {
  const { datasets, main } = await readMeasurement(readBytes(path), path);
  const { study, parameters } = proposeFit(datasets.find(({ name }) => name === main) ?? datasets[0]);
  const { parameters: _same, ...model } = study;
  await print([formatStudyText({ format: 1, parameters, targets: [{ file: path, study: model }] })]);
}

/** The fit with the files that it names, which are found from its own folder. */
async function openFile(path: string, profile?: boolean) {
  const given = (await readStudyFile(path)) as Fit;
  const inputs = [path];
  const readFile = (name: string) => {
    inputs.push(resolve(dirname(path), name));
    return readBytes(inputs.at(-1)!);
  };
  const written = profile ? { ...given, profile } : given;
  return { written, inputs, opened: await blaming(path, () => openFit(written, readFile)) };
}

async function fitFile(path: string, flags: Flags): Promise<void> {
  const { out, json, shard, threads } = flags;
  if (flags.propose) return blaming(path, () => propose(path));
  const { written, inputs, opened } = await openFile(path, flags.profile);
  const compute = <Value>(work: (executor: Executor, options: FitOptions) => Promise<Value>) =>
    blaming(path, () => computing(opened, threads, work));
  if (shard) {
    if (out === undefined) throw new Refusal('invalid-input', '--shard needs --out, the file for its part.');
    const writePart = prepareFile(out, inputs);
    return writePart([
      await compute((executor, options) => computeFitPart(opened, shard, executor, options)),
    ]);
  }
  const from = await earlierOf(opened, flags);
  const write =
    out === undefined ? undefined : prepareWriter(out, [...inputs, ...(flags.merge ?? [])], written);
  const result = await compute((executor, options) => coordinateFit(opened, executor, { ...options, from }));
  for (const warning of result.warnings) console.error(plain(`warning: ${warning}`));
  write?.(result);
  await print(json ? encodeJson(result) : [plain(summarize(result))]);
  if (result.status === 'stopped')
    throw stoppedEarly('Given a result from --out RESULT.json, --from carries on.');
}

export function define(command: Command): void {
  const shard = new Option('--shard <I/N>', 'compute only part I of N of the starts into --out');
  const merge = new Option('--merge <parts...>', 'finish from the parts that --shard wrote');
  const proposal = new Option('--propose', 'take the file as a spectrum, and print a fit file for it');
  command
    .argument('<fit>', 'a fit file (JSON)')
    .option('--json', 'print the result as JSON')
    .option('--out <file>', 'write the result as .json, .csv or .npz, or a report as .html')
    .option('--profile', 'add a profile-likelihood interval for every varied parameter')
    .option('--from <result>', 'carry on from the result of an earlier fit (JSON)')
    .option(
      '--threads <count>',
      'use at most this many processes (default: one per core)',
      wholeNumber(1, 1024),
    )
    .addOption(shard.argParser(parseShard).conflicts(['json', 'from', 'merge']))
    .addOption(merge.conflicts('from'))
    .addOption(proposal.conflicts(['out', 'profile', 'from', 'shard', 'merge']))
    .action(fitFile);
}
