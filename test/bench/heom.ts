/**
 * The HEOM workloads beside QuTiP, where PYTHON has it; and the memory of large hierarchies.
 * `node test/bench/heom.ts NAME` is the process that times one workload: it prints one line of JSON.
 */
import {
  fmoDynamics,
  heomAt,
  heterodimer,
  inReferenceFrame,
  largestMiss,
  responseExperiment,
} from '../support/bath-studies.ts';
import { named, tabulated } from '../support/measures.ts';
import { range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';
import {
  cpuSecondsOf,
  inTurns,
  lastLineOf,
  LIBRARY,
  median,
  pathOf,
  PYTHON,
  pythonHas,
  rounded,
  uncached,
  warmRun,
} from './timing.ts';

const { model, expected, tolerance } = reference('heom-workloads');
const TARGETS = { fmo_depth4: undefined, fmo_depth6: 20, dimer_2d: 10 };
const ALLOWED = { copies: 8, megabytes: 200, estimateMiss: 0.3 };
const RUNS = 7;
const ROUNDS = 5;
const PATHWAYS = ['GSB', 'SE', 'ESA'];
const SIDES = ['RP', 'NR'];

const fmoAt = (depth, t = range(0, 1000, 51)) =>
  fmoDynamics(model.fmo.hamiltonian, { ...model.fmo_depth6, depth }, t);
const grids = [range(0, 315, 64), [model.dimer_2d.t2_fs], range(0, 315, 64)];

function studiesOf(name) {
  if (name !== 'dimer_2d') return [fmoAt(model[name].depth)];
  return SIDES.map((side) => ({
    system: heterodimer(model[name]),
    experiment: responseExperiment(side, grids, 'fixed'),
    method: heomAt(model[name]),
  }));
}

const populationMiss = (name, re) =>
  largestMiss(
    { re },
    {
      re: reference('heom-fmo-populations').expected[`kreisbeck_300K_depth${model[name].depth}`].populations,
    },
  );

function responseMiss(results) {
  const { fixed } = reference('heom-dimer-spectra').expected.response;
  const shared = range(0, 28, 8);
  const misses = SIDES.flatMap((side, index) => {
    const valueAt = inReferenceFrame(
      named(results[index], 'PByPathway'),
      side,
      grids,
      model.dimer_2d.frame_cm,
    );
    return PATHWAYS.map((name, pathway) => {
      const { re, im } = fixed[`${name}_${side}`];
      return largestMiss(
        tabulated([shared, shared], (first, third) => valueAt(pathway, 0, first, third)),
        { re: re[1], im: im[1] },
      );
    });
  });
  return Math.max(...misses);
}

async function timeOurs(name) {
  const { runStudy } = await import(LIBRARY);
  const results = [];
  const runAll = async () => {
    for (const [index, study] of studiesOf(name).entries()) results[index] = await runStudy(uncached(study));
  };
  const seconds = [];
  while (seconds.length < 2 * RUNS) seconds.push(await cpuSecondsOf(runAll));
  const error = name === 'dimer_2d' ? responseMiss(results) : populationMiss(name, results[0].datasets[0].re);
  return { cold: seconds[0], seconds: median(seconds.slice(RUNS)), error };
}

function timePeer(name) {
  const { seconds, values } = lastLineOf(PYTHON, [
    pathOf('time_qutip_heom.py'),
    pathOf('../reference/heom-workloads.json'),
    name,
  ]);
  if (name !== 'dimer_2d') return { seconds, isRight: populationMiss(name, values) < tolerance.absolute };
  const sums = Object.entries(expected.dimer_2d.sum_over_64x64_grid);
  return {
    seconds,
    isRight: sums.every(
      ([key, { re, im }]) =>
        Math.hypot(values[key].re - re, values[key].im - im) < tolerance.sum_over_64x64_grid,
    ),
  };
}

async function speeds() {
  const hasPeer = pythonHas('qutip.nonmarkov.heom');
  const rows = [];
  for (const [name, target] of Object.entries(TARGETS)) {
    const { ours, peer, ratio, spread } = await inTurns(
      () => lastLineOf(process.execPath, [pathOf('heom.ts'), name]),
      hasPeer && (() => timePeer(name)),
      ROUNDS,
    );
    const { cold, seconds: warm, error } = ours;
    rows.push({
      name,
      error: rounded(error),
      'cold s': rounded(cold),
      'warm s': rounded(warm),
      ...(peer && { 'QuTiP s': rounded(peer.seconds), ratio: rounded(ratio), spread, target }),
      met: error < tolerance.absolute && (peer?.isRight ?? true) && !(ratio < target),
    });
  }
  console.log('HEOM workloads, in CPU seconds');
  console.table(rows);
  if (!hasPeer)
    console.log('QuTiP was not timed, so speed was not judged: set PYTHON to an interpreter that has it.');
  return rows;
}

const MEMORY_STUDIES = {
  'FMO, depth 6': () => fmoAt(6),
  'FMO, depth 12': () => fmoAt(12, [0, 50]),
  'FMO, depth 15': () => fmoAt(15, [0, 10]),
  'dimer 2D': () => studiesOf('dimer_2d')[0],
};

async function memories() {
  const { estimateStudy } = await import('../../src-core/study/estimate.ts');
  const rows = Object.entries(MEMORY_STUDIES).map(([name, studyOf]) => {
    const { megabytes: peak, settings } = warmRun(studyOf(), 0);
    const members = settings.auxiliaryOperators;
    const hierarchy = (16 * members * studyOf().system.sites.length ** 2) / 1e6;
    const estimate = estimateStudy(studyOf()).bytes / 1e6;
    const met =
      peak <= ALLOWED.copies * hierarchy + ALLOWED.megabytes &&
      Math.abs(peak / estimate - 1) <= ALLOWED.estimateMiss;
    return {
      name,
      members,
      'hierarchy MB': rounded(hierarchy),
      'estimate MB': Math.round(estimate),
      'peak MB': Math.round(peak),
      met,
    };
  });
  console.log('Peak resident memory of the process');
  console.table(rows);
  return rows;
}

/** Returns whether every target was met. */
export async function benchmarkHeom() {
  return [...(await speeds()), ...(await memories())].every((row) => row.met);
}

if (import.meta.main) console.log(JSON.stringify(await timeOurs(process.argv[2])));
