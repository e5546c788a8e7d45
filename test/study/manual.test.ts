import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { runStudy } from '../../src-core/index.ts';
import { studySchema } from '../../src-core/study/schema.ts';

const page = readFileSync(new URL('../../docs/study-format.md', import.meta.url), 'utf8');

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
  expect([...keys].filter((key) => !new RegExp(`\\b${key}\\b`).test(page))).toEqual([]);
});
