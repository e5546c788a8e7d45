import type { Theme } from '@mui/material';
import type { Ruler } from '../../src-core/formats/plot/rulers.ts';

/** In pixels. A longer name of an entry is cut short. */
export const LONGEST_LABEL = 140;

/** An ECharts axis with exactly the ruler's span and ticks, so that the window agrees with an exported figure. */
export function axisOption({ title, span, ticks }: Ruler, { palette }: Theme, titleGap: number) {
  const labels = new Map(ticks.map(({ value, label }) => [value, label]));
  const customValues = [...labels.keys()];
  const lineStyle = { color: palette.text.secondary };
  return {
    type: 'value',
    min: span[0],
    max: span[1],
    name: title,
    nameLocation: 'middle',
    nameGap: titleGap,
    nameTextStyle: { color: palette.text.primary, fontSize: 12.5 },
    axisLine: { show: true, onZero: false, lineStyle },
    axisTick: { show: true, customValues, lineStyle },
    axisLabel: {
      customValues,
      formatter: (value: number) => labels.get(value) ?? '',
      color: palette.text.secondary,
      fontSize: 11.5,
      hideOverlap: true,
      width: LONGEST_LABEL,
      overflow: 'truncate',
    },
    splitLine: { show: false },
  };
}

/** A framed plotting area at exactly the place given; ECharts would otherwise move it to fit the labels. */
export function gridOption(place: object, { palette }: Theme) {
  return { ...place, show: true, borderColor: palette.text.secondary, outerBoundsMode: 'none' };
}

export function baseOption({ typography }: Theme) {
  return { animation: false, textStyle: { fontFamily: typography.fontFamily } };
}

/** How many ticks suit an axis of this many pixels. */
export function tickCountFor(pixels: number, fewest = 4): number {
  return Math.min(8, Math.max(fewest, Math.round(pixels / 90)));
}
