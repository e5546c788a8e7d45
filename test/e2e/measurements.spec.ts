import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { File, ready } from 'h5wasm';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { smoothedDecay } from '../../src-core/numerics/error-function.ts';
import { startServer } from '../main/support/server.ts';
import { MeasurementPage } from './measurement-page.ts';

const test = base.extend<{ window: MeasurementPage }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('measurements.rephase'));
    const window = new MeasurementPage(page);
    await page.goto(server.url);
    await runTest(window);
    await server.stop();
    expect(window.errors).toEqual([]);
  },
});

const WAVELENGTHS = evenlySpaced(650, 950, 301);
/** A band at 800 nm in whole counts with grouped thousands, which could be decimals. */
const BAND = Buffer.from(
  WAVELENGTHS.map(
    (nm) => `${nm}\t${Math.round(100 + 9000 * Math.exp(-(((nm - 800) / 25) ** 2))).toLocaleString('en')}\n`,
  ).join(''),
);

test('a dropped spectrum is previewed, masked by a drag, kept, and laid over a result', async ({
  window,
}) => {
  const { page, measurement } = window;
  const preview = await window.preview('band.txt', BAND);
  await expect(preview.getByRole('alert')).toContainText('is ambiguous');
  await window.pick(preview, 'Decimal mark', 'Point: 1.5');
  await expect(preview).toContainText('Guessed. The file gives no unit; the axis runs from 650 to 950.');
  await window.pick(preview, 'Quantity', 'Emission');
  await expect(preview.getByRole('img', { name: 'Plot of Emission' })).toBeVisible();
  await window.accept(preview);

  await window.dragAcross('Mask', 0.2, 0.3);
  const mask = window.step('1. Mask');
  await expect(mask).toContainText(/3\d of 301 points/);
  await mask.getByRole('textbox', { name: 'Wavelength to' }).fill('800');
  await mask.getByRole('textbox', { name: 'Wavelength from' }).fill('791');
  await page.keyboard.press('Enter');
  await expect(mask).toContainText('10 of 301 points');
  await expect(await window.addStep('To wavenumber')).toContainText('Jacobian λ²/10⁷');
  await window.project.getByRole('button', { name: 'Undo' }).click();
  await expect(window.step('To wavenumber')).toHaveCount(0);

  await page.reload();
  await window.project.getByRole('button', { name: 'band', exact: true }).click();
  await expect(mask).toContainText('10 of 301 points');
  const saved = page.waitForEvent('download');
  await measurement.getByRole('button', { name: 'Save the file or the steps' }).click();
  await page.getByRole('menuitem', { name: 'Save the original file' }).click();
  expect(readFileSync(await (await saved).path())).toEqual(BAND);

  await window.newStudy();
  await window.pick(window.result, 'Compare with', 'band');
  await expect(window.result).toContainText(/band: Multiplied by the Jacobian λ²\/10⁷. Scaled by/);
  await expect(window.result.getByRole('alert')).toHaveCount(0);
});

test('a laser spectrum becomes a study’s pump', async ({ window }) => {
  await window.importStudy('study.json', {
    name: 'Pumped',
    system: {
      kind: 'aggregate',
      sites: [{ energy: 12_500, dipole: [1, 0, 0] }],
      jumps: [{ operator: 'n1', rate: 0.05 }],
    },
    experiment: { kind: 'pump-probe', pump: { shape: 'impulsive', polarization: 'y' }, delays: [100] },
  });
  await expect(window.study.getByRole('heading', { name: 'Pumped' })).toBeVisible();
  await window.importMeasurement('laser.txt', Buffer.from(BAND.toString().replaceAll(',', '')));
  await window.measurement.getByRole('button', { name: 'Use as pulse…' }).click();
  const dialog = window.dialog('Use as pulse');
  // A Gaussian 41.6 nm wide at 800 nm, by the time-bandwidth product 0.441.
  await expect(dialog).toContainText(/22\.\d fs at half maximum/);
  await window.pick(dialog, 'Pulses', 'Pump');
  await dialog.getByRole('button', { name: 'Use', exact: true }).click();
  const saved = window.page.waitForEvent('download');
  await window.study.getByRole('button', { name: 'Export study file' }).click();
  const { experiment } = JSON.parse(readFileSync(await (await saved).path(), 'utf8'));
  expect(experiment.pump).toMatchObject({
    shape: 'sampled',
    polarization: 'y',
    carrier: expect.closeTo(12_490, -2),
  });
  await expect(window.result.getByRole('img', { name: /^Plot of/ })).toBeVisible();
});

test('a transient matrix in HDF5 loses its chirp and gives its lifetime', async ({ window }) => {
  const [delays, wavelengths] = [
    [...evenlySpaced(-1, 2, 61), ...evenlySpaced(3, 60, 20)],
    evenlySpaced(450, 700, 12),
  ];
  const signal = wavelengths.flatMap((nm) =>
    delays.map((t) => 1e-5 * nm * smoothedDecay(t - (nm - 450) / 400, 1 / 12, 0.1)),
  );
  const { FS } = await ready;
  const file = new File('/scan.h5', 'w');
  file.create_dataset({
    name: 'dA',
    data: Float64Array.from(signal),
    shape: [wavelengths.length, delays.length],
  });
  file.create_dataset({ name: 'delay', data: Float64Array.from(delays) });
  file.create_dataset({ name: 'wavelength', data: Float64Array.from(wavelengths) });
  file.close();
  await window.importMeasurement('scan.h5', Buffer.from(FS.readFile('/scan.h5')));

  await expect(await window.addStep('SVD')).toContainText('Singular values:');
  await expect(await window.addStep('Chirp correction')).toContainText(
    /Time zero was at −?0\.0\d* to 0\.6\d* ps/,
  );
  const analysis = await window.addStep('Global analysis');
  await analysis.getByRole('textbox', { name: 'Lifetimes' }).fill('1');
  await window.page.keyboard.press('Enter');
  await expect(analysis).toContainText(/τ1 = (11\.9|12\.0)\d* ± .*Time zero/);
  await expect(window.data.getByRole('img', { name: 'Plot of Decay-associated spectra' })).toBeVisible();

  await window.pick(window.data, 'Show', 'Prepared data');
  await window.data.getByRole('button', { name: 'Time zero' }).click();
  await window.data.getByRole('group', { name: 'Map area' }).click();
  await window.data.getByRole('button', { name: 'Shift time zero' }).click();
  await expect(window.step('4. Chirp correction')).toContainText(/1 picked.*Time zero was at \S+ ps/);
});
