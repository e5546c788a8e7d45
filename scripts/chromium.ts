import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execFileSync } from 'node:child_process';
import { chromium, type LaunchOptions } from '@playwright/test';
import { commandScript } from './paths.ts';

/** Debian's name for both the package and the program. It starts quicker than a whole browser. */
const HEADLESS_SHELL = 'chromium-headless-shell';
const PROGRAM_NAMES = [HEADLESS_SHELL, 'chromium', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

function findInstalled(): string | undefined {
  // A browser from a snap cannot reach the temporary folders that tests use.
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.startsWith('/snap'));
  const onPath = PROGRAM_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

/** As in a bare container, which also lacks the libraries that a downloaded browser needs. */
function isRootOnDebian(): boolean {
  if (process.getuid?.() !== 0 || !existsSync('/etc/os-release')) return false;
  return /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
}

function installDebians(): string {
  console.log(`No Chromium was found. Installing Debian's ${HEADLESS_SHELL}.`);
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } } as const;
  execFileSync('apt-get', ['update', '-qq'], options);
  execFileSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', HEADLESS_SHELL], options);
  return join('/usr/bin', HEADLESS_SHELL);
}

function downloadPlaywrights(): string {
  console.log(
    "No Chromium was found. Downloading Playwright's; or install one, or name it in REPHASE_CHROMIUM.",
  );
  const playwright = commandScript('@playwright/test', 'playwright');
  execFileSync(process.execPath, [playwright, 'install', 'chromium', '--no-shell'], { stdio: 'inherit' });
  return chromium.executablePath();
}

function install(): string {
  return isRootOnDebian() ? installDebians() : downloadPlaywrights();
}

/** How to launch a Chromium: the one that REPHASE_CHROMIUM names, an installed one, or else one installed now. */
export function chromiumLaunchOptions(): LaunchOptions {
  const executablePath = process.env.REPHASE_CHROMIUM || findInstalled() || install();
  return { executablePath, args: ['--disable-gpu', '--disable-quic'] };
}
