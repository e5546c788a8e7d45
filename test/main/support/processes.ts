import { execFileSync } from 'node:child_process';

/** How long `expect.poll` waits for another process, on a busy machine. */
export const PATIENTLY = { timeout: 60_000, interval: 25 };

/** Living processes as [id, parent's id]. Needs `ps`, so not on Windows. */
function listProcesses(): number[][] {
  const rows = execFileSync('ps', ['-A', '-o', 'stat=,pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  const living = rows.map((row) => row.trim().split(/\s+/)).filter(([state]) => !state.startsWith('Z'));
  return living.map(([, ...ids]) => ids.map(Number));
}

export function childrenOf(parentId: number): number[] {
  return listProcesses().flatMap(([id, parent]) => (parent === parentId ? [id] : []));
}

export function isAlive(processId: number): boolean {
  return listProcesses().some(([id]) => id === processId);
}
