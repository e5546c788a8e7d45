import { Box } from '@mui/material';
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useId,
  useRef,
  useState,
} from 'react';
import type { Cell } from './cell.ts';
import { type CellPlace, type CellRange, clamped, covers, placeAfter, rangeBetween } from './grid-range.ts';
import { GRID_STYLE, HEADER_HEIGHT, ROW_HEIGHT } from './grid-style.ts';
import { textOf, useClipboard } from './use-clipboard.ts';
import { useViewport } from './use-viewport.ts';

const NARROWEST_EDITOR = 130;

export interface GridColumn {
  readonly title: string;
  readonly unit?: string;
  readonly width: number;
}

export interface GridEditing {
  write(place: CellPlace, text: string): void;
  paste(place: CellPlace, text: string): void;
  clear(range: CellRange): void;
}

interface Props {
  readonly label: string;
  readonly rowCount: number;
  readonly columns: readonly GridColumn[];
  /** Absent for a table that is only read. */
  readonly editing?: GridEditing;
  readonly markedRows?: ReadonlySet<number>;
  /** A row that was chosen elsewhere, and is brought into sight. */
  readonly followedRow?: number;
  cellAt(row: number, column: number): Cell;
  onSelect?(range: CellRange): void;
  /** Draws a line below the table, about the cell in use. */
  children?(active: CellPlace, range: CellRange): ReactNode;
}

/** A table that works like a spreadsheet, and draws only the cells in sight. */
export function DataGrid({
  label,
  rowCount,
  columns,
  editing,
  markedRows,
  followedRow,
  cellAt,
  onSelect,
  children,
}: Props) {
  const id = useId();
  const frame = useRef<HTMLElement>(null);
  const viewport = useViewport(frame, rowCount, columns);
  const origin = { row: 0, column: 0 };
  const [ends, setEnds] = useState({ active: origin, far: origin });
  const [draft, setDraft] = useState<string>();
  const isClosing = useRef(false);
  const last = { row: rowCount - 1, column: columns.length - 1 };
  const [active, far] = [clamped(ends.active, last), clamped(ends.far, last)];
  const range = rangeBetween(active, far);
  const { edges } = viewport;

  const choose = (from: CellPlace, to = from) => {
    const chosen = { active: clamped(from, last), far: clamped(to, last) };
    setEnds(chosen);
    onSelect?.(rangeBetween(chosen.active, chosen.far));
  };
  const goTo = (place: CellPlace, extending = false) => {
    choose(extending ? active : place, place);
    viewport.reveal(clamped(place, last));
  };
  const follow = useEffectEvent((row: number) => {
    if (covers(range, row, active.column)) return;
    setEnds({ active: { ...active, row }, far: { ...active, row } });
    viewport.reveal({ ...active, row });
  });
  useEffect(() => void (followedRow !== undefined && follow(followedRow)), [followedRow]);

  useClipboard(
    frame,
    () => textOf(range, cellAt),
    (text) => editing?.paste(range.first, text),
  );

  const open = (text = cellAt(active.row, active.column).source) => {
    if (!editing) return;
    isClosing.current = false;
    viewport.reveal(active);
    setDraft(text);
  };
  const close = (keeping: boolean) => {
    if (isClosing.current || draft === undefined) return;
    isClosing.current = true;
    if (keeping && draft !== cellAt(active.row, active.column).source) editing?.write(active, draft);
    setDraft(undefined);
  };
  const pressInEditor = (event: KeyboardEvent) => {
    event.stopPropagation();
    if (!['Enter', 'Tab', 'Escape', 'ArrowUp', 'ArrowDown'].includes(event.key)) return;
    event.preventDefault();
    close(event.key !== 'Escape');
    frame.current?.focus();
    const step = event.shiftKey || event.key === 'ArrowUp' ? -1 : 1;
    if (event.key === 'Tab') goTo({ ...active, column: active.column + step });
    else if (event.key !== 'Escape') goTo({ ...active, row: active.row + step });
  };
  const press = (event: KeyboardEvent) => {
    const { key, shiftKey } = event;
    const isCommand = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState('AltGraph');
    const next = placeAfter(event, shiftKey ? far : active, viewport.pageRows);
    if (next) goTo(next, shiftKey);
    else if (isCommand && key === 'a') choose(origin, last);
    else if (key === 'Enter' || key === 'F2') open();
    else if (key === 'Delete' || key === 'Backspace') editing?.clear(range);
    else if (key.length === 1 && !isCommand) open(key);
    else return;
    event.preventDefault();
  };
  /** A heading stands for its whole row or column. */
  const point = (event: PointerEvent) => {
    const isDown = event.type === 'pointerdown';
    if (event.buttons !== 1 || !(event.target as Element).closest('[role=row]')) return;
    if (!isDown && (document.activeElement !== frame.current || draft !== undefined)) return;
    close(true);
    const place = viewport.placeAt(event);
    const end = {
      row: place.row < 0 ? last.row : place.row,
      column: place.column < 0 ? last.column : place.column,
    };
    if (isDown || end.row !== far.row || end.column !== far.column)
      choose(isDown && !event.shiftKey ? place : active, end);
  };

  const boxOf = (column: number) => ({ left: edges[column], width: edges[column + 1] - edges[column] });
  const editorWidth = Math.max(NARROWEST_EDITOR, boxOf(active.column).width);
  const rightLimit = (frame.current?.scrollLeft ?? 0) + viewport.width;
  return (
    <>
      <Box
        ref={frame}
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-rowcount={rowCount + 1}
        aria-colcount={columns.length + 1}
        aria-readonly={!editing}
        aria-multiselectable
        aria-activedescendant={id}
        onScroll={viewport.onScroll}
        onKeyDown={press}
        onPointerDown={point}
        onPointerMove={point}
        onDoubleClick={({ target }) => (target as Element).matches('[role=gridcell]') && open()}
        sx={GRID_STYLE}
      >
        <div
          style={{ position: 'relative', width: edges.at(-1), height: HEADER_HEIGHT + rowCount * ROW_HEIGHT }}
        >
          <div role="row" aria-rowindex={1}>
            <div role="columnheader" aria-label="Number" aria-colindex={1} />
            {viewport.columns.map((column) => (
              <div key={column} role="columnheader" aria-colindex={column + 2} style={boxOf(column)}>
                {columns[column].title}
                {columns[column].unit && <small>{columns[column].unit}</small>}
              </div>
            ))}
          </div>
          {viewport.rows.map((row) => (
            <div
              key={row}
              role="row"
              aria-rowindex={row + 2}
              style={{ top: HEADER_HEIGHT + row * ROW_HEIGHT }}
            >
              <div role="rowheader" aria-colindex={1} data-marked={markedRows?.has(row)}>
                {row + 1}
              </div>
              {viewport.columns.map((column) => {
                const { text, tone, background } = cellAt(row, column);
                const isActive = row === active.row && column === active.column;
                return (
                  <div
                    key={column}
                    id={isActive ? id : undefined}
                    role="gridcell"
                    aria-colindex={column + 2}
                    aria-selected={covers(range, row, column)}
                    data-active={isActive}
                    data-tone={tone}
                    style={{ ...boxOf(column), background }}
                  >
                    {text}
                  </div>
                );
              })}
            </div>
          ))}
          {draft !== undefined && (
            <input
              autoFocus
              spellCheck={false}
              aria-label={`${label}: row ${active.row + 1}, ${columns[active.column].title}`}
              value={draft}
              onChange={(event) => setDraft(event.target.value)}
              onKeyDown={pressInEditor}
              onBlur={() => close(true)}
              style={{
                top: HEADER_HEIGHT + active.row * ROW_HEIGHT,
                left: Math.min(edges[active.column], rightLimit - editorWidth),
                width: editorWidth,
              }}
            />
          )}
        </div>
      </Box>
      {children?.(active, range)}
    </>
  );
}
