import { openFit } from '../../src-core/fit/open.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { toFailure } from '../api/failure.ts';
import { type Attempt, fitResultSchema } from '../api/fits.ts';
import { studyRecordSchema } from '../api/records.ts';
import { RESULT_ROLE } from '../project/attachments.ts';
import type { Project } from '../project/project.ts';
import type { Handlers } from './context.ts';

function readFit(project: Project, id: number) {
  return project.items.read({ kind: 'fit', id }, studyRecordSchema);
}

function readAttempt(project: Project, id: number): Attempt {
  const item = { kind: 'attempt', id } as const;
  const { source } = project.items.read(item, studyRecordSchema);
  return { source, result: project.attachments.readValue(item, RESULT_ROLE, fitResultSchema) };
}

function addAttempt(project: Project, fitId: number, { source, result }: Attempt): void {
  const earlier = project.contents().attempts.filter((attempt) => attempt.fitId === fitId);
  const number =
    earlier.reduce((most, { name }) => Math.max(most, Number(/\d+$/.exec(name)?.[0] ?? 0)), 0) + 1;
  project.sql.transact(() => {
    const item = project.items.insert('attempt', {
      name: `Result ${number}`,
      fitId,
      endedAt: Date.now(),
      source,
    });
    project.attachments.writeValue(item, RESULT_ROLE, result);
  });
}

/** A stored fit is given no way to read files, so one from someone else's project can name none. */
export const fitHandlers: Handlers<'fit'> = {
  'fit.create'({ project, announceChange }, { name, source }) {
    const [item] = project.history.add(() => [project.items.insert('fit', { name, source })]);
    announceChange();
    return item;
  },

  'fit.read': ({ project }, { id }) => readFit(project, id).source,

  'fit.save'({ project, announceChange }, { id, source }) {
    project.history.edit({ kind: 'fit', id }, { source });
    announceChange();
    return null;
  },

  'fit.preview': async ({ project, jobs }, { id }) =>
    jobs.fits.preview(await openFit(parseStudyText(readFit(project, id).source))),

  async 'fit.start'({ project, jobs, closed, announce, announceChange }, { id, from }) {
    const { name, source } = readFit(project, id);
    const earlier = from === undefined ? undefined : readAttempt(project, from).result;
    const fit = await openFit(parseStudyText(source));
    closed.throwIfAborted();
    const keep = (result: FitResult) => {
      addAttempt(project, id, { source, result });
      announceChange();
    };
    jobs.fits
      .start({ fitId: id, name, fit, from: earlier, keep })
      .catch((error: unknown) =>
        announce({ kind: 'notice', message: `${name}: ${toFailure(error).message}` }),
      );
    project.history.keep({ kind: 'fit', id });
    return null;
  },

  'fit.stop'({ jobs }, { id }) {
    jobs.fits.stop(id);
    return null;
  },

  'fit.interim': ({ jobs }, { id }) => jobs.fits.interim(id) ?? null,

  'fit.jobs': ({ jobs }) => jobs.fits.list(),

  'fit.attempt': ({ project }, { id }) => readAttempt(project, id),
};
