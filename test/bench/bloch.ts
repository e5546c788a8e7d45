/** Driven atoms against the recorded times of CoOMBE, and beside QuTiP where PYTHON has it. Times are CPU seconds. */
import { existsSync, readFileSync } from 'node:fs';
import { readTable } from '../../src-core/formats/coombe/namelist.ts';
import { runStudy, studyFromCoombe } from '../../src-core/index.ts';
import { fourLevelScan, propagated, simultons } from '../bloch/studies.ts';
import { element, every, gap, gapOverPeak, named, reference } from '../bloch/support.ts';
import { lastLineOf, pathOf, PYTHON, pythonHas, rounded, warmRun } from './timing.ts';

const { model, expected, timings_cpu_s: recorded } = reference('bloch-workloads');
const JOBS = pathOf('../../../shared/reference/coombe/');
const MOST_MEGABYTES = 500;

const textOf = (name) => readFileSync(JOBS + name, 'utf8');
const scanOf = ({ start, step, points }, vapour?) => fourLevelScan(start, step, points, vapour);
const coherencesAt = (result, stride) => every(named(result, 'density'), 16 * stride, 4);

function propagationMiss(result) {
  const { E_probe: probe, E_coupling: coupling, t_us: times } = propagated.simulton;
  const misses = [probe, coupling].flatMap((rows, field) =>
    rows.map((row, z) =>
      gapOverPeak(
        named(result, `field${field + 1}`).re.subarray(z * times.length, (z + 1) * times.length),
        row,
      ),
    ),
  );
  return Math.max(...misses);
}

function rubidiumMiss(result) {
  const rows = readTable('chi', textOf('chi_noweakprb.dat'));
  const { re, im } = named(result, 'susceptibility');
  return Math.max(
    ...[re, im].map((values, part) =>
      gapOverPeak(
        values,
        rows.map((row) => row[1 + part]),
      ),
    ),
  );
}

const WORKLOADS = {
  doppler_scan: {
    study: scanOf(model.doppler_scan, { speed: model.ladder4.u }),
    target: 5,
    tolerance: 1e-3,
    missOf: (result) => gapOverPeak(coherencesAt(result, 25), expected.doppler_scan.rho21),
  },
  sweep: {
    study: scanOf(model.sweep),
    target: 10,
    tolerance: 1e-8,
    missOf: (result) => gap(coherencesAt(result, 250), expected.sweep.rho21),
  },
  propagation: { study: simultons, target: 2, tolerance: 1e-3, missOf: propagationMiss },
  rb85_doppler_scan: {
    study: existsSync(JOBS) && studyFromCoombe('Rb85D1_k.dat', textOf).study,
    target: 15,
    tolerance: 1e-3,
    missOf: rubidiumMiss,
  },
};

async function compareWithQutip(ourSeconds) {
  if (!pythonHas('qutip')) return console.log('QuTiP is not timed: set PYTHON to a Python that has it.');
  const theirs = lastLineOf(PYTHON, [
    pathOf('time_qutip_bloch.py'),
    pathOf('../reference/bloch-workloads.json'),
  ]);
  const difference = gap(element(await runStudy(WORKLOADS.sweep.study), 2, 1), theirs);
  console.log(
    `QuTiP takes ${rounded(theirs.seconds)} s for the sweep, ${rounded(theirs.seconds / ourSeconds)} times as long; the results differ by ${rounded(difference, 1)}.`,
  );
}

export async function benchmarkBloch(): Promise<boolean> {
  const rows = {};
  for (const [name, { study, target, tolerance, missOf }] of Object.entries(WORKLOADS)) {
    if (!study) {
      console.log(`Skipping ${name}: ../shared/reference/coombe is absent.`);
      continue;
    }
    const { seconds, megabytes } = warmRun(study);
    const [error, speedUp] = [missOf(await runStudy(study)), recorded[name].coombe / seconds];
    const isMet = speedUp >= target && error <= tolerance && megabytes < MOST_MEGABYTES;
    rows[name] = {
      seconds: rounded(seconds),
      CoOMBE: recorded[name].coombe,
      speedUp: rounded(speedUp),
      target,
      error: rounded(error, 1),
      MB: Math.round(megabytes),
      verdict: isMet ? 'meets' : 'MISSES',
    };
  }
  console.table(rows);
  await compareWithQutip(rows.sweep.seconds);
  return Object.values(rows).every(({ verdict }) => verdict === 'meets');
}
