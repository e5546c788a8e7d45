import { LineChart } from 'echarts/charts';
import { GridComponent, LegendScrollComponent, TooltipComponent } from 'echarts/components';
import { type EChartsCoreOption, type EChartsType, init, use as register } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { type RefObject, useLayoutEffect, useRef, useState } from 'react';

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
): void {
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
}
