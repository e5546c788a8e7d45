import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/paths.ts';

const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith('.md') ? `${folder}/${name}` : []));

/** From the root, the README first. */
export const PAGES = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/reference')];

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The code of a page that is marked as this language. */
export function blocksOf(page, language) {
  const blocks = [...textOf(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)];
  return blocks.filter(([, marked]) => marked === language).map(([, , code]) => code);
}
