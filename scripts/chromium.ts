import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execFileSync } from 'node:child_process';
import { chromium, type LaunchOptions } from '@playwright/test';
import { commandScript, ROOT } from './paths.ts';

const PROGRAM_NAMES = ['chromium', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
const UNPACKED_FOLDER = join(ROOT, 'node_modules', '.cache', 'chromium');

function findInstalled(): string | undefined {
  // A browser from a snap cannot reach the temporary folders that tests use.
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.startsWith('/snap'));
  const onPath = PROGRAM_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

/** Unpacks the Chromium that npm installed, with the libraries that a bare Linux lacks. It needs no root. */
function unpackShipped(): LaunchOptions {
  if (!existsSync(UNPACKED_FOLDER)) {
    const draft = `${UNPACKED_FOLDER}-${process.pid}`;
    mkdirSync(draft, { recursive: true });
    const env = { ...process.env, TMPDIR: draft };
    execFileSync(process.execPath, [join(import.meta.dirname, 'unpack-chromium.ts')], {
      env,
      stdio: 'inherit',
    });
    renameSync(draft, UNPACKED_FOLDER);
  }
  const libraries = [process.env.LD_LIBRARY_PATH, join(UNPACKED_FOLDER, 'al2023', 'lib')].filter(Boolean);
  const fonts = existsSync('/etc/fonts') ? {} : { FONTCONFIG_PATH: join(UNPACKED_FOLDER, 'fonts') };
  const env = { ...process.env, ...fonts, LD_LIBRARY_PATH: libraries.join(delimiter) };
  return { executablePath: join(UNPACKED_FOLDER, 'chromium'), env };
}

function downloadPlaywrights(): LaunchOptions {
  const playwright = commandScript('@playwright/test', 'playwright');
  execFileSync(process.execPath, [playwright, 'install', 'chromium', '--no-shell'], { stdio: 'inherit' });
  return { executablePath: chromium.executablePath() };
}

/**
 * How to launch a Chromium: the one that REPHASE_CHROMIUM names; npm's, a bare shell that is a quarter quicker, where it
 * runs; an installed one; or else a download.
 */
export function chromiumLaunchOptions(): LaunchOptions {
  const args = ['--disable-gpu', '--disable-quic'];
  const named = process.env.REPHASE_CHROMIUM;
  if (!named && process.platform === 'linux' && process.arch === 'x64') return { ...unpackShipped(), args };
  const executablePath = named || findInstalled();
  return { ...(executablePath ? { executablePath } : downloadPlaywrights()), args };
}
