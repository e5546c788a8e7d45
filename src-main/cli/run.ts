import { type Command, Option } from 'commander';
import { withDraws } from '../../src-core/study/draws.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import type { Shard } from '../../src-core/study/shards.ts';
import { MOST_SHARDS } from '../api/clusters.ts';
import { Refusal } from '../api/failure.ts';
import { isProjectName, MOST_DRAWS } from '../api/records.ts';
import { blaming, readStudyFile, wholeNumber } from './arguments.ts';
import { openCheckpoint } from './checkpoint.ts';
import { type Compute, computeHere, type Keeping, stoppedEarly } from './compute.ts';
import { defineDelivery, prepareDelivery } from './delivery.ts';
import { prepareFile } from './output-file.ts';
import type { ProjectRunOptions } from './run-project.ts';
import { computePart, parseShard } from './run-shard.ts';

interface RunOptions extends ProjectRunOptions {
  readonly threads?: number;
  readonly checkpoint?: string;
  readonly shard?: Shard;
  readonly on?: string;
  readonly shards?: number;
}

function refuse(problem: string): never {
  throw new Refusal('invalid-input', problem);
}

async function writePart(
  path: string,
  study: unknown,
  shard: Shard,
  { out, threads }: RunOptions,
): Promise<void> {
  const write = prepareFile(out ?? refuse('--shard needs --out, the file for its part.'), path);
  write([await blaming(path, () => computePart(study, shard, threads))]);
}

async function runFile(path: string, options: RunOptions, compute: Compute): Promise<void> {
  const { checkpoint, draws, shard } = options;
  if (options.all || options.study !== undefined)
    refuse(`--study and --all are for a .rephase file, which ${path} is not.`);
  if (options.continue) refuse('--continue is for a .rephase file. For a study file, use --checkpoint FILE.');
  const given = await readStudyFile(path);
  const study = draws ? await blaming(path, () => withDraws(given, draws)) : given;
  if (shard) return writePart(path, study, shard, options);
  const deliver = prepareDelivery(path, options);
  if (checkpoint) await blaming(path, () => estimateStudy(study));
  const keeping: Keeping = checkpoint ? await openCheckpoint(checkpoint, study, path) : { ledger: new Map() };
  const { result, isPartial } = await blaming(path, () => compute(study, keeping)).finally(keeping.save);
  await deliver(result);
  if (isPartial)
    throw stoppedEarly(
      checkpoint ? 'The same command carries on.' : 'A run with --checkpoint FILE can be continued.',
    );
}

async function run(path: string, options: RunOptions): Promise<void> {
  const { on, shards, threads } = options;
  if (shards && on === undefined) refuse('--shards goes with --on. For one part of many, use --shard I/N.');
  if (isProjectName(path) && (options.shard || options.checkpoint))
    refuse('--shard and --checkpoint are for a study file. "rephase export --study-file" writes one.');
  const runWith = isProjectName(path) ? (await import('./run-project.ts')).runProject : runFile;
  const here: Compute = (study, keeping) => computeHere(study, keeping, threads);
  if (on === undefined) return runWith(path, options, here);
  const { withCluster } = await import('./run-remote.ts');
  return withCluster(on, shards, here, (compute) => runWith(path, options, compute));
}

export function define(command: Command): void {
  const all = new Option('--all', 'compute every study of the project');
  const resume = new Option(
    '--continue [run]',
    "carry on from a project's run (default: the study's newest)",
  );
  const shard = new Option('--shard <I/N>', 'compute only part I of N into --out, for "merge"');
  const on = new Option('--on <cluster>', 'compute on a Slurm cluster, and wait for the result');
  defineDelivery(command)
    .argument('<study>', 'a study file (JSON), or a project (.rephase), which then keeps the run')
    .option('--study <name>', "the project's study, by name or id (default: the only one)")
    .addOption(all.conflicts(['study', 'out', 'json', 'dataset', 'circuits', 'continue', 'draws']))
    .option(
      '--threads <count>',
      'use at most this many processes (default: one per core)',
      wholeNumber(1, 1024),
    )
    .option(
      '--draws <count>',
      'take this many draws of disorder, or trajectories',
      wholeNumber(2, MOST_DRAWS),
    )
    .option('--checkpoint <file>', 'keep the work in this file as it goes, and carry on from what it holds')
    .addOption(resume)
    .addOption(shard.argParser(parseShard).conflicts(['json', 'dataset', 'checkpoint', 'on']))
    .addOption(on.conflicts(['checkpoint', 'continue']))
    .option(
      '--shards <count>',
      'with --on: cut the study into this many (default: by its estimate)',
      wholeNumber(1, MOST_SHARDS),
    )
    .action(run);
}
