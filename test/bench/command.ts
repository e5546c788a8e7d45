/** The command line: a cold start, and the gain from a second core. These are elapsed times, so they need a quiet machine. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI_PATH } from '../../scripts/paths.ts';
import { fmoDynamics } from '../support/bath-studies.ts';
import { range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';
import { disorderedFmo, examplePath } from './studies.ts';
import { lastLineOf, median, rounded } from './timing.ts';

const COLD_TARGET_SECONDS = 0.5;

function coldStart() {
  const seconds = Array.from({ length: 7 }, () => {
    const started = performance.now();
    execFileSync(process.execPath, [CLI_PATH, 'run', examplePath('dimer-2d')], { stdio: 'ignore' });
    return (performance.now() - started) / 1000;
  });
  const rows = [
    { s: rounded(median(seconds)), target: COLD_TARGET_SECONDS, met: median(seconds) < COLD_TARGET_SECONDS },
  ];
  console.log("`rephase run` on the dimer's 2D spectrum, from start to exit");
  console.table(rows);
  return rows;
}

function hierarchy() {
  const { fmo, fmo_depth6: bathCase } = reference('heom-workloads').model;
  return fmoDynamics(fmo.hamiltonian, { ...bathCase, depth: 11 }, range(0, 1000, 51));
}

const SHARED_WORK = {
  'FMO 2D, 512 draws of disorder': { target: 1.8, studyOf: () => disorderedFmo(512) },
  'one hierarchy: FMO at depth 11': { target: 1.6, studyOf: hierarchy },
};

function onTwoCores() {
  if (availableParallelism() < 2) return [];
  const folder = mkdtempSync(join(tmpdir(), 'rephase-bench-'));
  const path = join(folder, 'study.json');
  const rows = Object.entries(SHARED_WORK).map(([name, { target, studyOf }]) => {
    writeFileSync(path, JSON.stringify(studyOf()));
    const [one, two] = ['1', '2'].map((threads) =>
      lastLineOf(process.execPath, [CLI_PATH, 'run', path, '--json', '--threads', threads]),
    );
    const gain = one.seconds / two.seconds;
    const isSame = JSON.stringify(one.datasets) === JSON.stringify(two.datasets);
    return {
      name,
      'one core s': rounded(one.seconds),
      'two cores s': rounded(two.seconds),
      gain: rounded(gain, 3),
      target,
      met: isSame && gain >= target,
    };
  });
  rmSync(folder, { recursive: true });
  console.log('The same result on one core and on two');
  console.table(rows);
  return rows;
}

/** Returns whether every target was met. */
export function benchmarkCommand() {
  return [...coldStart(), ...onTwoCores()].every((row) => row.met);
}
