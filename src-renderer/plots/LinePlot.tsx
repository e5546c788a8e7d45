import { Box, type Theme, Typography, useTheme } from '@mui/material';
import { useMemo, useRef } from 'react';
import type { LinesFigure } from '../../src-core/formats/plot/figure.ts';
import { formatCoordinate, formatNumber } from '../../src-core/formats/plot/labels.ts';
import { bandOf, hasMarkers, pointsOf, valueSpanOf } from '../../src-core/formats/plot/lines.ts';
import { isDashed, lineColour } from '../../src-core/formats/plot/palette.ts';
import { axisRuler, valueRuler } from '../../src-core/formats/plot/rulers.ts';
import { axisOption, baseOption, gridOption, tickCountFor } from './axis-options.ts';
import { type Size, useChart, useSize } from './hooks.ts';

const MARGINS = { left: 76, right: 32, top: 44, bottom: 52 };
const TITLE_CHARACTER_WIDTH = 6.5;

/** A band is its own outline, filled. It shares its line's name, so the legend hides both. */
function seriesOf(figure: LinesFigure) {
  return figure.lines.flatMap((line, index) => {
    const shared = { type: 'line', name: line.name, color: lineColour(index), emphasis: { disabled: true } };
    const lineStyle = { width: 1.6, type: isDashed(index) ? 'dashed' : 'solid' };
    const curve = {
      ...shared,
      data: pointsOf(figure, line),
      lineStyle,
      symbol: 'circle',
      showSymbol: hasMarkers(figure),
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

function optionOf(figure: LinesFigure, size: Size, theme: Theme) {
  const { palette } = theme;
  const textStyle = { color: palette.text.primary, fontSize: 12 };
  const pointerLabel = { formatter: ({ value }: { value: number }) => formatCoordinate(figure.x, value) };
  const titleWidth = figure.legendTitle.length * TITLE_CHARACTER_WIDTH + 6;
  const values = valueRuler(figure, valueSpanOf(figure), tickCountFor(size.height));
  return {
    ...baseOption(theme),
    grid: gridOption(MARGINS, theme),
    xAxis: {
      ...axisOption(axisRuler(figure.x, tickCountFor(size.width)), theme, 30),
      axisPointer: { label: pointerLabel },
    },
    yAxis: axisOption(values, theme, 50),
    legend: {
      show: figure.lines.length > 1,
      type: 'scroll',
      top: 20,
      left: MARGINS.left + titleWidth,
      right: MARGINS.right,
      icon: 'rect',
      itemWidth: 14,
      itemHeight: 3,
      textStyle,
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

export function LinePlot({ figure }: { readonly figure: LinesFigure }) {
  const theme = useTheme();
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const option = useMemo(() => optionOf(figure, size, theme), [figure, size, theme]);
  useChart(element, size, option);
  return (
    <>
      <Box
        ref={element}
        role="img"
        aria-label={`Plot of ${figure.label}`}
        sx={{ position: 'absolute !important', inset: 0 }}
      />
      <Typography
        variant="caption"
        color="textSecondary"
        sx={{ position: 'absolute', left: MARGINS.left, top: 23 }}
      >
        {figure.legendTitle}
      </Typography>
      <Typography
        variant="caption"
        color="textSecondary"
        sx={{ position: 'absolute', left: MARGINS.left, top: figure.legendTitle ? 2 : 23 }}
      >
        {figure.caption}
      </Typography>
    </>
  );
}
