import type { Result } from '../../src-core/data/result.ts';
import type { Frame } from '../../src-core/study/frame.ts';
import { coordinateStudy, type Executor } from '../../src-core/study/run.ts';
import { Refusal } from '../api/failure.ts';
import type { Sight } from '../api/records.ts';
import { estimateJob, PREVIEW_LIMIT_MILLISECONDS } from './sizing.ts';

function tooSlow(): Refusal {
  return new Refusal('too-slow', 'This study takes too long to recompute at every edit. Use Run.');
}

/** Computes the live results that follow an edit. */
export class Previewer {
  readonly #executor: Executor;
  /** The last whole result of which only one dataset was sent. The rest is asked for next. */
  #withheld?: { readonly key: string; readonly result: Result };

  constructor(executor: Executor) {
    this.#executor = executor;
  }

  async compute(study: unknown, sight?: Sight): Promise<Result> {
    const result = await this.#covering(study, sight);
    if (!sight) return result;
    const { datasets } = result;
    return { ...result, datasets: [datasets.find(({ name }) => name === sight.dataset) ?? datasets[0]] };
  }

  async #covering(study: unknown, sight?: Sight): Promise<Result> {
    const key = JSON.stringify(study);
    if (key === this.#withheld?.key) return this.#withheld.result;
    if (!estimateJob(study).isLive) throw tooSlow();
    const signal = AbortSignal.timeout(PREVIEW_LIMIT_MILLISECONDS);
    try {
      const frame = sight?.frame && (await this.#frame(study, sight.frame, signal));
      if (frame) return frame;
      const result = await coordinateStudy(study, this.#executor, { signal });
      if (sight) this.#withheld = { key, result };
      return result;
    } catch (error) {
      throw signal.aborted ? tooSlow() : error;
    }
  }

  async #frame(study: unknown, frame: Frame, signal: AbortSignal): Promise<Result | null> {
    return (await this.#executor.run({ kind: 'frame', study, frame }, () => {}, signal)) as Result | null;
  }
}
