import { expect, test } from 'vitest';
import { diagramName, generateDiagrams, parseDiagram } from '../../src-core/fields/diagrams.ts';
import { datasetOf } from '../support/measures.ts';
import { acting, dimer, gaussian, impulsive, natural, REPHASING } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const { model, expected } = reference('diagram-counts');
const cases = Object.entries(expected).flatMap(([signal, timings]) =>
  Object.entries(timings).flatMap(([timing, { count, list }]) =>
    Object.keys(count).map((limit) => ({ signal, timing, limit, count: count[limit], list: list?.[limit] })),
  ),
);

const fromOne = (name) => name.replace(/\d+/g, (pulse) => `${Number(pulse) + 1}`);

test.each(cases)('$signal, $timing, $limit manifolds: as UFSS', ({ signal, timing, limit, count, list }) => {
  const arrivals = model[signal].arrival_times[timing];
  const diagrams = generateDiagrams({
    interactions: model[signal].interactions,
    lowest: 0,
    highest: limit === 'unlimited' ? Infinity : Number(limit),
    canPrecede: (earlier, later) => arrivals[earlier] - 1 < arrivals[later] + 1,
  });
  const names = [...diagrams].map(diagramName).sort();
  expect(new Set(names).size).toBe(count);
  expect(names).toHaveLength(count);
  if (list) expect(names).toEqual(list.map(fromOne).sort());
});

test('a name reads back as its diagram', () => {
  expect(diagramName(parseDiagram('  Bu1  Ku12 Bd3 ', []))).toBe('Bu1 Ku12 Bd3');
});

test.each([
  ['time_ordered', gaussian(), [[40], [40]]],
  ['time_ordered', impulsive(), [[0], [0]]],
  ['first_two_overlap', gaussian(), [[0, 40], [40]]],
  [
    'all_overlap',
    gaussian(),
    [
      [0, 40],
      [0, 40],
    ],
  ],
])('a split by diagram lists those of %s', async (timing, pulse, delays) => {
  const experiment = {
    kind: 'polarization',
    pulses: acting(pulse, REPHASING),
    delays,
    t: [1],
    split: 'diagram',
  };
  const { axes } = await datasetOf(natural(dimer, experiment), 'PByDiagram');
  expect(axes[0].entries.toSorted()).toEqual(expected.rephasing_2d[timing].list[2].map(fromOne).sort());
});
