/** Cells and rectangles of cells, counted from 0, and the keys that move among them. */
import type { KeyboardEvent } from 'react';

export interface CellPlace {
  readonly row: number;
  readonly column: number;
}

/** Both ends are included. */
export interface CellRange {
  readonly first: CellPlace;
  readonly last: CellPlace;
}

export function rangeBetween(a: CellPlace, b: CellPlace): CellRange {
  return {
    first: { row: Math.min(a.row, b.row), column: Math.min(a.column, b.column) },
    last: { row: Math.max(a.row, b.row), column: Math.max(a.column, b.column) },
  };
}

export function covers({ first, last }: CellRange, row: number, column: number): boolean {
  return row >= first.row && row <= last.row && column >= first.column && column <= last.column;
}

export function indicesFrom(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, offset) => first + offset);
}

export function clamped({ row, column }: CellPlace, last: CellPlace): CellPlace {
  return { row: Math.max(0, Math.min(last.row, row)), column: Math.max(0, Math.min(last.column, column)) };
}

/** Where a key leads, as in a spreadsheet; it may lie outside the table. */
export function placeAfter(
  event: KeyboardEvent,
  { row, column }: CellPlace,
  pageRows: number,
): CellPlace | undefined {
  const isFar = event.ctrlKey || event.metaKey;
  const step = isFar ? Infinity : 1;
  const places: Readonly<Record<string, CellPlace | undefined>> = {
    ArrowUp: { row: row - step, column },
    ArrowDown: { row: row + step, column },
    ArrowLeft: { row, column: column - step },
    ArrowRight: { row, column: column + step },
    PageUp: { row: row - pageRows, column },
    PageDown: { row: row + pageRows, column },
    Home: { row: isFar ? 0 : row, column: 0 },
    End: { row: isFar ? Infinity : row, column: Infinity },
  };
  return places[event.key];
}
