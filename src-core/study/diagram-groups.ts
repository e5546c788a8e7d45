/** How a list of diagrams is headed and counted, alike in the window, on a sheet and in a terminal. */
import { groupedBy } from '../data/collections.ts';
import type { DiagramList, ListedDiagram } from './diagram-list.ts';

export interface KindGroup {
  readonly title: string;
  readonly diagrams: readonly ListedDiagram[];
}

export interface SignalGroup extends KindGroup {
  readonly direction: string;
  readonly kinds: readonly KindGroup[];
}

export function kindTitle({ kind }: Pick<ListedDiagram, 'kind'>): string {
  return kind.charAt(0).toUpperCase() + kind.slice(1);
}

/** "rephasing, stimulated emission". */
export function describeDiagram({ signal, kind }: ListedDiagram): string {
  return signal ? `${signal.toLowerCase()}, ${kind}` : kind;
}

/** "overlap only, off"; empty for most. */
export function notesOn({ needsOverlap, whyZero, isOn }: ListedDiagram): string {
  return [needsOverlap && 'overlap only', whyZero && 'no signal', !isOn && 'off'].filter(Boolean).join(', ');
}

export function groupDiagrams(all: readonly ListedDiagram[]): SignalGroup[] {
  return Array.from(
    groupedBy(all, ({ signal }) => signal),
    ([signal, diagrams]) => ({
      title: signal || 'Signal',
      direction: diagrams[0].direction,
      diagrams,
      kinds: Array.from(groupedBy(diagrams, kindTitle), ([title, ofKind]) => ({ title, diagrams: ofKind })),
    }),
  );
}

/** "32 diagrams, 26 only with overlap, 2 off". */
export function countDiagrams({ diagrams, isComplete }: DiagramList): string {
  const overlapping = diagrams.filter(({ needsOverlap }) => needsOverlap).length;
  const off = diagrams.filter(({ isOn }) => !isOn).length;
  const parts = [
    `${isComplete ? '' : 'The first '}${diagrams.length} diagram${diagrams.length === 1 ? '' : 's'}`,
    overlapping > 0 && `${overlapping} only with overlap`,
    off > 0 && `${off} off`,
  ];
  return parts.filter(Boolean).join(', ');
}
