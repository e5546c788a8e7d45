// A thread in each background process. The main thread may compute for hours without looking up,
// so this one ends the process when its owner has gone.
import { workerData } from 'node:worker_threads';

const CHECK_INTERVAL_MILLISECONDS = 500;
const ownerId = Number(workerData);
const firstParentId = process.ppid;

function isOrphaned(): boolean {
  try {
    // Signal 0 only asks whether the process exists. A killed one that nobody has reaped still does.
    process.kill(ownerId, 0);
    return process.ppid !== firstParentId;
  } catch {
    return true;
  }
}

setInterval(() => {
  if (isOrphaned()) process.kill(process.pid, 'SIGKILL');
}, CHECK_INTERVAL_MILLISECONDS);
