/** The lines that ask things of Slurm, and the reading of its answers. Nothing here needs accounting. */
import { groupedBy } from '../../src-core/data/collections.ts';
import type { Profile } from '../api/clusters.ts';
import { Refusal } from '../api/failure.ts';
import { requestOptions, SCRIPT_NAME } from './batch.ts';
import { quote } from './shell.ts';
import type { Submission } from './submissions.ts';

/** Slurm's own default, for a site that hides its configuration. */
const DEFAULT_MAX_ARRAY_SIZE = 1001;
/** A state that is not among these may still lead to a part. */
const ENDED = new Set(
  'BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED REVOKED TIMEOUT'.split(
    ' ',
  ),
);
const STARTED = new Set(['RUNNING', 'CONFIGURING', 'COMPLETING', 'STAGE_OUT']);
/** Reasons for waiting that only mean "not yet". */
const USUAL_REASONS = new Set(['None', 'Priority', 'Resources']);

/** The user's own defaults would hide jobs from squeue and scancel, or make sbatch wait. */
const PLAIN_COMMANDS = 'unset "${!SQUEUE_@}" "${!SCANCEL_@}" SBATCH_WAIT';
const OF_USER = '--user="$(id -un)"';

export const NEEDS_SLURM = `command -v sbatch > /dev/null || { echo 'There is no sbatch. Name a login node as the host, or load Slurm in the set-up lines.' >&2; exit 1; }`;
export const SHOW_LIMITS = `scontrol show config 2> /dev/null | grep -E '^(MaxArraySize|SchedulerParameters) ' || true`;

/** The most tasks in an array whose indices start at 1. The highest index allowed is MaxArraySize − 1. */
export function arraySizeIn(configuration: string): number {
  const indices = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  const size = Math.min(indices - 1, Number(/\bmax_array_tasks=(\d+)/.exec(configuration)?.[1] ?? Infinity));
  if (size >= 1) return size;
  throw new Refusal('failed', `This cluster allows no job arrays: its MaxArraySize is ${indices}.`);
}

/** A shard is task `shard − offset` of an array, whose name ends in the offset. */
function offsetOf({ arraySize }: Submission, shard: number): number {
  return arraySize * Math.floor((shard - 1) / arraySize);
}

function jobNames({ id, arraySize, resources }: Submission): string[] {
  return Array.from(
    { length: Math.ceil(resources.shards / arraySize) },
    (_, array) => `${id}-${array * arraySize}`,
  );
}

export function logOf(submission: Submission, shard: number): string {
  const offset = offsetOf(submission, shard);
  return `log-${offset}-${shard - offset}.txt`;
}

/** Ascending numbers as "1-3,7". */
export function asRanges(numbers: readonly number[]): string {
  const runs = groupedBy(numbers.entries(), ([place, number]) => number - place);
  return Array.from(runs.values(), (run) =>
    run.length > 1 ? `${run[0][1]}-${run.at(-1)![1]}` : run[0][1],
  ).join();
}

/** Options on the command line outrank both SBATCH_ variables and the script's own. */
export function submitting(submission: Submission, profile: Profile, shards: readonly number[]): string[] {
  const arrays = groupedBy(shards, (shard) => offsetOf(submission, shard));
  const commands = Array.from(arrays, ([offset, members]) => {
    const options = [
      `--job-name=${submission.id}-${offset}`,
      `--array=${asRanges(members.map((shard) => shard - offset))}`,
      `--output=log-${offset}-%a.txt`,
      '--open-mode=truncate',
      ...requestOptions(profile, submission.resources),
    ];
    return `sbatch ${options.map(quote).join(' ')} ${SCRIPT_NAME} ${offset}`;
  });
  return [PLAIN_COMMANDS, ...commands];
}

/** By name: an id that Slurm has forgotten would be an error, and a name is known even if sbatch's answer was lost. */
export function cancelling(submission: Submission): string[] {
  return [PLAIN_COMMANDS, ...jobNames(submission).map((name) => `scancel ${OF_USER} --name=${name}`)];
}

/** The queue is read before the folder, so that a shard that ends in between is seen in one of them. */
export function surveying(submission: Submission): string[] {
  const selection = `--all --states=all ${OF_USER} --name=${jobNames(submission).join()}`;
  return [
    PLAIN_COMMANDS,
    `squeue --noheader --array ${selection} --format='task %j %K %T %r'`,
    `cd ${quote(submission.folder)}`,
    `find . -name 'part-*' -printf '%f %s\\n' 2> /dev/null || true`,
    `find . -name 'progress-*' -exec grep -H . {} + 2> /dev/null || true`,
  ];
}

export interface Survey {
  readonly running: ReadonlySet<number>;
  readonly waiting: ReadonlySet<number>;
  readonly reason?: string;
  /** The bytes of each finished part, by shard. */
  readonly parts: ReadonlyMap<number, number>;
  readonly progress: ReadonlyMap<number, number>;
}

export function readSurvey(text: string): Survey {
  const tasks = Array.from(
    text.matchAll(/^task \S+-(\d+) (\d+) (\S+) (.*)$/gm),
    ([, offset, index, state, reason]) => ({
      shard: Number(offset) + Number(index),
      state,
      reason,
    }),
  );
  const waiting = tasks.filter(({ state }) => !ENDED.has(state) && !STARTED.has(state));
  const numbered = (pattern: RegExp) =>
    new Map(Array.from(text.matchAll(pattern), ([, shard, value]) => [Number(shard), Number(value)]));
  return {
    running: new Set(tasks.filter(({ state }) => STARTED.has(state)).map(({ shard }) => shard)),
    waiting: new Set(waiting.map(({ shard }) => shard)),
    reason: waiting.find(({ reason }) => !USUAL_REASONS.has(reason))?.reason,
    parts: numbered(/^part-(\d+) (\d+)$/gm),
    progress: numbered(/^\.\/progress-(\d+):(\d\.\d+)$/gm),
  };
}

/** What a shard ran out of, from what Slurm writes into its log. */
export function shortagesIn(logs: string): { time: boolean; memory: boolean } {
  return { time: /DUE TO TIME LIMIT/.test(logs), memory: /oom.kill|out.of.memory|memory limit/i.test(logs) };
}
