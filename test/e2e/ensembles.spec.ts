import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { HAS_SLURM, startSlurm, WITHOUT_SLURM } from '../main/support/slurm.ts';
import { DISORDERED_2D, disorderedStudy, LONG_STUDY } from '../main/support/studies.ts';
import { WindowPage } from './window-page.ts';

const test = base.extend<{ window: WindowPage }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('ensembles.rephase'));
    const window = new WindowPage(page);
    await page.goto(server.url);
    await runTest(window).finally(() => server.stop());
    expect(window.errors).toEqual([]);
  },
});

test('an ensemble sharpens as it runs, and is kept, resumed and extended', async ({ window, page }) => {
  const status = window.result.getByRole('status');
  const draws = async () => Number(/(\d+) draws/.exec(await status.innerText())?.[1]);
  await window.importStudy('long.json', LONG_STUDY);
  await window.runButton.click();
  await window.waitForRun('So far');
  await expect.poll(draws).toBeGreaterThan(await draws());
  await window.jobs.getByRole('button', { name: 'Stop and keep' }).click();
  await window.waitForRun('Run 1, stopped early');
  const kept = await draws();
  await window.result.getByRole('button', { name: 'Resume' }).click();
  await window.waitForRun('So far');
  expect(await draws()).toBeGreaterThanOrEqual(kept);
  await window.jobs.getByRole('button', { name: 'Cancel' }).click();

  await window.importStudy('short.json', disorderedStudy(20));
  await window.waitForRun('20 draws');
  await window.runButton.click();
  await window.result.getByRole('button', { name: 'Extend…' }).click();
  await expect(page.getByRole('textbox', { name: 'Draws in all' })).toHaveValue('80');
  await page.keyboard.press('Enter');
  await expect(status).toContainText(/Run 2 .* 80 draws/);
});

test('adds a cluster, tests it, and runs on it with a shard that fails', async ({ window, page }, info) => {
  test.skip(!HAS_SLURM, WITHOUT_SLURM);
  const slurm = await startSlurm();
  try {
    const fault = info.outputPath('fault');
    mkdirSync(info.outputDir, { recursive: true });
    writeFileSync(fault, '');
    const failing = `if [ "$rephase_shard" = 2 ] && [ -e '${fault}' ]; then echo 'The node is down.'; exit 1; fi`;
    const profile = slurm.profile({ folder: info.outputPath('runs'), setup: failing });
    await window.importStudy('2d.json', DISORDERED_2D);
    await window.study.getByRole('combobox', { name: 'Run on' }).click();
    await page.getByRole('option', { name: 'Add a cluster…' }).click();
    const dialog = page.getByRole('dialog');
    const fields = {
      Name: profile.name,
      'SSH host': profile.host,
      'SSH configuration': profile.sshConfig,
      Folder: profile.folder,
      'Set-up lines': profile.setup,
      'Ask the queue every': '1',
    };
    for (const [name, text] of Object.entries(fields)) await dialog.getByRole('textbox', { name }).fill(text);
    await dialog.getByRole('button', { name: 'Test this cluster' }).click();
    await expect(dialog.getByRole('alert')).toContainText('Slurm would accept a job', { timeout: 60_000 });
    await dialog.getByRole('button', { name: 'Save' }).click();
    await expect(window.study.getByRole('combobox', { name: 'Run on' })).toHaveText(profile.name);

    await window.runButton.click();
    await dialog.getByRole('textbox', { name: 'Shards' }).fill('2');
    const download = page.waitForEvent('download');
    await dialog.getByRole('button', { name: 'Save batch script' }).click();
    expect((await download).suggestedFilename()).toBe('Disordered 2D.zip');
    await dialog.getByRole('button', { name: 'Submit' }).click();
    await expect(window.jobs).toContainText('1 of 2 shards done, 1 failed', { timeout: 60_000 });
    await expect(window.jobs.getByRole('alert')).toHaveText('Shard 2: The node is down.');
    rmSync(fault);
    await window.jobs.getByRole('button', { name: 'Resubmit failed' }).click();
    await window.waitForRun('Run 1');
    await expect(window.result.getByRole('status')).toContainText('40 draws');
  } finally {
    await slurm.stop();
  }
});
