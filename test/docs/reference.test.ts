import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { EXAMPLES_FOLDER, ROOT } from '../../scripts/paths.ts';
import { anchorOf } from '../../scripts/reference/markdown.ts';
import { referencePages } from '../../scripts/reference/pages.ts';
import { runStudy } from '../../src-core/index.ts';
import { CHEAP_STUDY } from '../main/support/studies.ts';
import { PAGES, textOf } from './pages.ts';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```/gm, '');

test('the generated pages are what `npm run reference` would write', async () => {
  for (const [page, text] of Object.entries(await referencePages())) expect(textOf(page)).toBe(text);
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) => Array.from(proseOf(page).matchAll(/^#+ (.*)$/gm), ([, text]) => anchorOf(text));
  const broken = PAGES.flatMap((page) =>
    Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g))
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});

test('the shipped JSON Schema takes every example, and refuses a misspelt key', () => {
  const isStudy = new Ajv({ allowUnionTypes: true }).compile(
    readJson(join(ROOT, 'dist', 'study.schema.json')),
  );
  const refused = readdirSync(EXAMPLES_FOLDER).filter(
    (name) => !isStudy(readJson(join(EXAMPLES_FOLDER, name))),
  );
  expect(refused).toEqual([]);
  expect(isStudy({ ...CHEAP_STUDY, method: { tolerence: 0.01 } })).toBe(false);
});

test('a study may name its schema', async () => {
  const [named, plain] = [
    await runStudy({ $schema: 'study.schema.json', ...CHEAP_STUDY }),
    await runStudy(CHEAP_STUDY),
  ];
  expect(named.datasets).toEqual(plain.datasets);
});
