import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { WindowPage } from './window-page.ts';

test('a circuit method shows the exact curve, draws its circuits and saves OpenQASM', async ({ page }) => {
  const window = new WindowPage(page);
  const server = await startServer(test.info().outputPath('test.rephase'));
  try {
    await page.goto(server.url);
    await window.openExample('Low-rank circuit');
    await window.waitForRun('Run 1');
    await expect(window.result.getByText(/Exact/).first()).toBeVisible();

    await window.result.getByRole('button', { name: 'Circuits' }).click();
    const dialog = page.getByRole('dialog', { name: 'Circuits' });
    await expect(dialog.getByRole('img', { name: 'Drawing of State 1 at t = 7' })).toBeVisible();
    await expect(dialog.getByText(/2 qubits · \d+ gates · \d+ CNOTs · depth \d+/)).toBeVisible();
    const download = page.waitForEvent('download');
    await dialog.getByRole('button', { name: 'OpenQASM' }).click();
    expect(readFileSync(await (await download).path(), 'utf8')).toMatch(
      /^OPENQASM 2.0;[^]*cx q\[1\],q\[0\];/,
    );
    expect(window.errors).toEqual([]);
  } finally {
    await server.stop();
  }
});
