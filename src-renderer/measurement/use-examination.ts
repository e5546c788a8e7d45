/** Reading a large file or fitting lifetimes takes seconds, so it happens in a worker that can be stopped. */
import { useEffect, useMemo, useState } from 'react';
import type { Recipe } from '../../src-core/preparation/recipe.ts';
import type { Examination } from './examination.ts';
import type { WorkerRequest } from './worker.ts';

export type MeasuredFile = NonNullable<WorkerRequest['file']>;

/** One file's worker. It answers one recipe at a time, and skips those that a later one has overtaken. */
export class FileWorker {
  readonly #file: MeasuredFile;
  #worker?: Worker;
  #queue: Promise<unknown> = Promise.resolve();
  #latest?: Recipe;

  constructor(file: MeasuredFile) {
    this.#file = file;
  }

  /** Undefined if it was overtaken. */
  examine(recipe: Recipe): Promise<Examination | undefined> {
    this.#latest = recipe;
    const answer = this.#queue.then(() => (this.#latest === recipe ? this.#ask(recipe) : undefined));
    this.#queue = answer;
    return answer;
  }

  /** Frees its memory; a later request starts it again. */
  stop(): void {
    this.#worker?.terminate();
    this.#worker = this.#latest = undefined;
    this.#queue = Promise.resolve();
  }

  #ask(recipe: Recipe): Promise<Examination> {
    const request: WorkerRequest = { recipe, file: this.#worker ? undefined : this.#file };
    const worker = (this.#worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }));
    return new Promise((resolve) => {
      worker.onmessage = ({ data }: MessageEvent<Examination>) => resolve(data);
      worker.onerror = () => {
        this.stop();
        resolve({ problem: 'The file could not be read. It may be too large for the memory.' });
      };
      worker.postMessage(request);
    });
  }
}

export function useFileWorker(file: MeasuredFile): FileWorker {
  const worker = useMemo(() => new FileWorker(file), [file]);
  useEffect(() => () => worker.stop(), [worker]);
  return worker;
}

/** The last answer, which stays while the next is worked out. */
export function useExamination(
  worker: FileWorker,
  recipe: Recipe,
): Examination & { readonly isBusy: boolean } {
  const [last, setLast] = useState<{ readonly recipe: Recipe; readonly examination: Examination }>();
  useEffect(() => {
    void worker.examine(recipe).then((examination) => examination && setLast({ recipe, examination }));
  }, [worker, recipe]);
  return { ...last?.examination, isBusy: last?.recipe !== recipe };
}
