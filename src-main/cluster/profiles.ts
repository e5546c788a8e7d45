import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { type Profile, profileSchema } from '../api/clusters.ts';
import { codeOf, Refusal } from '../api/failure.ts';
import { replaceFile } from '../project/replace-file.ts';

/** The user's clusters, in clusters.json of the data folder. */
export class Profiles {
  readonly #file: string;

  constructor(dataFolder: string) {
    this.#file = join(dataFolder, 'clusters.json');
  }

  list(): Profile[] {
    try {
      return z
        .array(profileSchema)
        .parse(JSON.parse(readFileSync(this.#file, 'utf8').replace(/^\uFEFF/, '')));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      const problem = error instanceof z.ZodError ? z.prettifyError(error) : String(error);
      throw new Refusal('invalid-input', `${this.#file} cannot be read. Mend or delete it. ${problem}`);
    }
  }

  find(name: string): Profile | undefined {
    return this.list().find((profile) => profile.name === name);
  }

  named(name: string): Profile {
    const profile = this.find(name);
    if (profile) return profile;
    const names = this.list().map((other) => `"${other.name}"`);
    const remedy = names.length > 0 ? `There is ${names.join(', ')}.` : 'Add one with "rephase cluster set".';
    throw new Refusal('invalid-input', `There is no cluster "${name}". ${remedy}`);
  }

  /** `replaces` names the profile that this one was before it was edited. */
  save(profile: Profile, replaces?: string): void {
    const others = this.list().filter(({ name }) => name !== replaces);
    if (others.some(({ name }) => name === profile.name))
      throw new Refusal(
        'invalid-input',
        `There is a cluster "${profile.name}" already. Choose another name.`,
      );
    this.#write([...others, profile].sort((a, b) => a.name.localeCompare(b.name)));
  }

  remove(name: string): void {
    this.named(name);
    this.#write(this.list().filter((profile) => profile.name !== name));
  }

  #write(profiles: readonly Profile[]): void {
    mkdirSync(dirname(this.#file), { recursive: true });
    replaceFile(this.#file, [JSON.stringify(profiles, null, 2)]);
  }
}
