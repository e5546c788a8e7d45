/** What forms need to know of a schema, read from zod. JSON Schema would lose the defaults of converted values. */
import * as z from 'zod';
import type { Expected } from '../../src-core/data/environment.ts';

export type Option = string | number;
export type Members = Readonly<Record<string, Field>>;

/** A union that is one thing to a user, and has a control of its own. */
export type Look = 'grid' | 'matrix' | 'complex';

export type Shape =
  /** A number, or an expression. */
  | { readonly type: 'real'; readonly quantity: Expected }
  | { readonly type: 'number'; readonly isWhole: boolean; readonly least?: number }
  /** A formula, such as an operator, may name parameters. */
  | { readonly type: 'text'; readonly isFormula?: boolean }
  | { readonly type: 'boolean' | 'other' }
  | { readonly type: 'choice'; readonly options: readonly Option[] }
  | { readonly type: 'tuple'; readonly items: readonly Field[] }
  | { readonly type: 'list'; readonly item: Field; readonly fewest: number; readonly most: number }
  | { readonly type: 'record'; readonly item: Field }
  | { readonly type: 'object'; readonly members: Members }
  /** Objects that are told apart by the member `key`. */
  | {
      readonly type: 'kinds';
      readonly key: string;
      readonly kinds: ReadonlyMap<Option, Members>;
      readonly words: ReadonlyMap<Option, Words>;
    }
  | { readonly type: 'union'; readonly forms: readonly Field[]; readonly look?: Look };

interface Words {
  readonly title?: string;
  readonly help?: string;
  /** Under which a kind is listed. */
  readonly heading?: string;
}

export type Field = Shape &
  Words & {
    readonly isAdvanced?: boolean;
    readonly isOptional?: boolean;
    /** What holds if the value is absent. */
    readonly fallback?: unknown;
  };

export type FieldOf<Type extends Shape['type']> = Field & { readonly type: Type };

type Schema = z.core.$ZodType;

function membersOf(schema: z.ZodObject): Members {
  return Object.fromEntries(Object.entries(schema.shape).map(([key, member]) => [key, fieldOf(member)]));
}

function kindsOf(schema: z.ZodDiscriminatedUnion): Shape {
  const key = schema.def.discriminator;
  const kinds = new Map<Option, Members>();
  const words = new Map<Option, Words>();
  for (const option of schema.options.map(fieldOf)) {
    if (option.type === 'kinds') for (const [kind, members] of option.kinds) kinds.set(kind, members);
    const names = option.type === 'object' ? option.members[key] : undefined;
    if (option.type !== 'object' || names?.type !== 'choice') continue;
    for (const kind of names.options) kinds.set(kind, option.members);
    if (names.options.length === 1) words.set(names.options[0], option);
  }
  return { type: 'kinds', key, kinds, words };
}

function lookOf([first, second, ...others]: readonly Field[]): Look | undefined {
  if (second?.type !== 'object' || others.length > 0) return undefined;
  const keys = Object.keys(second.members).join();
  if (keys === 'start,stop,count') return 'grid';
  if (keys !== 're,im') return undefined;
  return first.type === 'real' ? 'complex' : 'matrix';
}

function unionOf(schema: z.ZodUnion): Shape {
  const forms = schema.options
    .map(fieldOf)
    .flatMap((form) => (form.type === 'union' && !form.look ? form.forms : [form]));
  const isReal = forms.map((form) => form.type).join() === 'number,text';
  return isReal ? { type: 'real', quantity: 'unknown' } : { type: 'union', forms, look: lookOf(forms) };
}

function convertedOf(schema: z.ZodPipe): Field {
  const field = fieldOf(schema.def.in);
  return field.type === 'text' ? { ...field, isFormula: true } : field;
}

function listOf(schema: z.ZodArray): Shape {
  const limits: object = Object.assign({}, ...(schema.def.checks ?? []).map((check) => check._zod.def));
  const { length, minimum = length ?? 0, maximum = length ?? Infinity } = limits as Record<string, unknown>;
  return { type: 'list', item: fieldOf(schema.element), fewest: Number(minimum), most: Number(maximum) };
}

function numberOf({ format, minValue }: z.ZodNumber): Shape {
  const least = minValue !== null && minValue > Number.MIN_SAFE_INTEGER ? minValue : undefined;
  return { type: 'number', isWhole: format?.includes('int') ?? false, least };
}

function shapeOf(schema: Schema): Field {
  if (schema instanceof z.ZodOptional) return { ...fieldOf(schema.def.innerType), isOptional: true };
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault)
    return { ...fieldOf(schema.def.innerType), isOptional: true, fallback: schema.def.defaultValue };
  if (schema instanceof z.ZodPipe) return convertedOf(schema);
  if (schema instanceof z.ZodDiscriminatedUnion) return kindsOf(schema);
  if (schema instanceof z.ZodUnion) return unionOf(schema);
  if (schema instanceof z.ZodObject) return { type: 'object', members: membersOf(schema) };
  if (schema instanceof z.ZodArray) return listOf(schema);
  if (schema instanceof z.ZodTuple) return { type: 'tuple', items: schema.def.items.map(fieldOf) };
  if (schema instanceof z.ZodRecord) return { type: 'record', item: fieldOf(schema.valueType) };
  if (schema instanceof z.ZodEnum) return { type: 'choice', options: schema.options };
  if (schema instanceof z.ZodLiteral) return { type: 'choice', options: schema.def.values as Option[] };
  if (schema instanceof z.ZodNumber) return numberOf(schema);
  if (schema instanceof z.ZodString) return { type: 'text' };
  return { type: schema instanceof z.ZodBoolean ? 'boolean' : 'other' };
}

export function fieldOf(schema: Schema): Field {
  const field = shapeOf(schema);
  const { title, description, quantity, isAdvanced, heading } = z.globalRegistry.get(schema) ?? {};
  return {
    ...field,
    ...(field.type === 'real' && quantity !== undefined && { quantity: quantity as Expected }),
    ...(isAdvanced === true && { isAdvanced }),
    ...(typeof heading === 'string' && { heading }),
    ...(title !== undefined && { title, help: description }),
  };
}

export function hasLook(field: Field | undefined, look: Look): boolean {
  return field?.type === 'union' && field.look === look;
}

/** What the numbers in a field measure. */
export function quantityOf(field: Field | undefined): Expected {
  if (field?.type === 'real') return field.quantity;
  if (field?.type === 'list') return quantityOf(field.item);
  if (field?.type === 'tuple') return quantityOf(field.items[0]);
  return field?.type === 'union' ? quantityOf(field.forms[0]) : 'number';
}
