import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../scripts/paths.ts';
import type { ReadOptions } from '../../../src-core/formats/read/options.ts';
import { readMeasurement } from '../../../src-core/formats/read/read.ts';

/** Other people's instrument files, which are not part of the project. */
const FOLDER = join(ROOT, '..', 'shared', 'lab-files');

export const HAS_LAB_FILES = existsSync(join(FOLDER, 'manifest.json'));
if (!HAS_LAB_FILES) console.warn(`Skipping the tests on real instrument files: ${FOLDER} is absent.`);

export function labBytes(name: string): Uint8Array {
  return readFileSync(join(FOLDER, name));
}

export function readLabFile(name: string, options?: ReadOptions) {
  return readMeasurement(labBytes(name), name, options);
}
