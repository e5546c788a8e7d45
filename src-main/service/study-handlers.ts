import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { estimateJob } from '../jobs/job-runner.ts';
import type { Handlers } from './context.ts';
import { nameIn, unusedName, withName } from './study-names.ts';

export const studyHandlers: Handlers<'study'> = {
  'study.create'({ project, announceChange }, { source, fallbackName }) {
    const name = unusedName(nameIn(source) ?? (fallbackName.trim() || 'Study'), project.overview().studies);
    const study = project.createStudy(name, withName(source, name));
    announceChange();
    return study;
  },

  'study.read': ({ project }, { id }) => project.readStudy(id),

  'study.save'({ project, announceChange }, { id, source }) {
    const before = project.readStudy(id);
    const name = nameIn(source) ?? before.name;
    project.saveStudy({ id, name, source });
    if (name !== before.name) announceChange();
    return null;
  },

  'study.rename'({ project, announceChange }, { id, name }) {
    const study = { id, name, source: withName(project.readStudy(id).source, name) };
    project.saveStudy(study);
    announceChange();
    return study;
  },

  'study.delete'({ project, jobs, announceChange }, { id }) {
    const runs = project.overview().runs.filter((run) => run.studyId === id);
    project.deleteStudy(id);
    for (const run of runs) jobs.cancel(run.id);
    announceChange();
    return null;
  },

  'study.estimate': (_context, { source }) => estimateJob(parseStudyText(source)),

  'study.preview': ({ jobs }, { source, dataset }) => jobs.preview(parseStudyText(source), dataset),
};
