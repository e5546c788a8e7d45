import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { noisy, simulated } from '../fit/support.ts';
import { startServer } from '../main/support/server.ts';
import { FitPage, FITTING } from './fit-page.ts';

const test = base.extend<{ window: FitPage }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('fits.rephase'));
    const window = new FitPage(page);
    await page.goto(server.url);
    await runTest(window);
    await server.stop();
    expect(window.errors).toEqual([]);
  },
});

async function simulatedDye(): Promise<Buffer> {
  const wavelengths = evenlySpaced(420, 620, 201);
  const baths = [
    { kind: 'drude', reorganization: 150, correlationTime: 200 },
    { kind: 'brownian', frequency: 1300, huangRhys: 0.6, damping: 20 },
  ];
  const { re } = noisy(
    await simulated({
      system: { kind: 'aggregate', sites: [{ energy: 19000 }], temperature: 295, baths },
      experiment: { kind: 'absorption', frequencies: wavelengths.map((nm) => 1e7 / nm) },
      method: { kind: 'cumulant' },
    }),
    0.01,
    4,
  );
  return Buffer.from(
    ['Wavelength (nm),Absorbance\n', ...wavelengths.map((nm, at) => `${nm},${re[at] / 2000}\n`)].join(''),
  );
}

test('a dropped spectrum becomes a stored fit with error bars', async ({ window }) => {
  const { page, fit, result } = window;
  await window.importMeasurement('dye.csv', await simulatedDye());
  await window.act(window.measurement, 'Fit…', 'Propose a model');
  await expect(result.getByRole('figure', { name: 'Residual' })).toBeVisible(FITTING);
  await fit.getByRole('button', { name: 'Fit', exact: true }).click();
  await expect(window.status).toContainText('Converged', FITTING);

  await page.reload();
  await window.studyEntry('Fit of dye').click();
  await expect(window.status).toContainText('Converged');
  const [huangRhys, error] = await window.fitted('S');
  expect(error).toBeGreaterThan(0.001);
  expect(Math.abs(huangRhys - 0.6)).toBeLessThan(Math.min(3 * error, 0.03));
  await expect(result.getByRole('table', { name: 'Correlations' })).toContainText('omega');

  const downloading = page.waitForEvent('download');
  await window.act(result, 'Export', 'Report as HTML');
  expect(readFileSync(await (await downloading).path(), 'utf8')).toContain(`${huangRhys}`);

  await window.type('S', 'Maximum', '0.01');
  await expect(fit.getByRole('group', { name: 'S', exact: true })).toContainText('outside its bounds');
  await window.project.getByRole('button', { name: 'Undo' }).click();
  await expect(window.status).toContainText('Converged');

  await result.getByRole('button', { name: 'Apply to study' }).click();
  await expect(fit.getByRole('button', { name: 'Update' })).toBeVisible();
  await window.studyEntry('Model of dye').click();
  expect(Number(await window.parameter('S').getByRole('textbox').inputValue())).toBeCloseTo(huangRhys, 3);
});

test('the joint example is followed live, stopped and continued', async ({ window }) => {
  const { page, fit, result } = window;
  await page.getByRole('button', { name: 'Joint fit of a dimer' }).click();
  await expect(window.status).toContainText('Converged', FITTING);
  await window.choose('Target', 'simulated-dimer-2d');
  await expect(window.map).toHaveCount(2);

  await fit.getByRole('button', { name: 'Many starts' }).click();
  await window.type('Search', 'Starts', '5000');
  await fit.getByRole('button', { name: 'Fit', exact: true }).click();
  await expect(window.jobs).toContainText(/Start \d+ of 5000/, FITTING);
  await expect(window.row('J')).toBeVisible();
  await window.jobs.getByRole('button', { name: 'Stop and keep' }).click();
  await expect(window.status).toContainText('Stopped');
  await expect(window.row('J')).not.toContainText('±');

  await fit.getByRole('button', { name: 'Local' }).click();
  await window.choose('Shown result', 'Result 2');
  await result.getByRole('button', { name: 'Continue' }).click();
  await expect(window.status).toContainText('Converged', FITTING);
  const [coupling, error] = await window.fitted('J');
  expect(Math.abs(coupling + 80)).toBeLessThan(3 * error);
});
