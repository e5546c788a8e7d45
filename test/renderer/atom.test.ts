import { expect, test } from 'vitest';
import { OpenStudy } from '../../src-core/study/open.ts';
import { storeysOf } from '../../src-renderer/atom/layout.ts';
import { linksOf, withDecay, withField, withLevel, withoutItem } from '../../src-renderer/atom/scheme.ts';
import { valueAt, withValue } from '../../src-renderer/forms/places.ts';
import { readExample } from './examples.ts';

test('removing a level takes its arrows along, and renumbers levels and the probe', () => {
  const dephased = withValue(
    readExample('rydberg-sensor'),
    ['system', 'dephasing'],
    [
      { levels: [1, 2], rate: 1 },
      { levels: [2, 4], rate: 2 },
    ],
  );
  const study = withoutItem(withValue(dephased, ['experiment', 'probe'], 3), { list: 'levels', index: 0 });
  expect(linksOf(study)).toEqual(
    [0, 1].map((index) => ({ list: 'fields', index, from: index, to: index + 1 })),
  );
  expect(valueAt(study, ['system', 'dephasing'])).toEqual([{ levels: [1, 3], rate: 2 }]);
  expect(valueAt(study, ['experiment', 'probe'])).toBe(2);
});

test('what is drawn into a warm atom is valid, and stands on the right storey', () => {
  const study = withDecay(withField(withLevel(withLevel(readExample('rydberg-sensor'))), 4, 2), 3, 5);
  expect(() => new OpenStudy(study).point(0)).not.toThrow();
  expect(storeysOf(6, linksOf(study))).toEqual([0, 1, 2, 3, 1, 2]);
});
