import { spawn } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ElectronApplication, expect, test } from '@playwright/test';
import { File, ready } from 'h5wasm';
import { isAlive } from '../main/support/processes.ts';
import { CHEAP_STUDY, LONG_STUDY } from '../main/support/studies.ts';
import { MeasurementPage } from './measurement-page.ts';
import { environmentFor, launchApp, packageApp, TEST_ELECTRON } from './packaged-app.ts';
import { ProjectPage } from './project-page.ts';

const SKIP_REASON =
  'Skipping the packaged desktop app: REPHASE_TEST_ELECTRON names no Electron to package it with.';
test.skip(!TEST_ELECTRON, SKIP_REASON);
if (!TEST_ELECTRON) console.warn(SKIP_REASON);

let output: string;
let executable: string;
let app: ElectronApplication;

async function start(...args: string[]): Promise<ProjectPage> {
  app = await launchApp(executable, test.info().outputPath('home'), args);
  return new ProjectPage(await app.firstWindow());
}

function engineProcessIds(): Promise<number[]> {
  return app.evaluate((electron) => {
    const engines = electron.app
      .getAppMetrics()
      .filter(({ serviceName }) => serviceName === 'node.mojom.NodeService');
    return engines.map(({ pid }) => pid);
  });
}

/** Clicks an entry of the native menus by its labels. A file dialog that follows is answered with `path`. */
function clickMenu(labels: string[], path = ''): Promise<void> {
  return app.evaluate(
    ({ dialog, Menu }, [[...route], filePath]) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
      let entry: Electron.MenuItem | undefined;
      for (const label of route) {
        const menu = entry ? entry.submenu : Menu.getApplicationMenu();
        entry = menu?.items.find((item) => item.label.replace('&', '') === label);
        if (!entry) throw new Error(`The menus have no "${label}".`);
      }
      entry?.click();
    },
    [labels, path] as const,
  );
}

test.beforeAll(async () => {
  output = mkdtempSync(join(tmpdir(), 'rephase-package-'));
  executable = await packageApp(TEST_ELECTRON ?? '', output);
});
test.afterAll(() => rmSync(output, { recursive: true, force: true }));
test.afterEach(async () => {
  // A test that failed in mid-run would leave the app asking whether to stop it.
  await app.evaluate(({ dialog }) => void (dialog.showMessageBoxSync = () => 1));
  await app.close();
});

test('fails only the run whose engine process is killed, and cancels another', async () => {
  const window = await start();
  await window.importStudy('long.json', LONG_STUDY);
  await window.runButton.click();
  await expect(window.jobs.getByRole('progressbar')).toBeVisible();
  await expect.poll(engineProcessIds).not.toEqual([]);
  process.kill((await engineProcessIds())[0], 'SIGKILL');
  await expect(window.result.getByRole('alert')).toContainText('Run 1 failed. A background process stopped');

  await window.runButton.click();
  await expect.poll(engineProcessIds).not.toEqual([]);
  await window.jobs.getByRole('button', { name: 'Cancel' }).click();
  await expect(window.result.getByRole('alert')).toContainText('Run 2 was cancelled');
  await expect.poll(engineProcessIds).toEqual([]);

  await window.importStudy('cheap.json', CHEAP_STUDY);
  await expect(window.result.getByRole('img', { name: /^Plot of/ })).toBeVisible();
});

test('killed in mid-run, it leaves no engine process and an interrupted run', async () => {
  const window = await start();
  await window.importStudy('long.json', LONG_STUDY);
  await window.runButton.click();
  await expect.poll(engineProcessIds).not.toEqual([]);
  const engines = await engineProcessIds();
  app.process().kill('SIGKILL');
  await expect.poll(() => engines.filter(isAlive)).toEqual([]);

  await expect((await start()).runsOf(LONG_STUDY.name)).toContainText('interrupted');
});

test('opens the project that is named, exports from it, and switches to a new one', async () => {
  const window = await start(test.info().outputPath('Müller 77 K.rephase'));
  await expect(window.project.getByRole('heading', { name: 'Müller 77 K' })).toBeVisible();

  const exported = test.info().outputPath('figure.svg');
  await app.evaluate(({ session }, path) => {
    session.defaultSession.once('will-download', (_event, item) => item.setSavePath(path));
  }, exported);
  await window.importStudy('cheap.json', CHEAP_STUDY);
  await window.result.getByRole('button', { name: 'Export' }).click();
  await window.page.getByRole('menuitem', { name: 'Figure as SVG' }).click();
  await expect.poll(() => existsSync(exported) && readFileSync(exported, 'utf8')).toMatch(/<\/svg>/);

  await clickMenu(['File', 'New project…'], test.info().outputPath('Second'));
  await expect(window.project.getByRole('heading', { name: 'Second' })).toBeVisible();
  await expect(window.studyEntry(CHEAP_STUDY.name)).toHaveCount(0);
});

test('imports, runs, undoes, shares and reopens by its native menus', async () => {
  const info = test.info();
  const [own, shared] = [info.outputPath('Mine.rephase'), info.outputPath('Müller 77 K', 'Shared.rephase')];
  mkdirSync(info.outputPath('Müller 77 K'));
  writeFileSync(info.outputPath('cheap.json'), JSON.stringify(CHEAP_STUDY));
  const window = await start(own);
  await expect(window.title).toHaveText('Mine');
  const chooser = window.page.waitForEvent('filechooser');
  await clickMenu(['File', 'Import file…']);
  await (await chooser).setFiles(info.outputPath('cheap.json'));
  const coupling = window.parameter('J').getByRole('textbox');
  await window.setParameter('J', '-33');
  await clickMenu(['Edit', 'Undo']);
  await expect(coupling).toHaveValue('-80');
  await clickMenu(['Edit', 'Redo']);
  await expect(coupling).toHaveValue('-33');
  await clickMenu(['Study', 'Run']);
  await window.waitForRun('Run 1');

  await clickMenu(['File', 'Save a copy to share…'], shared);
  await window.page.getByRole('button', { name: 'Save as…' }).click();
  await expect(window.page.getByText(`Saved ${shared}`)).toBeVisible();
  await clickMenu(['File', 'Open project…'], shared);
  await expect(window.title).toHaveText('Shared');
  await window.waitForRun('Run 1');
  await clickMenu(['File', 'Open recent', own]);
  await expect(window.title).toHaveText('Mine');

  // What a double click does while the app is running, here on a file that is read-only.
  chmodSync(shared, 0o444);
  const question = await app.evaluateHandle(({ dialog }, filePath) => {
    const asked = { detail: '' };
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    dialog.showMessageBox = async (...given: unknown[]) => {
      const { detail = '', buttons = [] } = given[0] as Electron.MessageBoxOptions;
      asked.detail = detail;
      return { response: buttons.indexOf('Open a copy…'), checkboxChecked: false };
    };
    return asked;
  }, info.outputPath('Copy'));
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  await once(
    spawn(executable, [...sandbox, shared], {
      env: environmentFor(info.outputPath('home')),
      stdio: 'ignore',
    }),
    'exit',
  );
  await expect(window.title).toHaveText('Copy');
  expect((await question.jsonValue()).detail).toContain('Shared.rephase cannot be written to');
  await window.waitForRun('Run 1');
  expect(window.errors).toEqual([]);
  await app.close();
  await expect((await start()).title).toHaveText('Copy');
});

test('gives the page nothing but the API, and keeps it where it is', async () => {
  const { page, project } = await start();
  await expect(project).toBeVisible();
  const reach = await page.evaluate(() => ({
    node: ['require', 'process'].filter((name) => name in globalThis),
    api: Object.keys(Reflect.get(globalThis, 'rephase') as object),
    newWindow: open(location.href),
  }));
  expect(reach).toEqual({ node: [], api: ['call', 'subscribe', 'pathOf'], newWindow: null });
});

test('reads a measurement in a worker, which loads the HDF5 library', async () => {
  const { FS } = await ready;
  const file = new File('/spectrum.h5', 'w');
  file.create_dataset({ name: 'wavelength', data: Float64Array.of(500, 510, 520, 530) });
  file.create_dataset({ name: 'absorbance', data: Float64Array.of(0.1, 0.4, 0.5, 0.2) });
  file.close();
  const window = new MeasurementPage((await start()).page);
  await window.importMeasurement('spectrum.h5', Buffer.from(FS.readFile('/spectrum.h5')));
  await expect(await window.addStep('Scale')).toContainText('Divided by 0.5.');
});
