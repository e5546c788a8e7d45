import type { Result } from '../../src-core/data/result.ts';
import { fingerprintOf } from '../../src-main/api/drafts.ts';
import type { Failure } from '../../src-main/api/failure.ts';
import type { FitJob } from '../../src-main/api/fits.ts';
import { type Item, type Overview, summariesOf } from '../../src-main/api/items.ts';
import type { Estimate, ItemSummary, Job, RunSummary, Sight } from '../../src-main/api/records.ts';

export { fingerprintOf, parseDraft } from '../../src-main/api/drafts.ts';

/** A result on screen. */
export interface Shown {
  readonly result: Result;
  /** Of the study that it was computed from. */
  readonly fingerprint: string;
  /** Absent for a live result, which is not in the project. */
  readonly runId?: number;
}

export interface Glimpse extends Shown {
  /** Present if only this map of the stack has values. */
  readonly frameIndex?: number;
}

/** The study being edited or, with `runId`, the fixed study of one run. */
export interface OpenItem {
  readonly studyId: number;
  readonly runId?: number;
  readonly source: string;
  /** What was found when the source was last checked: at most one of these two. */
  readonly estimate?: Estimate;
  readonly problem?: Failure;
  readonly shown?: Shown;
  /** Newer than `shown`, but with only what is in sight. The rest follows once the edits pause. */
  readonly glimpse?: Glimpse;
}

export interface WorkbenchState {
  readonly overview?: Overview;
  readonly jobs: readonly Job[];
  readonly fitJobs: readonly FitJob[];
  /** The item on screen. Absent while the gallery shows. */
  readonly selected?: Item;
  /** Present if that is a study or a run. */
  readonly open?: OpenItem;
  /** What the result panel draws. */
  readonly sight?: Sight;
  /** Why the last action failed. */
  readonly notice?: string;
  /** What the last action did, where that would not be plain to see. */
  readonly news?: { readonly text: string; readonly offersUndo: boolean };
  /** Set while edits are waiting that the project could not take. */
  readonly hasUnsaved?: boolean;
}

export function findSummary(overview: Overview | undefined, item: Item | undefined): ItemSummary | undefined {
  return overview && item && summariesOf(overview, item.kind).find(({ id }) => id === item.id);
}

/** The open study's name, followed by the run's if a run is open. */
export function openNameOf({ open, overview }: WorkbenchState): string {
  const study = overview?.studies.find(({ id }) => id === open?.studyId);
  const run = overview?.runs.find(({ id }) => id === open?.runId);
  return [study?.name, run?.name].filter(Boolean).join(', ');
}

export function isUpToDate({ shown, source }: OpenItem): boolean {
  return shown?.fingerprint === fingerprintOf(source);
}

/** The open run, or the open study's runs, newest first. */
export function runsOf(open: OpenItem, overview: Overview | undefined): RunSummary[] {
  const belongs = (run: RunSummary) => (open.runId ? run.id === open.runId : run.studyId === open.studyId);
  return overview?.runs.filter(belongs) ?? [];
}
