import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { runStudy } from '../../src-core/index.ts';
import { studySchema } from '../../src-core/study/schema.ts';

const folder = new URL('../../docs/', import.meta.url);
const pageOf = (name) => readFileSync(new URL(name, folder), 'utf8');
const page = pageOf('study-format.md');
// The page on the study file, and those that it leads to.
const linked = readdirSync(folder).filter((name) => name.endsWith('.md') && page.includes(`](${name}`));
const reference = [page, ...linked.map(pageOf)].join('\n');

test('the study in the manual runs', async () => {
  const result = await runStudy(JSON.parse(/```json\n([^`]*)```/.exec(page)[1]));
  expect(result.datasets.map(({ name }) => name)).toEqual(['absorptive', 'rephasing', 'nonrephasing']);
  expect(result.warnings).toEqual([]);
});

test('the manual names every key of a study', () => {
  const keysIn = (node) =>
    typeof node === 'object' && node !== null
      ? [...Object.keys(node.properties ?? {}), ...Object.values(node).flatMap(keysIn)]
      : [];
  const keys = new Set(keysIn(z.toJSONSchema(studySchema, { io: 'input' })));
  expect(keys.size).toBeGreaterThan(70);
  expect([...keys].filter((key) => !new RegExp(`\\b${key}\\b`).test(reference))).toEqual([]);
});
