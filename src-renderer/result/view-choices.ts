import type { BeatingOptions } from '../../src-core/data/analysis/beating.ts';
import type { SpectralUnit } from '../../src-core/data/analysis/spectral-units.ts';
import type { Dataset } from '../../src-core/data/result.ts';
import type { Zoom } from '../../src-core/formats/plot/adjust.ts';
import {
  canDrawMap,
  defaultView,
  type Figure,
  type Part,
  type View,
} from '../../src-core/formats/plot/figure.ts';
import { remembered } from './remembered.ts';

/** What the user has chosen, by name, so that it carries over to the next result and to sibling datasets. */
export interface ViewChoices {
  readonly dataset?: string;
  readonly kind?: View['kind'];
  readonly part?: Part;
  readonly along?: string;
  readonly legend?: string;
  readonly indices?: Readonly<Record<string, number>>;
  readonly sharedScale?: boolean;
  /** Where the colours of a map end, by `colourKeyOf`. */
  readonly colourLimits?: Readonly<Record<string, number | undefined>>;
  readonly hidesContours?: boolean;
  readonly isStretched?: boolean;
  readonly unit?: SpectralUnit;
  /** By `zoomKeyOf`. */
  readonly zooms?: Readonly<Record<string, Zoom | undefined>>;
  readonly tool?: string;
  /** Of the window over which a trace is averaged, in the dataset's frequency unit. */
  readonly traceWidth?: number;
  readonly threshold?: number;
  readonly beating?: BeatingOptions;
  readonly beatingFrequency?: number;
  readonly beatingPart?: Part;
  /** At most one of these two. */
  readonly comparedRunId?: number;
  readonly comparedMeasurementId?: number;
  readonly comparison?: 'overlay' | 'difference';
}

export type Choose = (change: ViewChoices) => void;

/** The choices that apply to this dataset, and its defaults for the rest. */
export function viewFor(dataset: Dataset, choices: ViewChoices): View {
  const fallback = startingViewOf(dataset);
  const along = dataset.axes.findIndex((axis) => axis.name === choices.along);
  const indices = new Map(Object.entries(choices.indices ?? {}));
  return {
    kind: canDrawMap(dataset) ? (choices.kind ?? fallback.kind) : 'lines',
    part: (dataset.im && choices.part) || fallback.part,
    along: along < 0 ? fallback.along : along,
    legend: dataset.axes.findIndex((axis) => axis.name === choices.legend),
    indices: dataset.axes.map(({ name, values }, position) =>
      Math.min(indices.get(name) ?? fallback.indices[position], values.length - 1),
    ),
    sharedScale: choices.sharedScale ?? fallback.sharedScale,
  };
}

export function startingViewOf(dataset: Dataset): View {
  return remembered(dataset, 'view', [], () => defaultView(dataset));
}

/** A zoom holds for all figures that have the same axes. */
export function zoomKeyOf(figure: Figure): string {
  const vertical = figure.kind === 'map' ? figure.y : figure;
  return JSON.stringify([figure.kind, figure.x.label, figure.x.unit, vertical.label, vertical.unit]);
}

/** A colour limit holds for one quantity in one unit. */
export function colourKeyOf({ label, unit }: Figure): string {
  return JSON.stringify([label, unit]);
}
