import type { ComponentType } from 'react';
import { create } from 'zustand';
import type { Path } from '../../src-core/data/input-error.ts';
import { SystemTab } from '../aggregate/SystemTab.tsx';
import { DiagramsTab } from '../diagrams/DiagramsTab.tsx';
import { PulsesTab } from '../pulses/PulsesTab.tsx';
import type { TabProps } from './editing.ts';
import { MethodTab } from './MethodTab.tsx';

export const FILE_TAB = 'Study file';

export const EDITORS = {
  System: SystemTab,
  Pulses: PulsesTab,
  Diagrams: DiagramsTab,
  Method: MethodTab,
} satisfies Record<string, ComponentType<TabProps>>;

export type TabName = keyof typeof EDITORS | typeof FILE_TAB;

/** The tab stays as one moves among studies and runs, so that they can be compared. */
export const useTab = create<TabName>(() => 'System');

export function showTab(tab: TabName): void {
  useTab.setState(tab, true);
}

/** The tab that holds a part of the study. */
export function tabFor([part, key]: Path): TabName | undefined {
  if (part === 'experiment') return key === 'diagrams' ? 'Diagrams' : 'Pulses';
  if (part === 'system') return 'System';
  return part === 'method' || part === 'compare' ? 'Method' : undefined;
}
