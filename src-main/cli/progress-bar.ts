import { formatDuration } from '../../src-core/formats/quantities.ts';
import { ProgressMeter } from '../jobs/progress.ts';

const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\u001B[K';
/** A terminal's bar is redrawn in place; a log gets a line now and then. Short runs show neither. */
const TERMINAL_INTERVAL_MILLISECONDS = 150;
const LOG_INTERVAL_MILLISECONDS = 5000;

export interface ProgressBar {
  update(fraction: number): void;
  clear(): void;
}

/** Progress on standard error. It draws on updates, not on a timer, since the run may hold the thread. */
export function createProgressBar(estimatedSeconds: number): ProgressBar {
  const { stderr } = process;
  const meter = new ProgressMeter(estimatedSeconds);
  const interval = stderr.isTTY ? TERMINAL_INTERVAL_MILLISECONDS : LOG_INTERVAL_MILLISECONDS;
  let lastDrawn = performance.now();
  return {
    update(fraction) {
      meter.update(fraction);
      if (performance.now() - lastDrawn < interval) return;
      lastDrawn = performance.now();
      const bar = '#'.repeat(Math.round(meter.fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
      const line = `[${bar}] ${Math.floor(100 * meter.fraction)} %, ${formatDuration(meter.secondsLeft)} left`;
      stderr.write(stderr.isTTY ? CLEAR_LINE + line : `${line}\n`);
    },
    clear() {
      if (stderr.isTTY) stderr.write(CLEAR_LINE);
    },
  };
}
