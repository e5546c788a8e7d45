import { type RefObject, useEffect, useEffectEvent } from 'react';
import { InputError } from '../../../src-core/data/input-error.ts';
import { useWorkbench } from '../../workbench/context.ts';
import type { Cell } from './cell.ts';
import { type CellRange, indicesFrom } from './grid-range.ts';

const MOST_CELLS = 1e6;

/** A leading apostrophe keeps a spreadsheet from running text as a formula; pasting takes it off again. */
function inert({ source }: Cell): string {
  const plain = source.replace(/\s/g, ' ').trim();
  return /^[-+=@]/.test(plain) && Number.isNaN(Number(plain)) ? `'${plain}` : plain;
}

export function textOf({ first, last }: CellRange, cellAt: (row: number, column: number) => Cell): string {
  const columns = indicesFrom(first.column, last.column);
  if (columns.length * (last.row - first.row + 1) > MOST_CELLS)
    throw new InputError([], 'At most a million cells can be copied at once. Select fewer.');
  const lineOf = (row: number) => columns.map((column) => inert(cellAt(row, column))).join('\t');
  return indicesFrom(first.row, last.row).map(lineOf).join('\n');
}

/** Serves copy and paste while `element` has the focus. Browsers aim these differently, but they all reach the document. */
export function useClipboard(
  element: RefObject<HTMLElement | null>,
  copy: () => string,
  paste: (text: string) => void,
): void {
  const workbench = useWorkbench();
  const serve = useEffectEvent((event: ClipboardEvent) => {
    if (document.activeElement !== element.current || !event.clipboardData) return;
    event.preventDefault();
    try {
      if (event.type === 'paste') paste(event.clipboardData.getData('text/plain'));
      else event.clipboardData.setData('text/plain', copy());
    } catch (error) {
      workbench.notify(error);
    }
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['copy', 'paste'] as const)
      document.addEventListener(type, (event) => serve(event), { signal: listening.signal });
    return () => listening.abort();
  }, []);
}
