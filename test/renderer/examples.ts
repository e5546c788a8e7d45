import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { EXAMPLES_FOLDER } from '../../scripts/paths.ts';
import type { Study } from '../../src-core/study/schema.ts';

export const EXAMPLE_NAMES = readdirSync(EXAMPLES_FOLDER)
  .filter((file) => file.endsWith('.json'))
  .map((file) => parse(file).name);

export function readExample(name: string): Study {
  return JSON.parse(readFileSync(join(EXAMPLES_FOLDER, `${name}.json`), 'utf8'));
}
