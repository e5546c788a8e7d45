/** The tutorial's four walks. Where REPHASE_PICTURES names a folder, they also take its screenshots. */
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { antennaPdb } from './aggregate-page.ts';
import { MeasurementPage } from './measurement-page.ts';
import { explainCrossPeak, fromStructure } from './walks.ts';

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

test('predicts a 2D spectrum with a measured pulse, and explains a cross peak', ({ window, picture }) =>
  explainCrossPeak(window, picture));

test('goes from a PDB file to absorption and CD, and checks them with HEOM', ({ window, picture }) =>
  fromStructure(window, antennaPdb().bytes, picture));
