/** Finds and changes one value of a study, which need not be valid. */
import type { Path } from '../../src-core/data/input-error.ts';
import { type Study, studySchema } from '../../src-core/study/schema.ts';
import { type Field, type FieldOf, fieldOf, type Members, type Option } from './field.ts';

export const STUDY_FIELD = fieldOf(studySchema);

/** A value with its schema. */
export interface Place {
  /** Absent where the schema has no such key. */
  readonly field?: Field;
  /** As the study has it. */
  readonly written: unknown;
  /** As written, or else the default. */
  readonly value: unknown;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function memberOf(value: unknown, key: string | number): unknown {
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return has ? Reflect.get(value, key) : undefined;
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(memberOf, root);
}

/** Whether a value is of a form's type; it may still be faulty. */
export function fits(field: Field, value: unknown): boolean {
  switch (field.type) {
    case 'real':
      return typeof value === 'number' || typeof value === 'string';
    case 'number':
    case 'boolean':
      return typeof value === field.type;
    case 'text':
      return typeof value === 'string';
    case 'choice':
      return field.options.includes(value as Option);
    case 'tuple':
      return Array.isArray(value);
    case 'list':
      return Array.isArray(value) && (value.length === 0 || fits(field.item, value[0]));
    case 'union':
      return field.forms.some((form) => fits(form, value));
    default:
      return isRecord(value);
  }
}

/** The form of a union that a value is written in. */
export function formOf({ forms }: FieldOf<'union'>, value: unknown): Field | undefined {
  const matches = forms.filter((form) => fits(form, value));
  const knowsKeys = (form: Field) =>
    form.type !== 'object' || Object.keys(value as object).every((key) => Object.hasOwn(form.members, key));
  const isSameNesting = (form: Field) => (form.type === 'list') === Array.isArray(value);
  return (
    matches.find(knowsKeys) ?? matches[0] ?? (Array.isArray(value) ? forms.find(isSameNesting) : undefined)
  );
}

/** The kind that `value` names, or else the one that needs no naming. */
export function kindOf({ key, kinds }: FieldOf<'kinds'>, value: unknown): Option {
  const unnamed = [...kinds.values()].find((members) => members[key].isOptional);
  return (memberOf(value, key) ?? unnamed?.[key].fallback) as Option;
}

/** The members of an object, or of the kind that `value` names. */
export function membersIn(field: Field | undefined, value: unknown): Members | undefined {
  if (field?.type === 'union') return membersIn(formOf(field, value), value);
  if (field?.type === 'kinds') return field.kinds.get(kindOf(field, value));
  return field?.type === 'object' ? field.members : undefined;
}

function childOf(field: Field | undefined, value: unknown, key: string | number): Field | undefined {
  if (field?.type === 'union') {
    const forms = [formOf(field, value), ...field.forms];
    return forms.map((form) => childOf(form, value, key)).find(Boolean);
  }
  if (field?.type === 'record') return field.item;
  if (field?.type === 'list') return typeof key === 'number' ? field.item : undefined;
  if (field?.type === 'tuple') return typeof key === 'number' ? field.items[key] : undefined;
  return memberOf(membersIn(field, value), key) as Field | undefined;
}

export function placeWithin(parent: Place, key: string | number): Place {
  const field = childOf(parent.field, parent.value, key);
  return {
    field,
    written: memberOf(parent.written, key),
    value: memberOf(parent.value, key) ?? field?.fallback,
  };
}

export function placeAt(study: unknown, path: Path): Place {
  return path.reduce<Place>(placeWithin, { field: STUDY_FIELD, written: study, value: study });
}

export function isWithin(path: Path | undefined, outer: Path): boolean {
  return path !== undefined && outer.every((key, index) => path[index] === key);
}

function replaced(place: Place, path: Path, value: unknown): unknown {
  if (path.length === 0) return value;
  const [key, ...rest] = path;
  const child = replaced(placeWithin(place, key), rest, value);
  if (typeof key === 'number') {
    const items: unknown[] = Array.isArray(place.value) ? [...place.value] : [];
    if (child === undefined) items.splice(key, 1);
    else items[key] = child;
    return Array.from(items, (item) => item ?? 0);
  }
  const entries = Object.entries({ ...(isRecord(place.value) && place.value), [key]: child });
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
}

/** A copy with one value changed, or removed if undefined. An absent parent starts from its default. */
export function withValue(study: Study, path: Path, value: unknown): Study {
  if (value === undefined && valueAt(study, path) === undefined) return study;
  return replaced(placeAt(study, []), path, value) as Study;
}
