import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { type Server, startServer } from '../main/support/server.ts';
import { CHEAP_STUDY, LONG_STUDY } from '../main/support/studies.ts';
import { computeFmo, findFmoRun } from './main-job.ts';
import { WindowPage } from './window-page.ts';

const DIMER = 'Dimer 2D spectrum';
const MARKUP = '<img src=x onerror=alert(1)>';

let server: Server;

async function serve(window: WindowPage): Promise<void> {
  server = await startServer(base.info().outputPath('test.rephase'));
  await window.page.goto(server.url);
}

const test = base.extend<{ window: WindowPage }>({
  async window({ page }, runTest) {
    const window = new WindowPage(page);
    await serve(window);
    await runTest(window);
    await server.stop();
    expect(window.errors).toEqual([]);
  },
});

test('computes the FMO 2D spectrum, restarts and finds the run', async ({ window }) => {
  const paint = await computeFmo(window);
  await server.stop();
  await serve(window);
  await findFmoRun(window, paint);
});

test('redraws a cheap study as its slider moves, and keeps only the runs asked for', async ({ window }) => {
  await window.openExample(DIMER);
  await window.waitForRun('Run 1');
  const before = await window.paint();
  await window.dragParameter('J', 60);
  await window.expectRepaint(before);
  await expect(window.result.getByRole('status')).toContainText('Live result');
  await expect(window.runsOf(DIMER)).toHaveCount(1);

  await window.setParameter('J', '-33');
  await window.showTab('Study file');
  await expect(window.editor).toContainText('"value": -33');
  await window.runButton.click();
  await window.waitForRun('Run 2');
  await window
    .runsOf(DIMER)
    .getByRole('button', { name: /^Run 1/ })
    .click();
  await window.waitForRun('Run 1');
  await expect(window.parameter('J').getByRole('textbox')).toBeDisabled();
  expect(await window.paint()).toEqual(before);
});

test('gives a junction its temperature, and offers it neither baths nor rival theories', async ({
  window,
}) => {
  await window.importStudy('junction.json', {
    system: { kind: 'junction', energy: 100, leads: [{ kind: 'lorentzian', coupling: 50, halfWidth: 5000 }] },
    experiment: { kind: 'spectral-function' },
    method: { kind: 'fermionic-heom' },
  });
  const system = await window.showTab('System');
  await expect(system.getByRole('textbox', { name: 'Temperature' })).toBeVisible();
  await expect(system.getByRole('group', { name: 'Baths' })).toHaveCount(0);
  const method = await window.showTab('Method');
  await method.getByRole('button', { name: 'More settings' }).click();
  await expect(method.getByRole('combobox', { name: 'Drop small auxiliaries' })).toHaveText('Automatic');
  await expect(method.getByRole('button', { name: 'Compare methods' })).toHaveCount(0);
});

test('shows other datasets, parts, lines and details, and exports them', async ({ window }) => {
  const { result, page } = window;
  await window.openExample(DIMER);
  await window.waitForRun('Run 1');
  await window.choose('Dataset', /^Rephasing/);
  expect((await window.paint()).cool).toBeGreaterThan(0);
  await result.getByRole('button', { name: 'Absolute' }).click();
  await expect.poll(async () => (await window.paint()).cool).toBe(0);

  await result.getByRole('button', { name: 'Lines' }).click();
  await window.choose('Plot against', 'Waiting time');
  await expect(result.getByText('Waiting time (fs)')).toBeVisible();
  expect(await result.getByRole('img', { name: /^Plot of/ }).innerHTML()).not.toContain('NaN');
  await result.getByRole('button', { name: 'Details' }).click();
  await expect(result.getByRole('region', { name: 'Details' })).toContainText('Propagator');

  const download = page.waitForEvent('download');
  await result.getByRole('button', { name: 'Export' }).click();
  await page.getByRole('menuitem', { name: 'Figure as SVG' }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toMatch(/Rephasing, Abs.*Waiting time \(fs\)/s);
});

test('marks a dear study out of date, and shows, cancels and survives its runs', async ({ window }) => {
  const alert = window.result.getByRole('alert');
  await window.importStudy('study.json', CHEAP_STUDY);
  await expect(window.result.getByRole('status')).toContainText('Live result');
  await window.typeStudy(JSON.stringify(LONG_STUDY));
  await expect(alert).toContainText('Out of date');
  await expect(window.study).toContainText(/Takes about \d/);

  await window.runButton.click();
  await expect(window.jobs).toContainText(/Long study.*left/);
  await window.jobs.getByRole('button', { name: 'Cancel' }).click();
  await expect(alert).toContainText('Run 1 was cancelled');

  await window.runButton.click();
  await expect(window.jobs.getByRole('progressbar')).toBeVisible();
  await server.stop('SIGKILL');
  await expect(window.page.getByText('Rephase cannot be reached')).toBeVisible();
  await serve(window);
  await window.studyEntry(LONG_STUDY.name).click();
  await expect(alert).toContainText('Run 2 was interrupted');
});

test('shows a fault in its place, and keeps the faulty text', async ({ window }) => {
  const text = JSON.stringify(CHEAP_STUDY, null, 2);
  await window.importStudy('study.json', Buffer.from(`\uFEFF${text.replace('0.02', '-0.02')}`, 'utf16le'));
  await expect(window.study.getByRole('alert')).toContainText('system.jumps[#1].rate');
  await expect(window.runButton).toBeDisabled();
  await window.showTab('Study file');
  await window.study.getByRole('button', { name: 'Show' }).click();
  await expect(window.editor.locator('.cm-lintRange-error')).toHaveText('"rate": -0.02');
  await window.page.keyboard.type('"rate": 0.03');
  await expect(window.result.getByRole('status')).toContainText('Live result');

  await window.typeStudy('{ "name": "Draft" "format": 1 }');
  await expect(window.study.getByRole('alert')).toContainText('line 1, column 19');
  await expect(window.studyEntry('Draft')).toBeVisible();
  await window.page.reload();
  await window.studyEntry('Draft').click();
  await window.showTab('Study file');
  await expect(window.editor).toHaveText('{ "name": "Draft" "format": 1 }');
});

test('renames and deletes, and keeps markup as text', async ({ window }) => {
  const { page } = window;
  const sites = CHEAP_STUDY.system.sites.map((site, index) => ({ ...site, name: `${MARKUP}${index}` }));
  const experiment = { kind: 'dynamics', initial: { site: 1 }, t: { start: 0, stop: 100, count: 51 } };
  await window.importStudy('study.json', {
    ...CHEAP_STUDY,
    system: { ...CHEAP_STUDY.system, sites },
    experiment,
  });
  await window.runButton.click();
  await window.waitForRun('Run 1');
  await window.result.getByRole('img', { name: /^Plot of/ }).hover();
  await expect(window.result.getByText(`${MARKUP}0`), 'in the legend and the tooltip').toHaveCount(2);

  await window.chooseAction(CHEAP_STUDY.name, 'Rename…');
  await page.keyboard.type(`${MARKUP}\n`);
  await window.showTab('Study file');
  await expect(window.editor).toContainText(`"name": "${MARKUP}"`);
  await window.chooseAction('Run 1', 'Rename…');
  await page.keyboard.type('At 77 K\n');
  await expect(window.runsOf(MARKUP)).toContainText('At 77 K');
  await expect(page.locator('img[src=x]')).toHaveCount(0);

  await window.chooseAction(MARKUP, 'Delete');
  await expect(page.getByRole('heading', { name: 'Start from an example' })).toBeVisible();
  await expect(window.studyEntry(MARKUP)).toHaveCount(0);
});
