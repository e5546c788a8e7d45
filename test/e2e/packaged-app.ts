import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, type ElectronApplication } from '@playwright/test';
import { ROOT } from '../../scripts/paths.ts';

/**
 * A folder with an unpacked Electron for Linux in `dist/`, and in `better_sqlite3.node` an addon that
 * it can load. Without it, the tests of the packaged app are skipped.
 */
export const TEST_ELECTRON = process.env.REPHASE_TEST_ELECTRON;
const TEST_ENTRY = 'test/e2e/old-electron.cjs';

/** Packages the built app by electron-builder.yml around the test Electron. Returns the executable. */
export async function packageApp(
  runtime: string,
  output: string,
  { hasFuses = false } = {},
): Promise<string> {
  process.env.NO_UPDATE_NOTIFIER = '1';
  const { build } = await import('electron-builder');
  await build({
    projectDir: ROOT,
    linux: ['dir'],
    publish: 'never',
    config: {
      directories: { output },
      files: [TEST_ENTRY],
      extraMetadata: { main: TEST_ENTRY },
      electronDist: join(runtime, 'dist'),
      electronVersion: readFileSync(join(runtime, 'dist', 'version'), 'utf8').trim(),
      // Playwright's Electron driver attaches through the inspector, which the fuses shut.
      ...(!hasFuses && { electronFuses: null }),
      // The test Electron is older than this fuse.
      beforePack: ({ packager }) =>
        void delete packager.config.electronFuses?.grantFileProtocolExtraPrivileges,
    },
  });
  const app = join(output, 'linux-unpacked');
  const addon = 'resources/app.asar.unpacked/node_modules/better-sqlite3/prebuilds/linux-x64.node';
  copyFileSync(join(runtime, 'better_sqlite3.node'), join(app, addon));
  return join(app, 'rephase');
}

/** For a user whose settings and data are under `home`. */
export function environmentFor(home: string): Record<string, string> {
  return {
    ...(process.env as Record<string, string>),
    XDG_CONFIG_HOME: join(home, 'config'),
    XDG_DATA_HOME: join(home, 'data'),
    REPHASE_DATA: join(home, 'data', 'rephase'),
  };
}

export function launchApp(
  executablePath: string,
  home: string,
  args: string[] = [],
): Promise<ElectronApplication> {
  return _electron.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-background-networking', ...args],
    chromiumSandbox: process.getuid?.() !== 0,
    env: environmentFor(home),
  });
}
