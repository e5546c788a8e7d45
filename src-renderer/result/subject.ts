/** Cutting the run on screen, and another run at the same places. */
import { extentOf, indexNear, isOptical, refuse, subAxis } from '../../src-core/data/analysis/axes.ts';
import { onValuesOf } from '../../src-core/data/analysis/compare.ts';
import type { Point } from '../../src-core/data/analysis/cuts.ts';
import {
  fromWavenumber,
  isConvertible,
  type SpectralUnit,
} from '../../src-core/data/analysis/spectral-units.ts';
import { sliceAt } from '../../src-core/data/analysis/stencils.ts';
import type { Dataset } from '../../src-core/data/result.ts';
import { captionOf, sliceBy, type View } from '../../src-core/formats/plot/figure.ts';
import { describePosition, formatNumber } from '../../src-core/formats/plot/labels.ts';
import type { PickedPoint } from './picked-point.ts';
import type { Subject, Tool } from './tools/tool.ts';
import { startingViewOf, type ViewChoices } from './view-choices.ts';

export interface Setting {
  readonly dataset: Dataset;
  readonly view: View;
  readonly unit: SpectralUnit;
  readonly choices: ViewChoices;
  readonly picks: readonly PickedPoint[];
}

/** `other` without the axes at these positions, cut at the values at which the view cuts the dataset. */
export function cutAlike({ dataset, view }: Setting, other: Dataset, positions: readonly number[]): Dataset {
  if (other === dataset) return sliceBy(dataset, view, positions);
  return positions.reduce((rest, position, removed) => {
    const [axis, index] = [dataset.axes[position], view.indices[position]];
    const there = onValuesOf(rest, position - removed, subAxis(axis, [index]));
    return sliceAt(
      there ?? refuse(`It has nothing at ${describePosition(axis, index)}.`),
      position - removed,
      0,
    );
  }, other);
}

/** Where a pick lies on this dataset's map. Times go to the nearest one computed, and nothing lies outside. */
function placeOf(dataset: Dataset, { coordinates }: Pick<PickedPoint, 'coordinates'>): Point {
  const { axes } = dataset;
  const [x, y] = [axes.length - 2, axes.length - 1].map((position) => {
    const axis = axes[position];
    if (!Object.hasOwn(coordinates, axis.name)) return axis.values[startingViewOf(dataset).indices[position]];
    const [low, high] = extentOf(axis);
    const value = Math.min(Math.max(coordinates[axis.name], low), high);
    return isOptical(axes, position) ? value : axis.values[indexNear(axis, value)];
  });
  return [x, y];
}

/** The picks that were made on a map like this dataset's. */
export function picksOn({ dataset, picks }: Setting): Point[] {
  const { name } = dataset.axes[dataset.axes.length - 1];
  return picks
    .filter(({ coordinates }) => Object.hasOwn(coordinates, name))
    .map((pick) => placeOf(dataset, pick));
}

/** The points that a tool works at: those picked, or else its own choice, or else the strongest point. */
export function pointsFor(setting: Setting, tool: Tool): readonly Point[] {
  const picks = picksOn(setting).slice(-tool.mostPoints);
  const points = tool.defaultPoints?.(setting.dataset, picks) ?? picks;
  return points.length > 0 ? points : [placeOf(setting.dataset, { coordinates: {} })];
}

/** A point of the map on screen, with the value of every axis. */
export function pickAt({ dataset, view }: Setting, point: Point): PickedPoint {
  const { name, axes } = dataset;
  const values = [
    ...axes.slice(0, -2).map((axis, position) => axis.values[view.indices[position]]),
    ...point,
  ];
  return {
    dataset: name,
    coordinates: Object.fromEntries(axes.map((axis, position) => [axis.name, values[position]])),
  };
}

/** A value on one of the map's axes, with its unit, as the screen shows it. */
export function shownValue({ axes }: Dataset, unit: SpectralUnit, side: number, value: number) {
  const position = axes.length - 2 + side;
  return isConvertible(axes, position)
    ? { value: fromWavenumber(value, unit), unit }
    : { value, unit: axes[position].unit };
}

export function subjectOf(setting: Setting, source: Dataset, points: readonly Point[]): Subject {
  const { dataset, view, choices } = setting;
  const leading = (kept?: string) =>
    [...dataset.axes.slice(0, -2).keys()].filter((position) => dataset.axes[position].name !== kept);
  return {
    source,
    points,
    choices,
    caption: (kept) => captionOf(dataset, view, leading(kept)),
    cut: (kept) => cutAlike(setting, source, leading(kept)),
    indexOf: ({ name }) => view.indices[dataset.axes.findIndex((axis) => axis.name === name)],
    describe(side, native) {
      const { value, unit } = shownValue(dataset, setting.unit, side, native);
      return `${formatNumber(value, 5)} ${unit}`.trim();
    },
  };
}
