/** What a newcomer does, in the order of docs/tutorial.md. `picture` is called where that page shows a screenshot. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { ROOT } from '../../scripts/paths.ts';
import { AggregatePage, antennaPdb } from './aggregate-page.ts';
import { type FitPage, FITTING } from './fit-page.ts';
import type { MeasurementPage } from './measurement-page.ts';

type Picture = (name: string) => Promise<void>;

const MONOMER_SITES = 8;

const sample = (name: string) => readFileSync(join(ROOT, 'assets', 'measurements', name));

async function chooseExperiment(window: MeasurementPage, name: string): Promise<void> {
  await window.pick(await window.showTab('Pulses'), 'Experiment', name);
}

async function fitSample(window: FitPage, name: string): Promise<void> {
  await window.importMeasurement(name, sample(name));
  await window.act(window.measurement, 'Fit…', 'Propose a model');
  await window.fit.getByRole('button', { name: 'Fit', exact: true }).click();
  await expect(window.status).toContainText('Converged', FITTING);
}

/** Against the values from which the samples were simulated. */
export async function fitDye(window: FitPage, picture: Picture): Promise<void> {
  await fitSample(window, 'simulated-dye-monomer.csv');
  for (const [name, truth] of Object.entries({ E: 19900, lambda: 450, omega: 1150, S: 0.45 })) {
    const [value, error] = await window.fitted(name);
    expect(Math.abs(value - truth), name).toBeLessThan(Math.min(3 * error, 0.02 * truth));
  }
  await picture('fit');
  await fitSample(window, 'simulated-dye-aggregate.csv');
  const [[energy], [reorganization]] = [await window.fitted('E'), await window.fitted('lambda')];
  expect(Math.round((19900 - energy) / 100)).toBe(22);
  expect(reorganization).toBeLessThan(50);
}

export async function explainCrossPeak(window: MeasurementPage, picture: Picture): Promise<void> {
  const editor = new AggregatePage(window);
  await window.newStudy();
  await editor.openBuilder('Dimer', { Energy: '12350', 'Second energy': '12650' });
  await editor.replaceSites();
  await chooseExperiment(window, '2D spectrum');
  await window.paint();
  await window.importMeasurement('simulated-frog.dat', sample('simulated-frog.dat'));
  await window.measurement.getByRole('button', { name: 'Use as pulse…' }).click();
  await window.dialog('Use as pulse').getByRole('button', { name: 'Use', exact: true }).click();
  await expect(await window.showTab('Pulses')).toContainText(/18(\.\d)? fs/);
  await window.runButton.click();
  await window.waitForRun('Run 1');
  await picture('pulse');

  const diagrams = await window.showTab('Diagrams');
  // Above the diagonal: excited at the lower exciton, and detected at the upper.
  await window.paint();
  const box = (await window.map.boundingBox())!;
  await window.page.mouse.click(box.x + 0.29 * box.width, box.y + 0.235 * box.height);
  await expect(diagrams).toContainText(/Excitation = 122\d\d cm⁻¹, Detection = 127\d\d cm⁻¹/);
  await expect(diagrams.getByRole('row', { name: /^Excited-state absorption/ })).toContainText('−');
  const largest = diagrams.getByRole('listitem');
  for (const place of [0, 1]) await expect(largest.nth(place)).toHaveAccessibleName(/^[KB]u1 [KB]u2 Ku3/);
  await picture('cross-peak');
}

export async function fromStructure(window: MeasurementPage, picture: Picture): Promise<void> {
  const editor = new AggregatePage(window);
  const { bytes, sites } = antennaPdb();
  await window.dropFiles({ 'FMO.pdb': bytes });
  await expect(editor.caption).toContainText(`${sites} sites`);
  if (sites > MONOMER_SITES) {
    await editor
      .cells('Sites', MONOMER_SITES + 1)
      .first()
      .click();
    await window.page.keyboard.press('ControlOrMeta+Shift+ArrowDown');
    await editor.view.press('Delete');
    await expect(editor.caption).toContainText(`${MONOMER_SITES} sites`);
  }
  await picture('structure');
  await editor.press('Baths');
  await window.study.getByRole('button', { name: 'Add bath' }).click();
  await window.page.getByRole('menuitem', { name: 'Drude-Lorentz', exact: true }).click();
  await editor.press('Remove dephasing');
  await expect(editor.tab.getByRole('alert')).toHaveCount(0);
  await expect(window.result.getByRole('img', { name: 'Plot of Absorption' })).toBeVisible();

  await chooseExperiment(window, 'Circular dichroism');
  const method = await window.showTab('Method');
  await method.getByRole('textbox', { name: 'Tolerance' }).fill('0.02');
  await window.page.keyboard.press('Enter');
  await method.getByRole('button', { name: 'Compare methods' }).click();
  await window.waitForRun('Run 1');
  await expect(method.getByRole('group', { name: 'Comparison' })).toContainText(
    /HEOM.* s, the reference.*Cumulant.*differs by \d/,
  );
  await expect(window.result.getByRole('img', { name: /^Plot of Circular dichroism/ })).toBeVisible();
  await picture('comparison');
}

/** Gives the bytes of a copy to share. */
export async function shareCopy(window: MeasurementPage): Promise<Buffer> {
  await window.project.getByRole('button', { name: 'Save a copy to share' }).click();
  const download = window.page.waitForEvent('download');
  await window.page.getByRole('button', { name: 'Download' }).click();
  return readFileSync(await (await download).path());
}
