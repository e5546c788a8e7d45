/** From one figure to another: zoomed, overlaid with another run, or back to datasets for export. */
import { extentOf, sortAxis } from '../../data/analysis/axes.ts';
import type { Dataset } from '../../data/result.ts';
import { spanOf } from './axis-geometry.ts';
import {
  type Figure,
  type Line,
  type LinesFigure,
  type MapFigure,
  type PlotAxis,
  type Range,
  visibleRanks,
} from './figure.ts';
import { rangeOf } from './ranges.ts';

/** The spans drawn, in the figure's units. For lines, `y` is that of the values. */
export interface Zoom {
  readonly x: Range;
  readonly y: Range;
}

/** The data may have changed since the zoom was chosen; a span that misses them is dropped. */
function narrowed(axis: PlotAxis, [from, to]: Range): PlotAxis {
  const [low, high] = spanOf(axis);
  const span = [Math.max(from, low), Math.min(to, high)] as const;
  return span[0] < span[1] ? { ...axis, span } : axis;
}

function visibleIndices(axis: PlotAxis): number[] {
  const { values, order } = sortAxis(axis);
  const [first, last] = visibleRanks(values, spanOf(axis));
  return order.slice(first, last + 1);
}

function rescaledToVisible(figure: MapFigure): MapFigure {
  const rows = visibleIndices(figure.y);
  let largest = 0;
  for (const column of visibleIndices(figure.x))
    for (const row of rows)
      largest = Math.max(largest, Math.abs(figure.values[column * figure.y.values.length + row]) || 0);
  return largest > 0 ? { ...figure, range: [Math.sign(figure.range[0]) * largest, largest] } : figure;
}

/** A map's colours then span what is in sight, unless its scale is fixed. */
export function zoomed(figure: Figure, zoom: Zoom | undefined, keepsScale: boolean): Figure {
  if (!zoom) return figure;
  const x = narrowed(figure.x, zoom.x);
  if (figure.kind === 'lines') return { ...figure, x, valueSpan: zoom.y };
  const map = { ...figure, x, y: narrowed(figure.y, zoom.y) };
  return keepsScale ? map : rescaledToVisible(map);
}

/** A map whose colours end at `limit`, on both sides of zero if it is signed. Stronger values take the last colour. */
export function withColourLimit(figure: MapFigure, limit: number | undefined): MapFigure {
  return limit ? { ...figure, range: [Math.sign(figure.range[0]) * limit, limit] } : figure;
}

function unionOf(first: Range, second: Range): Range {
  return [Math.min(first[0], second[0]), Math.max(first[1], second[1])];
}

function withComparedLines(figure: LinesFigure, other: LinesFigure, name: string): LinesFigure {
  const added = other.lines.map((line, index): Line => {
    const twin = figure.lines.findIndex((own) => own.name === line.name);
    const isAlone = figure.lines.length === 1 && other.lines.length === 1;
    return {
      ...line,
      x: line.x ?? other.x,
      name: [!isAlone && line.name, name].filter(Boolean).join(', '),
      colour: twin < 0 || isAlone ? figure.lines.length + index : (figure.lines[twin].colour ?? twin),
      isCompared: true,
      group: twin < 0 || isAlone ? undefined : name,
    };
  });
  const x = { ...figure.x, span: unionOf(spanOf(figure.x), extentOf(other.x)) };
  return { ...figure, x, range: unionOf(figure.range, rangeOf(added)), lines: [...figure.lines, ...added] };
}

/** Draws `other` on its own grid, as dashed lines or as contours, so nothing is interpolated. */
export function withCompared(figure: Figure, other: Figure, name: string): Figure {
  if (figure.kind === 'lines' && other.kind === 'lines') return withComparedLines(figure, other, name);
  if (figure.kind === 'lines' || other.kind === 'lines') return figure;
  return { ...figure, compared: { name, x: other.x, y: other.y, values: other.values } };
}

function dataAxis({ name, label, unit, values, entries }: PlotAxis) {
  return { name, label, unit, values, entries };
}

/** The numbers that a figure draws, each map or line named by what it shows and where it was cut. */
export function datasetsOf(figure: Figure): Dataset[] {
  const { unit } = figure;
  const heading = (detail: string) => {
    const isNew = detail !== '' && !figure.label.startsWith(detail);
    const label = [figure.label, isNew && detail, figure.caption].filter(Boolean).join(', ');
    return { name: label, label, unit };
  };
  if (figure.kind === 'lines')
    return figure.lines.map(({ name, values, standardError, x = figure.x }) => ({
      ...heading(name),
      axes: [dataAxis(x)],
      re: values,
      standardError,
    }));
  const maps = [{ ...figure, name: '' }, ...(figure.compared ? [figure.compared] : [])];
  return maps.map(({ name, x, y, values }) => ({ ...heading(name), axes: [x, y].map(dataAxis), re: values }));
}
