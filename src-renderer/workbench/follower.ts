import type { Result } from '../../src-core/data/result.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import type { RunSummary } from '../../src-main/api/records.ts';
import type { Client } from '../connection/client.ts';
import { coalesce } from './coalesce.ts';
import { fingerprintOf, isUpToDate, type OpenItem } from './state.ts';

/** One open item's place in the store. After another item is opened, `read` gives undefined and `write` does nothing. */
export interface Slot {
  read(): OpenItem | undefined;
  write(change: Partial<OpenItem>): void;
  runs(): readonly RunSummary[];
  notify(error: unknown): void;
}

/** Keeps an open item's estimate and result in step with its source and its runs. */
export class Follower {
  readonly #call: Client;
  readonly #slot: Slot;
  #loadedRunId?: number;
  #checkedSource?: string;
  #isTooSlow = false;
  /** The live result that has been asked for and not yet dealt with. */
  #request?: { readonly source: string; readonly result: Promise<Result> };

  /** Call after any change. */
  readonly update = coalesce(async () => {
    await this.#loadNewestRun().catch(this.#slot.notify);
    await this.#check();
    await this.#preview();
    this.#request = undefined;
  });

  constructor(call: Client, slot: Slot) {
    this.#call = call;
    this.#slot = slot;
  }

  /** A study that was cheap most likely still is, so the engine may start while the window redraws and the edit is checked. */
  anticipate(source: string): void {
    const open = this.#slot.read();
    if (this.#request || !open?.shown || !open.estimate?.isLive || isUpToDate({ ...open, source })) return;
    // If the edit is faulty or dear, the check says so.
    this.#liveResultOf(source).catch(() => undefined);
  }

  #liveResultOf(source: string): Promise<Result> {
    if (this.#request?.source !== source)
      this.#request = { source, result: this.#call('study.preview', { source }) };
    return this.#request.result;
  }

  async #loadNewestRun(): Promise<void> {
    const id = this.#slot.runs().find((run) => run.status === 'finished')?.id;
    if (id === undefined || id === this.#loadedRunId) return;
    this.#loadedRunId = id;
    const [{ source }, result] = await Promise.all([
      this.#call('run.read', { id }),
      this.#call('run.result', { id }),
    ]);
    const shown = { result, fingerprint: fingerprintOf(source), runId: id };
    const open = this.#slot.read();
    // The study may have moved on while the run was computed; a result that matches it stays.
    if (open && (isUpToDate({ ...open, shown }) || !isUpToDate(open))) this.#slot.write({ shown });
  }

  async #check(): Promise<void> {
    const open = this.#slot.read();
    if (!open || open.runId || open.source === this.#checkedSource) return;
    this.#checkedSource = open.source;
    this.anticipate(open.source);
    try {
      const estimate = await this.#call('study.estimate', { source: open.source });
      this.#slot.write({
        estimate: { ...estimate, isLive: estimate.isLive && !this.#isTooSlow },
        problem: undefined,
      });
    } catch (error) {
      this.#slot.write({ estimate: undefined, problem: toFailure(error) });
    }
  }

  async #preview(): Promise<void> {
    const open = this.#slot.read();
    const source = this.#checkedSource;
    if (!open?.estimate?.isLive || source === undefined || isUpToDate({ ...open, source })) return;
    const awaitsFirstRun = !open.shown && this.#slot.runs().some((run) => run.status === 'running');
    if (awaitsFirstRun) return;
    try {
      const result = await this.#liveResultOf(source);
      this.#slot.write({ shown: { result, fingerprint: fingerprintOf(source) } });
    } catch (error) {
      const failure = toFailure(error);
      this.#isTooSlow = failure.code === 'too-slow';
      if (failure.code === 'invalid-input')
        return this.#slot.write({ estimate: undefined, problem: failure });
      this.#slot.write({ estimate: { ...open.estimate, isLive: false } });
      this.#slot.notify(error);
    }
  }
}
