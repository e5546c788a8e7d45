import { readFileSync } from 'node:fs';
import { test as base, expect, type Locator } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { WindowPage } from './window-page.ts';

const test = base.extend<{ window: WindowPage; tab: Locator }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('diagrams.rephase'));
    const window = new WindowPage(page);
    await page.goto(server.url);
    await runTest(window);
    await server.stop();
    expect(window.errors).toEqual([]);
  },
  /** The Diagrams tab of a new study: the 2D spectrum of a two-level molecule, with finite pulses. */
  async tab({ window }, runTest) {
    await window.newStudy();
    await (await window.showTab('Pulses')).getByRole('combobox', { name: 'Experiment', exact: true }).click();
    await window.page.getByRole('option', { name: '2D spectrum', exact: true }).click();
    await window.paint();
    await runTest(await window.showTab('Diagrams'));
  },
});

const press = (within: Locator, name: string) => within.getByRole('button', { name, exact: true }).click();
const numberIn = (text: string) => Number(/−?[\d.]+(e[−+]\d+)?/.exec(text)?.[0].replaceAll('−', '-'));

async function clickPeak({ map, page }: WindowPage): Promise<void> {
  const box = await map.boundingBox();
  await page.mouse.click(box!.x + box!.width / 2, box!.y + box!.height / 2);
}

async function rowValue(tab: Locator, title: string): Promise<number> {
  return numberIn(await tab.getByRole('row', { name: new RegExp(`^${title}`) }).innerText());
}

async function contributionOf(tab: Locator, name: string): Promise<number> {
  return Number(await tab.getByRole('listitem', { name }).locator('data').getAttribute('value'));
}

test('builds a diagram by hand and computes it', async ({ window, tab }) => {
  await clickPeak(window);
  const share = await contributionOf(tab, 'Bu1 Ku2 Bd3');
  expect(share).toBeLessThan(0.3 * (await rowValue(tab, 'On the map')));

  await press(tab, 'Build');
  await press(tab, 'Ket up');
  await expect(tab.getByRole('alert')).toContainText('Ket up is not allowed. Pulse 1 must act as −k₁');
  await press(tab, 'Ket down');
  await expect(tab.getByRole('alert')).toContainText('The ket is in the ground state');
  for (const step of ['Bra up', 'Bra down', 'Take back', 'Ket up', 'Ket up']) await press(tab, step);
  await expect(tab.getByRole('alert')).toContainText('no states with 2 excitations');
  await press(tab, 'Bra down');
  await expect(tab.getByRole('alert')).toContainText('Bu1 Ku2 Bd3: rephasing, stimulated emission');
  const whole = await window.paint();
  await press(tab, 'Compute only this');
  await window.expectRepaint(whole);

  await press(tab, 'At a point');
  await expect(tab.getByRole('listitem')).toHaveCount(1);
  expect((await rowValue(tab, 'On the map')) / share).toBeCloseTo(1, 2);
  await press(tab, 'List');
  await expect(tab.getByRole('checkbox', { name: /^[KB][ud]\d/, checked: true })).toHaveAccessibleName(
    'Bu1 Ku2 Bd3',
  );
});

test('shows contributions that add up to the clicked point, and follow the waiting time', async ({
  window,
  tab,
}) => {
  await clickPeak(window);
  const [bleach, emission, total] = await Promise.all(
    ['Bleach', 'Stimulated emission', 'Sum'].map((title) => rowValue(tab, title)),
  );
  const readOut = await window.result.getByText(/cm⁻¹, .* cm⁻¹: /).innerText();
  expect(total / numberIn(readOut.split(': ')[1])).toBeCloseTo(1, 2);
  // Without relaxation, a two-level molecule bleaches as much as it emits.
  expect([bleach / total, emission / total]).toEqual([expect.closeTo(0.5, 2), expect.closeTo(0.5, 2)]);
  const parts = await tab
    .locator('data')
    .evaluateAll((all) => all.map((data) => Number(data.getAttribute('value'))));
  expect(parts.reduce((a, b) => a + b) / total).toBeCloseTo(1, 2);

  const slider = window.result.getByRole('slider', { name: 'Waiting time' });
  await slider.press('End');
  await expect(tab).toContainText(`Waiting time = ${await slider.getAttribute('aria-valuetext')},`);
});

test('switches diagrams, shows one alone and exports them', async ({ window, tab }) => {
  const count = tab.getByRole('status');
  const all = await count.innerText();
  await tab.getByRole('checkbox', { name: 'Bu1 Bd2 Ku3' }).uncheck();
  await expect(count).toHaveText(`${all}, 1 off`);
  await tab.getByRole('checkbox', { name: 'Overlap diagrams' }).uncheck();
  await expect(tab.getByRole('checkbox', { name: /^[KB][ud]\d/, checked: true })).toHaveCount(3);
  const mark = window.result.getByRole('button', { name: /^Only \d+ diagram/ });
  await expect(mark).toHaveText('Only 3 diagrams');

  const saving = window.page.waitForEvent('download');
  await press(tab, 'Export diagrams');
  await window.page.getByRole('menuitem', { name: 'Those switched on as SVG' }).click();
  const svg = readFileSync(await (await saving).path(), 'utf8');
  const captions = await window.page.evaluate((text) => {
    const texts = new DOMParser()
      .parseFromString(text, 'image/svg+xml')
      .querySelectorAll('parsererror, text');
    return Array.from(texts, (node) => node.textContent).filter((words) => /[KB][ud]\d|error/.test(words));
  }, svg);
  expect(captions).toEqual(['Bu1 Ku2 Bd3', 'Ku1 Kd2 Ku3', 'Ku1 Bu2 Bd3']);

  await press(tab, 'Diagram Bu1 Bd2 Ku3');
  const dialog = window.page.getByRole('dialog', { name: 'Bu1 Bd2 Ku3: rephasing, bleach' });
  await expect(dialog.getByRole('img', { name: /^Map of Rephasing, Bu1 Bd2 Ku3/ })).toBeVisible();
  await press(dialog, 'Close');
  await press(tab, 'Use all');
  await expect(count).toHaveText(all);
  await expect(mark).toHaveCount(0);
});
