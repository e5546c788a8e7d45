/** The app as users get it. Its fuses shut the inspector, so it is driven through Chromium's own debugging port. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, expect, test } from '@playwright/test';
import { FitPage } from './fit-page.ts';
import { computeFmo, findFmoRun } from './main-job.ts';
import { environmentFor, packageApp, TEST_ELECTRON } from './packaged-app.ts';
import { fitDye } from './walks.ts';

const INSTALLED = process.env.REPHASE_APP;
const SKIP_REASON = 'Skipping the shipped app: neither REPHASE_APP nor REPHASE_TEST_ELECTRON is set.';
test.skip(!INSTALLED && !TEST_ELECTRON, SKIP_REASON);
if (!INSTALLED && !TEST_ELECTRON) console.warn(SKIP_REASON);

let output: string;
let executable: string;
let app: ChildProcess;

async function debuggingAddress({ stderr }: ChildProcess): Promise<string> {
  const said: string[] = [];
  for await (const line of createInterface(stderr!)) {
    const address = /DevTools listening on (ws:\S+)/.exec(line)?.[1];
    if (address) return address;
    said.push(line);
  }
  throw new Error(`The app did not start:\n${said.join('\n')}`);
}

async function start(): Promise<FitPage> {
  const home = test.info().outputPath('home');
  const flags = ['--remote-debugging-port=0', '--disable-gpu', '--disable-background-networking'];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  // With its fuse set, the app is not turned into plain Node by this.
  const env = { ...environmentFor(home), ELECTRON_RUN_AS_NODE: '1' };
  app = spawn(executable, flags, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const browser = await chromium.connectOverCDP(await debuggingAddress(app), { noDefaults: true });
  app.stderr!.resume();
  const [context] = browser.contexts();
  await expect.poll(() => context.pages().length).toBe(1);
  return new FitPage(context.pages()[0]);
}

async function quit(): Promise<void> {
  if (app.exitCode === null && app.kill()) await once(app, 'exit');
}

test.beforeAll(async () => {
  output = mkdtempSync(join(tmpdir(), 'rephase-package-'));
  executable = INSTALLED ? resolve(INSTALLED) : await packageApp(TEST_ELECTRON!, output, { hasFuses: true });
});
test.afterAll(() => rmSync(output, { recursive: true, force: true }));
test.afterEach(quit);

test('computes the FMO 2D spectrum, imports and fits two spectra, restarts and finds them all', async () => {
  const first = await start();
  const paint = await computeFmo(first);
  await fitDye(first, async () => {});
  const energy = await first.fitted('E');
  await quit();

  const second = await start();
  await findFmoRun(second, paint);
  await second.studyEntry('Fit of simulated-dye-aggregate').click();
  await expect(second.status).toContainText('Converged');
  expect(await second.fitted('E')).toEqual(energy);
});
