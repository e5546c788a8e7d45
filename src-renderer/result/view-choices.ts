import type { Dataset } from '../../src-core/data/result.ts';
import { canDrawMap, defaultView, type Part, type View } from '../../src-core/formats/plot/figure.ts';

/** What the user has chosen, by name, so that it carries over to the next result and to sibling datasets. */
export interface ViewChoices {
  readonly dataset?: string;
  readonly kind?: View['kind'];
  readonly part?: Part;
  readonly along?: string;
  readonly indices?: Readonly<Record<string, number>>;
  readonly sharedScale?: boolean;
  readonly hidesContours?: boolean;
}

/** The choices that apply to this dataset, and its defaults for the rest. */
export function viewFor(dataset: Dataset, choices: ViewChoices): View {
  const fallback = defaultView(dataset);
  const along = dataset.axes.findIndex((axis) => axis.name === choices.along);
  const indices = new Map(Object.entries(choices.indices ?? {}));
  return {
    kind: canDrawMap(dataset) ? (choices.kind ?? fallback.kind) : 'lines',
    part: (dataset.im && choices.part) || fallback.part,
    along: along < 0 ? fallback.along : along,
    indices: dataset.axes.map(({ name, values }, position) =>
      Math.min(indices.get(name) ?? fallback.indices[position], values.length - 1),
    ),
    sharedScale: choices.sharedScale ?? fallback.sharedScale,
  };
}
