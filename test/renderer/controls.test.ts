import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES_FOLDER, ROOT } from '../../scripts/paths.ts';
import { viewFor } from '../../src-renderer/result/view-choices.ts';
import { readValue, sliderRange } from '../../src-renderer/study/parameter-values.ts';
import { axisOf, datasetOf, evenAxis } from '../formats/samples.ts';

test('a slider keeps to the bounds that a parameter has, and makes up those that it lacks', () => {
  expect(sliderRange(-80, -300, 0)).toEqual({ min: -300, max: 0, step: 2 });
  expect(sliderRange(0.02)).toEqual({ min: 0, max: 0.04, step: 0.0002 });
  expect(sliderRange(0)).toMatchObject({ min: -1, max: 1 });
  expect(sliderRange(15, 5)).toMatchObject({ min: 5, max: 30 });
});

test('a field gives a number where it can, and otherwise leaves the text to the engine', () => {
  expect([' 1e3 ', '−80', '1,5', '2 * J', 'Infinity'].map(readValue)).toEqual([
    1000,
    -80,
    '1,5',
    '2 * J',
    'Infinity',
  ]);
});

test('choices carry over to another dataset only as far as they fit it', () => {
  const dataset = datasetOf('S', [axisOf('T', [0]), evenAxis('x', 0, 1, 20)], () => 1);
  const view = viewFor(dataset, { kind: 'map', part: 'imaginary', along: 'gone', indices: { T: 5, x: 3 } });
  expect(view).toMatchObject({ kind: 'lines', part: 'real', along: 1, indices: [0, 3] });
});

test('every example has its picture; if not, run "npm run pictures"', () => {
  const stems = (folder: string) => readdirSync(folder).map((name) => parse(name).name);
  expect(stems(join(ROOT, 'src-renderer', 'gallery', 'pictures'))).toEqual(stems(EXAMPLES_FOLDER));
});
