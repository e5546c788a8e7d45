/** `npm run screenshot`: renews the screenshots in docs/images from the real window and engine. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { MeasurementPage } from '../test/e2e/measurement-page.ts';
import { WindowPage } from '../test/e2e/window-page.ts';
import { startServer } from '../test/main/support/server.ts';
import { chromiumLaunchOptions } from './chromium.ts';
import { ROOT } from './paths.ts';

const folder = mkdtempSync(join(tmpdir(), 'rephase-'));
const browser = await chromium.launch(chromiumLaunchOptions());
const server = await startServer(join(folder, 'Light harvesting.rephase'));
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  const window = new WindowPage(page);
  for (const example of ['Dimer 2D spectrum', 'FMO 2D spectrum']) {
    await window.openExample(example);
    await window.waitForRun('Run 1');
  }
  await page.mouse.move(120, 600);
  await page.screenshot({ path: join(ROOT, 'docs', 'images', 'window.png') });

  await window.studyEntry('Dimer 2D spectrum').click();
  await window.study.getByRole('heading', { name: 'Dimer 2D spectrum' }).waitFor();
  await window.setParameter('J', '-60');
  await window.waitForRun('Live result');
  await window.choose('Compare with', /^Run 1/);
  await window.choose('Analysis', 'Horizontal and vertical cuts');
  await window.result.getByRole('status').click();
  await window.result.screenshot({ path: join(ROOT, 'docs', 'images', 'viewer.png') });

  const measured = new MeasurementPage(page);
  const example = 'simulated-transient.csv';
  await measured.importMeasurement(example, readFileSync(join(ROOT, 'assets', 'measurements', example)));
  for (const step of ['Background', 'Chirp correction'])
    await (await measured.addStep(step)).getByText(/\d.*\.$/).waitFor();
  await measured.data.getByRole('button', { name: 'Time zero' }).click();
  await page.mouse.move(120, 600);
  await page.screenshot({ path: join(ROOT, 'docs', 'images', 'measurement.png') });

  await window.project.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('button', { name: 'Joint fit of a dimer' }).click();
  await window.result.getByText(/^Converged/).waitFor();
  await page.mouse.move(120, 700);
  await page.screenshot({ path: join(ROOT, 'docs', 'images', 'fit.png') });
} finally {
  await browser.close();
  await server.stop();
  rmSync(folder, { recursive: true });
}
