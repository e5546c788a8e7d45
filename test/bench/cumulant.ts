/** Cumulant theory as fits and ensembles use it. Times are CPU seconds on one core. */
import { readFileSync } from 'node:fs';
import { runStudy } from '../../src-core/index.ts';

/** Fifteen steps of a fit of six parameters, each with its Jacobian by differences. */
const FIT_EVALUATIONS = 105;

const example = (name: string) =>
  JSON.parse(readFileSync(new URL(`../../assets/examples/${name}.json`, import.meta.url), 'utf8'));

/** Every parameter differs from call to call, so nothing is cached. */
function dimerStudy(step: number, experiment: object) {
  const system = {
    kind: 'aggregate',
    sites: [
      { energy: 12350 + 0.1 * step, dipole: [1, 0, 0] },
      { energy: 12600 - 0.1 * step, dipole: [0.5, 0.8 + 1e-3 * step, 0] },
    ],
    couplings: [{ sites: [1, 2], value: -100 + 0.1 * step }],
    temperature: 200,
    baths: [{ kind: 'drude', reorganization: 50 + 0.1 * step, correlationTime: 80 + 0.1 * step }],
  };
  return { system, experiment, method: { kind: 'cumulant' } };
}

async function fitOf(experiments: readonly object[]): Promise<void> {
  for (let step = 0; step < FIT_EVALUATIONS; step++) {
    for (const experiment of experiments) await runStudy(dimerStudy(step, experiment));
  }
}

const absorption = { kind: 'absorption', frequencies: { start: 11500, stop: 13500, count: 400 }, t: [0] };
const axis = { start: 12000, stop: 13000, count: 64 };
const map = { kind: '2d', waitingTimes: [0, 100, 500], excitation: axis, detection: axis };

function lh2Map(waitingTimes: readonly number[]) {
  const band = { start: 11000, stop: 13200, count: 128 };
  return runStudy({
    ...example('lh2-absorption'),
    experiment: { kind: '2d', waitingTimes, excitation: band, detection: band },
    method: { kind: 'cumulant', samples: 200 },
  });
}

const CASES: readonly [name: string, target: number, run: () => Promise<unknown>][] = [
  [`dimer absorption, ${FIT_EVALUATIONS} times`, 1, () => fitOf([absorption])],
  [`dimer absorption and 2D, ${FIT_EVALUATIONS} times`, 20, () => fitOf([absorption, map])],
  ['FMO 2D at 77 K, five waiting times', 2, () => runStudy(example('fmo-2d-77k'))],
  ['LH2 2D at 200 fs, 200 draws', 60, () => lh2Map([200])],
  ['LH2 2D at 0 fs, 200 draws', 60, () => lh2Map([0])],
];

export async function benchmarkCumulant(): Promise<boolean> {
  const verdicts: boolean[] = [];
  for (const [name, target, run] of CASES) {
    const before = process.cpuUsage();
    await run();
    const { user, system } = process.cpuUsage(before);
    const seconds = (user + system) / 1e6;
    const verdict = `${seconds < target ? 'meets' : 'MISSES'} the target of ${target} s`;
    console.log(`${name.padEnd(44)}${seconds.toFixed(2).padStart(7)} s: ${verdict}`);
    verdicts.push(seconds < target);
  }
  return verdicts.every(Boolean);
}
