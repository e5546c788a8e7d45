import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aggregateFromShape, excitonsOf } from '../../src-core/index.ts';
import { sparingFormulas } from '../../src-renderer/aggregate/edits/edit.ts';
import { withDipolesTurned, withSitesMoved } from '../../src-renderer/aggregate/edits/geometry.ts';
import {
  withAggregateAdded,
  withAggregateReplaced,
  withoutSites,
  withSiteAdded,
} from '../../src-renderer/aggregate/edits/membership.ts';
import { analyse } from '../../src-renderer/aggregate/excitons/analysis.ts';
import { readModel } from '../../src-renderer/aggregate/model.ts';
import {
  axesOf,
  fitted,
  markAt,
  marksOf,
  sceneOf,
  shiftOf,
} from '../../src-renderer/aggregate/scene/camera.ts';

const studyOf = (system, experiment = { kind: 'absorption' }) => ({
  parameters: { d: 8, angle: 30, n2x: 1 },
  system: { kind: 'aggregate', ...system },
  experiment,
});
const BATH = { kind: 'drude', reorganization: 30, correlationTime: 50 };
const TRIMER = studyOf(
  {
    sites: [{ energy: 1 }, { energy: 2 }, { energy: 3 }],
    couplings: [
      { sites: [1, 2], value: 12 },
      { sites: [3, 1], value: 'd' },
    ],
    biexcitonShifts: [{ sites: [2, 3], value: 5 }],
    modes: [2, 3].map((site) => ({ site, frequency: 100 * site, huangRhys: 0.1 })),
    baths: [BATH, { ...BATH, sites: [2] }, { ...BATH, sites: [2, 3] }],
    disorderCorrelation: [
      [1, 0.1, 0.2],
      [0.1, 1, 0.3],
      [0.2, 0.3, 1],
    ],
    jumps: [{ operator: 'n2x*ad1 a3 + 2n3 + b2', rate: 1 }],
  },
  { kind: 'dynamics', initial: { site: 3 }, t: [0], observables: { last: 'n3' } },
);

test('removing a site renumbers everything that counts sites or modes', () => {
  const { system, experiment } = withoutSites(TRIMER, new Set([1]));
  expect(system).toEqual({
    kind: 'aggregate',
    sites: [{ energy: 1 }, { energy: 3 }],
    couplings: [{ sites: [2, 1], value: 'd' }],
    modes: [{ site: 2, frequency: 300, huangRhys: 0.1 }],
    baths: [BATH, { ...BATH, sites: [2] }],
    disorderCorrelation: [
      [1, 0.2],
      [0.2, 1],
    ],
    jumps: [{ operator: 'n2x*ad1 a2 + 2n2 + b1', rate: 1 }],
  });
  expect(experiment).toMatchObject({ initial: { site: 2 }, observables: { last: 'n2' } });
  expect(() => withoutSites(TRIMER, new Set([0]))).toThrow(/jumps\[#1\].operator: uses site 1/);
  expect(() => withoutSites(TRIMER, new Set([0, 1, 2]))).toThrow(/at least one site/);
});

test("a bath's correlation matrix keeps a row for each of its sites", () => {
  const { sites, disorderCorrelation: correlation } = TRIMER.system;
  const study = studyOf({
    sites,
    baths: [
      { ...BATH, correlation },
      { ...BATH, correlation, sites: [2, 3, 1] },
    ],
  });
  const matricesOf = ({ system }) => system.baths.map((bath) => bath.correlation);
  const pairWith = (value) => [
    [1, value],
    [value, 1],
  ];
  expect(matricesOf(withoutSites(study, new Set([1])))).toEqual([pairWith(0.2), pairWith(0.3)]);
  const [overAll, overListed] = matricesOf(withSiteAdded(study));
  expect([overAll.at(-1), overListed]).toEqual([[0, 0, 0, 1], correlation]);
  expect(withAggregateReplaced(study, aggregateFromShape({ shape: 'dimer' })).system.baths).toEqual([BATH]);
});

test('a new site continues the line, and is uncorrelated', () => {
  const chain = studyOf(aggregateFromShape({ shape: 'chain', count: 3, spacing: 7 }));
  expect(withSiteAdded(chain).system.sites[3]).toEqual({
    energy: 12500,
    dipole: [4, 0, 0],
    position: [14, 0, 0],
  });
  expect(withSiteAdded(TRIMER, 0).system.disorderCorrelation.at(-1)).toEqual([0, 0, 0, 1]);
});

test('built sites join or replace the present ones', () => {
  const pair = aggregateFromShape({ shape: 'dimer', coupling: 40 });
  expect(withAggregateAdded(TRIMER, pair, []).system.couplings.at(-1)).toEqual({ sites: [4, 5], value: 40 });
  expect(() => withAggregateAdded(TRIMER, aggregateFromShape({ shape: 'ring' }), [])).toThrow(/old or new/);
  expect(withAggregateReplaced(TRIMER, pair).system).toEqual({ ...pair, baths: [BATH] });
});

test('a moved site goes on following its parameters', () => {
  const study = studyOf({ sites: [{ energy: 1, position: ['d/2', '1 nm', 'd - 1'] }] });
  const once = withSitesMoved(study, new Set([0]), [1.5, -2, 1]);
  expect(once.system.sites[0].position).toEqual(['d/2 + 1.5', '1 nm - 2', 'd']);
  const twice = withSitesMoved(once, new Set([0]), [-2, 2, 0]);
  expect(twice.system.sites[0].position).toEqual(['d/2 - 0.5', '1 nm', 'd']);
  expect(readModel(twice).sites[0].position).toEqual([3.5, 10, 8]);
});

test('a turn is anticlockwise, and asks only about the expressions that it changes', () => {
  const study = studyOf({ sites: [{ energy: 1, dipole: [2, 0, 'd'] }] });
  const turn = (axis) =>
    sparingFormulas((before) => withDipolesTurned(before, new Set([0]), axis, Math.PI / 2));
  expect(turn([0, 0, 1])(study, []).system.sites[0].dipole).toEqual([0, 2, 'd']);
  expect(() => turn([1, 0, 0])(study, [])).toThrow(/follow the parameter d/);
  expect(turn([1, 0, 0])(study, ['Replace them']).system.sites[0].dipole).toEqual([2, -8, 0]);
});

test('the editor finds the excitons that the library does, and none while a value is faulty', () => {
  const helix = aggregateFromShape({ shape: 'helix', count: 5 });
  const study = studyOf({
    ...helix,
    couplings: [{ sites: [2, 1], value: '10*d' }],
    dipoleCoupling: { permittivity: 'd/4', chargeSeparation: 5 },
  });
  expect(analyse(readModel(study)).excitons).toEqual(excitonsOf(study));
  expect(readModel(study).isWhole).toBe(true);
  expect(readModel({ ...study, parameters: {} }).isWhole).toBe(false);
  expect(readModel(studyOf({ sites: [{ energy: 1 }], dipoleCoupling: {} })).isWhole).toBe(false);
});

test('from any side the view is right-handed, holds every site, and keeps a dragged site under the pointer', () => {
  const size = { width: 300, height: 200 };
  const study = studyOf(aggregateFromShape({ shape: 'helix', count: 7 }));
  const angle = (limit: number) => fc.double({ min: -limit, max: limit, noNaN: true });
  const property = fc.property(fc.record({ azimuth: angle(7), elevation: angle(1.57) }), (bearing) => {
    const { right, up, out } = axesOf(bearing);
    expect(right[0] * up[1] - right[1] * up[0]).toBeCloseTo(out[2], 12);
    const scene = sceneOf(readModel(study));
    const camera = fitted(scene, bearing, size);
    const marks = marksOf(scene, camera, size);
    expect(marks.every(({ x, y }) => x > 0 && x < size.width && y > 0 && y < size.height)).toBe(true);
    const dragged = withSitesMoved(study, new Set([3]), shiftOf(camera, 400, -30));
    const pointer = { x: marks[3].x + 400, y: marks[3].y - 30 };
    expect(markAt(marksOf(sceneOf(readModel(dragged)), camera, size), pointer)).toMatchObject({
      site: 3,
      x: expect.closeTo(pointer.x, 1),
      y: expect.closeTo(pointer.y, 1),
    });
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
