import type { Command } from 'commander';
import { PartPool } from '../../src-core/formats/merge.ts';
import { coordinateStudy } from '../../src-core/study/run.ts';
import { readBytes } from './arguments.ts';
import { withWorkers } from './compute.ts';
import { defineDelivery, type DeliveryOptions, prepareDelivery } from './delivery.ts';

interface MergeOptions extends DeliveryOptions {
  readonly incomplete?: boolean;
}

async function merge(paths: string[], options: MergeOptions): Promise<void> {
  const pool = new PartPool();
  // In the order of their numbers, neighbouring sums join at once, and little is held in memory.
  const inOrder = [...paths].sort(new Intl.Collator('en', { numeric: true }).compare);
  for (const path of inOrder) pool.add(path, readBytes(path));
  const deliver = prepareDelivery(paths, options);
  const { study, ledger } = pool;
  // An automatic ensemble may need a round more than its shards foresaw.
  const complete = () =>
    withWorkers(study, {}, (executor, onProgress) =>
      coordinateStudy(study, executor, { ledger, onProgress }),
    );
  await deliver(pool.incompleteResult(options.incomplete, '--incomplete') ?? (await complete()));
}

export function define(command: Command): void {
  defineDelivery(command)
    .argument('<parts...>', 'what "run --shard" wrote, in any order')
    .option('--incomplete', 'accept an ensemble that lacks some parts, with a larger error')
    .action(merge);
}
