import { useEffect, useState } from 'react';
import type { RunSummary } from '../../src-main/api/records.ts';
import { useWorkbench } from '../workbench/context.ts';
import { fingerprintOf, isUpToDate, type OpenItem, type Shown } from '../workbench/state.ts';
import type { Workbench } from '../workbench/workbench.ts';

const SHORTEST_PAUSE_MILLISECONDS = 400;
/** The pause is at least this many times what fetching took, so that looking hardly slows the run. */
const PAUSE_FACTOR = 10;

async function watch(workbench: Workbench, id: number, signal: AbortSignal, show: (shown: Shown) => void) {
  const fingerprint = fingerprintOf((await workbench.call('run.read', { id })).source);
  for (let seen = 0; !signal.aborted;) {
    const started = performance.now();
    const revision = workbench.store.getState().jobs.find(({ runId }) => runId === id)?.revision ?? seen;
    const result = revision > seen && (await workbench.call('run.interim', { id }));
    if (result && !signal.aborted) show({ result, fingerprint, runId: id });
    seen = revision;
    const pause = Math.max(SHORTEST_PAUSE_MILLISECONDS, PAUSE_FACTOR * (performance.now() - started));
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

/** The result so far of the open item's newest run, for as long as it is the best that there is to show. */
export function useInterim(open: OpenItem, runs: readonly RunSummary[]): Shown | undefined {
  const workbench = useWorkbench();
  const [interim, setInterim] = useState<Shown>();
  const runningId = runs.find(({ status }) => status === 'running')?.id;
  useEffect(() => {
    if (runningId === undefined) return;
    const watching = new AbortController();
    // A run that has ended or gone says so itself.
    watch(workbench, runningId, watching.signal, setInterim).catch(() => undefined);
    return () => watching.abort();
  }, [workbench, runningId]);

  const runOf = (shown?: Shown) => runs.find(({ id }) => id === shown?.runId);
  const status = runOf(interim)?.status;
  // It bridges the moment between a run's end and the arrival of its result.
  const isAlive = status === 'running' || (status === 'finished' && open.shown?.runId !== interim?.runId);
  const hasWholeResult = isUpToDate(open) && !runOf(open.shown)?.message;
  const isNewest = (interim?.runId ?? 0) > (open.shown?.runId ?? 0);
  return isAlive && isNewest && !hasWholeResult && isUpToDate({ ...open, shown: interim })
    ? interim
    : undefined;
}
