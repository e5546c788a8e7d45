/** Writes to a project until it is killed, and prints each edit and each run once it is on disk. */
import { writeSync } from 'node:fs';
import { Project } from '../../../src-main/project/project.ts';
import { resultOfRound, sourceOfRound } from './rounds.ts';

const project = Project.openOrCreate(process.argv[2]);
const { studies, runs } = project.contents();
const study = {
  kind: 'study',
  id: studies[0]?.id ?? project.createStudy('Study', sourceOfRound(0)).id,
} as const;
// Deleted runs give the next opening something to clear away.
for (const { id } of runs.slice(1)) project.history.delete({ kind: 'run', id });

for (let round = parseInt(project.readStudy(study.id).source) + 1; ; round++) {
  project.history.edit(study, { source: sourceOfRound(round) });
  writeSync(1, `edit ${round}\n`);
  const { id } = project.startRun(study.id, '1');
  project.endRun(id, { status: 'finished', result: resultOfRound(round) });
  writeSync(1, `run ${id}\n`);
}
