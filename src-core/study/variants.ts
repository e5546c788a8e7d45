/** The studies that a comparison of methods stands for: one for each entry of `compare`. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { commonFields } from '../methods/common-schema.ts';
import { methodSchema } from '../methods/schema.ts';
import type { Study } from './schema.ts';

type WrittenMethod = NonNullable<Study['method']>;

export interface Variant {
  /** Such as "HEOM", or "Redfield (Secular off)". No two are alike. */
  readonly label: string;
  readonly study: Study;
}

/** A variant that its theory would not serve. */
export interface Refused extends Variant {
  readonly refusal: InputError;
}

function schemaOf(kind: unknown) {
  return methodSchema.options.find((option) => option.shape.kind.safeParse(kind).success);
}

function titleOf(schema: z.ZodType | undefined, otherwise: unknown): string {
  return (schema && z.globalRegistry.get(schema)?.title) ?? String(otherwise);
}

export function titleOfMethod(kind: unknown): string {
  return titleOf(schemaOf(kind), kind);
}

function labelOf(entry: NonNullable<Study['compare']>[number]): string {
  if (typeof entry === 'string') return titleOfMethod(entry);
  const { kind, ...fields } = entry;
  const shape: Readonly<Record<string, z.ZodType>> = schemaOf(kind)?.shape ?? {};
  const settings = Object.entries(fields).map(([key, value]) => {
    const shown = typeof value === 'boolean' ? (value ? 'on' : 'off') : value;
    return `${titleOf(shape[key], key)} ${shown}`;
  });
  return titleOfMethod(kind) + (settings.length > 0 ? ` (${settings.join(', ')})` : '');
}

/** Each takes the tolerance and the draws from `method`; one that only names the kind of `method` is that method. */
export function variantsOf({ compare = [], ...study }: Study): Variant[] {
  const own = study.method ?? {};
  const shared = Object.fromEntries(Object.entries(own).filter(([key]) => Object.hasOwn(commonFields, key)));
  const labels = compare.map(labelOf);
  return compare.map((entry, index) => {
    const written = typeof entry !== 'string' ? entry : entry === own.kind ? own : { kind: entry };
    const earlier = labels.slice(0, index).filter((label) => label === labels[index]).length;
    return {
      label: earlier > 0 ? `${labels[index]} #${earlier + 1}` : labels[index],
      study: { ...study, method: { ...shared, ...written } as WrittenMethod },
    };
  });
}

/** Passes on any error but a refusal. */
export function refusedBy(variant: Variant, error: unknown): Refused {
  if (error instanceof InputError) return { ...variant, refusal: error };
  throw error;
}

/** Where every theory refuses, the first reason stands for all, unless one is of the study itself. */
export function commonRefusal(refused: readonly Refused[]): InputError {
  const general = refused.find(({ refusal }) => refusal.path[0] !== 'method');
  if (general) return general.refusal;
  const [{ label, refusal }] = refused;
  return new InputError(['compare'], `none of these can serve the study. ${label}: ${refusal.problem}`);
}
