import type { Command } from 'commander';
import { fingerprintOf } from '../api/drafts.ts';
import { Refusal } from '../api/failure.ts';
import type { RunRecord, StudyRecord } from '../api/records.ts';
import { Project } from '../project/project.ts';
import { chooseItem } from './choose.ts';
import { defineDelivery, type DeliveryOptions, prepareDelivery } from './delivery.ts';
import { prepareFile } from './output-file.ts';
import { plain } from './print.ts';

interface ExportOptions extends DeliveryOptions {
  readonly study?: string;
  readonly run?: string;
  readonly studyFile?: string;
}

/** The run that is named, or else the newest that has a result. */
function chooseRun(project: Project, study: StudyRecord, wanted: string | undefined): RunRecord {
  const runs = project.contents().runs.filter(({ studyId }) => studyId === study.id);
  if (wanted !== undefined) return project.readRun(chooseItem(runs, '--run', wanted).id);
  const newest = runs.find(({ status }) => status === 'finished');
  if (!newest)
    throw new Refusal('invalid-input', `“${study.name}” has no result yet. Compute it with "rephase run".`);
  const run = project.readRun(newest.id);
  if (fingerprintOf(run.source) !== fingerprintOf(study.source))
    console.error(
      plain(`warning: “${study.name}” has been changed since “${run.name}”, whose result this is.`),
    );
  return run;
}

async function exportFrom(project: Project, options: ExportOptions): Promise<void> {
  const { studyFile, out, json } = options;
  const writeStudy = studyFile === undefined ? undefined : prepareFile(studyFile, project.path);
  const deliver = prepareDelivery(project.path, options);
  const study = project.readStudy(chooseItem(project.contents().studies, '--study', options.study).id);
  const wantsResult = !writeStudy || out !== undefined || json;
  const run = wantsResult || options.run !== undefined ? chooseRun(project, study, options.run) : undefined;
  if (wantsResult && run && run.status !== 'finished')
    throw new Refusal('invalid-input', `“${run.name}” has no result: its status is ${run.status}.`);
  writeStudy?.([(run ?? study).source]);
  if (wantsResult && run) await deliver(project.readResult(run.id));
}

export function define(command: Command): void {
  command
    .argument('<project>', 'a .rephase file')
    .option('--study <name>', 'the study, by name or id (default: the only one)')
    .option('--run <name>', 'its run, by name or id (default: the newest with a result)')
    .option('--study-file <file>', 'write the study as JSON: as it was run if a run is named or exported');
  defineDelivery(command).action(async (path: string, options: ExportOptions) => {
    const project = new Project(path, 'read');
    await exportFrom(project, options).finally(() => project.close());
  });
}
