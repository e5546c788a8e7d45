/** What a newcomer does, in the order of docs/tutorial.md. `picture` is called where that page shows a screenshot. */
import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { ROOT } from '../../scripts/paths.ts';
import { AggregatePage } from './aggregate-page.ts';
import type { MeasurementPage } from './measurement-page.ts';

type Picture = (name: string) => Promise<void>;

const sample = (name: string) => readFileSync(join(ROOT, 'assets', 'measurements', name));

async function chooseExperiment(window: MeasurementPage, name: string): Promise<void> {
  await window.pick(await window.showTab('Pulses'), 'Experiment', name);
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
  await window.paint();
  await picture('used');
  await window.showTab('Diagrams');
  const box = (await window.map.boundingBox())!;
  await window.page.mouse.click(box.x + 0.29 * box.width, box.y + 0.235 * box.height);
  await picture('cross-peak');
}

export async function fromStructure(window: MeasurementPage, pdb: Buffer, picture: Picture): Promise<void> {
  const editor = new AggregatePage(window);
  await window.dropFiles({ 'antenna.pdb': pdb });
  await expect(editor.caption).toContainText('sites');
  await picture('pdb');
  await editor.press('Baths');
  await window.study.getByRole('button', { name: 'Add bath' }).click();
  await window.page.getByRole('menuitem', { name: 'Drude-Lorentz', exact: true }).click();
  await picture('bath');
  await chooseExperiment(window, 'Circular dichroism');
  await picture('cd');
  const method = await window.showTab('Method');
  await method.getByRole('button', { name: 'Compare methods' }).click();
  await picture('compare');
}
