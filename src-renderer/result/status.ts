import type { RunSummary } from '../../src-main/api/records.ts';
import { isUpToDate, type OpenItem } from '../workbench/state.ts';

/** Why the result panel does not show the result of the study beside it. */
export interface Status {
  readonly kind: 'busy' | 'info' | 'warning' | 'error';
  readonly text: string;
  /** The run that it tells of. */
  readonly run?: RunSummary;
}

function statusOfRun({ name, status, message }: RunSummary): Status | undefined {
  if (status === 'running') return { kind: 'busy', text: `${name} is being computed…` };
  if (status === 'submitted')
    return {
      kind: 'warning',
      text: `${name} was sent to a cluster, but this computer has no record of its jobs.`,
    };
  if (status === 'failed') return { kind: 'error', text: `${name} failed. ${message}` };
  if (status === 'cancelled') return { kind: 'info', text: `${name} was cancelled.` };
  if (status === 'interrupted')
    return { kind: 'warning', text: `${name} was interrupted: Rephase closed before it had finished.` };
  return undefined;
}

/** Undefined when the plot is right, or about to be so by itself. */
export function statusOf(open: OpenItem, newestRun: RunSummary | undefined): Status | undefined {
  const { shown, estimate, problem } = open;
  const found = newestRun && statusOfRun(newestRun);
  const ofRun = found && { ...found, run: newestRun };
  if (open.runId || isUpToDate(open)) return shown && ofRun?.kind !== 'error' ? undefined : ofRun;
  if (problem)
    return { kind: 'info', text: `${shown ? 'Out of date. ' : ''}Correct the study to see its result.` };
  if (!estimate) return undefined;
  if (estimate.isLive) return shown ? undefined : { kind: 'busy', text: 'Computing…' };
  if (!shown) return ofRun ?? { kind: 'info', text: 'No result yet. Press Run to compute one.' };
  if (!ofRun)
    return { kind: 'warning', text: 'Out of date: the study has changed. Press Run to compute it again.' };
  return { ...ofRun, text: `Out of date. ${ofRun.text}` };
}
