/** Two results of the same kind, whose grids may differ. */
import type { Axis, Dataset } from '../result.ts';
import { extentText, isOptical, refuse, sortAxis, subAxis } from './axes.ts';
import { combineAlong, cubicStencil, exactStencil, type Stencil } from './stencils.ts';

export interface Difference {
  readonly dataset: Dataset;
  /** What was interpolated or left out, for the user to read. */
  readonly notes: readonly string[];
}

function describeAxes({ axes }: Dataset): string {
  return axes.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)).join(', ') || 'no axis';
}

/** Refuses datasets that do not measure the same quantity over the same kinds of axis. */
export function checkComparable(first: Dataset, second: Dataset): void {
  if (describeAxes(first) !== describeAxes(second))
    refuse(
      `The results cannot be compared: one is over ${describeAxes(first)}, the other over ${describeAxes(second)}.`,
    );
  if (first.unit !== second.unit) {
    const [own, other] = [first, second].map(({ unit }) => unit || 'no unit');
    refuse(`The results cannot be compared: one is in ${own}, the other in ${other}.`);
  }
}

/** For each value of `target`, how to get it from `source`, if it can be had. Named entries match by name. */
function stencilsOnto(target: Axis, source: Axis, isInterpolated: boolean): (Stencil | undefined)[] {
  const { entries } = source;
  if (target.entries && entries)
    return target.entries.map((entry, own) => {
      const index = entries[own] === entry ? own : entries.indexOf(entry);
      return index < 0 ? undefined : [[index, 1]];
    });
  const sorted = sortAxis(source);
  return Array.from(target.values, (value) => (isInterpolated ? cubicStencil : exactStencil)(sorted, value));
}

function refuseDisjoint(own: Axis, other: Axis): never {
  const spans = own.entries
    ? 'their entries differ'
    : `one has ${extentText(own)}, the other ${extentText(other)}`;
  return refuse(`The results share no value of ${own.label}: ${spans}. Compute both on the same grid.`);
}

/** The dataset at those of the target's values that it has, or can be interpolated to, along one axis. */
export function onValuesOf(dataset: Dataset, position: number, target: Axis): Dataset | undefined {
  const stencils = stencilsOnto(target, dataset.axes[position], isOptical(dataset.axes, position));
  const kept = [...stencils.keys()].filter((index) => stencils[index]);
  if (kept.length === 0) return undefined;
  return combineAlong(
    dataset,
    position,
    kept.map((index) => stencils[index]!),
    subAxis(target, kept),
  );
}

/** Brings both onto the values of the first that the second has too, or can be interpolated to. */
function alignAlong([first, second]: readonly Dataset[], position: number, notes: string[]): Dataset[] {
  const [own, other] = [first.axes[position], second.axes[position]];
  const stencils = stencilsOnto(own, other, isOptical(first.axes, position));
  const kept = [...stencils.keys()].filter((index) => stencils[index]);
  if (kept.length === 0) refuseDisjoint(own, other);
  const used = kept.map((index) => stencils[index]!);
  const isWhole = kept.length === own.values.length;
  const isSame = isWhole && kept.length === other.values.length;
  if (isSame && used.every((stencil, index) => stencil.length === 1 && stencil[0][0] === index))
    return [first, second];

  if (used.some((stencil) => stencil.length > 1)) notes.push(`${own.label} is interpolated.`);
  if (!isWhole)
    notes.push(`${own.label} keeps the ${kept.length} of ${own.values.length} values that both cover.`);
  const axis = subAxis(own, kept);
  const selection = kept.map((index): Stencil => [[index, 1]]);
  return [
    isWhole ? first : combineAlong(first, position, selection, axis),
    combineAlong(second, position, used, axis),
  ];
}

/**
 * The first minus the second, on the grid of the first. The second is interpolated along frequencies only; other axes
 * keep the values that both have. Standard errors add as independent ones.
 */
export function differenceOf(minuend: Dataset, subtrahend: Dataset): Difference {
  checkComparable(minuend, subtrahend);
  const notes: string[] = [];
  const [first, second] = minuend.axes.reduce<Dataset[]>(
    (pair, _axis, position) => alignAlong(pair, position, notes),
    [minuend, subtrahend],
  );
  const joined = (key: 're' | 'im' | 'standardError', join: (own: number, other: number) => number) => {
    const [own, other] = [first[key], second[key]];
    return (own ?? other)?.map((_value, index) => join(own?.[index] ?? 0, other?.[index] ?? 0));
  };
  const subtract = (own: number, other: number) => own - other;
  const dataset = {
    ...first,
    label: `Δ ${first.label}`,
    re: joined('re', subtract)!,
    im: joined('im', subtract),
    standardError: joined('standardError', Math.hypot),
  };
  return { dataset, notes };
}
