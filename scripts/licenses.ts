import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';
import { ROOT } from './paths.ts';

function noticeOf(folder: string): string {
  const read = (name: string) => readFileSync(join(ROOT, folder, name), 'utf8');
  const { name, version } = JSON.parse(read('package.json')) as { name: string; version: string };
  const files = readdirSync(join(ROOT, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to go with it.`);
  return [`## ${name} ${version}`, ...files.map(read)].join('\n\n');
}

/** The licences of the packages in these bundles, which ask that their notices go with every copy. */
export function noticesFor(bundles: readonly Metafile[]): string {
  const inputs = bundles.flatMap((bundle) => Object.keys(bundle.inputs));
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return ['# Bundled packages', ...[...new Set(folders)].toSorted().map(noticeOf)].join('\n\n');
}
