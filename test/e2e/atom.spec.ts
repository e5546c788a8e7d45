import { readFile } from 'node:fs/promises';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { WindowPage } from './window-page.ts';

const JOB = {
  'pair_k.dat': "&keyparams nstates=2 nmin=1 nfields=1 filename_controlparams='in/pair_c.dat' /",
  'pair_c.dat': `&controlparams icalc=2 iRabi=1 Rabif(2,1,1)=1 Gamma_decay_f(1,2)=6 detuning_fact(2,1)=-1
    ivarydetuning=1 detuning_min=-20 detuning_max=20 detuning_step=0.5 /`,
};

const test = base.extend<{ window: WindowPage }>({
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('atom.rephase'));
    const window = new WindowPage(page);
    await page.goto(server.url);
    await runTest(window).finally(() => server.stop());
    expect(window.errors).toEqual([]);
  },
});

test('imports a CoOMBE job, draws a third level into it, and exports the equations', async ({
  window,
  page,
}) => {
  const { study, result } = window;
  const chooser = page.waitForEvent('filechooser');
  await window.project.getByRole('button', { name: 'Import study…' }).click();
  await (
    await chooser
  ).setFiles(
    Object.entries(JOB).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
  );
  await expect(study.getByRole('heading', { name: 'pair' })).toBeVisible();

  const scheme = study.getByRole('group', { name: 'Level scheme' });
  const press = (name: string) => study.getByRole('button', { name, exact: true }).click();
  const pickLevel = (level: number) =>
    scheme.getByRole('button', { name: `Level ${level}`, exact: true }).press('Enter');
  await press('Add level');
  for (const [tool, from, to] of [
    ['field', 2, 3],
    ['decay', 3, 2],
  ] as const) {
    await press(`Draw a ${tool}`);
    await pickLevel(from);
    await pickLevel(to);
    await expect(study.getByRole('group', { name: `Settings of ${tool} 2` })).toBeVisible();
  }
  await expect(scheme.getByRole('button', { name: 'Field 2, from level 2 to 3' })).toBeAttached();
  await expect(result.getByRole('img', { name: /^Plot of/ })).toBeVisible({ timeout: 60_000 });

  await press('Equations');
  await expect(study.getByRole('group', { name: 'Bloch equations' }).locator('> div')).toHaveCount(6);
  const download = page.waitForEvent('download');
  await press('Export LaTeX');
  expect(await readFile(await (await download).path(), 'utf8')).toContain(
    'd\\rho_{33}/dt &= -\\Gamma_{32}\\rho_{33}',
  );

  await pickLevel(1);
  await press('Remove level 1');
  await expect(scheme.getByRole('button')).toHaveCount(4);
  await expect(scheme.getByRole('button', { name: 'Field 1, from level 1 to 2' })).toBeAttached();
});
