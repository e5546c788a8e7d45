import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { profileSchema, resourcesSchema } from '../api/clusters.ts';
import { replaceFile } from '../project/replace-file.ts';

const submissionSchema = z.object({
  /** Names its jobs, and its folder on the cluster. */
  id: z.string().regex(/^rephase-[0-9a-f]+$/),
  /** Whose it is: see `ownerKey`. */
  owner: z.string(),
  name: z.string(),
  /** Milliseconds since 1970. */
  submittedAt: z.number(),
  /** As it was then, for when it has been renamed or removed. */
  profile: profileSchema,
  /** The whole path on the cluster. */
  folder: z.string(),
  /** The most tasks in one job array. */
  arraySize: z.int().positive(),
  resources: resourcesSchema,
});
export type Submission = z.infer<typeof submissionSchema>;

/** Ties a submission to a run or a study file without a path, so that a project may be moved meanwhile. */
export function ownerKey(...identity: readonly (string | number)[]): string {
  return createHash('sha256').update(JSON.stringify(identity)).digest('hex');
}

/** What has been sent to clusters and not yet collected. A project never says which machine to contact; these files do. */
export class Submissions {
  readonly #folder: string;

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'submissions');
  }

  list(): Submission[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : [];
    return names.filter((name) => name.endsWith('.json')).flatMap((name) => this.#read(name) ?? []);
  }

  save(submission: Submission): void {
    mkdirSync(this.#folder, { recursive: true });
    replaceFile(join(this.#folder, `${submission.id}.json`), [JSON.stringify(submission, null, 2)]);
  }

  remove({ id }: Submission): void {
    rmSync(join(this.#folder, `${id}.json`), { force: true });
  }

  #read(name: string): Submission | undefined {
    try {
      return submissionSchema.parse(JSON.parse(readFileSync(join(this.#folder, name), 'utf8')));
    } catch {
      // One damaged record must not hide the others.
      return undefined;
    }
  }
}
