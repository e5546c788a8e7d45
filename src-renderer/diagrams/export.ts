import { drawDiagrams } from '../../src-core/formats/diagram-sheet.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { download } from '../controls/download.ts';

export function exportDiagrams(name: string, diagrams: readonly ListedDiagram[]): void {
  download(`${name}.svg`, 'image/svg+xml', [drawDiagrams(diagrams)]);
}
