/**
 * The mean over static disorder, and over the trajectories of a sampled theory. Disorder comes from independently scrambled
 * Halton sequences, which fill few dimensions far more evenly than random numbers do, and a trajectory's noise from its
 * number. The scatter between these replicates gives an honest standard error.
 */
import type { Dataset } from '../data/result.ts';
import { PILOT_TRAJECTORIES } from '../methods/theory.ts';
import type { Point } from './open.ts';
import { normOf, type Outcome } from './outcome.ts';

export const REPLICATES = 16;
export const FIRST_DRAWS = 2 * REPLICATES;
/** For the estimate beforehand. */
const TYPICAL_DRAWS = 256;
/** The search for one truncation costs this many times its last step, beside that step. */
const RUNS_PER_DIAL = 2;
/** An automatic ensemble stops growing at either of these. */
const MOST_DRAWS = 16_384;
const MOST_SECONDS = 1800;
/** The sizes at which it may stop: 32, 48, 64, 96 and so on. Shards keep their sums apart at each. */
const ROUNDS = Array.from(
  { length: 2 * Math.log2(MOST_DRAWS / FIRST_DRAWS) + 1 },
  (_, step) => FIRST_DRAWS * 2 ** (step >> 1) * (step % 2 ? 1.5 : 1),
);
/** Shards draw this many times what the error so far suggests, since it is itself uncertain. */
const FORESIGHT_MARGIN = 1.3;

/** Whether the result is a mean over draws. */
export function isSampled({ system, trajectories }: Point): boolean {
  return system.ensemble !== undefined || trajectories !== undefined;
}

/** Nothing if their number is automatic. */
export function askedDraws({ trajectories, method }: Point): number | undefined {
  return trajectories?.count ?? method.samples;
}

/** The field that sets the number of draws, and what messages call them. */
export function drawNames({ trajectories }: Point): { field: string; noun: string } {
  return trajectories
    ? { field: 'trajectories', noun: 'trajectories' }
    : { field: 'samples', noun: 'draws of the disorder' };
}

/** The number of draws, or a guess if it is automatic. */
export function typicalDraws(point: Point): number {
  const typical = point.trajectories ? Math.ceil(point.samplingTolerance ** -2) : TYPICAL_DRAWS;
  return askedDraws(point) ?? Math.min(typical, MOST_DRAWS);
}

/** Roughly how often one point of a sweep is solved. */
export function runsOf(point: Point, dials: number): number {
  const searches = RUNS_PER_DIAL * dials * (point.trajectories ? PILOT_TRAJECTORIES : 1);
  return 1 + searches + (isSampled(point) ? typicalDraws(point) : 0);
}

/** Draw number n belongs to replicate n mod REPLICATES. */
export function drawsIn(replicate: number, total: number): number {
  return Math.ceil((total - replicate) / REPLICATES);
}

export interface Replicate {
  readonly draws: number;
  /** Summed over its draws. */
  readonly sum: Outcome;
}

/** The weighted mean of the replicates' means m_r, with variance Σ n_r |m_r − m|² / (n (R − 1)). */
function meanDataset(replicates: readonly Replicate[], index: number): Dataset {
  const total = replicates.reduce((count, { draws }) => count + draws, 0);
  const first = replicates[0].sum.datasets[index];
  const variance = new Float64Array(first.re.length);
  const meanOf = (key: 're' | 'im') => {
    const mean = new Float64Array(variance.length);
    for (const { sum } of replicates)
      sum.datasets[index][key]!.forEach((value, at) => (mean[at] += value / total));
    for (const { sum, draws } of replicates) {
      const weight = draws / (total * (replicates.length - 1));
      sum.datasets[index][key]!.forEach(
        (value, at) => (variance[at] += weight * (value / draws - mean[at]) ** 2),
      );
    }
    return mean;
  };
  const means = { re: meanOf('re'), ...(first.im && { im: meanOf('im') }) };
  return { ...first, ...means, standardError: variance.map(Math.sqrt) };
}

export function ensembleMean(replicates: readonly Replicate[]): Dataset[] {
  return replicates[0].sum.datasets.map((_, index) => meanDataset(replicates, index));
}

/**
 * Functions of the mean, such as ratios. Their variance is the jackknife's, (R − 1)/R Σ |θ_r − θ|², where θ_r leaves
 * replicate r out. A value that is missing from any θ_r has no standard error.
 */
export function derivedMean(
  replicates: readonly Replicate[],
  derive: (mean: readonly Dataset[]) => Dataset[],
): Dataset[] {
  const mean = ensembleMean(replicates);
  const total = replicates.reduce((count, { draws }) => count + draws, 0);
  const derived = derive(mean);
  const variances = derived.map(({ re }) => new Float64Array(re.length));
  for (const { sum, draws } of replicates) {
    const others = mean.map((dataset, index) => {
      const without = (key: 're' | 'im') =>
        dataset[key]?.map((value, at) => (total * value - sum.datasets[index][key]![at]) / (total - draws));
      return { ...dataset, re: without('re')!, im: without('im') };
    });
    derive(others).forEach((partial, index) => {
      for (const key of ['re', 'im'] as const)
        partial[key]?.forEach(
          (value, at) => (variances[index][at] += (value - derived[index][key]![at]) ** 2),
        );
    });
  }
  const share = 1 - 1 / replicates.length;
  return derived.map((dataset, index) => ({
    ...dataset,
    standardError: variances[index].map((variance) => Math.sqrt(share * variance)),
  }));
}

/** The standard error of the leading dataset, relative to that dataset, in the 2-norm. */
export function samplingError([leading]: readonly Dataset[]): number {
  const error = normOf({ re: leading.standardError! });
  return error === 0 ? 0 : error / normOf(leading);
}

/** The later rounds that time allows, up to the first with `enough` draws. */
function roundsUpTo(draws: number, enough: number, secondsEach: number): number[] {
  const allowed = ROUNDS.filter((round) => round > draws && round * secondsEach <= MOST_SECONDS);
  return allowed.filter((_, place) => place === 0 || allowed[place - 1] < enough);
}

/** How many draws to have after the next round; no more than now if the ensemble is finished. */
export function nextDraws(draws: number, error: number, target: number, secondsEach: number): number {
  if (error <= target) return draws;
  return roundsUpTo(draws, draws * Math.min(4, (error / target) ** 1.5), secondsEach).at(-1) ?? draws;
}

/** The rounds that should suffice if the error falls as 1/√N, which is the slowest that it does. */
export function foreseenRounds(draws: number, error: number, target: number, secondsEach: number): number[] {
  return roundsUpTo(draws, FORESIGHT_MARGIN * draws * (error / target) ** 2, secondsEach);
}
