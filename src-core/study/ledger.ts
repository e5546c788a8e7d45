/**
 * The work that has been done for a study, as plain data. A run does whatever its ledger lacks, and a result is put
 * together from a ledger. So a run is resumed or extended from its own, and shards are merged by pooling theirs.
 */
import { entryOf } from '../data/collections.ts';
import { InputError, type Path } from '../data/input-error.ts';
import type { Plan } from '../experiments/plan.ts';
import type { Diagnostics } from '../methods/solver.ts';
import { accumulate, type Outcome } from './outcome.ts';
import { REPLICATES } from './sampling.ts';
import type { Study } from './schema.ts';
import type { Recipe } from './solve.ts';

/** Consecutive draws of one replicate. */
export interface Stretch {
  readonly replicate: number;
  readonly first: number;
  readonly count: number;
  /** The size of the ensemble that it helps to complete. A run may stop there, so sums are not pooled beyond it. */
  readonly round: number;
}

export interface Block extends Stretch {
  readonly sum: Outcome;
}

/** The truncations that all draws share, and the tolerance for which they were settled. */
export interface Pilot {
  readonly recipe: Recipe;
  readonly diagnostics: Diagnostics;
  readonly tolerance: number;
}

/** Of one point of the sweep. */
export interface PointWork {
  /** Present once the point is finished. */
  outcome?: Outcome;
  readonly slices: Map<number, Outcome>;
  pilot?: Pilot;
  /** The size of the ensemble at the end of the present round. */
  wanted: number;
  blocks: Block[];
}

/** Of one method. */
export interface Account {
  readonly theory: string;
  /** The number of draws that the study asked for; 0 if automatic. */
  asked: number;
  seconds: number;
  plan?: Plan;
  /** Why a compared method gave up in a shard. */
  refusal?: { readonly path: Path; readonly problem: string };
  readonly points: Map<number, PointWork>;
}

/** By the label of a compared method, or under SOLE_METHOD. */
export type Ledger = Map<string, Account>;
export const SOLE_METHOD = '';

export function workAt({ points }: Account, index: number): PointWork {
  return entryOf(points, index, () => ({ slices: new Map(), wanted: 0, blocks: [] }));
}

export function endOf({ first, count }: Stretch): number {
  return first + count;
}

/** The size of the smallest ensemble that has every draw of these blocks. */
export function reachOf({ blocks }: PointWork): number {
  return blocks.reduce(
    (most, block) => Math.max(most, (endOf(block) - 1) * REPLICATES + block.replicate + 1),
    0,
  );
}

/** Sorts the blocks, and adds each to the one before it where it follows on and `mayJoin` agrees. */
export function joinBlocks(work: PointWork, mayJoin: (earlier: Block, later: Block) => boolean): void {
  const joined: Block[] = [];
  for (const block of work.blocks.sort((a, b) => a.replicate - b.replicate || a.first - b.first)) {
    const last = joined.at(-1);
    const follows = last?.replicate === block.replicate && endOf(last) === block.first;
    if (!follows || !mayJoin(last, block)) joined.push(block);
    else
      joined[joined.length - 1] = {
        ...block,
        first: last.first,
        count: last.count + block.count,
        sum: accumulate(last.sum, block.sum),
      };
  }
  work.blocks = joined;
}

/** Every shard settles the axes and the truncations anew. On unlike processors, rounding could tip such a choice. */
function checkAgreement(what: string, first: unknown, second: unknown): void {
  const rounded = (_key: string, value: unknown) =>
    typeof value === 'number' ? value.toPrecision(6) : value;
  if (!first || !second || JSON.stringify(first, rounded) === JSON.stringify(second, rounded)) return;
  throw new InputError([], `The parts chose different ${what}. Give those in the study, and run them again.`);
}

function absorbPoint(work: PointWork, other: PointWork): void {
  checkAgreement('truncations', work.pilot?.recipe.cuts, other.pilot?.recipe.cuts);
  work.outcome ??= other.outcome;
  work.pilot ??= other.pilot;
  work.wanted = Math.max(work.wanted, other.wanted);
  for (const [index, slice] of other.slices) work.slices.set(index, slice);
  const isNew = (block: Block) =>
    !work.blocks.some(
      (known) =>
        known.replicate === block.replicate && known.first < endOf(block) && block.first < endOf(known),
    );
  work.blocks.push(...other.blocks.filter(isNew));
  joinBlocks(work, (earlier, later) => earlier.round === later.round);
}

/** Adds the work of another shard of the same study, which is used up. */
export function absorb(ledger: Ledger, other: Ledger): void {
  for (const [label, theirs] of other) {
    const ours = entryOf(ledger, label, () => ({ ...theirs, seconds: 0, points: new Map() }));
    checkAgreement('axes', ours.plan?.bands, theirs.plan?.bands);
    ours.plan ??= theirs.plan;
    ours.refusal ??= theirs.refusal;
    ours.seconds += theirs.seconds;
    for (const [index, work] of theirs.points) absorbPoint(workAt(ours, index), work);
  }
}

/** The sums alone, which is all that extending a finished run needs. Nothing if there are none. */
export function sumsIn(ledger: Ledger): Ledger | undefined {
  const accounts = [...ledger].map(([label, account]) => {
    const sampled = [...account.points].filter(([, work]) => work.blocks.length > 0);
    const points = new Map(sampled.map(([index, work]) => [index, { ...work, outcome: undefined }]));
    return [label, { ...account, points }] as const;
  });
  return accounts.some(([, { points }]) => points.size > 0) ? new Map(accounts) : undefined;
}

/** Equal for studies that differ only in their names and descriptions, and in the order of their outermost keys. */
export function identityOf(study: unknown): string {
  const { name: _name, description: _description, format: _format, ...rest } = study as Study;
  return JSON.stringify(Object.entries(rest).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Whether one study's ledger serves the other: they may differ in the number of draws. */
export function canContinue(first: unknown, second: unknown): boolean {
  const uncounted = (study: Study) =>
    identityOf({ ...study, method: { ...study.method, samples: undefined, trajectories: undefined } });
  return uncounted(first as Study) === uncounted(second as Study);
}
