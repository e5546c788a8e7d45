import { createContext, use } from 'react';
import { useStore } from 'zustand';
import { openNameOf, type WorkbenchState } from './state.ts';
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

export function useOpenName(): string {
  return useWorkbenchState(openNameOf);
}
