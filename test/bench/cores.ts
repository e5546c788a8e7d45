/** The gain from a second core. These are elapsed times, so they need a quiet machine. */
import { execFileSync, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI_PATH, ROOT } from '../../scripts/paths.ts';
import { freezeTargets, Likelihood } from '../../src-core/fit/likelihood.ts';
import { openFit } from '../../src-core/fit/open.ts';
import { linearise } from '../../src-core/fit/optimize/jacobian.ts';
import { givenValues } from '../../src-core/fit/search.ts';
import { Workers } from '../../src-core/fit/workers.ts';
import { inLanes } from '../../src-core/study/dispatcher.ts';
import { childProcessSpawner } from '../../src-main/jobs/child-process.ts';
import { WorkerPool } from '../../src-main/jobs/pool.ts';
import { DIMER_START, dimerStudies } from '../fit/support.ts';
import { fmoDynamics } from '../support/bath-studies.ts';
import { workloadStudy } from '../support/hops-studies.ts';
import { range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';
import { disorderedFmo, FIT_PULSES, fitOf } from './studies.ts';
import { inTurns, lastLineOf, pathOf, rounded } from './timing.ts';

const JACOBIAN_ROUNDS = { warming: 3, timed: 9 };
/** About as many tasks as the Jacobian has, and about as long. */
const BARE = { tasks: 10, products: 1200 };

/** The cores that this process may use, where `taskset` can tell. */
const affinity = spawnSync('taskset', ['-cp', `${process.pid}`], { encoding: 'utf8' })
  .stdout?.split(': ')[1]
  ?.trim();

/** One thread of JavaScript would still compile and collect garbage on a second core. What `work` starts is held too. */
async function onOneCore(work) {
  const allow = (cores) => affinity && execFileSync('taskset', ['-acp', cores, `${process.pid}`]);
  allow(`${parseInt(affinity)}`);
  try {
    return await work();
  } finally {
    allow(affinity);
  }
}

function hierarchy() {
  const { fmo, fmo_depth6: bathCase } = reference('heom-workloads').model;
  return fmoDynamics(fmo.hamiltonian, { ...bathCase, depth: 12 }, range(0, 1000, 51));
}

const STUDIES = {
  'FMO 2D, 1024 draws of disorder': { target: 1.8, studyOf: () => disorderedFmo(1024) },
  'HOPS on four sites, 1024 trajectories': {
    target: 1.8,
    studyOf: () => workloadStudy(reference('hops-workloads').model['chain4-full'], { trajectories: 1024 }),
  },
  'one hierarchy: FMO at depth 12': { target: 1.6, studyOf: hierarchy },
};

async function timeStudy(study) {
  const folder = mkdtempSync(join(tmpdir(), 'rephase-bench-'));
  const path = join(folder, 'study.json');
  const runOn = (threads) =>
    lastLineOf(process.execPath, [CLI_PATH, 'run', path, '--json', '--threads', threads]);
  try {
    writeFileSync(path, JSON.stringify(study));
    const turns = await inTurns(
      () => runOn('2'),
      () => onOneCore(() => runOn('1')),
    );
    return { ...turns, isSame: JSON.stringify(turns.ours.datasets) === JSON.stringify(turns.peer.datasets) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each call of what it gives is at other values, so that no worker has its models cached. */
async function jacobianOn(pool, input) {
  const [fit, workers] = [await openFit(input), new Workers(pool, new AbortController().signal)];
  const likelihood = new Likelihood(
    fit,
    await freezeTargets(fit, givenValues(fit), workers),
    workers,
    () => {},
  );
  let calls = 0;
  return async () => {
    const factor = 1 + 1e-4 * ++calls;
    const centre = await likelihood.trialAt(givenValues(fit).map((value) => value * factor));
    const started = performance.now();
    const { gradient } = await linearise(likelihood, centre, {
      free: fit.varied.map(() => true),
      kind: 'central',
    });
    return { seconds: (performance.now() - started) / 1000, gradient };
  };
}

async function timeJacobian() {
  const [, map] = dimerStudies(32, [0, 100, 200], FIT_PULSES);
  const baths = [{ kind: 'drude', reorganization: 35, correlationTime: 50 }];
  const method = { kind: 'heom', depth: 4, padeTerms: 0 };
  const fit = await fitOf(DIMER_START, [{ ...map, system: { ...map.system, baths }, method }]);
  const spawner = childProcessSpawner(join(ROOT, 'dist', 'workers', 'worker.cjs'));
  const pools = [1, 2].map((cores) => new WorkerPool(spawner, cores));
  try {
    const [one, two] = [await onOneCore(() => jacobianOn(pools[0], fit)), await jacobianOn(pools[1], fit)];
    await inTurns(two, () => onOneCore(one), JACOBIAN_ROUNDS.warming);
    const turns = await inTurns(two, () => onOneCore(one), JACOBIAN_ROUNDS.timed);
    return { ...turns, isSame: `${turns.ours.gradient}` === `${turns.peer.gradient}` };
  } finally {
    for (const pool of pools) pool.close();
  }
}

/** What the machine itself gives in such short bursts. Two virtual cores may share a real one until they are kept busy. */
async function timeBareProducts() {
  const workers = [0, 1].map(() => fork(pathOf('bare-products.ts')));
  const on = (cores) => async () => {
    const idle = workers.slice(0, cores);
    const started = performance.now();
    await inLanes(cores, BARE.tasks, async () => {
      const worker = idle.pop();
      worker.send(BARE.products);
      await once(worker, 'message');
      idle.push(worker);
    });
    return { seconds: (performance.now() - started) / 1000 };
  };
  try {
    await on(2)();
    return await inTurns(on(2), on(1), JACOBIAN_ROUNDS.timed);
  } finally {
    for (const worker of workers) worker.kill();
  }
}

function rowOf(target, { ours, peer, ratio, spread, isSame }) {
  const times = { 'one core s': rounded(peer.seconds), 'two cores s': rounded(ours.seconds) };
  return { ...times, gain: rounded(ratio, 3), spread, target, met: isSame && ratio >= target };
}

/** Returns whether every target was met. */
export async function benchmarkCores() {
  if (availableParallelism() < 2) {
    console.log('Two cores were not timed, since this machine has one.');
    return true;
  }
  const rows = {};
  for (const [name, { target, studyOf }] of Object.entries(STUDIES))
    rows[name] = rowOf(target, await timeStudy(studyOf()));
  rows["the Jacobian of a dimer's HEOM 2D spectrum"] = rowOf(1.8, await timeJacobian());
  const bare = await timeBareProducts();
  console.log('The same result on one core and on two');
  console.table(rows);
  console.log(
    `Bare matrix products, in bursts like the Jacobian's, gain ${rounded(bare.ratio, 3)} (${bare.spread}).`,
  );
  if (!affinity) console.log('Without `taskset`, the runs on one core had some help from a second.');
  return Object.values(rows).every((row) => row.met);
}
