import { test as base, expect } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { WindowPage } from './window-page.ts';

const DIMER = {
  name: 'Dimer',
  system: {
    kind: 'aggregate',
    sites: [{ energy: 12400 }, { energy: 12600, dipole: [0.6, 0.8, 0] }],
    couplings: [{ sites: [1, 2], value: -80 }],
  },
  experiment: { kind: 'absorption' },
  method: { tolerance: 0.01 },
};

const test = base.extend<{ window: WindowPage }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('baths.rephase'));
    const window = new WindowPage(page);
    await page.goto(server.url);
    await window.importStudy('dimer.json', DIMER);
    await (await window.showTab('System')).getByRole('button', { name: 'Baths', exact: true }).click();
    await runTest(window).finally(() => server.stop());
    expect(window.errors).toEqual([]);
  },
});

test('adds a bath to a dimer, and compares theories', async ({ window, page }) => {
  const { study, result } = window;
  await study.getByRole('button', { name: 'Add bath' }).click();
  await page.getByRole('menuitem', { name: 'Drude-Lorentz', exact: true }).click();
  const bath = study.getByRole('group', { name: 'Bath 1' });
  await bath.getByRole('textbox', { name: 'Reorganization energy' }).fill('60');
  await page.keyboard.press('Enter');
  await expect(bath).toContainText('λ = 60 cm⁻¹ · Huang-Rhys factor infinite');
  await expect(study.getByRole('textbox', { name: 'Temperature' })).toHaveValue('295');
  await expect(study.getByRole('img', { name: 'Plot of J(ω)' })).toBeVisible();
  await expect(study.getByRole('status', { name: 'Expansion' })).toContainText('Padé term');

  await expect(await window.showTab('Diagrams')).toContainText('1 diagram');
  const method = await window.showTab('Method');
  await method.getByRole('button', { name: 'Compare methods' }).click();
  await expect(window.runsOf('Dimer')).toHaveCount(1);
  await expect(method.getByRole('group', { name: 'Comparison' })).toContainText(
    /HEOM.* s, the reference.*Redfield.*differs by \d/,
  );
  await expect(result.getByRole('img', { name: 'Plot of Absorption' })).toBeVisible();
  await method.getByRole('checkbox', { name: 'Lindblad' }).click();
  await expect(method).toContainText('Left out: "lindblad" would ignore');
  await method.getByRole('button', { name: 'Stop comparing methods' }).click();
  await expect(method).toContainText('This result used HEOM');
});

test('loads a spectral density from a file', async ({ window, page }) => {
  const load = async (name: string, text: string) => {
    const chooser = page.waitForEvent('filechooser');
    await window.study.getByRole('button', { name: 'Load table…' }).click();
    await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  };
  await load('spectrum.csv', 'Wavelength (nm),A\n500,1\n600,2\n700,1\n');
  await expect(window.study.getByRole('alert')).toContainText('spectrum.csv: The first column is in nm');
  // J = πλ (ω/ωc)² exp(−ω/ωc), with λ = 20 and ωc = 50 cm⁻¹.
  const rows = Array.from(
    { length: 801 },
    (_, at) => `${at} ${20 * Math.PI * (at / 50) ** 2 * Math.exp(-at / 50)}`,
  );
  await load('density.dat', rows.join('\n'));
  await expect(window.study.getByRole('alert')).toContainText('Read 801 points from density.dat');
  await expect(window.study.getByRole('group', { name: 'Bath 1' })).toContainText(
    /λ = 20\.0\d cm⁻¹.*801 points, from 0 to 800 cm⁻¹/,
  );
  await expect(window.study.getByRole('status', { name: 'Expansion' })).toContainText('fitted terms');
  await window.study.getByRole('button', { name: 'Remove Bath 1' }).click();
  await expect(window.study.getByRole('group', { name: 'Bath plots' })).toContainText('Add one');
});
