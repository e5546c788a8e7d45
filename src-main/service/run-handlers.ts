import { parseStudyText } from '../../src-core/formats/study-text.ts';
import type { Ledger } from '../../src-core/study/ledger.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { estimateJob } from '../jobs/sizing.ts';
import { renamed } from '../project/items.ts';
import { sequelOf, startSequel } from '../project/sums.ts';
import type { Handlers } from './context.ts';
import { launch } from './launch.ts';

export const runHandlers: Handlers<'run'> = {
  'run.start'(context, { studyId }) {
    const estimate = estimateJob(parseStudyText(context.project.readStudy(studyId).source));
    const ledger: Ledger = new Map();
    return launch(context, context.project.startRun(studyId, ENGINE_VERSION), { estimate, ledger });
  },

  'run.continue'(context, { id, draws }) {
    const sequel = sequelOf(context.project, id, draws);
    const estimate = estimateJob(parseStudyText(sequel.source));
    const run = launch(context, startSequel(context.project, sequel), { estimate, ledger: sequel.ledger });
    context.announce({ kind: 'edited', item: { kind: 'study', id: run.studyId } });
    return run;
  },

  'run.read': ({ project }, { id }) => project.readRun(id),

  'run.result': ({ project }, { id }) => project.readResult(id),

  'run.interim': ({ jobs }, { id }) => jobs.interim(id) ?? null,

  'run.cancel'({ jobs }, { id }) {
    jobs.cancel(id);
    return null;
  },

  'run.keep'({ jobs }, { id }) {
    jobs.keep(id);
    return null;
  },

  async 'run.resubmit'({ jobs }, { id }) {
    await jobs.resubmit(id);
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
