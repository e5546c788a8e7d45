import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { toFailure } from '../api/failure.ts';
import { estimateJob, type JobRequest } from '../jobs/job-runner.ts';
import { renamed } from '../project/items.ts';
import { endingFor, type RunEnding } from '../project/project.ts';
import type { Context, Handlers } from './context.ts';

/** Computes a run and records how it ended. A result that cannot be stored fails the run. */
async function completeRun(
  { project, jobs, closed, announceChange }: Context,
  job: JobRequest,
): Promise<void> {
  const record = (ending: RunEnding) => {
    if (closed.aborted) return;
    project.endRun(job.runId, ending);
    announceChange();
  };
  try {
    record({ status: 'finished', result: await jobs.run(job) });
  } catch (error) {
    record(endingFor(error));
  }
}

export const runHandlers: Handlers<'run'> = {
  'run.start'(context, { studyId }) {
    const { name, source } = context.project.readStudy(studyId);
    const study = parseStudyText(source);
    const estimate = estimateJob(study);
    const run = context.project.startRun(studyId, ENGINE_VERSION);
    if (!estimate.isLive) context.project.history.keep({ kind: 'study', id: studyId });
    completeRun(context, { runId: run.id, name, study, estimate }).catch((error: unknown) => {
      console.error(toFailure(error).message);
    });
    context.announceChange();
    return run;
  },

  'run.read': ({ project }, { id }) => project.readRun(id),

  'run.result': ({ project }, { id }) => project.readResult(id),

  'run.cancel'({ jobs }, { id }) {
    jobs.cancel(id);
    return null;
  },

  'run.restore'({ project, announce, announceChange }, { id }) {
    const run = project.readRun(id);
    const item = { kind: 'study', id: run.studyId } as const;
    project.history.edit(item, renamed('study', run, project.readStudy(item.id).name), { verb: 'restoring' });
    announceChange();
    announce({ kind: 'edited', item });
    return item;
  },
};
