import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { explainFault } from './faults.ts';

function dataFolder(): string {
  const { APPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Rephase');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Rephase');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'rephase');
}

/** The project that both hosts open when none is named. Makes its folder. */
export function prepareDefaultProject(): string {
  const folder = dataFolder();
  const path = join(folder, 'My project.rephase');
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw explainFault(path, error);
  }
  return path;
}
