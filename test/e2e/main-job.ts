import { expect } from '@playwright/test';
import type { Paint, WindowPage } from './window-page.ts';

const FMO = 'FMO 2D spectrum';

/** Opens the FMO example, and checks that its 2D spectrum with 15 fs pulses is really painted. */
export async function computeFmo(window: WindowPage): Promise<Paint> {
  await window.openExample(FMO);
  await expect(window.parameter('pulseDuration').getByRole('textbox')).toHaveValue('15');
  await expect(window.parameter('pulseDuration')).toContainText('fs');
  await window.waitForRun('Run 1');
  // These come from a web worker, which each host must be able to serve.
  await expect(window.study.getByRole('slider', { name: /^Exciton levels/ })).toBeVisible();
  await expect(window.result.getByText(/^Excitation.*\(cm⁻¹\)$/)).toBeVisible();
  await expect(window.result.getByText(/^Detection.*\(cm⁻¹\)$/)).toBeVisible();

  // Bleach and excited-state absorption are both there, as peaks on an empty background.
  const paint = await window.paint();
  expect(paint.warm).toBeGreaterThan(0.01);
  expect(paint.cool).toBeGreaterThan(0.001);
  expect(paint.warm + paint.cool).toBeLessThan(0.8);
  expect(paint.colourCount).toBeGreaterThan(100);

  await window.result.getByRole('slider', { name: /^Waiting time/ }).press('End');
  await window.expectRepaint(paint);
  expect(window.errors).toEqual([]);
  return paint;
}

/** After a restart: the run is listed, and shows the same map without being computed again. */
export async function findFmoRun(window: WindowPage, before: Paint): Promise<void> {
  await window
    .runsOf(FMO)
    .getByRole('button', { name: /^Run 1/ })
    .click();
  await window.waitForRun('Run 1');
  expect(await window.paint()).toEqual(before);
  await expect(window.runsOf(FMO)).toHaveCount(1);
  await expect(window.jobs).toHaveText('No runs in progress');
  expect(window.errors).toEqual([]);
}
