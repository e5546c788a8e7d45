import { LineChart } from 'echarts/charts';
import { GridComponent, LegendScrollComponent, TooltipComponent } from 'echarts/components';
import { type EChartsCoreOption, type EChartsType, init, use as register } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { type RefObject, useLayoutEffect, useRef, useState } from 'react';
import type { Line } from '../../src-core/formats/plot/figure.ts';

register([LineChart, GridComponent, LegendScrollComponent, TooltipComponent, SVGRenderer]);

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Draws `option` in `element`, and again whenever it or the size changes. */
export function useChart(
  element: RefObject<HTMLElement | null>,
  size: Size,
  option: EChartsCoreOption,
): RefObject<EChartsType | undefined> {
  const chart = useRef<EChartsType>(undefined);
  useLayoutEffect(() => {
    const created = init(element.current, undefined, { renderer: 'svg', width: 1, height: 1 });
    // Its loop would otherwise ask for ten idle frames after every drawing.
    created.getZr().setSleepAfterStill(1);
    chart.current = created;
    return () => created.dispose();
  }, [element]);
  useLayoutEffect(() => chart.current?.resize(size), [size]);
  useLayoutEffect(() => {
    // Lines that the user has hidden through the legend stay hidden.
    if (size.width > 0) chart.current?.setOption(option, { replaceMerge: ['series', 'xAxis', 'yAxis'] });
  }, [option, size]);
  return chart;
}

/** The first line of a group stands for it in the legend, so a click on that entry must reach the others too. */
export function useLegendGroups(chart: RefObject<EChartsType | undefined>, lines: readonly Line[]): void {
  useLayoutEffect(() => {
    const drawn = chart.current;
    const follow = (event: unknown) => {
      const { name, selected } = event as { name: string; selected: Record<string, boolean> };
      const group = lines.find((line) => line.name === name)?.group;
      const type = selected[name] ? 'legendSelect' : 'legendUnSelect';
      for (const line of lines)
        if (group !== undefined && line.group === group) drawn?.dispatchAction({ type, name: line.name });
    };
    drawn?.on('legendselectchanged', follow);
    return () => void (drawn?.isDisposed() || drawn?.off('legendselectchanged', follow));
  }, [chart, lines]);
}
