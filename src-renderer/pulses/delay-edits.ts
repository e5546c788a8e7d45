/** What dragging does to the numbers of a study. */
import type { Path } from '../../src-core/data/input-error.ts';
import { withParameter } from '../../src-core/study/parameters.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { memberOf, placeAt, withValue } from '../forms/places.ts';
import { rounded } from '../forms/readings.ts';
import type { Write } from '../study/editing.ts';
import { tokensIn } from '../study/formulas.ts';
import { valueIn } from '../study/parameter-values.ts';
import type { Gap } from './train.ts';

/** The parameter that a field consists of, if it has a slider that could be moved. */
function parameterAt(study: Study, path: Path): string | undefined {
  const name = String(placeAt(study, path).value).trim();
  const isFree = typeof valueIn(study, name) === 'number' && memberOf(study.sweep, name) === undefined;
  return isFree ? name : undefined;
}

/** A drag moves a number or a parameter, and never overwrites a formula. */
export function isMovable(study: Study, path: Path): boolean {
  const { value } = placeAt(study, path);
  if (typeof value !== 'string') return typeof value === 'number';
  return parameterAt(study, path) !== undefined || tokensIn(value, 'name').length === 0;
}

export function withNumberMoved(study: Study, path: Path, value: number, write: Write = withValue): Study {
  const parameter = parameterAt(study, path);
  const number = rounded(value, 10);
  return parameter ? withParameter(study, parameter, number) : write(study, path, number);
}

/** The fields that place one value of a grid: its entry in a list, or an end of a range. */
function fieldsOf(study: Study, { path = [], times = [] }: Gap, index: number): Path[] {
  if (Array.isArray(placeAt(study, path).value)) return [[...path, index]];
  const ends = times.length === 1 ? ['start', 'stop'] : [index === 0 ? 'start' : 'stop'];
  return ends.map((end) => [...path, end]);
}

export function canMoveDelay(study: Study, gap: Gap, index: number): boolean {
  return gap.times !== undefined && fieldsOf(study, gap, index).every((path) => isMovable(study, path));
}

export interface MovedDelay {
  readonly study: Study;
  /** Where the value now stands in its grid. */
  readonly index: number;
}

/** An ascending list stays so, and no value is there twice. */
function movedInList(study: Study, gap: Gap, index: number, time: number): MovedDelay | undefined {
  const { path = [], times = [] } = gap;
  const others = times.filter((_time, at) => at !== index);
  if (others.includes(time)) return undefined;
  const moved = withNumberMoved(study, [...path, index], time);
  if (times.some((value, at) => value < times[at - 1])) return { study: moved, index };
  const entries = [...(placeAt(moved, path).value as unknown[])];
  const place = others.filter((other) => other < time).length;
  entries.splice(place, 0, ...entries.splice(index, 1));
  return { study: withValue(moved, path, entries), index: place };
}

/** The first value of a range moves its start; any other stretches it from there. */
function movedInRange(study: Study, gap: Gap, index: number, time: number): MovedDelay | undefined {
  const { times = [] } = gap;
  const [start, stop] = [times[0], times.at(-1)!];
  const end = index === 0 ? time : rounded(start + ((time - start) * (times.length - 1)) / index);
  const length = index === 0 ? stop - end : end - start;
  if (times.length > 1 && (length * (stop - start) <= 0 || (end < 0 && !gap.mayBeNegative))) return undefined;
  const moved = fieldsOf(study, gap, index).reduce((rest, path) => withNumberMoved(rest, path, end), study);
  return { study: moved, index };
}

/** Moves one value of a delay's grid, unless it cannot go there. */
export function withDelayMoved(
  study: Study,
  gap: Gap,
  index: number,
  wanted: number,
): MovedDelay | undefined {
  if (!gap.path || !canMoveDelay(study, gap, index)) return undefined;
  const time = rounded(gap.mayBeNegative ? wanted : Math.max(0, wanted), 10);
  const move = Array.isArray(placeAt(study, gap.path).value) ? movedInList : movedInRange;
  return move(study, gap, index, time);
}
