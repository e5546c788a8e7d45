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

/** A line on standard error. It draws on updates, not on a timer, since the work may hold the thread. */
export function createStatusLine() {
  const { stderr } = process;
  const interval = stderr.isTTY ? TERMINAL_INTERVAL_MILLISECONDS : LOG_INTERVAL_MILLISECONDS;
  let lastDrawn = performance.now();
  return {
    update(describe: () => string) {
      if (performance.now() - lastDrawn < interval) return;
      lastDrawn = performance.now();
      stderr.write(stderr.isTTY ? CLEAR_LINE + describe() : `${describe()}\n`);
    },
    clear() {
      if (stderr.isTTY) stderr.write(CLEAR_LINE);
    },
  };
}

export function createProgressBar(estimatedSeconds: number): ProgressBar {
  const meter = new ProgressMeter(estimatedSeconds);
  const line = createStatusLine();
  const describe = () => {
    const bar = '#'.repeat(Math.round(meter.fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    return `[${bar}] ${Math.floor(100 * meter.fraction)} %, ${formatDuration(meter.secondsLeft)} left`;
  };
  return {
    update(fraction) {
      meter.update(fraction);
      line.update(describe);
    },
    clear: line.clear,
  };
}
