import { randomBytes } from 'node:crypto';
import type { Profile, Resources } from '../api/clusters.ts';
import { stagedFiles } from './batch.ts';
import { ClusterRun } from './cluster-run.ts';
import { Profiles } from './profiles.ts';
import { quote, runScript, writing } from './shell.ts';
import { arraySizeIn, NEEDS_SLURM, SHOW_LIMITS, submitting } from './slurm.ts';
import { type Submission, Submissions } from './submissions.ts';

export interface Order {
  readonly study: unknown;
  readonly name: string;
  readonly owner: string;
  readonly profile: Profile;
  readonly resources: Resources;
}

export function newId(): string {
  return `rephase-${randomBytes(6).toString('hex')}`;
}

/** The lines that enter the profile's folder, which is made if need be. */
export function entering({ folder }: Profile): string[] {
  const path = /^~(\/|$)/.test(folder) ? `"$HOME"${quote(folder.slice(1))}` : quote(folder);
  return [`mkdir -p -- ${path}`, `CDPATH= cd -- ${path}`];
}

/** The user's clusters, and the runs that have been sent to them. */
export class Clusters {
  readonly profiles: Profiles;
  readonly submissions: Submissions;
  /** The bundle that compute nodes run. */
  readonly enginePath: string;

  constructor(dataFolder: string, enginePath: string) {
    this.profiles = new Profiles(dataFolder);
    this.submissions = new Submissions(dataFolder);
    this.enginePath = enginePath;
  }

  /** Stages the files and submits every shard. If that fails, nothing is left in the queue. */
  async submit({ study, name, owner, profile, resources }: Order): Promise<ClusterRun> {
    const files = stagedFiles(study, profile, resources, this.enginePath);
    const site = String(await runScript(profile, [...entering(profile), 'pwd', NEEDS_SLURM, SHOW_LIMITS]));
    const id = newId();
    const folder = `${site.split('\n')[0]}/${id}`;
    const arraySize = arraySizeIn(site);
    const submission = { id, owner, name, submittedAt: Date.now(), profile, folder, arraySize, resources };
    // Recorded first, so that no job can be left without a record.
    this.submissions.save(submission);
    const run = this.follow(submission, study);
    const shards = Array.from({ length: resources.shards }, (_, index) => index + 1);
    try {
      await runScript(profile, [
        `mkdir ${quote(folder)}`,
        `cd ${quote(folder)}`,
        ...Object.entries(files).map(([file, contents]) => writing(file, contents)),
        ...submitting(submission, profile, shards),
      ]);
    } catch (error) {
      await run.discard().catch(() => undefined);
      throw error;
    }
    return run;
  }

  ownedBy(owner: string): Submission | undefined {
    return this.submissions.list().find((submission) => submission.owner === owner);
  }

  follow(submission: Submission, study: unknown): ClusterRun {
    return new ClusterRun(this, submission, study);
  }
}
