/** Joins the parts of a study into the result of a single run. */
import { InputError } from '../data/input-error.ts';
import type { Result } from '../data/result.ts';
import { resultSoFar } from '../study/assemble.ts';
import { thisThread } from '../study/dispatcher.ts';
import { hasDraws } from '../study/draws.ts';
import { absorb, identityOf, type Ledger } from '../study/ledger.ts';
import { hasMean } from '../study/mean.ts';
import { coordinateStudy } from '../study/run.ts';
import type { WorkOptions } from '../study/session.ts';
import { methodsOf } from '../study/shards.ts';
import { decodePart } from './parts.ts';

const MOST_LISTED = 20;

/** Takes parts one at a time, in any order, so that they need not be in memory together. */
export class PartPool {
  readonly ledger: Ledger = new Map();
  /** The name of each shard's part. */
  readonly #names = new Map<number, string>();
  #first?: {
    readonly name: string;
    readonly study: unknown;
    readonly identity: string;
    readonly count: number;
  };

  get study(): unknown {
    return this.#first?.study;
  }

  /** `name` is for messages. */
  add(name: string, bytes: Uint8Array): void {
    try {
      const { study, shard, ledger } = decodePart(bytes);
      if (!shard)
        throw new InputError([], 'It is a checkpoint. Continue it with "rephase run --checkpoint".');
      const identity = identityOf(study);
      const first = (this.#first ??= { name, study, identity, count: shard.count });
      const twin = this.#names.get(shard.index);
      if (identity !== first.identity)
        throw new InputError([], `It belongs to another study than ${first.name}.`);
      if (shard.count !== first.count)
        throw new InputError(
          [],
          `It is one of ${shard.count} shards, but ${first.name} is one of ${first.count}.`,
        );
      if (twin !== undefined)
        throw new InputError([], `Shard ${shard.index} is repeated: it is also ${twin}.`);
      absorb(this.ledger, ledger);
      this.#names.set(shard.index, name);
    } catch (error) {
      throw error instanceof InputError ? new InputError([], `${name}: ${error.message}`) : error;
    }
  }

  /**
   * Nothing if every part is there: a run on the ledger then gives the result. Otherwise the incomplete result, if
   * that is allowed and makes sense. `allowance` is how the caller would allow it.
   */
  incompleteResult(isAllowed: boolean | undefined, allowance: string): Result | undefined {
    if (!this.#first) throw new InputError([], 'There are no parts to merge.');
    const { study, count } = this.#first;
    const absent = count - this.#names.size;
    if (absent === 0) return undefined;
    const listed: number[] = [];
    for (let index = 1; listed.length < Math.min(absent, MOST_LISTED); index++)
      if (!this.#names.has(index)) listed.push(index);
    const more = absent > listed.length ? ` and ${absent - listed.length} more` : '';
    const lack = `${absent === 1 ? 'Shard' : 'Shards'} ${listed.join(', ')}${more} of ${count} ${absent === 1 ? 'is' : 'are'} missing.`;
    if (!hasDraws(study))
      throw new InputError([], `${lack} This study is no ensemble, and needs every part.`);
    if (!this.#coversEveryPoint())
      throw new InputError(
        [],
        `${lack} The others hold too few draws for a mean and its error at every point.`,
      );
    if (!isAllowed)
      throw new InputError([], `${lack} Compute the rest, or merge with ${allowance} for a larger error.`);
    const result = resultSoFar(study, this.ledger)!;
    return { ...result, warnings: [lack, ...result.warnings] };
  }

  #coversEveryPoint(): boolean {
    return methodsOf(this.study).every(({ label, opened }) => {
      const account = this.ledger.get(label);
      const covered = [...(account?.points.values() ?? [])].filter((work) => work.outcome || hasMean(work));
      return covered.length === opened.pointCount;
    });
  }
}

export interface MergeOptions extends WorkOptions {
  /** Accepts an ensemble that lacks some parts, with the larger error that follows. */
  readonly incomplete?: boolean;
}

/** Joins what `runShard` gave, in any order. Rejects with an InputError if a part is missing, repeated, damaged or foreign. */
export async function mergeShards(parts: Iterable<Uint8Array>, options: MergeOptions = {}): Promise<Result> {
  const { signal, onProgress, incomplete } = options;
  const pool = new PartPool();
  let place = 0;
  for (const bytes of parts) pool.add(`part #${++place}`, bytes);
  return (
    pool.incompleteResult(incomplete, '"incomplete"') ??
    coordinateStudy(pool.study, thisThread(), { signal, onProgress, ledger: pool.ledger })
  );
}
