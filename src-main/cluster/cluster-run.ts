import { setTimeout as pause } from 'node:timers/promises';
import { InputError } from '../../src-core/data/input-error.ts';
import { decodePart, type Part, VersionError } from '../../src-core/formats/parts.ts';
import { absorb, identityOf, type Ledger } from '../../src-core/study/ledger.ts';
import type { Profile, QueueStatus } from '../api/clusters.ts';
import { toFailure } from '../api/failure.ts';
import { batchScript, SCRIPT_NAME } from './batch.ts';
import type { Profiles } from './profiles.ts';
import { quote, runScript, writing } from './shell.ts';
import { cancelling, logOf, readSurvey, shortagesIn, submitting, type Survey, surveying } from './slurm.ts';
import type { Submission, Submissions } from './submissions.ts';

/** The pause between looks at the queue grows from this to the profile's. */
const FIRST_PAUSE_SECONDS = 3;
const PAUSE_GROWTH = 1.5;
/** Parts are fetched over one connection until they add up to this. */
const BATCH_BYTES = 2 ** 26;
const MOST_LOGS_READ = 50;

export interface Stores {
  readonly profiles: Profiles;
  readonly submissions: Submissions;
}

/** One study's shards on a cluster. All that it knows it learns anew from there, so it can start over at any time. */
export class ClusterRun {
  /** The work of the parts that have been fetched. */
  readonly ledger: Ledger = new Map();
  readonly #stores: Stores;
  readonly #study: unknown;
  readonly #fetched = new Set<number>();
  #submission: Submission;
  #survey?: Survey;
  /** Neither queued nor done at the last look. A shared disk may lag, so they have failed only if that lasts. */
  #missing = new Set<number>();
  #failed: number[] = [];
  #failure?: string;
  #trouble?: string;
  #pauseSeconds = FIRST_PAUSE_SECONDS;
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(stores: Stores, submission: Submission, study: unknown) {
    this.#stores = stores;
    this.#submission = submission;
    this.#study = study;
  }

  get id(): string {
    return this.#submission.id;
  }

  get status(): QueueStatus {
    const { profile, resources } = this.#submission;
    const { shards } = resources;
    const [done, failed, running] = [this.#fetched.size, this.#failed.length, this.#running.length];
    const waiting = shards - done - failed - running;
    const problem = this.#trouble ?? (failed > 0 ? this.#failure : undefined);
    return {
      cluster: profile.name,
      shards,
      done,
      running,
      waiting,
      failed,
      reason: this.#survey?.reason,
      problem,
    };
  }

  get fraction(): number {
    const begun = this.#running.reduce((sum, shard) => sum + (this.#survey?.progress.get(shard) ?? 0), 0);
    return (this.#fetched.size + begun) / this.#submission.resources.shards;
  }

  get #running(): number[] {
    return [...(this.#survey?.running ?? [])].filter((shard) => !this.#fetched.has(shard));
  }

  handTo(owner: string): void {
    this.#update({ owner });
  }

  /** Resolves once every part is in the ledger. A cluster that cannot be reached is simply tried again. */
  async collect(signal: AbortSignal, onChange: () => void): Promise<void> {
    for (;;) {
      try {
        await this.#inTurn(() => this.#look(signal));
        this.#trouble = undefined;
      } catch (error) {
        signal.throwIfAborted();
        if (error instanceof InputError) throw error;
        this.#trouble = toFailure(error).message;
      }
      onChange();
      if (this.#fetched.size === this.#submission.resources.shards) return;
      await pause(1000 * Math.min(this.#pauseSeconds, this.#submission.profile.pollSeconds), undefined, {
        signal,
      });
      this.#pauseSeconds *= PAUSE_GROWTH;
    }
  }

  /** Submits the shards that are neither queued nor done, with twice the time or memory if that ran out. */
  resubmit(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#look();
      const shards = [...this.#missing];
      if (shards.length === 0) return;
      const profile = this.#profile();
      const lacked = shortagesIn(await this.#readLogs(shards));
      const { minutes, megabytes, ...rest } = this.#submission.resources;
      const resources = {
        ...rest,
        minutes: profile.minutes ?? (lacked.time ? 2 : 1) * minutes,
        megabytes: profile.megabytes ?? (lacked.memory ? 2 : 1) * megabytes,
      };
      const script = writing(SCRIPT_NAME, batchScript(profile, resources));
      await this.#inFolder([script, ...submitting({ ...this.#submission, resources }, profile, shards)]);
      this.#update({ resources });
      [this.#missing, this.#failed, this.#pauseSeconds] = [new Set(), [], FIRST_PAUSE_SECONDS];
    });
  }

  /** Cancels what is left, and removes the run's folder from the cluster. */
  discard(): Promise<void> {
    return this.#inTurn(async () => {
      const { id, folder } = this.#submission;
      // A task that is still dying may write into the folder while it is being removed.
      const remove = `rm -rf -- ${quote(folder)}`;
      const removal = folder.endsWith(`/${id}`) ? [`${remove} || { sleep 3; ${remove}; }`] : [];
      await runScript(this.#profile(), [...cancelling(this.#submission), ...removal]);
      this.#stores.submissions.remove(this.#submission);
    });
  }

  /** The profile as it now stands, so that mending it helps a run that is under way. */
  #profile(): Profile {
    const { profile } = this.#submission;
    return this.#stores.profiles.find(profile.name) ?? profile;
  }

  #update(change: Partial<Submission>): void {
    this.#submission = { ...this.#submission, ...change };
    this.#stores.submissions.save(this.#submission);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.#lastTurn.then(work);
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  #inFolder(lines: readonly string[], signal?: AbortSignal): Promise<Buffer> {
    return runScript(this.#profile(), [`cd ${quote(this.#submission.folder)}`, ...lines], signal);
  }

  async #readLogs(shards: readonly number[], signal?: AbortSignal): Promise<string> {
    const logs = shards.slice(0, MOST_LOGS_READ).map((shard) => logOf(this.#submission, shard));
    return String(await this.#inFolder([`tail -q -c 600 ${logs.join(' ')} 2> /dev/null || true`], signal));
  }

  async #look(signal?: AbortSignal): Promise<void> {
    const survey = readSurvey(String(await runScript(this.#profile(), surveying(this.#submission), signal)));
    const all = Array.from({ length: this.#submission.resources.shards }, (_, index) => index + 1);
    const isWanted = (shard: number) => !this.#fetched.has(shard);
    await this.#fetch(
      all.filter((shard) => isWanted(shard) && survey.parts.has(shard)),
      survey,
      signal,
    );
    const missing = all.filter(
      (shard) => isWanted(shard) && !survey.running.has(shard) && !survey.waiting.has(shard),
    );
    const failed = missing.filter((shard) => this.#missing.has(shard));
    if (failed.length > 0 && failed[0] !== this.#failed[0]) {
      const log = (await this.#readLogs([failed[0]], signal)).trim();
      this.#failure = `Shard ${failed[0]}: ${log || 'it ended without a word, or never started.'}`;
    }
    [this.#survey, this.#missing, this.#failed] = [survey, new Set(missing), failed];
  }

  async #fetch(shards: readonly number[], { parts }: Survey, signal?: AbortSignal): Promise<void> {
    for (let next = 0; next < shards.length;) {
      const batch: number[] = [];
      for (let bytes = 0; next < shards.length && bytes < BATCH_BYTES; next++) {
        batch.push(shards[next]);
        bytes += parts.get(shards[next])!;
      }
      let rest = await this.#inFolder(
        batch.map((shard) => `cat part-${shard}`),
        signal,
      );
      for (const shard of batch) {
        // A damaged part is put aside, which makes its shard a failed one.
        const aside = [
          `mv part-${shard} damaged-${shard}`,
          `echo Its part was damaged. > ${logOf(this.#submission, shard)}`,
        ];
        if (!this.#take(shard, rest.subarray(0, parts.get(shard)))) await this.#inFolder(aside, signal);
        rest = rest.subarray(parts.get(shard));
      }
    }
  }

  #take(shard: number, bytes: Uint8Array): boolean {
    let part: Part;
    try {
      part = decodePart(bytes);
    } catch (error) {
      // Parts of the version that submitted them are whole, and that version can still merge them.
      if (error instanceof VersionError)
        throw new InputError([], `${this.#submission.folder}/part-${shard}: ${error.message}`);
      return false;
    }
    if (part.shard?.index !== shard || identityOf(part.study) !== identityOf(this.#study)) return false;
    absorb(this.ledger, part.ledger);
    this.#fetched.add(shard);
    return true;
  }
}
