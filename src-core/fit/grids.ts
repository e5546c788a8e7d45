/** Which grid of a study each axis of the data becomes, so that the model is computed at the measured points. */
import { extentText, refuse, strideOf } from '../data/analysis/axes.ts';
import { InputError } from '../data/input-error.ts';
import { isSpectralAxis, isTimeAxis, unitConverter } from '../data/measurement.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { unitOf } from '../data/units.ts';
import { OpenStudy } from '../study/open.ts';
import type { Study } from '../study/schema.ts';

export interface Grid {
  /** Of the axis that it makes. */
  readonly name: string;
  readonly kind: 'time' | 'spectral' | 'other';
  readonly unit: string;
  /** Where it stands in a study. */
  readonly path: readonly (string | number)[];
}

/** An axis of the data with its grid. */
export interface Link {
  readonly grid: Grid;
  readonly position: number;
  /** In the study's unit, ascending and distinct. */
  readonly values: readonly number[];
  /** For each entry of the data's axis, its place among those. */
  readonly places: readonly number[];
}

/** The fields of experiments that are grids, in the order of their axes. */
const FIELDS = [
  ['waitingTime', 'time', 'waitingTimes'],
  ['coherenceTime', 'time', 'coherenceTimes'],
  ['delay', 'time', 'delays'],
  ['excitation', 'spectral', 'excitation'],
  ['detection', 'spectral', 'detection'],
  ['detection', 'spectral', 'detector', 'frequencies'],
  ['frequency', 'spectral', 'frequencies'],
  ['t', 'time', 't'],
] as const;

function replaced(whole: unknown, [key, ...rest]: Grid['path'], value: unknown): unknown {
  const parts = (whole ?? {}) as Record<string, unknown>;
  const part = rest.length > 0 ? replaced(parts[key], rest, value) : value;
  return Array.isArray(whole)
    ? whole.map((own, index) => (index === key ? part : own))
    : { ...parts, [key]: part };
}

export function withGrid(study: Study, { path }: Pick<Grid, 'path'>, values: readonly number[]): Study {
  return replaced(study, path, values) as Study;
}

export function accepts(study: Study, grid: Grid, value: number): boolean {
  try {
    new OpenStudy(withGrid(study, grid, [value])).unsettledPoint(0);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Those of the sweep first. An axis of the data may also name any other field that is a grid. */
function gridsOf(opened: OpenStudy, axes: readonly Axis[]): Grid[] {
  const { units } = opened.environmentAt(0);
  const study = opened.input as Study;
  const gridAt = (name: string, kind: Grid['kind'], ...path: Grid['path']): Grid => ({
    name,
    kind,
    unit: unitOf(kind === 'time' ? 'time' : 'energy', units),
    path: ['experiment', ...path],
  });
  const { experiment } = opened.parsed;
  const gaps = experiment.kind === 'polarization' ? experiment.delays : [];
  const fields = [
    ...gaps.map((_, index) => gridAt(`delay${index + 1}`, 'time', 'delays', index)),
    ...FIELDS.map(([name, kind, ...path]) => gridAt(name, kind, ...path)),
    ...axes
      .filter(({ name }) => name in experiment && !FIELDS.some(([known]) => known === name))
      .map(({ name, unit }) => ({ ...gridAt(name, 'other', name), unit })),
  ];
  return [
    ...opened
      .sweepAxes()
      .map(({ name, unit }): Grid => ({ name, unit, kind: 'other', path: ['sweep', name] })),
    ...fields.filter((grid) => accepts(study, grid, 1)),
  ];
}

function linkOf(grid: Grid, axis: Axis, position: number, isNatural: boolean): Link {
  const convert = unitConverter(isNatural || axis.unit === '' ? grid.unit : axis.unit, grid.unit);
  if (!convert)
    refuse(
      `The data’s axis "${axis.name}" is in ${axis.unit}, and the study’s in ${grid.unit || 'no unit'}. Set its unit.`,
    );
  const converted = Array.from(axis.values, convert);
  const isWavelength = !Number.isFinite(convert(0));
  if (!converted.every((value) => Number.isFinite(value) && (value > 0 || !isWavelength)))
    refuse(
      `The data’s axis "${axis.name}" runs from ${extentText(axis)}, with values that the study cannot take. Crop it.`,
    );
  const values = [...new Set(converted)].sort((a, b) => a - b);
  const placeOf = new Map(values.map((value, place) => [value, place]));
  return { grid, position, values, places: converted.map((value) => placeOf.get(value)!) };
}

/**
 * Axes find their grids by name, then by dimension. Natural units have no dimensions, so there they go by order.
 * `idle` is a grid that only other datasets have.
 */
export function linkAxes(
  opened: OpenStudy,
  axes: readonly Axis[],
  dataset?: string,
): { links: Link[]; idle?: Grid } {
  const all = gridsOf(opened, axes);
  const isLinear = ['frequency', 't'].every((name) => all.some((grid) => grid.name === name));
  const idle = isLinear
    ? all.find(({ name }) => name === (dataset === 'correlation' ? 'frequency' : 't'))
    : undefined;
  const isNatural = opened.parsed.units === 'natural';
  const left = new Set(all.filter((grid) => grid !== idle));
  const chosen = new Map<number, Grid>();
  const assign = (find: (axis: Axis, grids: Grid[], axesLeft: number) => Grid | undefined) =>
    axes.forEach((axis, position) => {
      const grid = chosen.has(position) ? undefined : find(axis, [...left], axes.length - chosen.size);
      if (grid && left.delete(grid)) chosen.set(position, grid);
    });
  assign((axis, grids) => grids.find(({ name }) => name === axis.name));
  if (isNatural)
    assign((axis, grids, axesLeft) =>
      axis.entries ? undefined : grids[Math.max(0, grids.length - axesLeft)],
    );
  assign((axis, grids) =>
    grids.find(({ kind }) =>
      kind === 'time' ? isTimeAxis(axis) : kind === 'spectral' && isSpectralAxis(axis),
    ),
  );
  assign((axis, grids) =>
    grids.find(({ kind, unit }) => kind === 'other' && !axis.entries && unitConverter(axis.unit, unit)),
  );
  const links = [...chosen].map(([position, grid]) => linkOf(grid, axes[position], position, isNatural));
  return { links: links.sort((a, b) => a.position - b.position), idle };
}

/** For each measured value, the index of the model's. Axes that count things, such as sites, pair off by length. */
export function indicesIn(model: Dataset, axes: readonly Axis[], links: readonly Link[]): Int32Array {
  const unused = new Set(model.axes.keys());
  const offsets = axes.map((axis, position) => {
    const link = links.find((own) => own.position === position);
    const { length } = axis.values;
    const pairs = ({ name, values, entries }: Axis) =>
      link
        ? name === link.grid.name
        : values.length === length && (entries !== undefined || name === axis.name);
    const place = [...unused].find((candidate) => pairs(model.axes[candidate]));
    if (place === undefined && length === 1) return [0];
    if (place === undefined) {
      const known =
        model.axes.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)).join(', ') || 'none';
      refuse(
        `The data have the axis "${axis.name}" (${axis.unit || 'no unit'}), which "${model.name}" lacks; its axes are: ${known}. Set that axis’s name and unit, cut the data along it, or choose another dataset.`,
      );
    }
    unused.delete(place);
    return (link?.places ?? [...axis.values.keys()]).map((index) => index * strideOf(model.axes, place));
  });
  for (const { name, values } of [...unused].map((place) => model.axes[place]))
    if (values.length > 1)
      refuse(
        `"${model.name}" has ${values.length} values of "${name}", and the data have no such axis. Give the study one.`,
      );
  return offsets.reduce(
    (outer, inner) =>
      Int32Array.from(
        { length: outer.length * inner.length },
        (_, at) => outer[Math.floor(at / inner.length)] + inner[at % inner.length],
      ),
    new Int32Array(1),
  );
}
