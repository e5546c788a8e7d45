import { createContext, use } from 'react';
import { useStore } from 'zustand';
import type { WorkbenchState } from './state.ts';
import type { Workbench } from './workbench.ts';

export const WorkbenchContext = createContext<Workbench | undefined>(undefined);

export function useWorkbench(): Workbench {
  const workbench = use(WorkbenchContext);
  if (!workbench) throw new Error('This component needs a WorkbenchContext above it.');
  return workbench;
}

export function useWorkbenchState<Slice>(select: (state: WorkbenchState) => Slice): Slice {
  return useStore(useWorkbench().store, select);
}

/** The open study's name, followed by the run's if a run is open. */
export function useOpenName(): string {
  return useWorkbenchState(({ open, overview }) => {
    const study = overview?.studies.find(({ id }) => id === open?.studyId);
    const run = overview?.runs.find(({ id }) => id === open?.runId);
    return [study?.name, run?.name].filter(Boolean).join(', ');
  });
}
