import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { LONGEST_NAME } from '../api/records.ts';
import { estimateJob } from '../jobs/sizing.ts';
import { nameIn } from '../project/names.ts';
import type { Handlers } from './context.ts';

export const studyHandlers: Handlers<'study'> = {
  'study.create'({ project, announceChange }, { source, fallbackName }) {
    const name = nameIn(source) ?? (fallbackName.trim().slice(0, LONGEST_NAME) || 'Study');
    const study = project.createStudy(name, source);
    announceChange();
    return study;
  },

  'study.read': ({ project }, { id }) => project.readStudy(id),

  'study.save'({ project, announce, announceChange }, { id, source, gesture }) {
    const item = { kind: 'study', id } as const;
    const before = { name: project.readStudy(id).name, ...project.history.labels };
    const name = nameIn(source) ?? before.name;
    project.history.edit(item, { name, source }, { gesture });
    // Most edits of a drag change nothing in the overview.
    const { undo, redo } = project.history.labels;
    if (name !== before.name || undo !== before.undo || redo !== before.redo) announceChange();
    announce({ kind: 'edited', item, gesture });
    return null;
  },

  'study.estimate': (_context, { source }) => estimateJob(parseStudyText(source)),

  'study.preview': ({ jobs }, { source, sight }) => jobs.previews.compute(parseStudyText(source), sight),
};
