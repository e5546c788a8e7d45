/** `npm start [-- PROJECT]`: opens the desktop app or, where that cannot be, serves its window on loopback. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { CLI_PATH, commandScript, ROOT } from './paths.ts';

const DOWNLOAD_LIMIT_MILLISECONDS = 600_000;
/** An app that fails this soon never opened, as where Ubuntu forbids its sandbox. */
const STARTUP_MILLISECONDS = 10_000;

const userArguments = process.argv.slice(2);
let wasStopped = false;

function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Electron downloads its binary on first use. Its installer returns at once if the binary is there. */
function findElectron(): string | undefined {
  if (!process.env.ELECTRON_OVERRIDE_DIST_PATH) {
    console.error('Looking for Electron; the first time, this downloads it.');
    const installer = commandScript('electron', 'install-electron');
    if (spawnSync(process.execPath, [installer], { timeout: DOWNLOAD_LIMIT_MILLISECONDS }).status !== 0)
      return undefined;
  }
  const path = String(createRequire(import.meta.url)('electron'));
  return existsSync(path) ? path : undefined;
}

/** Runs a program in the user's folder, passes on requests to stop, and returns its exit code. */
async function runProgram(program: string, programArguments: string[]): Promise<number> {
  // Terminals inside Electron-based editors set this, which would turn the app into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(program, programArguments, { stdio: 'inherit', cwd: process.env.INIT_CWD, env });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      wasStopped = true;
      child.kill(signal);
    });
  }
  const [code] = await once(child, 'exit').catch(() => [1]);
  return Number(code ?? 1);
}

function serveInstead(reason: string): Promise<number> {
  console.error(`${reason}, so Rephase will serve its window to a browser instead.`);
  return runProgram(process.execPath, [CLI_PATH, 'serve', ...userArguments]);
}

async function start(): Promise<number> {
  if (!hasDisplay()) return serveInstead('There is no display');
  const electron = findElectron();
  if (!electron) return serveInstead("Electron's binary could not be had");
  // Chromium refuses to run its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const startedAt = performance.now();
  const code = await runProgram(electron, [ROOT, ...flags, ...userArguments]);
  const neverOpened = code !== 0 && !wasStopped && performance.now() - startedAt < STARTUP_MILLISECONDS;
  return neverOpened ? serveInstead('The desktop app could not open here') : code;
}

process.exitCode = await start();
