import type { Point } from '../../../src-core/data/analysis/cuts.ts';
import type { Part } from '../../../src-core/data/analysis/parts.ts';
import type { Axis, Dataset } from '../../../src-core/data/result.ts';
import type { Mark } from '../../../src-core/formats/plot/figure.ts';
import type { ViewChoices } from '../view-choices.ts';

/** What a tool works on: the run on screen, or the one laid over it. All values are in the dataset's own units. */
export interface Subject {
  /** The whole dataset, which may own remembered answers. */
  readonly source: Dataset;
  /** Where the sliders stand, but for the axis named. */
  caption(kept?: string): string;
  /** The map where the sliders stand; with `kept`, the maps along that axis. */
  cut(kept?: string): Dataset;
  /** The points picked on the map, or else the defaults. There is at least one. */
  readonly points: readonly Point[];
  /** The index of the map on screen along an axis. */
  indexOf(axis: Axis): number;
  /** A position on one of the map's axes, in the unit on screen. */
  describe(side: 0 | 1, value: number): string;
  readonly choices: ViewChoices;
}

export interface Curve {
  readonly name: string;
  /** Over one axis. */
  readonly dataset: Dataset;
}

/** One plot beside the map. */
export interface Panel {
  readonly title: string;
  readonly caption: string;
  readonly curves: readonly Curve[];
}

export interface Findings {
  readonly panels: readonly Panel[];
  readonly marks: readonly Mark[];
  /** A line of text for the user. */
  readonly summary?: string;
  /** A complex map to show in place of the dataset's, with the part to show of it and of the panels. */
  readonly replacement?: { readonly dataset: Dataset; readonly part: Part };
  /** A slider to show in place of the time axis's. */
  readonly slider?: { readonly axis: Axis; readonly index: number };
}

export interface Tool {
  readonly name: string;
  labelFor(dataset: Dataset): string;
  suits(dataset: Dataset): boolean;
  /** How many of the picked points it uses, from the last. */
  readonly mostPoints: number;
  /** The points to use while too few are picked, if not the strongest point. */
  defaultPoints?(dataset: Dataset, picks: readonly Point[]): readonly Point[];
  /** Throws an InputError if the data do not allow it. */
  examine(subject: Subject): Findings;
}

/** As many as there are distinct colours for. */
export const MOST_TRACES = 8;

/** A unit that both coordinates have is given once: "12300, 12700 cm⁻¹". */
export function nameOfPoint({ describe }: Subject, [x, y]: Point): string {
  const [first, second] = [describe(0, x), describe(1, y)];
  const [number, unit] = first.split(' ');
  return `${second.endsWith(` ${unit}`) ? number : first}, ${second}`;
}

export function coordinatesOf({ source }: Subject, point: Point): Record<string, number> {
  return Object.fromEntries(source.axes.slice(-2).map(({ name }, side) => [name, point[side]]));
}
