import type { Recipe } from '../../src-core/preparation/recipe.ts';
import { Examiner } from './examination.ts';

export interface WorkerRequest {
  /** Absent while it is the file of the request before. */
  readonly file?: { readonly bytes: Uint8Array; readonly name: string };
  readonly recipe: Recipe;
}

let examiner: Examiner;

addEventListener('message', async ({ data: { file, recipe } }: MessageEvent<WorkerRequest>) => {
  if (file) examiner = new Examiner(file.bytes, file.name);
  postMessage(await examiner.examine(recipe));
});
