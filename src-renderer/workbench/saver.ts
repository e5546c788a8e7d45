import type { Client } from '../connection/client.ts';
import { coalesce } from './coalesce.ts';

interface Edit {
  readonly id: number;
  readonly source: string;
  readonly gesture: string;
}

/** Takes edits to the project, in order. One that cannot be saved stays here and is tried again with the next. */
export class Saver {
  readonly #call: Client;
  #waiting: Edit[] = [];
  #isStuck = false;

  /** Resolves when every edit made so far is on disk. */
  readonly flush = coalesce(async () => {
    while (this.#waiting.length > 0) {
      const [edit] = this.#waiting;
      await this.#call('study.save', edit).catch((error: unknown) => {
        this.#isStuck = true;
        throw error;
      });
      this.#isStuck = false;
      this.#waiting = this.#waiting.filter((other) => other !== edit);
    }
  });

  constructor(call: Client) {
    this.#call = call;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  /** Of the edits of one gesture only the last need be saved, so a fast slider builds no queue. */
  add(edit: Edit): void {
    // An edit that the project will not take, such as an outsize one, must not hold up the one that mends it.
    if (this.#isStuck) this.#waiting = this.#waiting.filter(({ id }) => id !== edit.id);
    const last = this.#waiting.at(-1);
    if (last?.id === edit.id && last.gesture === edit.gesture) this.#waiting.pop();
    this.#waiting.push(edit);
  }

  waitingSource(id: number): string | undefined {
    return this.#waiting.filter((edit) => edit.id === id).at(-1)?.source;
  }

  /** Drops the edits of all other studies. */
  keepOnly(studies: readonly { readonly id: number }[]): void {
    this.#waiting = this.#waiting.filter((edit) => studies.some(({ id }) => id === edit.id));
  }
}
