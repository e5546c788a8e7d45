import { formatBytes } from '../../src-core/formats/quantities.ts';
import { decodeStudyFile } from '../../src-core/formats/study-text.ts';
import { LONGEST_SOURCE } from '../../src-main/api/records.ts';
import { parseDraft } from './state.ts';
import type { Workbench } from './workbench.ts';

/** Refuses a file that is too large before reading it. */
export async function bytesOf(file: File, mostBytes: number): Promise<Uint8Array> {
  if (file.size <= mostBytes) return new Uint8Array(await file.arrayBuffer());
  throw new Error(`It takes ${formatBytes(file.size)}, and the limit is ${formatBytes(mostBytes)}.`);
}

/** A fit file becomes a fit. A study with faults is taken too, so that they can be seen and mended in the editor. */
export async function importStudy(file: File, workbench: Workbench): Promise<void> {
  const source = decodeStudyFile(await bytesOf(file, LONGEST_SOURCE)).replace(/\r\n?/g, '\n');
  const name = file.name.replace(/\.json$/i, '');
  const draft = parseDraft(source);
  if (draft && 'targets' in draft)
    await (await import('../fit/creation.ts')).importFit(workbench, draft, name);
  else await workbench.addStudy(source, name);
}
