import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');
export const CLI_PATH = join(ROOT, 'dist', 'cli', 'rephase.js');
export const EXAMPLES_FOLDER = join(ROOT, 'assets', 'examples');

/** The script behind a package's command, to run with Node itself: npm's shims need a shell on Windows. */
export function commandScript(packageName: string, command: string): string {
  const manifestPath = createRequire(import.meta.url).resolve(`${packageName}/package.json`);
  const { bin } = JSON.parse(readFileSync(manifestPath, 'utf8')) as { bin: Record<string, string> };
  return join(dirname(manifestPath), bin[command]);
}
