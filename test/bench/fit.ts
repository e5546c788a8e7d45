/** Whole fits, by CPU time in a warm process. */
import { evenlySpaced } from '../../src-core/data/values.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { runFit } from '../../src-core/fit/run.ts';
import { DIMER_START, DIMER_TRUTH, dimerStudies, pullsOf } from '../fit/support.ts';
import { FIT_PULSES, fitOf } from './studies.ts';
import { cpuSecondsOf, rounded } from './timing.ts';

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

export async function benchmarkFit(): Promise<boolean> {
  const joint = await fitOf(DIMER_START, dimerStudies(64, [0, 100, 300], FIT_PULSES));
  const verdicts = [
    await timeFit('Absorption, 6 parameters, 500 points', await fitOf(DYE_START, [DYE]), DYE_TRUTH, 1),
    await timeFit('Dimer, absorption and three 64 x 64 maps with finite pulses', joint, DIMER_TRUTH, 20),
  ];
  return !verdicts.includes(false);
}
