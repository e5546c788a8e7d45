import * as z from 'zod';

export const MOST_SHARDS = 1_000_000;

const line = z
  .string()
  .trim()
  .max(1000, 'is too long.')
  .regex(/^\P{Cc}*$/u, 'must be one line.');
/** These stand unquoted in a batch script's #SBATCH lines. */
const slurmName = line.regex(/^[\w.,+:@/-]*$/, 'may hold only letters, digits and . , + : @ / - _');

function wholeNumber(least: number, most: number) {
  const error = `must be a whole number from ${least} to ${most}.`;
  return z.int(error).min(least, error).max(most, error);
}

/** How to reach a cluster and what to ask of it. It belongs to the user's settings, never to a project. */
export const profileSchema = z.strictObject({
  name: line.min(1, 'is needed.').max(60, 'is too long.'),
  /** What follows `ssh`. Empty where `sbatch` is on this computer. */
  host: line
    .regex(/^(\w[\w.@:%/-]*)?$/, 'must be a name such as cluster or me@login.example.org.')
    .default(''),
  /** In place of ~/.ssh/config. */
  sshConfig: line.default(''),
  /** Seen by the compute nodes. A relative one starts at home, or where the set-up lines leave off. */
  folder: line
    .min(1, 'is needed.')
    .regex(/^[^$]*$/, 'cannot hold a variable. Write cd "$SCRATCH" among the set-up lines instead.')
    .default('rephase-runs'),
  partition: slurmName.default(''),
  account: slurmName.default(''),
  qos: slurmName.default(''),
  /** The user's own shell lines, such as `module load nodejs`. */
  setup: z.string().max(20_000, 'is too long.').default(''),
  /** For each shard, in place of the estimate. */
  minutes: wholeNumber(1, 525_600).optional(),
  megabytes: wholeNumber(100, 1e7).optional(),
  mostShards: wholeNumber(1, MOST_SHARDS).default(200),
  /** The longest pause between looks at the queue. */
  pollSeconds: wholeNumber(1, 3600).default(60),
});
export type Profile = z.infer<typeof profileSchema>;

export const shardCountSchema = z.int().min(1).max(MOST_SHARDS);

/** What is asked of Slurm for a study: this many tasks, each of one core with this time and memory. */
export const resourcesSchema = z.object({ shards: shardCountSchema, minutes: z.int(), megabytes: z.int() });
export type Resources = z.infer<typeof resourcesSchema>;

export const offerSchema = resourcesSchema.extend({
  /** More shards than this would have nothing to do. */
  mostShards: z.number(),
  /** The estimate for one shard. */
  seconds: z.number(),
});
export type Offer = z.infer<typeof offerSchema>;

/** Where a run's shards are. */
export const queueStatusSchema = z.object({
  cluster: z.string(),
  shards: z.int(),
  done: z.int(),
  running: z.int(),
  waiting: z.int(),
  failed: z.int(),
  /** Why Slurm keeps shards waiting, in its own word. */
  reason: z.string().optional(),
  /** Why a shard failed, or why the cluster cannot be reached. */
  problem: z.string().optional(),
});
export type QueueStatus = z.infer<typeof queueStatusSchema>;

export function describeQueue({ shards, done, running, waiting, failed, reason }: QueueStatus): string {
  const counts = [
    `${done} of ${shards} shards done`,
    running > 0 && `${running} running`,
    waiting > 0 && `${waiting} waiting${reason ? ` (${reason})` : ''}`,
    failed > 0 && `${failed} failed`,
  ];
  return counts.filter(Boolean).join(', ');
}

/** One step of "Test this cluster". */
export const findingSchema = z.object({ step: z.string(), isGood: z.boolean(), detail: z.string() });
export type Finding = z.infer<typeof findingSchema>;
