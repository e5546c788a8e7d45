import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { guarded } from './faults.ts';
import { replaceFile } from './replace-file.ts';

const MOST_RECENT = 8;

/** Where Rephase keeps the user's own project and the list of recent ones. */
export function defaultDataFolder(): string {
  const { APPDATA, REPHASE_DATA, XDG_DATA_HOME } = process.env;
  if (REPHASE_DATA) return REPHASE_DATA;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Rephase');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Rephase');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'rephase');
}

/** The projects last opened, newest first. The list is a convenience, so trouble with its file is ignored. */
export class RecentProjects {
  readonly #folder: string;
  readonly #file: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#file = join(folder, 'recent.json');
  }

  /** Those that can be reached now. One on a drive that is not plugged in comes back with it. */
  list(): string[] {
    return this.#read().filter((path) => existsSync(path));
  }

  add(path: string): void {
    const paths = [path, ...this.#read().filter((other) => other !== path)].slice(0, MOST_RECENT);
    try {
      mkdirSync(this.#folder, { recursive: true });
      replaceFile(this.#file, [JSON.stringify(paths, null, 2)]);
    } catch {
      // See above.
    }
  }

  /** The path of a project in the data folder, which is made if need be. */
  ownProject(name = 'My project'): string {
    const path = join(this.#folder, `${name}.rephase`);
    guarded(path, () => mkdirSync(this.#folder, { recursive: true }));
    return path;
  }

  /** The same, with a number if the name is taken. */
  unusedProject(name = 'My project'): string {
    let path = this.ownProject(name);
    for (let copy = 2; existsSync(path); copy++) path = this.ownProject(`${name} (${copy})`);
    return path;
  }

  #read(): string[] {
    try {
      return z.array(z.string()).parse(JSON.parse(readFileSync(this.#file, 'utf8')));
    } catch {
      return [];
    }
  }
}
