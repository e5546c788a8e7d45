/** What users stored with each released format. The fixtures never change; a new format gets a new folder. */
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/paths.ts';
import { prepareMeasurement, readMeasurement, runFit, runStudy } from '../../src-core/index.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { named, relativeError } from '../support/measures.ts';
import { temporaryFolder } from './support/folders.ts';
import { openService } from './support/service.ts';

const FIXTURES = join(ROOT, 'test', 'fixtures', 'version-1');
const textOf = (name) => readFileSync(join(FIXTURES, name), 'utf8');

async function openCopy() {
  const path = join(temporaryFolder(), 'project.rephase');
  copyFileSync(join(FIXTURES, 'project.rephase'), path);
  const { call } = openService(path);
  return { call, ...(await call('project.overview', null)) };
}

test('a project of version 1 has its studies, and its run is what the study still gives', async () => {
  const { call, studies, runs } = await openCopy();
  expect(studies.map(({ name }) => name).toSorted()).toEqual(['Dimer 2D spectrum', 'Unfinished, for Müller']);
  expect(runs).toMatchObject([{ name: 'Run 1', status: 'finished' }]);
  expect((await call('study.read', { id: runs[0].studyId })).source).toBe(textOf('study.json'));

  const stored = await call('run.result', { id: runs[0].id });
  const fresh = await runStudy(JSON.parse(textOf('study.json')));
  expect(stored.datasets.map(({ name }) => name)).toContain('absorptive');
  for (const dataset of stored.datasets)
    expect(relativeError(named(fresh, dataset.name), dataset)).toBeLessThan(2e-3);
});

test('its measurement is read and prepared as it was, and its fit is repeated', async () => {
  const { call, measurements, fits, attempts } = await openCopy();
  const [{ id, fileName, recipe }] = measurements;
  const { read, steps } = JSON.parse(recipe);
  const { datasets } = await readMeasurement(await call('measurement.file', { id }), fileName, read);
  const { dataset } = prepareMeasurement(datasets[0], steps);
  const fit = JSON.parse(await call('fit.read', { id: fits[0].id }));
  const { re, weights } = fit.targets[0].data;
  expect([[...dataset.re], [...dataset.weights]]).toEqual([re, weights]);

  const { result: stored } = await call('fit.attempt', { id: attempts[0].id });
  const fresh = await runFit(fit);
  for (const name of ['E', 'lambda', 'omega', 'S']) {
    const { value, standardError } = stored.parameters[name];
    expect(Math.abs(fresh.parameters[name].value - value)).toBeLessThan(0.3 * standardError);
  }
});

test.each(Object.entries(JSON.parse(textOf('examples.json'))))(
  'the version 1 study %s is taken',
  (_name, study) => {
    expect(estimateStudy(study).seconds).toBeGreaterThan(0);
  },
);
