/** Adds, renames and removes parameters without changing what the study computes. */
import type { Expected } from '../../src-core/data/environment.ts';
import { FUNCTIONS, NAME_PATTERN } from '../../src-core/data/expression.ts';
import type { Path } from '../../src-core/data/input-error.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { hasLook, quantityOf } from '../forms/field.ts';
import { formOf, isRecord, memberOf, placeAt, withValue } from '../forms/places.ts';
import { firstValueOf, isScalar, numberOf, parameterNames, rounded } from '../forms/readings.ts';
import { roundUp } from '../forms/scales.ts';
import { itemNameOf, nameOf } from '../forms/wording.ts';
import type { Write } from './editing.ts';
import { formulasIn, tokensIn, withFormulasChanged, withNameReplaced } from './formulas.ts';
import { valueIn } from './parameter-values.ts';

const RESERVED = /^(pi|π|i|nan|inf|infinity|__proto__|(ad?|bd?|n)\d+)$/;

/** How far a slider reaches from a value of zero, in spectroscopic units. */
const REACHES: Partial<Record<Expected, number>> = {
  energy: 200,
  time: 500,
  temperature: 300,
  'time²': 500,
  'time³': 5e3,
  'time⁴': 5e4,
};
const NEVER_NEGATIVE: readonly unknown[] = [
  'temperature',
  'disorder',
  'broadening',
  'rate',
  'huangRhys',
  'waitingTimes',
  'coherenceTimes',
];

function withKeyRenamed(record: unknown, old: string, name: string): unknown {
  if (!isRecord(record)) return record;
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key === old ? name : key, value]));
}

export function withParameterRenamed(study: Study, old: string, name: string): Study {
  const changed = withFormulasChanged(study, (formula) => withNameReplaced(formula, old, name));
  return (['parameters', 'sweep'] as const).reduce(
    (rest, key) => withValue(rest, [key], withKeyRenamed(rest[key], old, name)),
    changed,
  );
}

/** Why a parameter cannot take this name, if it cannot. */
export function refusalOfName(study: Study, old: string, name: string): string | undefined {
  if (NAME_PATTERN.exec(name)?.[0] !== name)
    return 'A name starts with a letter, and holds only letters, digits and _.';
  if (name !== old && parameterNames(study).includes(name)) return `There is already a parameter ${name}.`;
  if (RESERVED.test(name) || FUNCTIONS.has(name))
    return `${name} has a meaning of its own in formulas; choose another name.`;
  const clash = formulasIn(withParameterRenamed(study, old, name)).find((formula) =>
    tokensIn(formula, 'unit').includes(name),
  );
  return clash && `${name} would be read as a unit in "${clash}"; choose another name.`;
}

export function countUses(study: Study, name: string): number {
  return formulasIn(study).filter((formula) => tokensIn(formula, 'name').includes(name)).length;
}

/** Whatever used the parameter gets its value. */
export function withoutParameter(study: Study, name: string): Study {
  const value = valueIn(study, name) ?? firstValueOf(study, name) ?? 0;
  const rest = withValue(withValue(study, ['parameters', name], undefined), ['sweep', name], undefined);
  return withFormulasChanged(rest, (formula, field) =>
    field.type === 'real' && formula.trim() === name ? value : withNameReplaced(formula, name, `(${value})`),
  );
}

export function freeName(study: Study, wanted: string): string {
  const taken = parameterNames(study);
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${wanted}_${count}`;
  return name;
}

/** The parameter in its long form, which has room for a range and a label. */
export function withLongParameter(study: Study, name: string): Study {
  if (isRecord(memberOf(study.parameters, name))) return study;
  return withValue(study, ['parameters', name], {
    value: valueIn(study, name) ?? firstValueOf(study, name) ?? 0,
  });
}

/** A field that takes expressions, and does not yet depend on a parameter. */
export function canBeParameter(study: Study, path: Path): boolean {
  const { field, value } = placeAt(study, path);
  const form = field?.type === 'union' && !field.look ? formOf(field, value) : field;
  if (path[0] === 'parameters' || path[0] === 'sweep' || !isScalar(value)) return false;
  if (form?.type !== 'real' && !hasLook(form, 'complex')) return false;
  return typeof value === 'number' || tokensIn(value, 'name').length === 0;
}

function rangeAround(
  study: Study,
  path: Path,
  value: number,
  quantity: Expected,
): { min: number; max: number } {
  if (quantity === 'transition' && value > 0) {
    const reach = roundUp(value / 30);
    return { min: rounded(value - reach), max: rounded(value + reach) };
  }
  const usual = (study.units !== 'natural' && REACHES[quantity]) || 1;
  const reach = value === 0 ? usual : roundUp(2 * Math.abs(value));
  if (path.some((key) => NEVER_NEGATIVE.includes(key))) return { min: 0, max: reach };
  // Durations and the frequencies of modes must stay above zero.
  const isPositive = value > 0 && (quantity === 'time' || path.at(-1) === 'frequency');
  return { min: isPositive ? rounded(reach / 20) : -reach, max: reach };
}

/** "Site 2 energy" and "energy2" for `system.sites[1].energy`. */
function namesFor(study: Study, path: Path): { name: string; label: string } {
  const last = path.map((key) => typeof key).lastIndexOf('string');
  const titleAt = (end: number) => placeAt(study, path.slice(0, end + 1)).field?.title ?? nameOf(path[end]);
  const numbers = path.filter((key) => typeof key === 'number').map((index) => index + 1);
  const item = path.findIndex((key) => typeof key === 'number');
  const name = `${path[last]}${numbers.join('_')}`;
  const trailing = path.slice(last + 1).map((index) => Number(index) + 1);
  const title = `${titleAt(last)} ${trailing.join(',')}`.trim();
  const owner =
    item >= 0 && item < last ? `${itemNameOf(titleAt(item - 1))} ${Number(path[item]) + 1}: ` : '';
  return { name: NAME_PATTERN.exec(name)?.[0] === name ? name : 'value', label: owner + title };
}

/** Moves a field's number to a new parameter. `shown` is the study as the field's form lays it out. */
export function withFieldAsParameter(study: Study, path: Path, write: Write, shown = study): Study {
  const { field, value: written } = placeAt(shown, path);
  const quantity = quantityOf(field);
  const value = numberOf(study, written, quantity);
  if (value === undefined) return study;
  const { name: wanted, label } = namesFor(shown, path);
  const name = freeName(study, wanted);
  const parameter = { value: rounded(value, 12), ...rangeAround(study, path, value, quantity), label };
  return withValue(write(study, path, name), ['parameters', name], parameter);
}
