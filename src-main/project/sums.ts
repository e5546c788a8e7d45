/** A run's partial sums in the project, from which a later run resumes or extends it. */
import { ledgerSchema } from '../../src-core/formats/ledger-schema.ts';
import { formatStudyText, parseStudyText } from '../../src-core/formats/study-text.ts';
import { withDraws } from '../../src-core/study/draws.ts';
import { type Ledger, sumsIn } from '../../src-core/study/ledger.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { fingerprintOf } from '../api/drafts.ts';
import { Refusal, toFailure } from '../api/failure.ts';
import type { RunRecord } from '../api/records.ts';
import { SUMS_ROLE } from './attachments.ts';
import { renamed } from './items.ts';
import type { Project, RunEnding } from './project.ts';

/** The run goes on, and its result counts, even if its sums cannot be kept. */
export function saveSums(project: Project, id: number, ledger: Ledger | undefined): void {
  const run = { kind: 'run', id } as const;
  try {
    if (ledger?.size) project.attachments.writeValue(run, SUMS_ROLE, ledgerSchema.encode(ledger));
    else project.attachments.remove(run, SUMS_ROLE);
  } catch (error) {
    console.error(`The partial sums could not be saved. ${toFailure(error).message}`);
  }
}

/** Records how a run ended, with as much of its ledger as a later one could use. */
export function endWithSums(project: Project, id: number, ending: RunEnding, ledger: Ledger): void {
  project.endRun(id, ending);
  const isWhole = ending.status === 'finished' && !ending.isPartial;
  saveSums(project, id, isWhole ? sumsIn(ledger) : ledger);
}

export interface Sequel {
  readonly earlier: RunRecord;
  readonly source: string;
  readonly ledger: Ledger;
}

/** What resumes a run or, with `draws`, extends it. Without sums of this engine, it starts from nothing. */
export function sequelOf(project: Project, id: number, draws?: number): Sequel {
  const earlier = project.readRun(id);
  if (earlier.status === 'running') throw new Refusal('invalid-input', `${earlier.name} is still running.`);
  const run = { kind: 'run', id } as const;
  const hasSums =
    earlier.engineVersion === ENGINE_VERSION && project.attachments.rolesOf(run).includes(SUMS_ROLE);
  return {
    earlier,
    source: draws ? formatStudyText(withDraws(parseStudyText(earlier.source), draws)) : earlier.source,
    ledger: hasSums ? project.attachments.readValue(run, SUMS_ROLE, ledgerSchema) : new Map(),
  };
}

/** Runs never change, so a sequel is a new one. A study that is still as it was run takes the new number of draws. */
export function startSequel(project: Project, { earlier, source, ledger }: Sequel): RunRecord {
  const study = project.readStudy(earlier.studyId);
  const [now, then, next] = [study.source, earlier.source, source].map(fingerprintOf);
  if (now === then && now !== next)
    project.history.edit({ kind: 'study', id: study.id }, renamed('study', { source }, study.name));
  const run = project.startRun(study.id, ENGINE_VERSION, { source });
  saveSums(project, run.id, ledger);
  return run;
}
