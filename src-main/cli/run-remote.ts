/** `run --on CLUSTER`. The jobs outlive the command, and the same command takes them up again. */
import { absorb, identityOf } from '../../src-core/study/ledger.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { describeQueue } from '../api/clusters.ts';
import { Refusal, toFailure } from '../api/failure.ts';
import type { ClusterRun } from '../cluster/cluster-run.ts';
import { Clusters } from '../cluster/clusters.ts';
import { offerFor } from '../cluster/offer.ts';
import { ownerKey } from '../cluster/submissions.ts';
import { defaultDataFolder } from '../project/recent.ts';
import { ENGINE_BUNDLE } from './bundle-paths.ts';
import { type Compute, untilInterrupted } from './compute.ts';
import { plain } from './print.ts';

const say = (text: string) => console.error(plain(text));

async function submitOrReattach(study: unknown, cluster: string, shards?: number): Promise<ClusterRun> {
  const clusters = new Clusters(defaultDataFolder(), ENGINE_BUNDLE);
  const profile = clusters.profiles.named(cluster);
  const owner = ownerKey(cluster, identityOf(study));
  const earlier = clusters.ownedBy(owner);
  if (earlier) {
    say(`Taking up ${earlier.id} again, and resubmitting any shards that failed.`);
    const run = clusters.follow(earlier, study);
    await run.resubmit();
    return run;
  }
  const resources = offerFor(study, profile, shards);
  const run = await clusters.submit({
    study,
    name: (study as Study).name ?? 'Study',
    owner,
    profile,
    resources,
  });
  say(
    `Submitted ${resources.shards} shards to ${cluster}, each with ${resources.minutes} min and ${resources.megabytes} MB.`,
  );
  return run;
}

/** Gives up once nothing is left in the queue but failures. */
async function follow(run: ClusterRun, interruption: AbortSignal): Promise<void> {
  const stuck = new AbortController();
  const abandon = `"rephase cluster cancel ${run.id}" gives it up.`;
  let lastLine = '';
  const report = () => {
    const { status } = run;
    const line = [describeQueue(status), status.problem].filter(Boolean).join('. ');
    if (line !== lastLine) say(line);
    lastLine = line;
    if (status.failed > 0 && status.failed + status.done === status.shards) stuck.abort();
  };
  try {
    await run.collect(AbortSignal.any([interruption, stuck.signal]), report);
  } catch (error) {
    if (stuck.signal.aborted)
      throw new Refusal(
        'failed',
        `${run.status.failed} shards failed. The same command resubmits them; ${abandon}`,
      );
    if (!interruption.aborted) throw error;
    throw new Refusal('cancelled', `The jobs go on. The same command takes them up again; ${abandon}`);
  }
}

/** `finish` computes whatever the parts lack. They leave the cluster only once `use` has delivered every result. */
export async function withCluster(
  cluster: string,
  shards: number | undefined,
  finish: Compute,
  use: (compute: Compute) => Promise<void>,
): Promise<void> {
  const collected: ClusterRun[] = [];
  await use(async (study, keeping) => {
    const run = await submitOrReattach(study, cluster, shards);
    await untilInterrupted((signal) => follow(run, signal));
    absorb(keeping.ledger, run.ledger);
    collected.push(run);
    return finish(study, keeping);
  });
  for (const run of collected)
    await run.discard().catch((error: unknown) => say(`warning: ${toFailure(error).message}`));
}
