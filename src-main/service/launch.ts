import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { toFailure } from '../api/failure.ts';
import type { RunRecord } from '../api/records.ts';
import type { JobRequest } from '../jobs/job-runner.ts';
import { endingFor, type RunEnding } from '../project/project.ts';
import { endWithSums, saveSums } from '../project/sums.ts';
import type { Context } from './context.ts';

/** Computes a run and records how it ended. A result that cannot be stored fails the run. */
async function completeRun(
  { project, jobs, closed, announceChange }: Context,
  job: JobRequest,
): Promise<void> {
  const record = (ending: RunEnding) => {
    if (closed.aborted) return;
    endWithSums(project, job.runId, ending, job.ledger);
    announceChange();
  };
  let ending: RunEnding;
  try {
    ending = { status: 'finished', ...(await jobs.run(job)) };
    record(ending);
  } catch (error) {
    ending = endingFor(error);
    record(ending);
  }
  // The parts of a run that failed here stay on the cluster, since they may be all that there is of it.
  if (!closed.aborted && ending.status !== 'failed') await job.remote?.discard();
}

/** Sets a recorded run going in the background. */
export function launch(
  context: Context,
  run: RunRecord,
  work: Pick<JobRequest, 'estimate' | 'ledger' | 'remote'>,
): RunRecord {
  const { project, announce } = context;
  const { name } = project.readStudy(run.studyId);
  if (work.remote || !work.estimate.isLive) project.history.keep({ kind: 'study', id: run.studyId });
  const save = () => saveSums(project, run.id, work.ledger);
  const job = { ...work, runId: run.id, name, study: parseStudyText(run.source), save };
  completeRun(context, job).catch((error: unknown) => {
    const advice = work.remote ? ' Its jobs or files may still be there: see "rephase cluster jobs".' : '';
    announce({ kind: 'notice', message: `${name}, ${run.name}: ${toFailure(error).message}${advice}` });
  });
  context.announceChange();
  return run;
}
