import { readdirSync, readFileSync } from 'node:fs';

/** How long `expect.poll` waits for another process, on a busy machine. */
export const PATIENTLY = { timeout: 60_000, interval: 25 };

/** Undefined if the process has ended, even if nobody has reaped it yet. Linux only. */
function parentOf(processId: number): number | undefined {
  try {
    const status = readFileSync(`/proc/${processId}/status`, 'utf8');
    return /^State:\s+Z/m.test(status) ? undefined : Number(/^PPid:\s+(\d+)/m.exec(status)?.[1]);
  } catch {
    return undefined;
  }
}

export function childrenOf(parentId: number): number[] {
  return readdirSync('/proc')
    .map(Number)
    .filter((id) => parentOf(id) === parentId);
}

export function isAlive(processId: number): boolean {
  return parentOf(processId) !== undefined;
}
