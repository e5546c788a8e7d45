import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../main/support/server.ts';
import { CHEAP_STUDY, LONG_STUDY } from '../main/support/studies.ts';
import { ProjectPage } from './project-page.ts';

const DIMER = 'Dimer 2D spectrum';
const FOLDER = 'Müller 77 K';

const test = base.extend<{ window: ProjectPage }>({
  async window({ page }, runTest, info) {
    const window = new ProjectPage(page);
    const server = await startServer(info.outputPath('Mine.rephase'));
    await page.goto(server.url);
    await runTest(window);
    await server.stop();
    expect(window.errors).toEqual([]);
  },
});

function couplingOf(window: ProjectPage) {
  return window.parameter('J').getByRole('textbox');
}

test('undoes and redoes a drag, typed values, a new name and a deletion, each as one step', async ({
  window,
}) => {
  const { keyboard } = window.page;
  const coupling = couplingOf(window);
  await expect(window.undoButton).toBeDisabled();
  await window.openExample(DIMER);
  await window.waitForRun('Run 1');
  const [first, paint] = [await coupling.inputValue(), await window.paint()];
  await window.dragParameter('J', 25);
  await window.expectRepaint(paint);
  const dragged = await coupling.inputValue();
  await window.setParameter('J', '-33');
  await window.setParameter('J', '-44');

  // Typing that has not been applied is the field's own affair.
  await keyboard.type('5');
  await keyboard.press('ControlOrMeta+z');
  await expect(coupling).toHaveValue('-44');
  await keyboard.press('Escape');
  for (const value of ['-33', dragged, first]) {
    await keyboard.press('ControlOrMeta+z');
    await expect(coupling).toHaveValue(value);
  }
  await expect.poll(() => window.paint()).toEqual(paint);
  await window.redoButton.click();
  await expect(coupling).toHaveValue(dragged);

  await window.studyEntry(DIMER).press('F2');
  await keyboard.type('=1+1\n');
  await expect(window.redoButton).toBeDisabled();
  await window.studyEntry('=1+1').press('Delete');
  await window.page
    .getByRole('status')
    .filter({ hasText: 'Deleted “=1+1”' })
    .getByRole('button', { name: 'Undo' })
    .click();
  await expect(window.runsOf('=1+1')).toHaveCount(1);
  await window.undoButton.click();
  await expect(window.study.getByRole('heading', { name: DIMER })).toBeVisible();

  await window.chooseAction('Run 1', 'Restore study');
  await expect(coupling).toHaveValue(first);
  await window.waitForRun('Run 1');
  await window.page.reload();
  await window.studyEntry(DIMER).click();
  await expect(coupling).toHaveValue(first);
});

test(`shares a copy, with and without results, and opens it from "${FOLDER}"`, async ({ window }, info) => {
  const { page } = window;
  await window.openExample(DIMER);
  await window.waitForRun('Run 1');
  const paint = await window.paint();

  await window.chooseCommand('Save a copy to share…');
  await page.getByRole('button', { name: 'Save as…' }).click();
  await page.getByRole('button', { name: 'New folder…' }).click();
  await page.keyboard.type(`${FOLDER}\n`);
  await expect(page.getByRole('textbox', { name: 'Folder' })).toHaveValue(info.outputPath(FOLDER));
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText(`Saved ${info.outputPath(FOLDER, 'Mine shared.rephase')}`)).toBeVisible();

  await window.chooseCommand('Open project…');
  await window.enterFolder(window.dialog('Open project'), FOLDER);
  await page.getByRole('button', { name: 'Mine shared.rephase' }).dblclick();
  await expect(window.title).toHaveText('Mine shared');
  await window.waitForRun('Run 1');
  expect(await window.paint()).toEqual(paint);

  await window.project.getByRole('button', { name: 'Save a copy to share' }).click();
  await page.getByRole('checkbox', { name: 'Include results (1 run)' }).uncheck();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download' }).click();
  await window.dropFiles({ 'Bare.rephase': readFileSync(await (await download).path()) });
  await expect(window.title).toHaveText('Bare');
  await expect(window.studyEntry(DIMER)).toBeVisible();
  await expect(window.runsOf(DIMER)).toHaveCount(0);
});

test('makes, renames, duplicates and deletes projects, and brings studies from one to another', async ({
  window,
}, info) => {
  const { page } = window;
  const asFile = (study: object) => Buffer.from(JSON.stringify(study));
  await window.dropFiles({
    'long.json': asFile(LONG_STUDY),
    'notes.odt': asFile({}),
    'cheap.json': asFile(CHEAP_STUDY),
  });
  await expect(window.dialog('Import notes.odt')).toContainText('No table of numbers was found');
  await page.keyboard.press('Escape');
  await expect(window.study.getByRole('heading', { name: CHEAP_STUDY.name })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+Enter');
  await window.waitForRun('Run 1');

  await window.chooseCommand('New project…');
  await window.nameFile('New project', 'Mine');
  await expect(window.dialog('New project')).toContainText('exists already');
  await window.nameFile('New project', 'Second');
  await expect(window.title).toHaveText('Second');
  await window.chooseCommand('Bring in from another project…');
  await window.nameFile('Bring in from another project', 'Mine');
  await page.getByRole('checkbox', { name: CHEAP_STUDY.name }).check();
  await page.getByRole('button', { name: 'Bring in', exact: true }).click();
  await window.waitForRun('Run 1');
  await expect(window.studyEntry(LONG_STUDY.name)).toHaveCount(0);

  await window.chooseAction(CHEAP_STUDY.name, 'Duplicate');
  await expect(window.study.getByRole('heading', { name: 'Cheap dimer (2)' })).toBeVisible();
  const download = page.waitForEvent('download');
  await window.chooseCommand('Export study file…');
  expect(JSON.parse(readFileSync(await (await download).path(), 'utf8'))).toEqual({
    ...CHEAP_STUDY,
    name: 'Cheap dimer (2)',
  });

  await window.chooseCommand('Rename project…');
  await page.keyboard.type('Third\n');
  await expect(window.title).toHaveText('Third');
  await window.chooseCommand('Duplicate project…');
  await window.nameFile('Duplicate project', 'Fourth');
  await expect(window.title).toHaveText('Fourth');
  await window.chooseCommand('Delete project…');
  await page.getByRole('button', { name: 'Delete project' }).click();
  await expect(window.title).toHaveText('Third');
  const isThere = (name: string) => existsSync(info.outputPath(`${name}.rephase`));
  expect(['Second', 'Third', 'Fourth'].filter(isThere)).toEqual(['Third']);

  await window.chooseCommand(/^Mine/);
  await expect(window.studyEntry(LONG_STUDY.name)).toBeVisible();
});

test('says why a file cannot be opened, and keeps a second window in step', async ({
  window,
  context,
}, info) => {
  mkdirSync(info.outputPath(FOLDER));
  writeFileSync(info.outputPath(FOLDER, 'letter.rephase'), 'Dear colleague');
  await window.importStudy('cheap.json', CHEAP_STUDY);
  await window.page.keyboard.press('ControlOrMeta+o');
  await window.nameFile('Open project', `${FOLDER}/letter`);
  await expect(window.dialog('Open project')).toContainText('letter.rephase is not a Rephase project');
  await window.page.keyboard.press('Escape');

  const second = new ProjectPage(await context.newPage());
  await second.page.goto(window.page.url());
  await second.studyEntry(CHEAP_STUDY.name).click();
  await second.setParameter('J', '-12');
  await expect(couplingOf(window)).toHaveValue('-12');
});
