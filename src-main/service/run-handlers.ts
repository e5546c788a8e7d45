import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { toFailure } from '../api/failure.ts';
import { estimateJob, type JobRequest } from '../jobs/job-runner.ts';
import type { RunEnding } from '../project/project.ts';
import type { Context, Handlers } from './context.ts';

function endingFor(error: unknown): RunEnding {
  const { code, message } = toFailure(error);
  return code === 'cancelled' ? { status: 'cancelled' } : { status: 'failed', message };
}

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
    // If not even the failure can be written, the run shows as interrupted when the project is next opened.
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

  'run.rename'({ project, announceChange }, { id, name }) {
    project.renameRun(id, name);
    announceChange();
    return null;
  },

  'run.delete'({ project, jobs, announceChange }, { id }) {
    project.deleteRun(id);
    jobs.cancel(id);
    announceChange();
    return null;
  },
};
