import { strToU8, zipSync } from 'fflate';
import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { Refusal, toFailure } from '../api/failure.ts';
import type { RunRecord } from '../api/records.ts';
import { stagedFiles } from '../cluster/batch.ts';
import { checkCluster } from '../cluster/check.ts';
import { offerFor } from '../cluster/offer.ts';
import { ownerKey } from '../cluster/submissions.ts';
import { estimateJob } from '../jobs/sizing.ts';
import type { Context, Handlers } from './context.ts';
import { launch } from './launch.ts';

function ownerOf({ startedAt, source }: RunRecord): string {
  return ownerKey(startedAt, source);
}

/** Takes up again the runs of a newly opened project that this user has on clusters. */
export function reattach(context: Context): void {
  const { project, clusters } = context;
  for (const { id } of project.contents().runs.filter(({ status }) => status === 'submitted')) {
    try {
      const run = project.readRun(id);
      const submission = clusters.ownedBy(ownerOf(run));
      if (!submission) continue;
      const study = parseStudyText(run.source);
      const [estimate, remote] = [estimateJob(study), clusters.follow(submission, study)];
      project.adoptRun(id);
      launch(context, run, { estimate, remote, ledger: remote.ledger });
    } catch (error) {
      // The project must open all the same.
      console.error(toFailure(error).message);
    }
  }
}

function orderFor(
  { project, clusters }: Context,
  request: { studyId: number; cluster: string; shards?: number },
) {
  const { name, source } = project.readStudy(request.studyId);
  const study = parseStudyText(source);
  const profile = clusters.profiles.named(request.cluster);
  return { name, source, study, profile, resources: offerFor(study, profile, request.shards) };
}

export const clusterHandlers: Handlers<'cluster'> = {
  'cluster.list': ({ clusters }) => clusters.profiles.list(),

  'cluster.save'({ clusters }, { profile, replaces }) {
    clusters.profiles.save(profile, replaces);
    return null;
  },

  'cluster.remove'({ clusters }, { name }) {
    clusters.profiles.remove(name);
    return null;
  },

  'cluster.test': ({ clusters }, { profile }) => checkCluster(profile, clusters.enginePath),

  'cluster.offer': (context, request) => orderFor(context, request).resources,

  'cluster.script'(context, request) {
    const { study, profile, resources } = orderFor(context, request);
    const files = Object.entries(stagedFiles(study, profile, resources, context.clusters.enginePath));
    return zipSync(Object.fromEntries(files.map(([name, text]) => [name, strToU8(text)])));
  },

  async 'cluster.submit'(context, request) {
    const { source, ...order } = orderFor(context, request);
    const estimate = estimateJob(order.study);
    const remote = await context.clusters.submit({ ...order, owner: '' });
    try {
      if (context.closed.aborted) throw new Refusal('switched', 'The project has been closed meanwhile.');
      const run = context.project.startRun(request.studyId, ENGINE_VERSION, { source, status: 'submitted' });
      remote.handTo(ownerOf(run));
      return launch(context, run, { estimate, remote, ledger: remote.ledger });
    } catch (error) {
      await remote.discard();
      throw error;
    }
  },
};
