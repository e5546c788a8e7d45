/** The tutorial's four walks. Where REPHASE_PICTURES names a folder, they also take its screenshots. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { MeasurementPage } from './measurement-page.ts';
import { explainCrossPeak, fromStructure, shareCopy } from './walks.ts';

const PICTURES = process.env.REPHASE_PICTURES;
/** For menus to close and lines to be drawn. */
const SETTLING_MILLISECONDS = 1500;

const test = base.extend<{ window: MeasurementPage; picture: (name: string) => Promise<void> }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('My project.rephase'));
    const window = new MeasurementPage(page);
    await page.goto(server.url);
    await runTest(window).finally(() => server.stop());
    expect(window.errors).toEqual([]);
  },
  picture: ({ page }, runTest) =>
    runTest(async (name) => {
      if (!PICTURES) return;
      await page.mouse.move(120, 700);
      await page.waitForTimeout(SETTLING_MILLISECONDS);
      await page.screenshot({ path: join(PICTURES, `tutorial-${name}.png`) });
    }),
});

test('explains a cross peak under a measured pulse, and hands the project to a colleague', async ({
  window,
  picture,
  browser,
}, info) => {
  await explainCrossPeak(window, picture);
  const path = info.outputPath('colleague', 'Müller 77 K.rephase');
  mkdirSync(dirname(path));
  writeFileSync(path, await shareCopy(window));

  const server = await startServer(path);
  const colleague = new MeasurementPage(await browser.newPage());
  try {
    await colleague.page.goto(server.url);
    await colleague
      .runsOf('New study')
      .getByRole('button', { name: /^Run 1/ })
      .click();
    await colleague.waitForRun('Run 1');
    expect(await colleague.paint()).toEqual(await window.paint());
    await colleague.project.getByRole('button', { name: /^spectral intensity/ }).click();
    await expect(colleague.data.getByRole('img', { name: /^Plot of/ })).toBeVisible();
  } finally {
    await colleague.page.close();
    await server.stop();
  }
});

test('goes from a PDB file to absorption and CD, and checks them with HEOM', ({ window, picture }) =>
  fromStructure(window, picture));
