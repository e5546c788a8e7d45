/**
 * Derivatives by finite differences, all columns at once. A model is only smooth to about its tolerance, so each step
 * is sized to change it by a set share, far above rounding, whatever the parameter's unit.
 */
import { dot } from '../../numerics/ket.ts';
import { clamped, isBounded, type Objective, type Range, type Trial, withValue } from './objective.ts';

export type Differences = 'forward' | 'central';

/** The share by which a step should change the model. The error of the derivative is about that, or its square. */
const CHANGE = { forward: 1e-3, central: 5e-3 };
/** A step is never more than this share of the parameter's own size. */
const LONGEST_STEP = 0.01;
const FIRST_STEP = 1e-4;
/** A step that changed the model this many times too much is taken again. */
const OVERSHOOT = 30;

/** The cost near a trial is cost + 2 gradient·s + s·curvature·s, with curvature = JᵀJ of the residuals over σ. */
export interface Linearised {
  readonly gradient: Float64Array;
  readonly curvature: readonly Float64Array[];
  /** For each parameter, the distance over which it would change the model entirely. */
  readonly reaches: Float64Array;
}

interface Column {
  readonly slopes: readonly Float64Array[];
  readonly reach: number;
}

/** How large a parameter is, for want of knowing its effect. */
export function sizeOf(value: number, range: Range): number {
  const width = isBounded(range) ? range.max - range.min : Infinity;
  const own = Math.max(Math.abs(value), Math.abs(range.start) / 10);
  return range.start === 0 ? (isBounded(range) ? width : Math.max(own, 1)) : Math.min(own, width);
}

/** The trials on either side of a value. One is the centre itself where a bound or the model allows no other. */
async function neighbours(
  objective: Objective,
  centre: Trial,
  index: number,
  step: number,
  kind: Differences,
) {
  const value = centre.values[index];
  const at = async (offset: number) => {
    const moved = value + offset;
    if (moved !== clamped(moved, objective.ranges[index])) return undefined;
    return objective.evaluate(withValue(centre.values, index, moved), centre);
  };
  if (kind === 'central') return (await Promise.all([at(-step), at(step)])).map((trial) => trial ?? centre);
  return [centre, (await at(step)) ?? (await at(-step)) ?? centre];
}

async function columnOf(
  objective: Objective,
  centre: Trial,
  index: number,
  step: number,
  kind: Differences,
): Promise<Column> {
  const [from, to] = await neighbours(objective, centre, index, step, kind);
  const distance = to.values[index] - from.values[index] || Infinity;
  const slopes = to.groups.map(({ residuals }, group) => {
    const before = from.groups[group].residuals;
    return residuals.map((residual, at) => (residual - before[at]) / distance);
  });
  const reaches = slopes.map((slope, group) => centre.groups[group].size / Math.sqrt(dot(slope, slope)));
  return { slopes, reach: Math.min(...reaches) };
}

/** Only the `free` parameters are differentiated; the others get zeros. `reaches` are those found last. */
export async function linearise(
  objective: Objective,
  centre: Trial,
  { free, kind, reaches }: { free: readonly boolean[]; kind: Differences; reaches?: Float64Array },
): Promise<Linearised> {
  const differentiate = async (range: Range, index: number): Promise<Column> => {
    if (!free[index]) return { slopes: [], reach: reaches?.[index] ?? Infinity };
    const size = sizeOf(centre.values[index], range);
    const step = reaches ? Math.min(CHANGE[kind] * reaches[index], LONGEST_STEP * size) : FIRST_STEP * size;
    const column = await columnOf(objective, centre, index, step, kind);
    const wanted = CHANGE[kind] * column.reach;
    return step > OVERSHOOT * wanted ? columnOf(objective, centre, index, wanted, kind) : column;
  };
  const columns = await Promise.all(objective.ranges.map(differentiate));
  const product = (first: readonly Float64Array[], second: readonly Float64Array[]) =>
    first.length > 0 && second.length > 0
      ? centre.groups.reduce(
          (sum, { precision }, group) => sum + precision * dot(first[group], second[group]),
          0,
        )
      : 0;
  const residuals = centre.groups.map((group) => group.residuals);
  return {
    gradient: Float64Array.from(columns, ({ slopes }) => product(slopes, residuals)),
    curvature: columns.map((row) => Float64Array.from(columns, ({ slopes }) => product(row.slopes, slopes))),
    reaches: Float64Array.from(columns, ({ reach }) => reach),
  };
}
