/** The numbers that a study's values come to. Each is read on its own, so a fault elsewhere hides nothing. */
import { Environment, type Expected, resolve } from '../../src-core/data/environment.ts';
import type { Path } from '../../src-core/data/input-error.ts';
import { unitOf, type Units, unitsFor } from '../../src-core/data/units.ts';
import { grid } from '../../src-core/data/values.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { z } from 'zod';
import { valueIn } from '../study/parameter-values.ts';
import { quantityOf } from './field.ts';
import { isRecord, memberOf, placeAt } from './places.ts';
import { writeNumber } from './typed-text.ts';

export function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function isScalar(value: unknown): value is number | string {
  return typeof value === 'number' || typeof value === 'string';
}

export function unitsIn(study: Study): Units {
  return unitsFor(study.units, memberOf(study.system, 'kind'));
}

export function unitIn(study: Study, quantity: Expected): string {
  return quantity === 'unknown' ? '' : unitOf(quantity, unitsIn(study));
}

/** Those under `parameters`, then those that only the sweep defines. */
export function parameterNames({ parameters, sweep }: Study): string[] {
  return [...new Set([parameters, sweep].flatMap((part) => (isRecord(part) ? Object.keys(part) : [])))];
}

/** The value that a parameter has at the first point of the sweep. */
export function firstValueOf(study: Study, name: string): number | string | undefined {
  const swept = memberOf(study.sweep, name);
  const first = memberOf(swept, 'start') ?? memberOf(swept, 0);
  return isScalar(first) ? first : valueIn(study, name);
}

export function environmentIn(study: Study): Environment {
  const values = parameterNames(study).map((name) => [name, firstValueOf(study, name) ?? NaN] as const);
  return new Environment(new Map(values), unitsIn(study));
}

export function numberOf(study: Study, value: unknown, quantity: Expected): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'string' ? attempt(() => environmentIn(study).valueOf(value, quantity)) : undefined;
}

/** A value as the engine takes it, or undefined if it is faulty. */
export function readAs<Schema extends z.ZodType>(study: Study, schema: Schema, value: unknown) {
  return attempt(() => resolve(schema.parse(value), environmentIn(study), []));
}

export function gridAt(study: Study, path: Path): readonly number[] | undefined {
  const { field, value } = placeAt(study, path);
  return readAs(study, grid(quantityOf(field)), value);
}

export function rounded(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}

/** Such as "−12.5 fs". */
export function formatAmount(value: number, unit: string, digits = 6): string {
  return `${writeNumber(rounded(value, digits)).replace(/^-/, '−')} ${unit}`.trim();
}
