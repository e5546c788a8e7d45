import { Box, type Theme, Typography, useTheme } from '@mui/material';
import { type KeyboardEvent, useMemo, useRef } from 'react';
import type { Zoom } from '../../src-core/formats/plot/adjust.ts';
import { spanOf } from '../../src-core/formats/plot/axis-geometry.ts';
import type { LinesFigure } from '../../src-core/formats/plot/figure.ts';
import { formatCoordinate, formatNumber } from '../../src-core/formats/plot/labels.ts';
import {
  bandOf,
  isJoined,
  legendOf,
  markerRadiusOf,
  pointsOf,
  strokeOf,
  valueSpanOf,
} from '../../src-core/formats/plot/lines.ts';
import { axisRuler, valueRuler } from '../../src-core/formats/plot/rulers.ts';
import { axisOption, baseOption, gridOption, tickCountFor } from './axis-options.ts';
import { useGestures, zoomByKey, zoomOfDrag } from './gestures.ts';
import { type Size, useChart, useLegendGroups, useSize } from './hooks.ts';
import { PlotSurface, RubberBand } from './PlotSurface.tsx';

const MARGINS = { left: 76, right: 32, top: 44, bottom: 46 };
const COMPACT_MARGINS = { left: 72, right: 22, top: 24, bottom: 44 };
/** From the top of a row of text to the top of the plot beneath it. */
const ROW_HEIGHT = 21;
/** A plot narrower than this gives its whole width to the legend, but for a button in its corner. */
const NARROW = 420;
/** Frequencies have five digits, and more of them would collide on a small plot. */
const FEWEST_ACROSS = 3;
const BUTTON_ROOM = 40;
const LEGEND_MARK_ROOM = 36;
const TITLE_CHARACTER_WIDTH = 6.5;

/** A band is its own outline, filled. It shares its line's name, so the legend hides both. */
function seriesOf(figure: LinesFigure) {
  return figure.lines.flatMap((line, index) => {
    const { colour, isDashed } = strokeOf(figure, index);
    const shared = { type: 'line', name: line.name, color: colour, emphasis: { disabled: true } };
    const lineStyle = { width: isJoined(figure, line) ? 1.6 : 0, type: isDashed ? 'dashed' : 'solid' };
    const curve = {
      ...shared,
      data: pointsOf(figure, line),
      lineStyle,
      symbol: 'circle',
      symbolSize: 2 * markerRadiusOf(figure, line) || 5,
      showSymbol: markerRadiusOf(figure, line) > 0,
      showAllSymbol: true,
    };
    const fill = {
      lineStyle: { width: 0 },
      areaStyle: { opacity: 0.22 },
      symbol: 'none',
      tooltip: { show: false },
    };
    return line.standardError ? [curve, { ...shared, ...fill, data: bandOf(figure, line) }] : [curve];
  });
}

/** A small plot cannot hold a long title beside its axis, so it keeps the unit. */
function fitted(title: string, pixels: number): string {
  return title.length * TITLE_CHARACTER_WIDTH > pixels ? (/\(([^()]*)\)$/.exec(title)?.[1] ?? title) : title;
}

/** Whether the legend needs all the room that it can get, to stay on one page. */
function isCrowded(figure: LinesFigure, width: number): boolean {
  const entries = legendOf(figure);
  const characters = entries.reduce((sum, { name }) => sum + name.length, figure.legendTitle.length);
  const length = characters * TITLE_CHARACTER_WIDTH + entries.length * LEGEND_MARK_ROOM;
  return width < NARROW || MARGINS.left + length + BUTTON_ROOM > width;
}

function optionOf(figure: LinesFigure, size: Size, margins: typeof MARGINS, theme: Theme) {
  const { palette } = theme;
  const textStyle = { color: palette.text.primary, fontSize: 12 };
  const pointerLabel = { formatter: ({ value }: { value: number }) => formatCoordinate(figure.x, value) };
  const titleWidth = figure.legendTitle.length * TITLE_CHARACTER_WIDTH + 6;
  const isTight = isCrowded(figure, size.width);
  const legendLeft = (isTight ? 4 : margins.left) + titleWidth;
  const values = valueRuler(figure, valueSpanOf(figure), tickCountFor(size.height));
  return {
    ...baseOption(theme),
    grid: gridOption(margins, theme),
    xAxis: {
      ...axisOption(
        axisRuler(figure.x, tickCountFor(size.width - margins.left - margins.right, FEWEST_ACROSS)),
        theme,
        28,
      ),
      axisPointer: { label: pointerLabel },
    },
    yAxis: axisOption({ ...values, title: fitted(values.title, size.height - 30) }, theme, margins.left - 24),
    legend: {
      show: figure.lines.length > 1,
      type: 'scroll',
      top: margins.top - ROW_HEIGHT - 6,
      left: legendLeft,
      width: size.width - legendLeft - BUTTON_ROOM,
      pageIconSize: 10,
      itemWidth: isTight ? 12 : 18,
      itemHeight: 8,
      itemGap: isTight ? 6 : 10,
      formatter: (name: string) => figure.lines.find((line) => line.name === name)?.group ?? name,
      data: legendOf(figure).map(({ index, isGroup }) => ({
        name: figure.lines[index].name,
        itemStyle: { opacity: isJoined(figure, figure.lines[index]) ? 0 : 1 },
        ...(isGroup && { lineStyle: { color: palette.text.secondary, type: [3, 2] } }),
      })),
      // A legend with pages is clipped to its line, which must hold superscripts.
      textStyle: { ...textStyle, lineHeight: 18 },
      inactiveColor: palette.text.disabled,
      pageTextStyle: textStyle,
      pageIconColor: palette.text.primary,
      pageIconInactiveColor: palette.divider,
    },
    // ECharts escapes the names in its own tooltip. A `formatter` here would have to do so itself.
    tooltip: {
      trigger: 'axis',
      confine: true,
      transitionDuration: 0,
      valueFormatter: (value: number) => formatNumber(Number(value), 4),
      backgroundColor: palette.background.paper,
      borderColor: palette.divider,
      textStyle,
    },
    series: seriesOf(figure),
  };
}

interface Props {
  readonly figure: LinesFigure;
  /** For a small plot: narrow margins, and the caption only where there is no legend. */
  readonly isCompact?: boolean;
  onZoom?(zoom?: Zoom): void;
  /** If given, a drag marks out a box instead of zooming. */
  onBox?(box: Zoom): void;
}

export function LinePlot({ figure, isCompact = false, onZoom, onBox }: Props) {
  const theme = useTheme();
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const margins = isCompact ? COMPACT_MARGINS : MARGINS;
  const option = useMemo(() => optionOf(figure, size, margins, theme), [figure, size, margins, theme]);
  useLegendGroups(useChart(element, size, option), figure.lines);

  const { left, right, top, bottom } = margins;
  const place = { left, top, width: size.width - left - right, height: size.height - top - bottom };
  const shown = { x: spanOf(figure.x), y: valueSpanOf(figure) };
  const { listeners, drag } = useGestures(place, {
    onDrag: (done) => (onBox ?? onZoom)?.(zoomOfDrag(shown, done)),
  });
  const zooming = onZoom && {
    ...listeners,
    onKeyDown: (event: KeyboardEvent) => zoomByKey(event, shown, undefined, onZoom),
  };
  const [first] = figure.lines;
  const lineName = figure.label.startsWith(first?.name ?? '') ? '' : first.name;
  const rows =
    figure.lines.length > 1
      ? [figure.legendTitle, !isCompact && figure.caption]
      : [[lineName, !(isCompact && lineName) && figure.caption].filter(Boolean).join(', ')];
  return (
    <PlotSurface aria-label="Plot area" {...zooming}>
      <Box
        ref={element}
        role="img"
        aria-label={`Plot of ${figure.label}`}
        sx={{ position: 'absolute !important', inset: 0 }}
      />
      <RubberBand drag={drag} place={place} />
      {rows.map((row, index) => (
        <Typography
          key={index}
          variant="caption"
          color="textSecondary"
          noWrap
          style={{
            position: 'absolute',
            left: index === 0 && figure.lines.length > 1 && isCrowded(figure, size.width) ? 4 : left,
            right: 4,
            top: top - ROW_HEIGHT * (index + 1),
            pointerEvents: 'none',
          }}
        >
          {row}
        </Typography>
      ))}
    </PlotSurface>
  );
}
