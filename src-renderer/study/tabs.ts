import type { ComponentType } from 'react';
import { create } from 'zustand';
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
