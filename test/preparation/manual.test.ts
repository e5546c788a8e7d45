import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readOptionsSchema } from '../../src-core/formats/read/options.ts';
import { prepareMeasurement, readMeasurement } from '../../src-core/index.ts';
import { stepSchema } from '../../src-core/preparation/schema.ts';

const fileAt = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url));
const page = fileAt('docs/data-files.md').toString();

test('the manual’s steps find what went into the simulated example', async () => {
  const [raw] = (await readMeasurement(fileAt('assets/measurements/simulated-transient.csv'))).datasets;
  expect(raw).toMatchObject({ quantity: 'absorbance-change', unit: 'mOD' });
  const { analyses, warnings } = prepareMeasurement(raw, JSON.parse(/```json\n([^`]*)```/.exec(page)![1]));
  const [fast, slow] = analyses.find(({ name }) => name === 'kinetics')!.re;
  expect([fast / 3, slow / 80]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  expect(warnings).toEqual([]);
});

test('the manual names every option, step and field', () => {
  const steps = stepSchema.options.flatMap(({ shape }) => [shape.kind.value, ...Object.keys(shape)]);
  const names = [...Object.keys(readOptionsSchema.shape), ...steps];
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
