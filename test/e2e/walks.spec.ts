/** The tutorial's four walks. Under `npm run screenshot` they also take its screenshots. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { ROOT } from '../../scripts/paths.ts';
import { startServer } from '../main/support/server.ts';
import { FitPage } from './fit-page.ts';
import { explainCrossPeak, fitDye, fromStructure, shareCopy } from './walks.ts';

const TAKES_PICTURES = process.env.npm_lifecycle_event === 'screenshot';
/** For menus to close and lines to be drawn. */
const SETTLING_MILLISECONDS = 1500;

const test = base.extend<{ window: FitPage; picture: (name: string) => Promise<void> }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('My project.rephase'));
    const window = new FitPage(page);
    await page.goto(server.url);
    await runTest(window).finally(() => server.stop());
    expect(window.errors).toEqual([]);
  },
  picture: ({ page }, runTest) =>
    runTest(async (name) => {
      if (!TAKES_PICTURES) return;
      await page.mouse.move(120, 700);
      await page.waitForTimeout(SETTLING_MILLISECONDS);
      await page.screenshot({ path: join(ROOT, 'docs', 'images', `tutorial-${name}.png`) });
    }),
});

test('fits a dye and its aggregate', ({ window, picture }) => fitDye(window, picture));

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
  const colleague = new FitPage(await browser.newPage());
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
