import { bisectRight } from 'd3-array';
import { type RefObject, type UIEvent, useMemo, useState } from 'react';
import { useSize } from '../../plots/hooks.ts';
import { type CellPlace, indicesFrom } from './grid-range.ts';
import { HEADER_HEIGHT, ROW_HEADER_WIDTH, ROW_HEIGHT } from './grid-style.ts';

/** Rows and columns drawn beyond each edge, so that scrolling shows no gap. */
const SPARE = 1;
const WIDEST_STRETCH = 1.5;

/** Which rows and columns of a table are in sight. Columns stretch to fill a frame that is wider than they. */
export function useViewport(
  frame: RefObject<HTMLElement | null>,
  rowCount: number,
  columns: readonly { width: number }[],
) {
  const { width, height } = useSize(frame);
  const [scroll, setScroll] = useState({ top: 0, left: 0 });
  const edges = useMemo(() => {
    const total = columns.reduce((sum, column) => sum + column.width, 0);
    const stretch = Math.max(1, Math.min(WIDEST_STRETCH, (width - ROW_HEADER_WIDTH) / total));
    let edge = ROW_HEADER_WIDTH;
    return [edge, ...columns.map((column) => Math.floor((edge += column.width * stretch)))];
  }, [columns, width]);
  const inSight = (first: number, last: number, count: number) =>
    indicesFrom(Math.max(0, first - SPARE), Math.min(count - 1, last + SPARE));
  const rowAt = (y: number) => Math.floor(y / ROW_HEIGHT);

  return {
    /** The left edge of each column, and the right edge of the last. */
    edges,
    width,
    rows: inSight(rowAt(scroll.top), rowAt(scroll.top + height), rowCount),
    columns: inSight(
      bisectRight(edges, scroll.left) - 1,
      bisectRight(edges, scroll.left + width) - 1,
      columns.length,
    ),
    pageRows: Math.max(1, rowAt(height - HEADER_HEIGHT)),
    onScroll: ({ currentTarget }: UIEvent) =>
      setScroll({ top: currentTarget.scrollTop, left: currentTarget.scrollLeft }),
    /** The cell under a point of the window. It is outside the table over the headings. */
    placeAt({ clientX, clientY }: { clientX: number; clientY: number }): CellPlace {
      const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
      const [x, y] = [clientX - left - 1, clientY - top - 1 - HEADER_HEIGHT];
      return {
        row: y < 0 ? -1 : rowAt(y + scroll.top),
        column: x < ROW_HEADER_WIDTH ? -1 : bisectRight(edges, x + scroll.left) - 1,
      };
    },
    reveal({ row, column }: CellPlace) {
      const element = frame.current;
      if (!element) return;
      const within = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
      const top = row * ROW_HEIGHT;
      element.scrollTop = within(
        element.scrollTop,
        top + ROW_HEIGHT + HEADER_HEIGHT - element.clientHeight,
        top,
      );
      element.scrollLeft = within(
        element.scrollLeft,
        edges[column + 1] - element.clientWidth,
        edges[column] - ROW_HEADER_WIDTH,
      );
    },
  };
}
