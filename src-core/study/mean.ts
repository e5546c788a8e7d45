/** The mean of the draws that a ledger holds for one point. */
import { groupedBy } from '../data/collections.ts';
import type { Block, PointWork } from './ledger.ts';
import type { Point } from './open.ts';
import { accumulate, mergeDiagnostics, type Outcome } from './outcome.ts';
import { derivedMean, drawNames, ensembleMean, type Replicate, samplingError } from './sampling.ts';

function copyOf(outcome: Outcome): Outcome {
  const datasets = outcome.datasets.map((dataset) => ({
    ...dataset,
    re: dataset.re.slice(),
    im: dataset.im?.slice(),
  }));
  return { ...outcome, datasets };
}

/** Gaps do not bias a mean: each point of a scrambled sequence is uniform by itself. */
export function replicatesOf(blocks: readonly Block[]): Replicate[] {
  return Array.from(groupedBy(blocks, ({ replicate }) => replicate).values(), ([first, ...others]) => ({
    draws: others.reduce((draws, { count }) => draws + count, first.count),
    sum: others.length > 0 ? others.map(({ sum }) => sum).reduce(accumulate, copyOf(first.sum)) : first.sum,
  }));
}

/** A standard error takes two replicates. */
export function hasMean({ blocks }: PointWork): boolean {
  return blocks.some(({ replicate }) => replicate !== blocks[0].replicate);
}

export function meanOutcome(point: Point, work: PointWork, { isFinished }: { isFinished: boolean }): Outcome {
  const replicates = replicatesOf(work.blocks);
  const draws = replicates.reduce((sum, replicate) => sum + replicate.draws, 0);
  const datasets = ensembleMean(replicates);
  const error = samplingError(datasets);
  const { field, noun } = drawNames(point);
  const state = `${draws} ${noun} the sampling error is ${error.toPrecision(2)}`;
  const shortfall = `After ${state}, above ${point.samplingTolerance}. Set a higher "${field}".`;
  const rough = `, itself a rough figure from ${replicates.length} independent groups`;
  const incomplete = `The ensemble is incomplete. After ${state}${replicates.length < 8 ? rough : ''}.`;
  const sampling = {
    settings: { [field]: draws, seed: point.method.seed, samplingError: Number(error.toPrecision(2)) },
    errorEstimate: 0,
    warnings: !isFinished ? [incomplete] : error > point.samplingTolerance ? [shortfall] : [],
    citations: [],
  };
  const { derive } = point.experiment;
  return {
    ...mergeDiagnostics([work.pilot!.diagnostics, ...replicates.map(({ sum }) => sum), sampling]),
    datasets: derive ? derivedMean(replicates, derive) : datasets,
  };
}
