import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { contributionsAt, studyAtPoint } from '../../src-core/study/contributions.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { combination, datasetOf, entryOf, named, relativeError } from '../support/measures.ts';
import { dimer, natural, range } from '../support/models.ts';

const baths = [{ kind: 'drude', reorganization: 0.1, correlationTime: 2 }];
const system = { ...dimer, relaxation: {}, temperature: 1, baths };
const frequencies = range(18, 22, 21);
const study = natural(system, { kind: 'absorption', frequencies, t: [0, 1] }, { tolerance: 0.01 });

test('each method gives what it gives alone, with its difference and cost', async () => {
  const full = { kind: 'redfield', secular: false };
  const fractions = [];
  const result = await runStudy(
    { ...study, compare: ['lindblad', 'heom', full] },
    { onProgress: (fraction) => fractions.push(fraction) },
  );
  const alone = (method) => datasetOf({ ...study, method: { ...method, tolerance: 0.01 } });
  const [exact, approximate] = [await alone({ kind: 'heom' }), await alone(full)];
  const [spectrum] = result.datasets;
  expect(spectrum.axes[0]).toMatchObject({ name: 'method', entries: ['HEOM', 'Redfield (Secular off)'] });
  expect(entryOf(spectrum, 0).re).toEqual(exact.re);
  expect(entryOf(spectrum, 1).re).toEqual(approximate.re);
  const difference = combination([1, approximate], [-1, exact]);
  expect(relativeError(entryOf(named(result, 'methodDifference'), 1), difference)).toBeLessThan(1e-12);
  expect([...named(result, 'methodDeviation').re]).toEqual([
    0,
    expect.closeTo(relativeError(approximate, exact), 9),
  ]);
  expect(Math.min(...named(result, 'methodSeconds').re)).toBeGreaterThan(0);
  expect(result.settings.HEOM).toMatch(/ s, the reference/);
  expect(result.warnings[0]).toMatch(/^Lindblad was left out.*would ignore the system's baths/);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test('the estimate is that of all the methods that can serve', () => {
  const seconds = (more) => estimateStudy({ ...study, ...more }).seconds;
  const each = ['heom', 'redfield'].map((kind) => seconds({ compare: [kind] }));
  expect(seconds({ compare: ['heom', 'lindblad', 'redfield'] })).toBeCloseTo(each[0] + each[1], 12);
});

test('methods come before the axes of a sweep, and alike ones are numbered', async () => {
  const swept = { ...study, system: { ...system, temperature: 'T' }, sweep: { T: [1, 2, 3] } };
  const { axes } = await datasetOf({ ...swept, compare: ['redfield', 'redfield'] });
  expect(axes.map(({ name }) => name)).toEqual(['method', 'T', 'frequency']);
  expect(axes[0].entries).toEqual(['Redfield', 'Redfield #2']);
});

test('the diagrams at a point are those of the method that it lies on', async () => {
  const experiment = { kind: 'pump-probe', delays: [2], detection: [20] };
  const compared = { ...study, experiment, compare: ['redfield', { kind: 'redfield', lambShift: true }] };
  const result = await runStudy(compared);
  const point = { method: 2, delay: 2, detection: 20 };
  const parts = contributionsAt(await runStudy(studyAtPoint(compared, result, point)), 'signal', point);
  expect(parts.reduce((sum, { value }) => sum + value.re, 0)).toBeCloseTo(result.datasets[0].re[1], 9);
});

test.each([
  [{ compare: ['lindblad'] }, /^compare: none of these can serve.*Lindblad/],
  [{ compare: ['hoem'] }, /^compare\[#1\]: is "hoem", but must be one of.*"heom"/],
  [{ compare: [{ kind: 'heom', dept: 3 }] }, /^compare\[#1\]\.dept.*"depth"/],
  [{ compare: ['heom'], experiment: { kind: 'circular-dichroism' } }, /position: is missing/],
])('%j is refused', async (more, message) => {
  await expect(runStudy({ ...study, ...more })).rejects.toThrow(message);
});

test('cancelling stops the whole comparison', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort(new Error('stopped')) };
  await expect(runStudy({ ...study, compare: ['redfield', 'heom'] }, options)).rejects.toThrow('stopped');
});

test('rates between sites are not laid over rates between excitons', async () => {
  const rates = {
    ...study,
    experiment: { kind: 'rates' },
    compare: ['redfield', 'foerster', 'modified-redfield'],
  };
  const { datasets, warnings } = await runStudy(rates);
  expect(datasets[0].axes[0].entries).toEqual(['Redfield', 'Modified Redfield']);
  expect(warnings[0]).toMatch(/^Förster was left out/);
});
