import type { Result } from '../../src-core/data/result.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import type { RunSummary, Sight } from '../../src-main/api/records.ts';
import type { Client } from '../connection/client.ts';
import { coalesce } from './coalesce.ts';
import { glimpseOf, isBulky } from './glimpse.ts';
import { fingerprintOf, type Glimpse, isUpToDate, type OpenItem, type Shown } from './state.ts';

const PAUSE_MILLISECONDS = 250;

interface Request {
  readonly source: string;
  /** If only that is asked for. */
  readonly sight?: Sight;
  readonly result: Promise<Result>;
}

/** One open item's place in the store. After another item is opened, `read` gives undefined and `write` does nothing. */
export interface Slot {
  read(): OpenItem | undefined;
  write(change: Partial<OpenItem>): void;
  runs(): readonly RunSummary[];
  sight(): Sight | undefined;
  notify(error: unknown): void;
}

/** Keeps an open item's estimate and result in step with its source and its runs. */
export class Follower {
  readonly #call: Client;
  readonly #slot: Slot;
  #loadedRunId?: number;
  #newestRun?: Shown;
  #checkedSource?: string;
  #isTooSlow = false;
  /** The live result that has been asked for and not yet dealt with. */
  #request?: Request;
  /** Runs from the last glimpse until the whole result is due. */
  #pause?: ReturnType<typeof setTimeout>;

  /** Call after any change. */
  readonly update = coalesce(async () => {
    await this.#showNewestRun().catch(this.#slot.notify);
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
    this.#requestFor(open, source).result.catch(() => undefined);
  }

  #requestFor({ shown, glimpse }: OpenItem, source: string): Request {
    if (this.#request?.source === source) return this.#request;
    const wantsGlimpse = shown && isBulky(shown.result) && glimpse?.fingerprint !== fingerprintOf(source);
    const sight = wantsGlimpse ? this.#slot.sight() : undefined;
    this.#request = { source, sight, result: this.#call('study.preview', { source, sight }) };
    return this.#request;
  }

  #showGlimpse(glimpse: Glimpse): void {
    this.#slot.write({ glimpse });
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => {
      this.#pause = undefined;
      void this.update();
    }, PAUSE_MILLISECONDS);
  }

  async #showNewestRun(): Promise<void> {
    const id = this.#slot.runs().find((run) => run.status === 'finished')?.id;
    if (id === undefined) return;
    const isNew = id !== this.#loadedRunId;
    if (isNew) await this.#loadRun(id);
    const [open, shown] = [this.#slot.read(), this.#newestRun];
    if (!open || shown?.runId !== id || open.shown === shown) return;
    // The study may have moved on while the run was computed; a result that matches it stays. It may also come to
    // match the run only later, as when the run was extended.
    if (isUpToDate({ ...open, shown }) || (isNew && !isUpToDate(open))) this.#slot.write({ shown });
  }

  async #loadRun(id: number): Promise<void> {
    this.#loadedRunId = id;
    const [{ source }, result] = await Promise.all([
      this.#call('run.read', { id }),
      this.#call('run.result', { id }),
    ]);
    this.#newestRun = { result, fingerprint: fingerprintOf(source), runId: id };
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
    if (!open || source === undefined) return;
    if (!open.estimate?.isLive || isUpToDate({ ...open, source })) {
      // The rest of a glimpse would never come.
      if (open.glimpse) this.#slot.write({ glimpse: undefined });
      return;
    }
    const fingerprint = fingerprintOf(source);
    if (this.#pause && open.glimpse?.fingerprint === fingerprint) return;
    const awaitsFirstRun = !open.shown && this.#slot.runs().some((run) => run.status === 'running');
    if (awaitsFirstRun) return;
    try {
      const request = this.#requestFor(open, source);
      const shown = { result: await request.result, fingerprint };
      if (request.sight) this.#showGlimpse(glimpseOf(shown, request.sight, open.shown?.result));
      else this.#slot.write({ shown, glimpse: undefined });
    } catch (error) {
      const failure = toFailure(error);
      this.#isTooSlow = failure.code === 'too-slow';
      if (failure.code === 'invalid-input')
        return this.#slot.write({ estimate: undefined, problem: failure, glimpse: undefined });
      this.#slot.write({ estimate: { ...open.estimate, isLive: false }, glimpse: undefined });
      this.#slot.notify(error);
    }
  }
}
