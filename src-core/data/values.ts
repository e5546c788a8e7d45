/** The kinds of value that study schemas are made of: numbers, complex numbers, vectors, matrices and grids. */
import * as z from 'zod';
import { type Complex, complex } from '../numerics/complex.ts';
import { Deferred, type Expected, type Resolved, resolve } from './environment.ts';
import { InputError } from './input-error.ts';

/** What a schema's value is once the study's parameters have been applied. */
export type ResolvedOf<Schema extends z.ZodType> = Resolved<z.output<Schema>>;

export type Vector = readonly [number, number, number];
export type ComplexVector = readonly [Complex, Complex, Complex];

const BOUNDS = {
  any: { holds: () => true, text: '' },
  positive: { holds: (value: number) => value > 0, text: 'must be greater than 0' },
  nonNegative: { holds: (value: number) => value >= 0, text: 'must not be negative' },
};
type Bound = keyof typeof BOUNDS;

/** Larger numbers are slips of the pen, and their products overflow. */
const LARGEST_MAGNITUDE = 1e30;
const MAX_GRID_POINTS = 1_000_000;

/** A real number, or an expression of the parameters. */
export function real(quantity: Expected, bound: Bound = 'any') {
  const isValid = (value: number) => BOUNDS[bound].holds(value) && Math.abs(value) <= LARGEST_MAGNITUDE;
  const defer = (written: number | string) =>
    new Deferred((environment, path) => {
      const value = typeof written === 'number' ? written : environment.valueOf(written, quantity);
      if (isValid(value)) return value;
      const rule = BOUNDS[bound].holds(value) ? `must be within ±${LARGEST_MAGNITUDE}` : BOUNDS[bound].text;
      const source = typeof written === 'number' ? 'is' : `"${written}" comes to`;
      throw new InputError(path, `${rule}, but ${source} ${value}.`);
    });
  return z
    .union([z.number(), z.string()])
    .transform((written) => (typeof written === 'number' && isValid(written) ? written : defer(written)))
    .meta({ quantity });
}

/** A position in a list that users count from 1. */
export const ordinal = z.int().min(1);

/** Defers `value`, then converts it. The conversion may refuse it by calling `refuse`. */
export function converted<Input, Output>(
  convert: (value: Resolved<Input>, refuse: (problem: string) => never) => Output,
): (value: Input) => Deferred<Output> {
  return (value) =>
    new Deferred((environment, path) =>
      convert(resolve(value, environment, path), (problem) => {
        throw new InputError(path, problem);
      }),
    );
}

export function complexNumber(quantity: Expected) {
  const parts = z.strictObject({ re: real(quantity).default(0), im: real(quantity).default(0) });
  return z
    .union([real(quantity), parts])
    .transform(converted((value): Complex => (typeof value === 'number' ? complex(value) : value)));
}

export function vector(quantity: Expected) {
  return z.tuple([real(quantity), real(quantity), real(quantity)]);
}

/** A square matrix, flat and row by row. */
export interface SquareMatrix {
  readonly size: number;
  readonly re: readonly number[];
  readonly im: readonly number[];
}

export function squareMatrix(quantity: Expected) {
  const rows = z.array(z.array(real(quantity))).min(1);
  return z.union([rows, z.strictObject({ re: rows, im: rows.optional() })]).transform(
    converted((value, refuse): SquareMatrix => {
      const { re, im } = 're' in value ? value : { re: value, im: undefined };
      const size = re.length;
      if (im !== undefined && im.length !== size) refuse(`"re" has ${size} rows but "im" has ${im.length}.`);
      for (const part of [re, im ?? []]) {
        const row = part.findIndex((entries) => entries.length !== size);
        if (row >= 0)
          refuse(`must be square, but has ${size} rows and ${part[row].length} entries in row ${row + 1}.`);
      }
      return { size, re: re.flat(), im: im?.flat() ?? re.flat().fill(0) };
    }),
  );
}

export function evenlySpaced(start: number, stop: number, count: number): number[] {
  const step = count > 1 ? (stop - start) / (count - 1) : 0;
  return Array.from({ length: count }, (_, index) =>
    index === count - 1 && index > 0 ? stop : start + index * step,
  );
}

/** A list of values, or `{start, stop, count}` with both ends included. */
export function grid(quantity: Expected, bound: Bound = 'any') {
  const value = real(quantity, bound);
  const empty = 'the grid is empty; give it at least one point.';
  const list = z.array(value).min(1, empty).max(MAX_GRID_POINTS);
  const range = z.strictObject({
    start: value,
    stop: value,
    count: z.int().min(1, empty).max(MAX_GRID_POINTS),
  });
  return z
    .union([list, range])
    .transform(
      converted((points, refuse): readonly number[] => {
        if (!('count' in points)) return points;
        if (points.count === 1 && points.start !== points.stop) {
          refuse('one point cannot include both ends. Raise "count", or make "start" and "stop" equal.');
        }
        return evenlySpaced(points.start, points.stop, points.count);
      }),
    )
    .meta({ quantity });
}

/** Marks a field that forms fold away until it is set. */
export function advanced<Schema extends z.ZodType>(schema: Schema): Schema {
  return schema.meta({ ...schema.meta(), isAdvanced: true });
}

/** Gives a field the label and help that forms and the JSON Schema show. */
export function described<Schema extends z.ZodType>(
  schema: Schema,
  title: string,
  description: string,
): Schema {
  return schema.meta({ ...schema.meta(), title, description });
}
