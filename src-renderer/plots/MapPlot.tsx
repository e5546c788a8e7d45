import { Box, type Theme, Typography, useTheme } from '@mui/material';
import { type PointerEvent, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Axis } from '../../src-core/data/result.ts';
import {
  type Box as Place,
  bracketOf,
  fitMap,
  nearestIndex,
  sortAxis,
  spanOf,
} from '../../src-core/formats/plot/axis-geometry.ts';
import type { MapFigure } from '../../src-core/formats/plot/figure.ts';
import { formatNumber, formatPosition } from '../../src-core/formats/plot/labels.ts';
import { colourBarStops, MAP_PALETTES } from '../../src-core/formats/plot/palette.ts';
import { axisRuler, valueRuler } from '../../src-core/formats/plot/rulers.ts';
import { axisOption, baseOption, gridOption, tickCountFor } from './axis-options.ts';
import { type Size, useChart, useSize } from './hooks.ts';
import { paintMap } from './paint-map.ts';

const MARGINS = { left: 80, right: 104, top: 24, bottom: 50 };
const BAR = { gap: 16, width: 12 };

/** Fractions of the map's width and height, from its bottom left corner. */
type Pointer = readonly [across: number, up: number];

function layOut(figure: MapFigure, { width, height }: Size): { map: Place; bar: Place } {
  const map = fitMap(figure, {
    left: MARGINS.left,
    top: MARGINS.top,
    width: Math.max(1, width - MARGINS.left - MARGINS.right),
    height: Math.max(1, height - MARGINS.top - MARGINS.bottom),
  });
  return { map, bar: { ...map, left: map.left + map.width + BAR.gap, width: BAR.width } };
}

/** ECharts draws only the frames and axes of the map and of the colour bar. */
function optionOf(figure: MapFigure, map: Place, bar: Place, theme: Theme) {
  const verticalTicks = tickCountFor(map.height);
  const scale = axisOption(valueRuler(figure, figure.range, verticalTicks), theme, 46);
  return {
    ...baseOption(theme),
    grid: [gridOption(map, theme), gridOption(bar, theme)],
    xAxis: [
      axisOption(axisRuler(figure.x, tickCountFor(map.width)), theme, 30),
      { gridIndex: 1, show: false },
    ],
    yAxis: [
      axisOption(axisRuler(figure.y, verticalTicks), theme, 56),
      { ...scale, gridIndex: 1, position: 'right' },
    ],
  };
}

function indexAt(axis: Axis, fraction: number): number {
  const [low, high] = spanOf(axis);
  return nearestIndex(bracketOf(sortAxis(axis), low + fraction * (high - low)));
}

/** The data point nearest to the pointer. */
function readOut({ x, y, values, unit }: MapFigure, [across, up]: Pointer): string {
  const [column, row] = [indexAt(x, across), indexAt(y, up)];
  const value = formatNumber(values[column * y.values.length + row], 4);
  return `${formatPosition(x, column)}, ${formatPosition(y, row)}: ${value} ${unit}`;
}

interface Props {
  readonly figure: MapFigure;
  readonly hasContours: boolean;
}

export function MapPlot({ figure, hasContours }: Props) {
  const theme = useTheme();
  const axes = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointer, setPointer] = useState<Pointer>();
  const size = useSize(axes);
  const { map, bar } = useMemo(() => layOut(figure, size), [figure, size]);
  const palette = MAP_PALETTES[theme.palette.mode];
  const ink = theme.palette.text.primary;

  useChart(
    axes,
    size,
    useMemo(() => optionOf(figure, map, bar, theme), [figure, map, bar, theme]),
  );
  useLayoutEffect(() => {
    if (canvas.current) paintMap(canvas.current, figure, map, { palette, ink, hasContours });
  }, [figure, map, palette, ink, hasContours]);

  const track = ({ nativeEvent: { offsetX, offsetY } }: PointerEvent) =>
    setPointer([offsetX / map.width, 1 - offsetY / map.height]);
  const gradient = `linear-gradient(to top, ${colourBarStops(palette, figure.range).join(', ')})`;
  return (
    <>
      <canvas
        ref={canvas}
        role="img"
        aria-label={`Map of ${figure.label}`}
        style={{ position: 'absolute', ...map, cursor: 'crosshair' }}
        onPointerMove={track}
        onPointerLeave={() => setPointer(undefined)}
      />
      <div style={{ position: 'absolute', ...bar, background: gradient }} />
      <Box ref={axes} sx={{ position: 'absolute !important', inset: 0, pointerEvents: 'none' }} />
      <Typography
        variant="caption"
        color="textSecondary"
        noWrap
        style={{ position: 'absolute', left: map.left, top: map.top - 20 }}
      >
        {pointer ? readOut(figure, pointer) : figure.caption}
      </Typography>
    </>
  );
}
