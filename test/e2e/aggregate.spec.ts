import { test as base, expect } from '@playwright/test';
import { TETRAMER_PDB } from '../formats/structure/made-up-pdb.ts';
import { startServer } from '../main/support/server.ts';
import { AggregatePage, antennaPdb } from './aggregate-page.ts';
import { ProjectPage } from './project-page.ts';

const test = base.extend<{ window: ProjectPage; editor: AggregatePage }>({
  permissions: ['clipboard-read', 'clipboard-write'],
  async window({ page }, runTest, info) {
    const server = await startServer(info.outputPath('aggregates.rephase'));
    const window = new ProjectPage(page);
    await page.goto(server.url);
    await runTest(window).finally(() => server.stop());
    expect(window.errors).toEqual([]);
  },
  async editor({ window }, runTest) {
    await window.newStudy();
    await runTest(new AggregatePage(window));
  },
});

test('builds a dimer and gets its 2D spectrum', async ({ window, editor, page }) => {
  await editor.openBuilder('Dimer', { Energy: '12350', 'Second energy': '12650', Distance: '0' });
  await expect(editor.dialog).toContainText('Must be greater than 0');
  await editor.dialog.getByRole('textbox', { name: 'Distance' }).fill('1 nm');
  await editor.replaceSites();
  // J = 5034.1 × 16 × (cos 60° − 3 cos 60°) / 10³, and the excitons lie at 12500 ∓ √(150² + J²).
  await editor.press('Couplings');
  await expect(editor.cells('Coupling matrix', 1)).toHaveText(['12350', '−80.55']);
  await editor.levels.press('ArrowUp');
  await expect(editor.caption).toHaveText('Exciton 1 at 12330 cm⁻¹ (811 nm): 94% site 1, 6% site 2');

  await (await window.showTab('Pulses')).getByRole('combobox', { name: 'Experiment', exact: true }).click();
  await page.getByRole('option', { name: '2D spectrum', exact: true }).click();
  const paint = await window.paint();
  // Bleach, and the excited-state absorption that only coupled sites have.
  expect(Math.min(paint.warm, paint.cool)).toBeGreaterThan(0.005);

  await window.showTab('System');
  await editor.cells('Coupling matrix', 2).first().click();
  await page.keyboard.type('150,5\n');
  await expect(editor.cells('Coupling matrix', 1)).toHaveText(['12350', '150.5']);
  await window.expectRepaint(paint);
});

test('imports a PDB file, chosen or dropped', async ({ window, editor, page }) => {
  await editor.choosePdb('notes.pdb', Buffer.from('Not a structure'));
  await expect(
    page.getByRole('alert').filter({ hasText: 'notes.pdb: This is not a PDB file' }),
  ).toBeVisible();
  await editor.choosePdb('antenna.pdb', Buffer.from(TETRAMER_PDB));
  await expect(editor.dialog.getByRole('status')).toContainText('8 sites');
  await editor.dialog.getByRole('textbox', { name: 'BCL energy' }).fill('800 nm');
  await editor.replaceSites();
  await expect(editor.cells('Sites', 3)).toHaveText(['BCL A11/2', '12500', '−6.1', '0', '0', '0', '12', '0']);

  const { bytes, sites } = antennaPdb();
  await window.dropFiles({ 'Dropped.PDB': bytes });
  await expect(window.study.getByRole('heading', { name: 'Dropped' })).toBeVisible();
  await expect(editor.caption).toContainText(`${sites} sites`);
});

test('adds, moves, turns and removes sites with the mouse and the keyboard', async ({ window, editor }) => {
  const { view } = editor;
  await editor.press('Move');
  await editor.drag([0, 0], [44, -22]);
  await expect(editor.cells('Sites', 1)).toHaveText(['', '12500', '1', '0', '0', '4', '2', '0']);
  await editor.press('Turn');
  await editor.drag([44, -22], [44, -70]);
  await editor.press('Add');
  await editor.drag([-55, 0], [-55, 0]);
  await expect(editor.cells('Sites', 2)).toHaveText(['', '12500', '0', '1', '0', '−5', '0', '0']);

  for (const key of ['m', 'ArrowUp', 'Shift+PageUp', 't', 'ArrowRight']) await view.press(key);
  await expect(editor.cells('Sites', 2)).toHaveText(['', '12500', '0.174', '0.985', '0', '−5', '1', '0.1']);
  // Seen along x, y runs to the right.
  for (const key of ['x', 'm', 'ArrowRight']) await view.press(key);
  await expect(editor.cells('Sites', 2).nth(6)).toHaveText('2');
  for (const key of ['p', 'Delete']) await view.press(key);
  await expect(editor.cells('Sites', 1).nth(5)).toHaveText('−5');
  await window.undoButton.click();
  await expect(editor.caption).toContainText('2 sites');
});

test('takes pasted tables, and asks before it guesses or drops a parameter', async ({
  window,
  editor,
  page,
}) => {
  await editor.paste(
    editor.cells('Sites', 1).first(),
    'Name\tEnergy (nm)\n<b>A</b>\t800,0\nB\t12,500\nC\t625',
  );
  await expect(editor.cells('Sites', 1).first()).toHaveText('<b>A</b>');
  await expect(editor.cells('Sites', 3).nth(1)).toHaveText('16000');
  await editor.paste(editor.cells('Sites', 2).nth(1), '12,600');
  await expect(editor.tab.getByRole('alert')).toContainText('decimal comma');
  await editor.press('Thousands');
  await expect(editor.grid('Sites')).toBeFocused();

  await editor.press('Couplings');
  await editor.paste(editor.cells('Coupling matrix', 1).first(), '-80,5\n10\t30');
  await expect(editor.cells('Coupling matrix', 2)).toHaveText(['−80.5', '12600', '30']);
  await editor.cells('Coupling matrix', 2).last().click();
  await editor.press('Make this value a parameter');
  await window.parameter('J2_3').getByRole('slider').press('End');
  await expect(editor.cells('Coupling matrix', 3).nth(1)).not.toHaveText('30');
  await editor.paste(editor.cells('Coupling matrix', 2).last(), '7');
  await expect(editor.tab.getByRole('alert')).toContainText('values that follow the parameter J2_3');
  await editor.press('Cancel');
  await page.keyboard.press('Home');
  await page.keyboard.press('Shift+End');
  await page.keyboard.press('ControlOrMeta+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('-80.5\t12600\tJ2_3');
});

test('draws only the cells in sight of 1000 sites', async ({ editor, page }) => {
  await editor.openBuilder('Chain', { Sites: '1000', 'Neighbour coupling': '-100' });
  await editor.replaceSites();
  await editor.press('Couplings');
  await editor.grid('Coupling matrix').press('ControlOrMeta+End');
  await page.keyboard.press('ArrowLeft');
  await expect(editor.tab.getByText('Sites 1000 and 999, 10 Å apart: −100 cm⁻¹')).toBeVisible();
  await expect(editor.cells('Coupling matrix', 1000).last()).toHaveText('12500');
  expect(await editor.tab.getByRole('gridcell').count()).toBeLessThan(300);
});
