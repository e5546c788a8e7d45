import { test as base, expect, type Locator } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { WindowPage } from './window-page.ts';

const test = base.extend<{ window: WindowPage }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('pulses.rephase'));
    const window = new WindowPage(page);
    await page.goto(server.url);
    await window.newStudy();
    await runTest(window);
    await server.stop();
    expect(window.errors).toEqual([]);
  },
});

const box = (within: Locator, name: string) => within.getByRole('textbox', { name, exact: true });

async function type(within: Locator, name: string, text: string): Promise<void> {
  await box(within, name).fill(text);
  await box(within, name).press('Enter');
}

async function pick(within: Locator, name: string, option: string): Promise<void> {
  await within.getByRole('combobox', { name, exact: true }).click();
  await within.page().getByRole('option', { name: option, exact: true }).click();
}

/** Drags one pulse sideways until it is under another. */
async function dragOnto(pulse: Locator, target: Locator): Promise<void> {
  const { mouse } = pulse.page();
  await pulse.hover();
  const [from, to] = await Promise.all([pulse.boundingBox(), target.boundingBox()]);
  if (!from || !to) throw new Error('The pulses are not in sight.');
  await mouse.down();
  await mouse.move(to.x + to.width / 2 + 10, from.y + from.height / 2, { steps: 4 });
  await mouse.up();
}

test('drags a pulse into overlap and sees more diagrams', async ({ window }) => {
  const pulses = await window.showTab('Pulses');
  await pulses.getByRole('button', { name: 'Presets…' }).click();
  await window.page.getByRole('dialog').getByRole('button', { name: 'Pump-probe', exact: true }).click();
  await pick(pulses, 'Delays (T) given as', 'List');
  await type(pulses, 'Delays (T)', '300');
  const overlap = pulses.getByRole('img', { name: 'Overlap of pulses 1 and 2' });
  await expect(overlap).toHaveCount(0);
  // Two levels: bleach and stimulated emission, each in two orders of the pump's fields.
  await expect((await window.showTab('Diagrams')).getByRole('status')).toHaveText('4 diagrams');

  await window.showTab('Pulses');
  const probe = pulses.getByRole('slider', { name: 'Arrival of probe' });
  await dragOnto(probe, pulses.getByRole('slider', { name: 'Arrival of pump' }));
  await expect(overlap).toBeVisible();
  await expect(box(pulses, 'Delays (T)')).toHaveValue(/^1?\d$/);
  const delay = Number(await probe.getAttribute('aria-valuenow'));
  await probe.press('ArrowLeft');
  await expect.poll(async () => Number(await box(pulses, 'Delays (T)').inputValue())).toBeLessThan(delay);
  await expect((await window.showTab('Diagrams')).getByRole('status')).toHaveText(
    '8 diagrams, 4 only with overlap',
  );
});

test('shapes, tunes and polarizes the pulses of a 2D spectrum', async ({ window }) => {
  const pulses = await window.showTab('Pulses');
  await pick(pulses, 'Experiment', '2D spectrum');
  await expect(pulses.getByRole('img', { name: 'Absorption spectrum' })).toBeVisible();
  await expect(window.map).toBeVisible();
  await pulses.getByRole('slider', { name: 'T in the picture' }).press('End');
  await expect(window.result).toContainText('Waiting time = 1000 fs');
  await pulses.getByRole('button', { name: 'Crossed', exact: true }).click();
  await type(pulses, 'Duration', '20');
  await type(pulses, 'Carrier', '790 nm');
  await expect(pulses).toContainText('20 fs long and 736 cm⁻¹ wide (FWHM), at 790 nm');
  await pulses.getByRole('slider', { name: 'Carrier of all pulses' }).press('ArrowRight');
  await expect(box(pulses, 'Carrier')).toHaveValue(/^126\d\d$/);

  await pulses.getByRole('checkbox', { name: 'All alike' }).uncheck();
  await pulses.getByRole('button', { name: 'Pulse 3' }).click();
  await expect(box(pulses, 'Duration')).toHaveValue('20');
  await type(pulses, 'Duration', '-5');
  await expect(pulses.getByRole('group', { name: 'Pulse 3' })).toContainText('Must be greater than 0');
  await window.showTab('Method');
  await window.study.getByRole('button', { name: 'Show', exact: true }).click();
  await expect(box(pulses.getByRole('group', { name: 'Pulse 3' }), 'Duration')).toBeFocused();
  await type(pulses, 'Duration', '10');
  await expect(window.runButton).toBeEnabled();
  await pulses.getByRole('button', { name: 'Pulse 1' }).click();
  await expect(box(pulses, 'Duration')).toHaveValue('20');
  await pulses.getByRole('button', { name: 'Custom' }).click();
  await expect(box(pulses, 'Pulse 3 angle')).toHaveValue('90');
});

test('makes a field a parameter, then renames, sweeps and removes it', async ({ window }) => {
  const pulses = await window.showTab('Pulses');
  await pulses.getByRole('button', { name: 'More settings' }).click();
  await type(pulses, 'Broadening', '30');
  await box(pulses, 'Broadening').press('Alt+p');
  await expect(window.parameter('broadening')).toContainText('cm⁻¹');

  await window.study.getByRole('button', { name: 'Settings of broadening' }).click();
  const settings = window.page.getByRole('dialog');
  await type(settings, 'Name', 'pi');
  await expect(settings).toContainText('choose another name');
  await type(settings, 'Name', 'Γ');
  await settings.getByRole('checkbox', { name: 'Sweep' }).check();
  await window.page.keyboard.press('Escape');
  await expect(box(pulses, 'Broadening')).toHaveValue('Γ');
  await expect(window.map, 'the sweep adds an axis').toBeVisible();

  await window.study.getByRole('button', { name: 'Settings of Γ' }).click();
  await settings.getByRole('button', { name: 'Remove' }).click();
  await expect(box(pulses, 'Broadening')).toHaveValue('30');
  const method = await window.showTab('Method');
  await expect(method).toContainText('This result used Lindblad');
});
