import { Box, type Theme, Typography, useTheme } from '@mui/material';
import { type KeyboardEvent, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { indexNear, sortAxis } from '../../src-core/data/analysis/axes.ts';
import type { Zoom } from '../../src-core/formats/plot/adjust.ts';
import { type Box as Place, fitMap, spanOf } from '../../src-core/formats/plot/axis-geometry.ts';
import { cellLabels } from '../../src-core/formats/plot/cells.ts';
import type { MapFigure, PlotAxis } from '../../src-core/formats/plot/figure.ts';
import { formatNumber, formatPosition } from '../../src-core/formats/plot/labels.ts';
import { markPaths } from '../../src-core/formats/plot/marks.ts';
import { colourBarStops, COMPARED_COLOURS, MAP_PALETTES } from '../../src-core/formats/plot/palette.ts';
import { axisRuler, valueRuler } from '../../src-core/formats/plot/rulers.ts';
import { axisOption, baseOption, gridOption, LONGEST_LABEL, tickCountFor } from './axis-options.ts';
import { type Spot, useGestures, valueAt, zoomByKey, zoomOfDrag } from './gestures.ts';
import { type Size, useChart, useSize } from './hooks.ts';
import { paintMap } from './paint-map.ts';
import { PlotSurface, RubberBand } from './PlotSurface.tsx';

const MARGINS = { left: 76, right: 90, top: 24, bottom: 46 };
const BAR = { gap: 14, width: 12 };
const ARROWS: Readonly<Record<string, Cell>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** A data point, by its index on each axis. */
export type Cell = readonly [column: number, row: number];

/** Names of entries may need more room than numbers. */
function leftMarginOf({ y }: MapFigure): number {
  const longest = (y.entries ?? []).reduce((most, entry) => Math.max(most, entry.length), 0);
  return Math.max(MARGINS.left, 36 + Math.min(7 * longest, LONGEST_LABEL));
}

function layOut(figure: MapFigure, { width, height }: Size): { map: Place; bar: Place } {
  const left = leftMarginOf(figure);
  const map = fitMap(figure, {
    left,
    top: MARGINS.top,
    width: Math.max(1, width - left - MARGINS.right),
    height: Math.max(1, height - MARGINS.top - MARGINS.bottom),
  });
  return { map, bar: { ...map, left: map.left + map.width + BAR.gap, width: BAR.width } };
}

/** ECharts draws only the frames and axes of the map and of the colour bar. */
function optionOf(figure: MapFigure, map: Place, bar: Place, theme: Theme) {
  const verticalTicks = tickCountFor(map.height);
  const scale = axisOption(valueRuler(figure, figure.range, verticalTicks), theme, 40);
  return {
    ...baseOption(theme),
    grid: [gridOption(map, theme), gridOption(bar, theme)],
    xAxis: [
      axisOption(axisRuler(figure.x, tickCountFor(map.width)), theme, 28),
      { gridIndex: 1, show: false },
    ],
    yAxis: [
      axisOption(axisRuler(figure.y, verticalTicks), theme, leftMarginOf(figure) - 22),
      { ...scale, gridIndex: 1, position: 'right' },
    ],
  };
}

function cellAt({ x, y }: MapFigure, [across, up]: Spot): Cell {
  return [indexNear(x, valueAt(spanOf(x), across)), indexNear(y, valueAt(spanOf(y), up))];
}

function readOut({ x, y, values, unit }: MapFigure, [column, row]: Cell): string {
  const value = values[column * y.values.length + row];
  const reading = Number.isFinite(value) ? `${formatNumber(value, 4)} ${unit}` : 'missing';
  return `${formatPosition(x, column)}, ${formatPosition(y, row)}: ${reading}`;
}

function stepped(axis: PlotAxis, index: number, steps: number): number {
  const { order } = sortAxis(axis);
  return order[Math.min(Math.max(order.indexOf(index) + steps, 0), order.length - 1)];
}

function Marks({ figure, place }: { readonly figure: MapFigure; readonly place: Place }) {
  const { palette } = useTheme();
  return (
    <svg
      aria-hidden
      fill="none"
      strokeLinecap="round"
      style={{ position: 'absolute', ...place, pointerEvents: 'none' }}
    >
      {cellLabels(figure, place.width, place.height, MAP_PALETTES[palette.mode]).map(
        ({ x, y, text, colour }) => (
          <text key={`${x} ${y}`} x={x} y={y + 4} fill={colour} fontSize={12} textAnchor="middle">
            {text}
          </text>
        ),
      )}
      {markPaths(figure, place.width, place.height).map(({ path, colour, width }, index) => (
        <g key={index}>
          <path d={path} stroke={palette.background.paper} strokeWidth={width + 1.2} strokeOpacity={0.55} />
          <path d={path} stroke={colour ?? palette.text.primary} strokeWidth={width} />
        </g>
      ))}
    </svg>
  );
}

interface Props {
  readonly figure: MapFigure;
  readonly hasContours?: boolean;
  onZoom?(zoom?: Zoom): void;
  /** A click, which Shift adds to the earlier ones, or the move of the last point by an arrow key. */
  onPick?(cell: Cell, how: 'alone' | 'added' | 'moved'): void;
  /** If given, a drag draws a line instead of zooming. */
  onLine?(from: Cell, to: Cell): void;
  /** If given, a drag marks out a box instead of zooming. */
  onBox?(box: Zoom): void;
}

export function MapPlot({
  figure,
  hasContours = !figure.hidesContours,
  onZoom,
  onPick,
  onLine,
  onBox,
}: Props) {
  const theme = useTheme();
  const axes = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointer, setPointer] = useState<Spot>();
  const [isStepping, setIsStepping] = useState(false);
  const size = useSize(axes);
  const { map, bar } = useMemo(() => layOut(figure, size), [figure, size]);
  const { mode, text } = theme.palette;

  useChart(
    axes,
    size,
    useMemo(() => optionOf(figure, map, bar, theme), [figure, map, bar, theme]),
  );
  useLayoutEffect(() => {
    if (canvas.current) paintMap(canvas.current, figure, map, { mode, ink: text.primary, hasContours });
  }, [figure, map, mode, text, hasContours]);

  const shown = { x: spanOf(figure.x), y: spanOf(figure.y) };
  const { listeners, drag } = useGestures(map, {
    onHover: setPointer,
    onClick: (spot, isAdded) => onPick?.(cellAt(figure, spot), isAdded ? 'added' : 'alone'),
    onDrag: (done) =>
      onLine
        ? onLine(cellAt(figure, done.from), cellAt(figure, done.to))
        : (onBox ?? onZoom)?.(zoomOfDrag(shown, done)),
  });
  const picked = figure.marks?.filter(({ kind }) => kind === 'point').at(-1)?.points[0];
  const pickedCell: Cell = picked
    ? [indexNear(figure.x, picked[0]), indexNear(figure.y, picked[1])]
    : cellAt(figure, [0.5, 0.5]);
  const handleKey = (event: KeyboardEvent) => {
    if (onZoom) zoomByKey(event, shown, picked, onZoom);
    if (!Object.hasOwn(ARROWS, event.key)) return;
    event.preventDefault();
    const [across, up] = ARROWS[event.key].map((steps) => steps * (event.shiftKey ? 10 : 1));
    setIsStepping(true);
    onPick?.([stepped(figure.x, pickedCell[0], across), stepped(figure.y, pickedCell[1], up)], 'moved');
  };

  const read = pointer ? cellAt(figure, pointer) : isStepping && picked && pickedCell;
  const gradient = `linear-gradient(to top, ${colourBarStops(MAP_PALETTES[mode], figure.range).join(', ')})`;
  const headingLeft = Math.min(map.left, Math.max(8, size.width - 380));
  return (
    <PlotSurface
      aria-label="Map area"
      {...listeners}
      onKeyDown={handleKey}
      onBlur={() => setIsStepping(false)}
    >
      <canvas
        ref={canvas}
        role="img"
        aria-label={`Map of ${figure.label}`}
        style={{ position: 'absolute', ...map, cursor: 'crosshair' }}
      />
      <div style={{ position: 'absolute', ...bar, background: gradient }} />
      <Box ref={axes} sx={{ position: 'absolute !important', inset: 0, pointerEvents: 'none' }} />
      <Marks figure={figure} place={map} />
      <RubberBand drag={drag} place={map} shape={onLine ? 'line' : 'box'} />
      <Typography
        variant="caption"
        color="textSecondary"
        noWrap
        style={{ position: 'absolute', left: headingLeft, right: 8, top: map.top - 20 }}
      >
        {read ? readOut(figure, read) : figure.caption}
        {!read && figure.compared && (
          <span style={{ color: COMPARED_COLOURS[mode], marginLeft: 12 }}>― {figure.compared.name}</span>
        )}
      </Typography>
    </PlotSurface>
  );
}
