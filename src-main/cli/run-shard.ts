import { InvalidArgumentError } from 'commander';
import { encodePart } from '../../src-core/formats/parts.ts';
import type { Ledger } from '../../src-core/study/ledger.ts';
import { computeShard, type Shard } from '../../src-core/study/shards.ts';
import { MOST_SHARDS } from '../api/clusters.ts';
import { withWorkers } from './compute.ts';

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(
    `Write I/N, such as 3/10, with I from 1 to N, and N at most ${MOST_SHARDS}.`,
  );
}

/** The bytes of a part. */
export async function computePart(study: unknown, shard: Shard, threads?: number): Promise<Uint8Array> {
  const ledger: Ledger = new Map();
  await withWorkers(study, { threads, share: 1 / shard.count }, (executor, onProgress) =>
    computeShard(study, shard, { executor, onProgress, ledger }),
  );
  return encodePart({ study, shard, ledger });
}
