/** Whole fits by CPU time in a warm process, and a Jacobian's wall time on two cores against one. */
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/paths.ts';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { freezeTargets, Likelihood } from '../../src-core/fit/likelihood.ts';
import { openFit } from '../../src-core/fit/open.ts';
import { linearise } from '../../src-core/fit/optimize/jacobian.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { runFit } from '../../src-core/fit/run.ts';
import { givenValues } from '../../src-core/fit/search.ts';
import { Workers } from '../../src-core/fit/workers.ts';
import { childProcessSpawner } from '../../src-main/jobs/child-process.ts';
import { WorkerPool } from '../../src-main/jobs/pool.ts';
import { DIMER_START, DIMER_TRUTH, dimerStudies, noisy, pullsOf, simulated } from '../fit/support.ts';
import { cpuSecondsOf, median, rounded } from './timing.ts';

const TARGET_SPEED_UP = 1.8;
const REPEATS = 5;

const DYE_TRUTH = { E: 19000, lambda: 250, omega1: 1350, S1: 0.5, omega2: 600, S2: 0.35 };
const DYE_START = { E: 18800, lambda: 180, omega1: 1250, S1: 0.3, omega2: 520, S2: 0.5 };
const DYE = {
  parameters: DYE_TRUTH,
  system: {
    kind: 'aggregate',
    sites: [{ energy: 'E' }],
    temperature: 77,
    baths: [
      { kind: 'drude', reorganization: 'lambda', correlationTime: 150 },
      { kind: 'brownian', frequency: 'omega1', huangRhys: 'S1', damping: 30 },
      { kind: 'brownian', frequency: 'omega2', huangRhys: 'S2', damping: 30 },
    ],
  },
  experiment: { kind: 'absorption', frequencies: evenlySpaced(16500, 23500, 500) },
  method: { kind: 'cumulant' },
};
const PULSES = { shape: 'gaussian', fwhm: 18, carrier: 12520 };

async function fitOf(parameters: object, studies: readonly object[]) {
  const exact = await Promise.all(studies.map((study) => simulated(study)));
  return {
    parameters,
    targets: studies.map((study, index) => ({ study, data: noisy(exact[index], 0.01, 1, index) })),
  };
}

async function timeFit(
  name: string,
  fit: object,
  truth: Record<string, number>,
  target: number,
): Promise<boolean> {
  let result!: FitResult;
  const once = () => cpuSecondsOf(async () => (result = await runFit(fit)));
  const [cold, warm] = [await once(), await once()];
  const worst = Math.max(...pullsOf(result, truth).map(Math.abs));
  const isMet = warm < target && worst < 4;
  console.log(
    `${name}: ${rounded(warm)} s (first ${rounded(cold)} s; target ${target} s), ${result.evaluations} computations,`,
    `within ${rounded(worst)} standard errors of the truth${isMet ? '' : '  MISSED'}`,
  );
  return isMet;
}

/** Every repeat is at other values, so that no worker has its models cached. */
async function jacobianSeconds(input: object, cores: number): Promise<number> {
  const pool = new WorkerPool(childProcessSpawner(join(ROOT, 'dist', 'workers', 'worker.cjs')), cores);
  try {
    const [fit, workers] = [await openFit(input), new Workers(pool, new AbortController().signal)];
    const likelihood = new Likelihood(
      fit,
      await freezeTargets(fit, givenValues(fit), workers),
      workers,
      () => {},
    );
    const seconds: number[] = [];
    for (let repeat = -1; repeat < REPEATS; repeat++) {
      const centre = await likelihood.trialAt(givenValues(fit).map((value) => value * (1 + 1e-4 * repeat)));
      const started = performance.now();
      await linearise(likelihood, centre, { free: fit.varied.map(() => true), kind: 'central' });
      if (repeat >= 0) seconds.push((performance.now() - started) / 1000);
    }
    return median(seconds);
  } finally {
    pool.close();
  }
}

async function timeJacobian(): Promise<boolean> {
  if (availableParallelism() < 2) {
    console.log('Jacobian on two cores: not measured, since this machine has one.');
    return true;
  }
  const [, map] = dimerStudies(32, [0, 100, 200], PULSES);
  const baths = [{ kind: 'drude', reorganization: 35, correlationTime: 50 }];
  const method = { kind: 'heom', depth: 4, padeTerms: 0 };
  const fit = await fitOf(DIMER_START, [{ ...map, system: { ...map.system, baths }, method }]);
  const [one, two] = [await jacobianSeconds(fit, 1), await jacobianSeconds(fit, 2)];
  const isMet = one / two >= TARGET_SPEED_UP;
  console.log(
    `Jacobian of a dimer's HEOM 2D spectrum: ${rounded(one)} s on one core and ${rounded(two)} s on two,`,
    `${rounded(one / two, 3)} times (target ${TARGET_SPEED_UP})${isMet ? '' : '  MISSED'}`,
  );
  return isMet;
}

export async function benchmarkFit(): Promise<boolean> {
  const joint = await fitOf(DIMER_START, dimerStudies(64, [0, 100, 300], PULSES));
  const verdicts = [
    await timeFit('Absorption, 6 parameters, 500 points', await fitOf(DYE_START, [DYE]), DYE_TRUTH, 1),
    await timeFit('Dimer, absorption and three 64 x 64 maps with finite pulses', joint, DIMER_TRUTH, 20),
    await timeJacobian(),
  ];
  return !verdicts.includes(false);
}
