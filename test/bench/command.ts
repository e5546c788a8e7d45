/** A cold start of the command line. This is elapsed time, so it needs a quiet machine. */
import { execFileSync } from 'node:child_process';
import { CLI_PATH } from '../../scripts/paths.ts';
import { examplePath } from './studies.ts';
import { median, rounded } from './timing.ts';

const TARGET_SECONDS = 0.5;

/** Returns whether the target was met. */
export function benchmarkCommand() {
  const seconds = Array.from({ length: 21 }, () => {
    const started = performance.now();
    execFileSync(process.execPath, [CLI_PATH, 'run', examplePath('dimer-2d')], { stdio: 'ignore' });
    return (performance.now() - started) / 1000;
  });
  const met = median(seconds) < TARGET_SECONDS;
  const spread = `${rounded(Math.min(...seconds))} to ${rounded(Math.max(...seconds))}`;
  console.log("`rephase run` on the dimer's 2D spectrum, from start to exit");
  console.table([{ s: rounded(median(seconds)), spread, target: TARGET_SECONDS, met }]);
  return met;
}
